"""Text copied from the consoles of MATLAB, Julia and Python. Octave's is tested against Octave itself."""

import numpy
import pytest
from scipy import signal

from equivcheck import Descriptor, EquivcheckError, Matrix, StateSpace, as_model
from equivcheck.cli.options import read_one
from equivcheck.systems import TransferMatrix

SYSTEM = """
plant =

  A =
               pitch rate      mass 1
   pitch rate        -1.5      -5e-05
   mass 1               2           0

  B =
               u1
   pitch rate   1
   mass 1       0

  C =
       pitch rate
   y1           1

       mass 1
   y1     0.5

  D =
       u1
   y1   0

"""
PLANT = StateSpace("-1.5, -5e-5; 2, 0", [1, 0], [1, 0.5])
WIDE = """A =

   1.0e+03 *

  Columns 1 through 2

    1.0005   -0.0020
         0    0.0040
   -0.0000         0

  Column 3

    0.0010
         0
    2.0000
"""
MATRIX = """G =

  From input 1 to output...
           s + 2
   1:  -------------
       s^2 + 2 s + 3

   2:  0

  From input 2 to output...
       1
   1:  -
       s

   2:  -1.5e04 s

Continuous-time transfer function.
"""
CASES = [
    (SYSTEM + "Continuous-time state-space model.\nModel Properties\n", PLANT),
    (SYSTEM.replace("\n\n", "\n"), PLANT),
    (SYSTEM.replace("\n", "\n\n").replace("-", "−").replace(" ", "\u00a0"), PLANT),
    (
        SYSTEM + "Name: P\nSample time: 0.1 seconds\nDiscrete-time state-space model.",
        PLANT.with_sample_time(0.1),
    ),
    (SYSTEM.replace("plant =", "") + "Sampling time: 2 minutes", PLANT.with_sample_time(120)),
    (SYSTEM + "Sample time: unspecified", PLANT.with_sample_time("unspecified")),
    (
        SYSTEM + "E =\n x1 x2\nx1 1 0\nx2 0 0\n",
        Descriptor(Matrix("1, 0; 0, 0"), *PLANT.matrices().values()),
    ),
    (WIDE, StateSpace("1000.5, -2, 1; 0, 4, 0; 0, 0, 2000")),
    ("A =\n   1/3   -2/7\n   0   1\nB =\n   1\n   0\n>> step(A)\n", StateSpace("1/3, -2/7; 0, 1", [1, 0])),
    ("A = 2×2\n   1   2\n   3   4\nB =\n  2×0 empty double matrix\n", StateSpace("1, 2; 3, 4")),
    (
        "A =\n  3×3 sparse double matrix (1 nonzero)\n\n   (1,2)   5\n",
        StateSpace("0, 5, 0; 0, 0, 0; 0, 0, 0"),
    ),
    ("A =\n 1 2\n 3 4\n>> eig(A)\nans =\n  -1.0000 + 2.0000i\n  NaN\n", StateSpace("1, 2; 3, 4")),
    (">> A = [1/3 0; 0 1]\nA =\n  0.3333  0\n  0  1.0000\n", StateSpace("1/3, 0; 0, 1")),
    (">> A = rand(2)\nA =\n  0.3333  0\n  0  1.0000\n", StateSpace("0.3333, 0; 0, 1")),
    (">> load plant\n>> A\nA =\n  1  2\n  3  4\n>> A(1, 1) = 5;\n", StateSpace("5, 2; 3, 4")),
    ("A =\n[   0, 1]\n[-k/m, 0]\n\nB =\n  0\n1/m\n", StateSpace("0, 1; -3/2, 0", [0, "1/2"])),
    (MATRIX, TransferMatrix("(s + 2)/(s^2 + 2s + 3), 1/s; 0, -15000s")),
    (
        "H =\n\n  2 (z-0.5)\n  ---------\n  z^2 (z+1)\n",
        TransferMatrix("(2z - 1)/(z^3 + z^2)", sample_time="unspecified"),
    ),
    (
        "H =\n           z^-1\nz^(-2) * --------\n         1 - z^-1\n\nSample time: 1 seconds\n",
        TransferMatrix("1/(z^3 - z^2)", sample_time=1),
    ),
    (
        "Transfer function:\n s^2\n\n   + 3\n\n-----\n\n s^3\n\n   - 1\n",
        TransferMatrix("(s^2 + 3)/(s^3 - 1)"),
    ),
    ("    1\n  -----\n  s + 1\n", TransferMatrix("1/(s + 1)")),
    ("K =\n\n  s + 1\n\nContinuous-time transfer function.\n", TransferMatrix("s + 1")),
    (
        "julia> A\n2×2 Matrix{Float64}:\n 1.0  -2.0\n  ⋅    1.0\n\n"
        "julia> B\n2-element Vector{Int64}:\n 0\n 1\n",
        StateSpace("1, -2; 0, 1", [0, 1]),
    ),
    (
        "StateSpace{Discrete{Float64}, Float64}\nA = \n 0.5\nB = \n 1.0\nC = \n 2.0\nD = \n 0.0\n\n"
        "Sample Time: 0.1 (seconds)\nDiscrete-time state-space model",
        StateSpace(0.5, 1, 2, sample_time=0.1),
    ),
    ("A:\n[[1. 2.]\n [3. 4.]]\nB: [0.\n 1.]\nC [[1.\n  0.]]\n", StateSpace("1, 2; 3, 4", [0, 1], [1, 0])),
    (
        ">>> A\narray([[1., 2.],\n       [3., 4.]], dtype=float32)\n>>> B\narray([0, 1])",
        StateSpace("1, 2; 3, 4", [0, 1]),
    ),
]


