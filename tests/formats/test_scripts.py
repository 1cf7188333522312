"""MATLAB, Octave and Julia text. The expected matrices are what those languages give."""

import pytest

from equivcheck import Descriptor, EquivcheckError, PolyMatrix, RationalMatrix, RightMFD, StateSpace
from equivcheck.formats.scripts.reader import read_script
from equivcheck.formats.tables import make_context

PLANT = StateSpace([[0, 1], [-2, -3]], [[0], [1]], [[1, 0]])
TEXT = "A = [0 1; -2 -3];\nB = [0; 1];\nC = [1 0];\nD = 0;\n"


def read(text, suffix=".m", values=None):
    return read_script(text, make_context(values, None), suffix).model


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("[1 -2]", "1, -2"),
        ("[1 - 2]", "-1"),
        ("[1-2]", "-1"),
        ("[1- 2]", "-1"),
        ("[1 +2, -3]", "1, 2, -3"),
        ("[k -k (k) k - 1 (k -1)]", "3, -3, 3, 2, 2"),
        ("[1 2 ... more\n 3]", "1, 2, 3"),
        ("[1 ...\n-2]", "1, -2"),
        ("[1, 2; % one ]\n 3, 4;\n]", "1, 2; 3, 4"),
        ("[1 2\n\n 3 4]'", "1, 3; 2, 4"),
        ("[v' v']", "1, 1; 2, 2"),
        ("[v.' * v]", "1, 2; 2, 4"),
        ("[.5 1. 1e-1 1D2 -2^2 2^-1]", "1/2, 1, 1/10, 100, -4, 1/2"),
        ("2^3^2", "64"),
        ("1./v + v.^2", "2, 9/2"),
        ("[1 2; 3 4]^2", "7, 10; 15, 22"),
        ("[1 2; 3 4]^-1", "-2, 1; 3/2, -1/2"),
        ("[2 0; 0 4] \\ v'", "1/2; 1/2"),
        ("v / [2 0; 0 4]", "1/2, 1/2"),
        ("[zeros(2, 1) eye(2); -ones(1, 3)]", "0, 1, 0; 0, 0, 1; -1, -1, -1"),
        ("[[] 1; zeros(0, 0) 2]", "1; 2"),
        ("diag(v)", "1, 0; 0, 2"),
        ("diag(v, -1)", "0, 0, 0; 1, 0, 0; 0, 2, 0"),
        ("diag([1 2; 3 4])", "1; 4"),
        ("blkdiag(v, k)", "1, 2, 0; 0, 0, 3"),
        ("kron(v', [1 -1])", "1, -1; 2, -2"),
        ("zeros(size(v)) + length(v) + numel(eye(2)) + size(v, 1)", "7, 7"),
        ("[1:3; 0:0.1:0.2]", "1, 2, 3; 0, 1/10, 1/5"),
        ("[v(2) v (2) v(end)]", "2, 1, 2, 2, 2"),
        ("repmat(v, 2)", "1, 2, 1, 2; 1, 2, 1, 2"),
        ("repmat(v', [1 3])", "1, 1, 1; 2, 2, 2"),
        ("reshape(1:6, 2, 3)", "1, 3, 5; 2, 4, 6"),
        ("v(:)", "1; 2"),
        ("[conv(v, [1 1]); poly(v)]", "1, 3, 2; 1, -3, 2"),
        ("[sqrt(9/4) abs(-k) cos(0)]", "3/2, 3, 1"),
        ("[s+1 s^2 - 1 2*s -s]", "s + 1, s^2 - 1, 2s, -s"),
        ("s*eye(2) - [0 1; 0 0]", "s, -1; 0, s"),
    ],
)
def test_expressions(expression, expected):
    assert read(f"k = 3; v = [1 2];\nP = {expression};") == PolyMatrix(expected)


@pytest.mark.parametrize(
    "lines",
    [
        "sys = ss(A, B, C, D);\nfigure; step(sys), grid on\ntitle('it''s 100% [done'); hold on",
        "t = 0:0.01:10; w = 2*pi; u = sin(w*t); [y, t, x] = lsim(ss(A,B,C,D), u, t); plot(t, y')",
        "K = place(A, B, [-1+2i -1-2i]); P = lyap(A, eye(2)); G = tf(ss(A, B, C, D)); T = [1 1; 0 1];",
        "sys = ss(A, B, C, D); [K, S, E] = lqr(A, B, eye(2), 1); e = eig(A)",
        "for k = 1:3\n  disp(k)\n  if k > 1, fprintf('%d\\n', k); end\nend",
        "%{\nA = [9 9; 9 9];\n%}\n# A = 3",
        "disp 'A = 1'\nA\nA'\nrank(ctrb(A, B)) == 2\nformat long\npkg load control",
        "function y = f(x)\n  A = 1;\nend",
        "return\nA = 1",
        "clear; clc",
        "c = 3; d = 4; g = 9.81; N = 10; p = struct('a', 1);",
    ],
)
def test_harmless_lines_are_passed_over(lines):
    assert read("clear all; close all, clc\n" + TEXT + lines) == PLANT


