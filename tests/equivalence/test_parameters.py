"""Comparisons with parameters, against the numeric engine on a grid of values."""

from itertools import product

import pytest

from equivcheck import EquivcheckError, compare
from equivcheck.algebra import Matrix, PolyMatrix, RationalMatrix, matrix
from equivcheck.algebra.cases import explore
from equivcheck.algebra.fields.branch import Branch
from equivcheck.equivalence import compare_all
from equivcheck.formats.certificates import certificate
from equivcheck.systems import Descriptor, RightMFD, StateSpace

from .planted import Planter

MASS = StateSpace("0, 1; -k/m, -c/m", "0; 1/m", "1, 0")


def assumed(result):
    return sorted(map(str, result.assumes_nonzero))


@pytest.mark.parametrize(
    ("relation", "a", "b", "equivalent", "nonzero"),
    [
        ("similarity", MASS, MASS.transformed("1, 1; 0, 1"), True, ["m"]),
        ("similarity", MASS, MASS.transformed("1, k; 2, 1"), True, ["2*k - 1", "m"]),
        ("similarity", StateSpace("a", "k", "1"), StateSpace("a", "1", "k"), True, ["k"]),
        ("similarity", StateSpace("a, 1; 0, b"), StateSpace("a, 0; 0, b"), True, ["a - b"]),
        ("similarity", StateSpace("a, k; 0, a"), StateSpace("a, 0; 0, a"), False, ["k"]),
        ("similarity", StateSpace("a, 0; 0, b", "1; 0"), StateSpace("a, 0; 0, b", "0; 1"), False, ["a - b"]),
        ("similarity", StateSpace("k^2"), StateSpace("-1"), False, []),
        ("similarity", StateSpace("pi", "sqrt(2)", "sqrt(2)"), StateSpace("pi", "2", "1"), True, []),
        ("transfer", StateSpace("a", "k", "1"), StateSpace("a", "1", "k"), True, []),
        ("transfer", MASS, RationalMatrix("1/(m*s^2 + c*s + k)"), True, ["m"]),
        ("transfer", MASS, RationalMatrix("1/(m*s^2 + 2*s + k)"), False, ["c - 2", "m"]),
        ("transfer", RightMFD("k", "k*s"), RationalMatrix("1/s"), True, ["k"]),
        (
            "transfer",
            Descriptor("1, 0; 0, 0", "0, 0; 0, k", "1; 0", "1, 0"),
            RationalMatrix("1/s"),
            True,
            ["k"],
        ),
    ],
)
def test_only_what_is_needed_is_assumed(relation, a, b, equivalent, nonzero):
    result = compare(a, b, under=relation)
    assert (result.equivalent, assumed(result)) == (equivalent, nonzero)


@pytest.mark.parametrize("relation", ["similarity", "transfer"])
def test_the_answer_holds_wherever_its_assumptions_do(relation):
    rng, seen = Planter(relation), set()
    for _ in range(40):
        n = rng.randint(1, 3)
        A, B, C = (rng.matrix(*shape, [0, 0, 0, 1, "a", "b"]) for shape in ((n, n), (n, 1), (1, n)))
        first = StateSpace(A, B, C)
        S = rng.invertible(n) + rng.matrix(n, n, [0, 0, 0, "a"])
        second = StateSpace(A + rng.matrix(n, n, [0] * 8 + ["b - 1"]), B, C).transformed(S)
        result = compare(first, second, under=relation)
        for point in product([-1, 0, 1, 2], repeat=2):
            values = dict(zip("ab", point))
            if all(matrix([[1, *result.assumes_nonzero]]).substitute(values)[0]):
                one, two = first.substitute(values), second.substitute(values)
                assert compare(one, two, under=relation).equivalent == result.equivalent
                assert all(one.transformed(S.substitute(values)) == two for S in result.witness.values())
                seen.add(result.equivalent)
    assert seen == {True, False}


def test_the_assumptions_are_shown():
    result = compare(MASS, MASS.transformed("1, 0; 0, c"), under="similarity")
    document = result.to_json()
    assert (document["parameters"], document["assumes_nonzero"]) == (["c", "k", "m"], ["c", "m"])
    assert "for all c, k, m with c ≠ 0 and m ≠ 0" in str(result)


def test_what_needs_numbers_is_refused():
    assert list(compare_all(MASS, MASS)) == ["similarity", "transfer"]
    for relation in ("rse", "fse", "feedback"):
        with pytest.raises(EquivcheckError, match=r"parameters \(c, k, m\) values with --set"):
            compare(MASS, MASS, under=relation)
    with pytest.raises(EquivcheckError, match="strict and unimodular can be decided only"):
        compare_all(PolyMatrix("s + pi"), PolyMatrix("s"))
    with pytest.raises(EquivcheckError, match="only rational numbers"):
        certificate(MASS, MASS, compare(MASS, MASS, under="transfer"))


def test_within_a_proof_the_exceptional_case_is_followed():
    def run(_):
        a, b = StateSpace("0", Matrix("k"), "0"), StateSpace("0", "1", "0")
        return compare(a, b, under="similarity").equivalent

    assert {answer for _, answer in explore(run, Branch())} > {True}


def test_within_a_proof_the_table_has_every_row():
    def table(k):
        rows = compare_all(StateSpace("0", k, "0"), StateSpace("0", "1", "0"))
        return tuple((relation, row.equivalent) for relation, row in rows.items())

    assert {answer for _, answer in explore(lambda _: table(Matrix("k")), Branch())} == {
        table("0"),
        table("2"),
    }