@pytest.mark.parametrize(("text", "model"), CASES, ids=range(len(CASES)))
def test_printouts(read, text, model):
    assert read(text, ".txt", values={"k": 3, "m": 2}) == model


def test_a_printed_system_keeps_its_name_and_line(tmp_path):
    (tmp_path / "session.txt").write_text(MATRIX + SYSTEM)
    model, source = read_one(tmp_path / "session.txt")
    assert (model, source.variable, source.line, source.others) == (PLANT, "plant", 19, ("G",))


@pytest.mark.parametrize("width", [20, 75])
@pytest.mark.parametrize("show", [str, repr])
def test_what_numpy_prints(read, show, width):
    A = numpy.random.default_rng(0).integers(-99, 99, (7, 7)) * 10.0 ** numpy.arange(-4, 3)
    A = numpy.array([[float(f"{x:.3e}") for x in row] for row in A])
    with numpy.printoptions(linewidth=width):
        text = f"A = {show(A)}\nB =\n{show(A[0])}\nC: {show(A[:1])}\n"
    assert read(text, ".txt") == StateSpace(A, A[0], A[:1])


@pytest.mark.parametrize("dt", [0, 0.25, True])
def test_what_python_control_prints(read, dt):
    control = pytest.importorskip("control")
    for system in (
        control.ss([[0, 1], [-0.1, -3]], [0, 1], [1, 0], 0, dt),
        control.tf([[[1, -2], [3]], [[0], [1e-5, 0]]], [[[1, 0, 2], [1]], [[1], [2, 1]]], dt),
    ):
        assert read(str(system), ".txt") == as_model(system)


def test_nested_brackets_in_a_matlab_file_are_not_numpy(read):
    assert read("A = [[1 2\n3 4]\n[5 6\n7 8]]';\nP = A; clear A", ".m").shape == (2, 4)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (WIDE.replace("Column 3", "Column 4"), "line 1: the columns from 3 to 4"),
        (WIDE.removesuffix("    2.0000\n"), "differ in their number of rows"),
        ("P =\n\n 1 2\n\n 3,5 4\n", "line 5 is neither a row of P"),
        ("A =\n 1 2\n 3\n", "differ in length"),
        ("A =\n 1 2\n 3 4\n 5 *\n", "line 4 is neither a row of A"),
        ("A =\n  x1 x2 x3\n x1 1 2\n x2 3 4\n", "does not fit the labels"),
        ("A =\n  (1,1)  2\n", "does not show its size"),
        ("A = 3×3\n 1 2\n 3 4\n", "does not show all of the 3×3"),
        (f"A = {numpy.eye(40)}", "NumPy left out some entries"),
        (SYSTEM + "Input delays (seconds): 0.3\n", "delay"),
        (
            SYSTEM.replace("plant =\n", "plant =\n(values computed with all internal delays 0)"),
            "delay",
        ),
        ("G =\n                1\n exp(-2*s) * -----\n             s + 1\n", "delay"),
        (SYSTEM + "x = 1\nSample time: 0.1 seconds", "follows no printed system"),
        (SYSTEM + "Sample time: 3 months", "unknown unit"),
        (MATRIX.replace("   2:  0\n", ""), "lacks some entries"),
    ],
    ids=lambda text: ascii(text[-20:]),
)
def test_refusals(read, text, cause):
    with pytest.raises(EquivcheckError, match=cause):
        read(text, ".txt")


@pytest.mark.parametrize(
    "text",
    [
        "[[1000. 2000.]\n [   0. -500.]]\n",
        "A = 2×2\n10³ ×\n    1.0000    2.0000\n         0   -0.5000\n",
        "A =\n\nCommon scale factor is 1000\n\n   1.0   2.0\n     0  -0.5\n",
        "In [3]: A\nOut[3]: \narray([[1000., 2000.],\n       [   0., -500.]])\n",
        "A = Matrix([\n[1000, 2000],\n[   0, -500]])\n",
    ],
)
def test_one_matrix_in_other_consoles(read, text):
    assert read(text, ".txt") == StateSpace("1000, 2000; 0, -500")


def test_arrays_without_names_are_not_told_apart(read):
    with pytest.raises(EquivcheckError, match="line 1: this array has no name"):
        read("[[1. 2.]\n [3. 4.]]\n[[0.]\n [1.]]\n", ".txt")


@pytest.mark.parametrize("timing", [{}, {"dt": 0.5}, {"dt": True}])
def test_systems_as_python_shows_them(read, timing):
    control = pytest.importorskip("control")
    matrices = [[0, 1], [-2, -3.5]], [[0], [1]], [[1, 0]], [[7]]
    for system in (
        signal.StateSpace(*matrices, **timing),
        signal.TransferFunction([1, 2], [1, 3, 5], **timing),
        signal.ZerosPolesGain([-1], [-2, -3], 4, **timing),
        control.ss(*matrices, **timing),
        control.tf([1, 2], [1, 3, 5], **timing),
    ):
        assert read(repr(system), ".txt") == as_model(system)
