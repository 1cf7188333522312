from itertools import combinations

import pytest

from equivcheck import EquivcheckError, compare
from equivcheck.algebra import Matrix, PolyMatrix, RationalMatrix, block, block_diag, eye, s, vstack, zeros
from equivcheck.equivalence import compare_all
from equivcheck.equivalence.relations import deciding
from equivcheck.equivalence.result import EQUATIONS
from equivcheck.systems import Descriptor, LeftMFD, RightMFD, StateSpace, SystemMatrix

from .near_misses import NEAR_MISSES, chains, kronecker
from .planted import Planter, solvable_invertibly


def satisfies(relation, a, b, w):
    """The equations of each relation, as the manual states them."""
    if relation == "similarity":
        return a.transformed(w["S"]) == b
    if relation == "feedback":
        S, F, G = w["S"], w["F"], w["G"]
        return G.det() and (S @ (a.A + a.B @ F) @ S.inverse(), S @ a.B @ G) == (b.A, b.B)
    if relation == "rse":
        return w["P"].det() and w["Q"].det() and a.transformed(w["P"], w["Q"]) == b
    if relation == "strict":
        return w["L"].det() and w["R"].det() and w["L"] @ a @ w["R"] == b
    if relation == "unimodular":
        return w["U"].det().degree() == 0 and a @ w["U"] == b
    if relation == "fse":
        L = block([[w["M"], 0], [w["X"], eye(a.outputs)]])
        return L @ a.matrix() == b.matrix() @ block([[w["N"], w["Y"]], [0, eye(a.inputs)]])
    return not w


@pytest.mark.parametrize("relation", EQUATIONS)
def test_planted_pairs_are_equivalent_reflexively_symmetrically_and_transitively(relation, is_quick):
    rng = Planter(relation)
    for _ in range(6 if is_quick else 12):
        a = rng.model(relation)
        b = rng.twin(a, relation)
        c = rng.twin(b, relation)
        for x, y in ((b, b), (a, b), (b, a), (b, c), (a, c)):
            result = compare(x, y, under=relation)
            assert result.equivalent is True, result
            assert (result.relation, result.reason, result.error_bound) == (relation, None, 0)
            assert satisfies(relation, x, y, result.witness)


@pytest.mark.parametrize(("relation", "a", "b", "words"), NEAR_MISSES)
def test_near_misses_are_told_apart_by_the_invariant_that_differs(relation, a, b, words):
    rng = Planter(words)
    if relation != "transfer":
        a, b = rng.twin(a, relation), rng.twin(b, relation)
    result, back = compare(a, b, under=relation), compare(b, a, under=relation)
    assert result.equivalent is back.equivalent is False
    assert words in str(result.reason)
    assert result.reason.first != result.reason.second
    assert (result.relation, result.witness, result.error_bound, result.note) == (relation, {}, 0, "")


def tiny(rng, relation):
    """Models from so small a pool that many are equivalent by chance."""
    if relation in ("strict", "unimodular"):
        return rng.sparse(2, 2) * s + rng.sparse(2, 2)
    if relation == "fse":
        return SystemMatrix(*(rng.sparse(1, 1) * s + rng.sparse(1, 1) + eye(1) * (k == 0) for k in range(3)))
    if relation == "transfer":
        return StateSpace(rng.sparse(2, 2), rng.matrix(2, 1, (0, 1)), rng.matrix(1, 2, (0, 1)))
    parts = rng.sparse(2, 2), rng.sparse(2, 1), rng.sparse(1, 2)
    return Descriptor(rng.sparse(2, 2), *parts) if relation == "rse" else StateSpace(*parts)


@pytest.mark.parametrize("relation", EQUATIONS)
def test_unplanted_models_fall_into_classes(relation):
    rng, pool = Planter(relation), []
    while len(pool) < 14:
        if (x := tiny(rng, relation)) not in pool:
            pool.append(x)
    classes = [{j for j, y in enumerate(pool) if compare(x, y, under=relation)} for x in pool]
    assert all(i in own and all(classes[j] == own for j in own) for i, own in enumerate(classes))
    assert 1 < len(set(map(frozenset, classes))) < len(pool)


@pytest.mark.parametrize("relation", ["similarity", "rse"])
def test_verdicts_agree_with_the_full_linear_system(relation):
    rng, verdicts = Planter(relation), []
    for _ in range(150):
        a = rng.model(relation)
        parts = a.matrices()
        name = rng.choice("BC")
        parts[name] = parts[name] + rng.matrix(*parts[name].shape, (0, 0, 0, 0, 0, 1))
        b = type(a)(**parts)
        verdicts.append(solvable_invertibly(rng, a, b))
        assert (
            compare(rng.twin(a, relation), rng.twin(b, relation), under=relation).equivalent == verdicts[-1]
        )
    assert min(verdicts.count(True), verdicts.count(False)) >= 25


def test_the_stronger_relation_implies_the_weaker():
    rng, seen = Planter(5), set()
    for _ in range(12):
        a = rng.system(least=1)
        padded = Descriptor(
            block_diag(eye(a.order), zeros(1, 1)),
            block_diag(a.A, eye(1)),
            vstack(a.B, zeros(1, a.inputs)),
            vstack(a.C.T, zeros(1, a.outputs)).T,
            a.D,
        )
        others = [rng.twin(a, "similarity"), rng.twin(a, "rse"), padded, a.minimal_realization()]
        for x, y in combinations([a, *others, StateSpace(a.A, a.B, 2 * a.C)], 2):
            table = compare_all(x, y)
            ladder = [bool(table[name]) for name in ("similarity", "rse", "fse", "transfer") if name in table]
            assert ladder == sorted(ladder)
            assert not table.get("similarity") or table["feedback"]
            seen.add(tuple(ladder[-3:]))
    assert len(seen) == 4


