"""The advice that rounding to the digits typed could explain a no."""

import pytest
from flint import fmpq

from equivcheck import compare
from equivcheck.algebra import Matrix, PolyMatrix, RationalMatrix, diag, eye
from equivcheck.equivalence import balls
from equivcheck.systems import Descriptor, RightMFD, StateSpace

from .planted import Planter


def printed(model, style):
    parts = model.matrices().values()
    return type(model)(
        *([[style % float(x) for x in row] for row in M] if all(M.shape) else M for M in parts)
    )


@pytest.mark.parametrize("style", ["%.4g", "%.4f"])
@pytest.mark.parametrize("relation", ["similarity", "transfer", "rse", "fse"])
def test_printouts_of_one_system_are_told_from_those_of_two(relation, style):
    rng = Planter(relation + style)
    for n in (1, 2, 3, 4):
        entries = [fmpq(k, 997) for k in range(-2000, 2000)]
        A, B, C = (rng.matrix(*shape, entries) for shape in ((n, n), (n, 2), (1, n)))
        twin = StateSpace(A, B, C).transformed(eye(n) * 9 + rng.matrix(n, n, entries))
        twin = Descriptor.from_state_space(twin) if relation == "rse" else twin
        for shift, expected in ((0, True), (fmpq(1, 10), False)):
            model = printed(StateSpace(A + eye(n) * shift, B, C), style)
            result = compare(model, printed(twin, style), under=relation)
            assert not result and result.to_json()["reason"]["within_rounding"] is expected
            assert ("rounding to the digits typed" in result.note) is expected


@pytest.mark.parametrize(
    ("relation", "a", "b", "expected"),
    [
        ("transfer", RationalMatrix("0.3333/(s + 0.6667)"), RationalMatrix("1/(3s + 2)"), True),
        ("transfer", RationalMatrix("0.3335/(s + 0.6667)"), RationalMatrix("1/(3s + 2)"), False),
        ("transfer", RationalMatrix("1/(0.3333s + 1)"), StateSpace("-3", "3", "1"), True),
        ("transfer", RationalMatrix("1/(s + 1000)"), RationalMatrix("1/(s + 1001)"), False),
        ("transfer", StateSpace("1/3", "1", "1"), StateSpace("1000/3001", "1", "1"), False),
        ("similarity", StateSpace("31/2", "1/3"), StateSpace("481/31", "1/3"), False),
        ("similarity", StateSpace("15.5", "1"), StateSpace("481/31", "1"), True),
        ("similarity", StateSpace("0.5"), StateSpace("0.6"), False),
        ("similarity", StateSpace("0.3333, 0; 0, 0.3333"), StateSpace("0.3333, 1; 0, 0.3333"), False),
        ("similarity", StateSpace("0.3333", "1", "1"), StateSpace("1/3, 0; 0, 1", "1; 0", "1, 0"), False),
        ("similarity", StateSpace("0.3333", "1, 2"), StateSpace("1/3", "1, 3"), False),
        ("similarity", StateSpace("0.3333", None, "1; 2"), StateSpace("1/3", None, "1; 3"), False),
        ("similarity", StateSpace("0.3333", "1, 2"), StateSpace("1/3", "2, 4"), True),
        ("strict", PolyMatrix("s - 0.3333"), PolyMatrix("3s - 1"), True),
        ("strict", PolyMatrix("s - 0.3333, 0"), PolyMatrix("s, 1"), False),
        ("unimodular", RightMFD("0.3333", "s + 0.6667"), RightMFD("1", "3s + 2"), True),
        ("unimodular", PolyMatrix("s - 0.3333, 0; 0, 1"), PolyMatrix("1, 0; 0, 3s - 1"), False),
        ("feedback", StateSpace("0.3333", "0"), StateSpace("1/3", "0"), True),
        ("feedback", StateSpace("0.3333", "0"), StateSpace("1/3", "1"), False),
        ("similarity", StateSpace(Matrix([[fmpq(10**400 + 1, 2)]])), StateSpace("0.25"), False),
    ],
)
def test_what_rounding_can_explain(relation, a, b, expected):
    for first, second in ((a, b), (b, a)):
        assert compare(first, second, under=relation).reason.within_rounding is expected


def test_a_large_system_is_sampled_first_where_its_poles_differ(monkeypatch):
    monkeypatch.setattr(balls, "_WORK", 11 * 12**3)  # which leaves two points near poles
    poles = [f"-{k}.137" for k in range(1, 13)]
    B, C = Matrix([[1]] * 12), Matrix([[1] * 12])
    model = StateSpace(diag(poles[::-1]), B, C)
    for pole, expected in (("-7.1371", True), ("-7.147", False)):
        other = StateSpace(diag([*poles[:6], pole, *poles[7:]]), B, C)
        assert compare(model, other, under="similarity").reason.within_rounding is expected
