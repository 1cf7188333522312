"""Other libraries' objects, in and out."""

from decimal import Decimal
from fractions import Fraction

import numpy
import pytest
import sympy

from equivcheck import EquivcheckError, Matrix, PolyMatrix, RationalMatrix, RightMFD, StateSpace, as_model
from equivcheck.algebra import zeros
from equivcheck.formats import to_control, to_numpy, to_sympy
from equivcheck.systems import TransferMatrix

A, B, C = [[0, 1], [-0.1, -3]], [[0], [1]], [[1, 0]]
PLANT = StateSpace([[0, 1], ["-1/10", -3]], B, C)
G = RationalMatrix("1/(s + 1/2), s/(s^2 + 2)")
s, p, K = sympy.symbols("s p K")


@pytest.mark.parametrize(
    "matrix",
    [
        A,
        numpy.array(A),
        numpy.float32(A),
        numpy.array(A, complex),
        sympy.Matrix(A),
        ((0, 1), (Fraction(-1, 10), Decimal("-3.0"))),
        [numpy.array([0, 1]), numpy.array([-0.1, -3])],
    ],
    ids=lambda matrix: type(matrix).__name__,
)
def test_every_kind_of_matrix(matrix):
    assert as_model(matrix) == StateSpace(PLANT.A)
    assert as_model((matrix, numpy.array([0, 1]), [1, 0], 0)) == PLANT
    assert as_model({"A": matrix, "B": sympy.Matrix(B), "C": Matrix(C), "D": numpy.float64(0)}) == PLANT


def test_the_constructor_reads_as_files_do():
    assert StateSpace(numpy.array(A), numpy.array([0, 1]), sympy.Matrix(C), Fraction(0)) == PLANT
    assert (
        StateSpace(sympy.Matrix([[0.1 + 0.2]]))
        == as_model([[0.1 + 0.2]])
        == StateSpace("0.30000000000000004")
    )


def test_one_matrix_is_a_model_by_its_entries():
    assert type(as_model([[1, 2]])) is type(as_model(sympy.Matrix([[s, 1]]))) is PolyMatrix
    assert as_model(K / (s + 1), {"K": sympy.Rational(1, 3)}) == RationalMatrix("1/(3s + 3)")
    assert as_model(PLANT) is PLANT and as_model(G) is G


@pytest.mark.parametrize(
    ("obj", "cause"),
    [
        (numpy.array([[numpy.inf]]), "finite"),
        (numpy.zeros((1, 1, 1)), "two dimensions"),
        ([[object()]], "not a real number"),
        (([1], [1, 2], 3), r"can be \(zeros, poles, gain\) or \(num, den, dt\)"),
        (numpy.ma.masked_equal([[1, 2]], 2), "masked"),
        (None, "cannot make a model"),
    ],
)
def test_refusals(obj, cause):
    with pytest.raises(EquivcheckError, match=cause):
        as_model(obj)


def test_sympy_control_objects():
    from sympy.physics import control

    first, second = control.TransferFunction(2, 2 * p + 1, p), control.TransferFunction(p, p**2 + 2, p)
    assert as_model(control.TransferFunctionMatrix([[first, second]])) == G
    assert as_model(first * second) == G[:, :1] @ G[:, 1:]
    assert as_model(control.Feedback(first, control.TransferFunction(1, 1, p))) == RationalMatrix(
        "2/(2s + 3)"
    )
    assert isinstance(to_sympy(PLANT), control.StateSpace) and as_model(to_sympy(PLANT)) == PLANT
    assert to_sympy(G) == sympy.Matrix([[1 / (s + sympy.Rational(1, 2)), s / (s**2 + 2)]])
    assert sympy.Matrix([[0, 1], [sympy.Rational(-1, 10), -3]]) == to_sympy(StateSpace(A)).A
    assert to_sympy(RightMFD("1", "s")) == {"N": sympy.Matrix([1]), "D": sympy.Matrix([s])}


def test_scipy_systems():
    from scipy import signal

    assert as_model(signal.StateSpace(A, B, C, 0)) == PLANT
    assert as_model(signal.TransferFunction([2], [2, 1])) == G[:, :1]
    assert as_model(signal.ZerosPolesGain([], [-0.5], 1)) == G[:, :1]