@pytest.mark.parametrize(
    "line",
    [
        "A = expm(A);",
        "A(1, 1) = rand;",
        "[A, B, C, D] = ssdata(sys);",
        "E = foo(2);",
        "if rand > 0.5 B = 2*B; end",
        "if x, return, end; A = 2*A;",
        "if x, clear, end",
        "A(1, 1)--",
        "A.x = 1",
        "load other.mat",
        "if x load other.mat, end",
        "eval('A = 1')",
        "parameters",
        "E: [1 0; 0 1]",
        "A = [1 2; 3];",
        "A = [1 2; 3 4",
        "A = A + [1 2 3];",
        "A = [1 2; 3 4i];",
        "A = [1 NaN; 3 4];",
        "A = A/0;",
        "A = inv([1 1; 1 1]);",
        "A = [s 1; 0 1]';",
        "fill!(A, 0)",
        "A, B = swap(A, B)",
        "%{",
    ],
)
def test_a_line_that_may_change_the_model_is_an_error_with_its_number(line):
    with pytest.raises(EquivcheckError, match=r"^line 5\b"):
        read(TEXT + line)


@pytest.mark.parametrize(
    "text",
    [
        "a = [0 1; -2 -3]; b = [0 1]; c = [1; 0]; d = 0;",
        "A = [0 1; -2 -3]; b = [0; 1]; c = [1 0]; d = 0;",
        "A = zeros(2); A(1, 2) = 1; A(end, :) = [-2 -3]; B(2, 1) = 1; C = 1; C(2) = 0;",
        "A = [0 1; -1 -1.5]; A(2, :) *= 2; B = [0; 2]; B /= 2; C = [1 0];",
        "p.k = 2; p.c = 3; A = [0 1; -p.k -p.c]; B = [0; 1]; C = [1 0];",
        "c = 3; A = [0 1; -2 -c]; B = [0; 1]; sys = ss(A, B, [1 0], 0);",
        "plant = ss([0 1; -2 -3], [0; 1], [1 0], 0); [y, t] = step(plant);",
        "sys = ss([0 1; -2 -3], [0; 1], [1 0], 0); A = sys.A; B = sys.b; C = sys.C;",
        "function [A, B, C, D] = plant()\n" + TEXT + "end\nfunction f()\nA = 1;\nend",
        "E = 2; D = 7; clear\n" + TEXT,
        "E = [1 1; 0 1];\n" + TEXT + "clearvars -except A B C D",
        "A = foo();\n" + TEXT,
    ],
)
def test_ways_to_write_one_plant(text):
    assert read(text) == PLANT


def test_constants_that_share_a_name_with_a_matrix():
    pair = StateSpace(PLANT.A, PLANT.B)
    assert read("c = 3; E = 2; D = 1; A = [0 D; -E -c]; B = [0; 1];") == pair
    assert read("A = 2; a = 1; G = A/(s + a);") == RationalMatrix("2/(s + 1)")
    assert read("a = 1; b = 2; H = tf(a, [1 b]);") == RationalMatrix("1/(s + 2)")
    with pytest.raises(EquivcheckError, match="D is a constant inside A"):
        read("D = 3; A = [0 1; -2 -D]; B = [0; 1]; C = [1 0];")


@pytest.mark.parametrize(
    "text",
    [
        "s = tf('s');\nG = (s + 1)/(s^2 + 2*s);",
        'z = tf("z", 0.1); g = (z + 1)/z/(z + 2);',
        "syms s\nP = (s + 1)/(s*(s + 2))",
        "num = [1 1]; den = [1 2 0];",
        "num = [1 1]; den = conv([1 0], [1 2]); sys = tf(num, den); bode(sys)",
        "num = [1 1]; den = [2 4 0]; G = 2*tf(num, den); G.InputName = 'u'; set(G, 'Name', 'x')",
        "G = zpk(-1, [0 -2], 1);",
        "G = minreal(zpk([-1 3], [0 -2 3], 1));",
        "G = tf({[1 1]}, {[1 2 0]});",
    ],
)
def test_transfer_functions(text):
    G = read(text)
    assert isinstance(G, RationalMatrix) and RationalMatrix("(s + 1)/(s^2 + 2s)") == G


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("G = tf(1, [1 1], 'InputDelay', 2);", "line 1: a delay"),
        ("G = tf(1, [1 1]);\nG.InputDelay = 2;", "line 2: a delay"),
        ("G = tf(1, [1 1]);\nset(G, 'InputDelay', 2);", "line 2: a delay"),
        ("G = exp(-s)/(s + 1);", "line 1: a delay"),
        ("G = 1/s(s + 1);", r"write \* to multiply"),
        ("H = tf(1, [1 1]);\nloop = my_loop(H, 1);", "line 2: my_loop"),
        ("G = 1/s; P = [s 1];", "more than one model"),
        ("H1 = 1/s; H2 = 2/s;", "more than one model"),
        ("A = [0,5 1,5; 2 3];", "decimal comma"),
        ("A = [0,5, 1; 2, 3];", "decimal comma"),
        ("k = 0,5;\nA = [k 1; 2 3];", "line 1.*decimal comma"),
        ("A = [1 2; 3 4];\nB = [1; 2; 3];", "lines 1, 2: B must have one row per state"),
        ("A = reshape(1:6, 2, 2);", "a 1×6 matrix cannot be reshaped to 2×2"),
        ("x = 1", "no model was found"),
    ],
)
def test_refusals_name_the_cause(text, cause):
    with pytest.raises(EquivcheckError, match=cause):
        read(text)