def test_unimodular_equivalence_of_fractions_implies_equal_transfer_matrices():
    rng = Planter(6)
    for _ in range(10):
        a = rng.system(least=1).right_mfd()
        table = compare_all(a, b := rng.twin(a, "unimodular"))
        assert table["unimodular"] and table["transfer"]
        assert a.composite() @ table["unimodular"].witness["U"] == b.composite()
        assert table["unimodular"].equation == "[N₂; D₂] = [N₁; D₁] U"


PLANT = StateSpace("0", "1", "1")


@pytest.mark.parametrize(
    ("a", "b", "relations"),
    [
        (PLANT, PLANT, "similarity rse fse transfer feedback"),
        (chains(1), chains(1), "similarity rse fse feedback"),
        (Matrix("1"), StateSpace("1"), "similarity rse fse"),
        (PLANT, Descriptor("2", "0", "2", "1"), "rse fse transfer"),
        (Descriptor("0", "0", "1", "1"), Descriptor("0", "0", "1", "1"), "rse"),
        (PLANT, RationalMatrix("1/s"), "transfer"),
        (LeftMFD("1", "s"), RightMFD("1", "s"), "fse transfer"),
        (SystemMatrix("s", "1", "1"), PLANT, "fse transfer"),
        (RightMFD("1", "s"), RightMFD("2", "2s"), "unimodular fse transfer"),
        (PolyMatrix("s, 1"), PolyMatrix("1, s"), "strict unimodular"),
        (Matrix("1, 0"), Matrix("0, 1"), "strict unimodular"),
        (PolyMatrix("s^2, 1"), PolyMatrix("1, s"), "unimodular"),
    ],
)
def test_the_table_holds_what_applies_strongest_first(a, b, relations):
    table = compare_all(a, b)
    assert list(table) == relations.split()
    assert all(table.values())
    for other in EQUATIONS.keys() - table.keys() - {"feedback"}:
        if not isinstance(a, Matrix):
            with pytest.raises(EquivcheckError, match=f"{other} needs .* apply are: {', '.join(table)}$"):
                compare(a, b, under=other)


def test_a_table_is_summed_up_by_transfer_or_else_by_any_relation():
    def summary(a, b):
        row = deciding(compare_all(a, b))
        return row.relation, row.equivalent

    assert summary(PLANT, StateSpace("1", "1", "1")) == ("transfer", False)
    assert summary(chains(1), chains(1)) == ("similarity", True)
    assert summary(chains(1), StateSpace("1", "1")) == ("feedback", True)
    assert summary(chains(1), chains(2)) == ("feedback", False)


@pytest.mark.parametrize(
    ("a", "b", "under", "words"),
    [
        (
            PLANT,
            PLANT,
            "similar",
            "there is no relation 'similar'; to a state-space model and a state-space model",
        ),
        (PLANT, PLANT, None, "name a relation with under="),
        (PLANT, [[1]], "similarity", "type list"),
        (PLANT, PolyMatrix("s"), "strict", "a state-space model and a pencil, no relation applies"),
        (
            PolyMatrix("s^2"),
            RightMFD("1", "s"),
            "unimodular",
            "matrix of degree 2 and a right matrix fraction",
        ),
        (chains(1), RationalMatrix("1"), "transfer", "model without outputs and a transfer matrix"),
        (
            Descriptor("0", "0"),
            StateSpace("0"),
            "fse",
            "not regular and a state-space model without inputs or",
        ),
    ],
)
def test_refusals_name_the_cause(a, b, under, words):
    with pytest.raises(EquivcheckError, match=words):
        compare(a, b, under=under)


def test_models_that_no_relation_joins_have_no_table():
    with pytest.raises(EquivcheckError, match="cannot be compared"):
        compare_all(PLANT, PolyMatrix("s"))


def test_a_square_constant_matrix_takes_its_meaning_from_the_relation():
    assert compare(Matrix("1"), Matrix("2"), under="strict")
    assert compare(Matrix("1"), Matrix("2"), under="unimodular")
    assert not compare(Matrix("1"), Matrix("2"), under="similarity")
    assert compare(Matrix("1"), Matrix("1"), under="similarity").equation == "A₂ = S A₁ S⁻¹"


@pytest.mark.parametrize(
    ("relation", "a"),
    [
        ("feedback", chains(0, 3, 4, hidden=[s, s**2, s**2 + 1])),
        ("strict", kronecker([0, 2], [1, 1], [1, 3], [s, s**2 * (s**2 + 1)])),
        ("similarity", chains(2, hidden=[s] * 9)),
    ],
)
def test_models_too_large_for_the_search_for_small_entries(relation, a):
    rng = Planter(relation)
    a, b = rng.twin(a, relation), rng.twin(a, relation)
    assert satisfies(relation, a, b, compare(a, b, under=relation).witness)


@pytest.mark.parametrize("relation", ["similarity", "feedback", "rse", "strict", "unimodular"])
def test_a_model_is_related_to_itself_by_identities(relation):
    rng = Planter(relation)
    for _ in range(5):
        a = rng.twin(rng.model(relation), relation)
        for name, M in compare(a, a, under=relation).witness.items():
            assert M.is_zero() if name == "F" else eye(M.nrows) == M