def test_scipy_factors_are_multiplied_out_exactly():
    from scipy import signal

    assert as_model(signal.ZerosPolesGain([-0.3], [-0.3, -0.6], 1)) == RationalMatrix("1/(s + 0.6)")
    paired = signal.dlti([0.1 + 0.3j, 0.1 - 0.3j], [0, 0.1 - 0.3j, 0.7, 0.1 + 0.3j], 0.1, dt=0.01)
    assert as_model(paired) == TransferMatrix("0.1/(z^2 - 0.7z)", sample_time="1/100")
    with pytest.raises(EquivcheckError, match="the poles: complex ones must come in exactly conjugate pairs"):
        as_model(signal.ZerosPolesGain([], [1j, -1.0000001j], 1))


@pytest.mark.parametrize(
    ("given", "meant"),
    [
        (([1, 2], [1, 3]), TransferMatrix("(s + 2)/(s + 3)")),
        ((numpy.array([1.0]), numpy.array([1, 0.1])), TransferMatrix("1/(s + 0.1)")),
        ((2, (1, 3)), TransferMatrix("2/(s + 3)")),
        (([[0, 1, 2]], [1, 0, 3]), TransferMatrix("(s + 2)/(s^2 + 3)")),
        (([[0, 1]], [1, 3], 0.5), TransferMatrix("1/(s + 3)", sample_time=0.5)),
        (([], [-1], 2), TransferMatrix("2/(s + 1)")),
        (([0], [1j, -1j], 2), TransferMatrix("2s/(s^2 + 1)")),
        (([0], [1], 2, True), TransferMatrix("2s/(s - 1)", sample_time="unspecified")),
        ((A, B, C, 0, 0.1), PLANT.with_sample_time(0.1)),
        ((A, [0, 1]), StateSpace(A, B)),
        ((["s", 1], [0, 2]), PolyMatrix("s, 1; 0, 2")),
        (([1, 2], [3, 4], [5, 6]), PolyMatrix("1, 2; 3, 4; 5, 6")),
    ],
)
def test_tuples_mean_what_they_do_in_scipy(given, meant):
    assert as_model(given) == meant


def test_a_symbol_s_beside_another_variable():
    from sympy.physics import control

    system = control.TransferFunction(s, p + 1, p)
    assert as_model(system, {"s": 2}) == RationalMatrix("2/(s + 1)")
    with pytest.raises(EquivcheckError, match="variable is p, so its symbol s is a parameter"):
        as_model(system)


def test_sympy_connections_are_worked_out_exactly():
    from sympy.physics import control

    first, second = control.TransferFunction(0.1, p + 0.3, p), control.TransferFunction(p + 0.3, p + 0.6, p)
    assert as_model(control.Series(first, second)) == RationalMatrix("0.1/(s + 0.6)")
    assert as_model(control.Feedback(first, second)) == RationalMatrix("0.1(s + 0.6)/((s + 0.3)(s + 0.7))")
    assert as_model(control.Series(to_sympy(PLANT), to_sympy(PLANT))).order == 4


@pytest.mark.parametrize(("dt", "period"), [(0.1, "1/10"), (True, "unspecified")])
def test_discrete_objects(dt, period):
    from scipy import signal

    control = pytest.importorskip("control")
    plant, lag = PLANT.with_sample_time(period), TransferMatrix("1/(z + 1)", sample_time=period)
    assert as_model(signal.dlti(A, B, C, 0, dt=dt)) == as_model(control.ss(A, B, C, 0, dt)) == plant
    assert as_model(signal.dlti([1], [1, 1], dt=dt)) == as_model(control.tf([1], [1, 1], dt)) == lag
    assert as_model(to_control(plant)) == as_model(to_sympy(plant)) == as_model(to_numpy(plant)) == plant
    assert as_model(to_control(lag)) == lag and to_sympy(lag) == sympy.Matrix([1 / (sympy.Symbol("z") + 1)])


def test_python_control():
    control = pytest.importorskip("control")
    assert as_model(control.ss(A, B, C, 0)) == as_model(to_control(PLANT)) == PLANT
    assert as_model(control.tf([[[2], [1, 0]]], [[[2, 1], [1, 0, 2]]])) == as_model(to_control(G)) == G
    assert Matrix("2, 3") == as_model(control.ss([], [], [], [[2, 3]])).D
    assert to_control(RightMFD("1", "s + 1"))(1) == 0.5
    with pytest.raises(EquivcheckError, match="at least one input"):
        to_control(StateSpace(A))


def test_numpy_out():
    assert to_numpy(PLANT)["A"].tolist() == A and to_numpy(zeros(0, 2)).shape == (0, 2)
    assert to_numpy(Matrix("1/3"), Fraction).tolist() == [[Fraction(1, 3)]]
    with pytest.raises(EquivcheckError, match="depends on s"):
        to_numpy(G)