def test_other_kinds_of_model():
    assert read("E = [1 0; 0 0]; A = eye(2);") == Descriptor("1, 0; 0, 0", "1, 0; 0, 1")
    assert read("N = [s 1]; D = [s 0; 0 s+1];") == RightMFD("s, 1", "s, 0; 0, s + 1")
    assert read("E = [1 0]; A = [0 1]; E = []; clear E\nP = s*[1 0] - A;") == PolyMatrix("s, -1")
    assert read("num = {1, [1 0]}; den = [1 1];") == RationalMatrix("1/(s + 1), s/(s + 1)")


def test_values_fill_symbols_and_override_constants():
    assert read("syms K\nA = K;", values={"K": "1/3"}) == StateSpace([["1/3"]])
    assert read("w = 2*pi; k = 1; A = [w k; 0 0];", values={"w": 6, "k": 5}) == StateSpace("6, 5; 0, 0")


JULIA = """using LinearAlgebra, ControlSystems
#= a block
A = 3 =#
const ω = 1//2
A = [0 2ω
     -2 -3] +
    0I
B = [0, 1]
C = Float64[1 0]
D = zeros(1, 1)
plot!(step(ss(A, B, C, D)), label="y")
"""


@pytest.mark.parametrize("text", ["P = [[1, 2], [3, 4]]", "P = [\n  [1, 2],\n  [3, 4],\n]"])
def test_a_list_of_rows_is_ambiguous_unless_the_file_is_matlab(text):
    with pytest.raises(EquivcheckError, match="a list of rows in Python"):
        read(text, ".txt")
    assert read("P = [[1, 2], [3, 4]]", ".m") == PolyMatrix("1, 2, 3, 4")
    assert read("P = [[1, 2]; [3, 4]]", ".txt") == PolyMatrix("1, 2; 3, 4")


def test_julia():
    text = "A = Matrix{Float64}(I, 2, 2); B = reshape([0, 1], 2, 1)"
    assert read(text, ".jl") == StateSpace("1, 0; 0, 1", "0; 1")
    assert read(JULIA, ".txt") == read(JULIA, ".jl") == PLANT
    assert read("A = [zeros(2, 2) I; -Diagonal([1, 2]) zeros(2) zeros(2)]", ".jl").A[2:, :] == PolyMatrix(
        "-1, 0, 0, 0; 0, -2, 0, 0"
    )
    assert read("A = [1 2; 3 4]; P = s*I - A", ".jl") == PolyMatrix("s - 1, -2; -3, s - 4")
    assert read("A = [1 2; 3 4]; X = A; X[1, 1] = 0", ".jl") == StateSpace("0, 2; 3, 4")
    assert read("A = [1 2; 3 4]; X = A; X(1, 1) = 0", ".m") == StateSpace("1, 2; 3, 4")
    for text in ("A = 2^3^2", "A = [[1, 2], [3, 4]]", "k = 2; A = 3^2k"):
        with pytest.raises(EquivcheckError, match="line 1"):
            read(text, ".jl")


@pytest.mark.parametrize(
    "text",
    [
        "A = zeros(99999)",
        "A = 1:1e9",
        "A = 1; A(99999, 99999) = 1",
        "A = [1 1; 1 0]^999999999",
        "P = [s 1; 1 s]^99999",
        "A = 1e9999*ones(900)",
        "A = " + "[" * 5000 + "1" + "]" * 5000,
        "A = 2;" + "A = A*A;" * 99,
        "A = 2;" + "A = [A A; A A];" * 99,
    ],
    ids=lambda text: text[:24],
)
def test_limits(text):
    with pytest.raises(EquivcheckError, match="limit"):
        read(text)
