"""Construction, indexing, ring operations and blocks, in all three rings."""

import pickle
from itertools import product
from random import Random

import numpy as np
import pytest
from flint import fmpq

from equivcheck.algebra import (
    Matrix,
    PolyMatrix,
    RationalFunction,
    RationalMatrix,
    block,
    block_diag,
    diag,
    eye,
    hstack,
    kron,
    matrix,
    s,
    vstack,
    zeros,
)
from equivcheck.errors import EntryError, ShapeError

from .samples import EMPTY_SHAPES, constant, dense

RINGS = [Matrix, PolyMatrix, RationalMatrix]
every_ring = pytest.mark.parametrize("ring", RINGS)


def sample(ring, m, n, seed=0):
    rng = Random(seed)
    if ring is Matrix:
        return constant(rng, m, n, (0, 1, -2, fmpq(1, 3)))
    P = dense(rng, m, n, 2)
    return P if ring is PolyMatrix else RationalMatrix.from_quotient(P, s**2 - s)


@every_ring
@pytest.mark.parametrize(("m", "n"), EMPTY_SHAPES)
def test_empty_matrices_keep_their_shape(ring, m, n):
    M = ring(zeros(m, n))
    assert (M.shape, M.T.shape, (-M).shape, M[:, :].shape) == ((m, n), (n, m), (m, n), (m, n))
    assert zeros(m, m) == M @ M.T and M + M == M == M - M and M.is_zero() and M.rank() == 0
    assert (str(M), M.to_latex()) == (f"[{m}×{n}]", rf"[\,]_{{{m} \times {n}}}")
    assert (hstack(M, M).shape, vstack(M, M).shape) == ((m, 2 * n), (2 * m, n))
    assert block_diag(M, eye(1))[m:, n:] == eye(1)


def test_the_ways_to_give_a_matrix_agree():
    M = Matrix([[1, fmpq(1, 2)], [0, -3]])
    assert M == Matrix("1, 1/2; 0, -3;") == Matrix(np.array([[1, 0.5], [0, -3]])) == Matrix(RationalMatrix(M))
    assert M == Matrix(((1, "0.5"), (0, -3.0))) == Matrix.from_function(2, 2, lambda i, j: M[i, j])
    assert (Matrix([]).shape, Matrix([], 3).shape, Matrix(np.zeros((0, 2))).shape) == ((0, 0), (0, 3), (0, 2))
    assert (M.nrows, M.tolist(), list(M)) == (2, [[1, fmpq(1, 2)], [0, -3]], [M[0], M[1]])


@pytest.mark.parametrize(
    ("text", "ring"), [("1, 2", Matrix), ("1, s", PolyMatrix), ("s, 1/s", RationalMatrix)]
)
def test_matrix_picks_the_narrowest_ring(text, ring):
    assert type(matrix(text)) is type(matrix(RationalMatrix(text))) is ring
    assert type(diag(text.split(","))) is ring


@pytest.mark.parametrize(
    ("action", "error", "message"),
    [
        (lambda: Matrix([1, 2]), ShapeError, "list of rows"),
        (lambda: Matrix(np.ones(2)), ShapeError, "list of rows"),
        (lambda: Matrix(np.ones((2, 2, 2))), EntryError, "not a real number"),
        (lambda: PolyMatrix([s, s]), ShapeError, "list of rows"),
        (lambda: Matrix(["12"]), ShapeError, "list of rows"),
        (lambda: Matrix([[1], [1, 2]]), ShapeError, "not 1 and 2"),
        (lambda: Matrix([[1]], 2), ShapeError, "not 1 and 2"),
        (lambda: Matrix([[s]]), EntryError, "depends on s"),
        (lambda: PolyMatrix(RationalMatrix("1/s")), EntryError, "not a polynomial"),
        (lambda: eye(2) + zeros(2, 3), ShapeError, "sum of matrices of sizes 2×2 and 2×3"),
        (lambda: eye(2) - zeros(3, 2), ShapeError, "sizes 2×2 and 3×2"),
        (lambda: zeros(2, 3) @ eye(2), ShapeError, "product of matrices of sizes 2×3 and 2×2"),
        (lambda: zeros(2, 3).trace(), ShapeError, "a trace needs a square matrix, not a 2×3 one"),
        (lambda: zeros(2, 3) ** 2, ShapeError, "a power"),
        (lambda: eye(2) * eye(2), TypeError, "use @"),
        (lambda: eye(2) + 1, TypeError, "unsupported"),
        (lambda: eye(2) @ 1, TypeError, "unsupported"),
        (lambda: eye(2)[2, 0], IndexError, None),
        (lambda: hstack(eye(2), eye(3)), ShapeError, r"block row must give it one size, not \[2, 3\]"),
        (lambda: vstack(eye(2), eye(3)), ShapeError, "block column"),
        (lambda: block([[eye(1), 0], [eye(1), 0]]), ShapeError, "block column"),
        (lambda: block([[eye(1), eye(1)], [eye(1)]]), ShapeError, "grid"),
        (lambda: block([[eye(1), 1]]), ShapeError, "a block is a matrix"),
        (lambda: hstack(eye(1), [[1]]), ShapeError, "a block is a matrix"),
    ],
)
def test_refusals(action, error, message):
    with pytest.raises(error, match=message):
        action()


@every_ring
def test_indexing(ring):
    M = ring("1, 2, 3; 4, 5, 6")
    assert (M[1, 0], M[-1, -1], (M + M)[0, -2]) == (4, 6, 4)
    assert (M[1, :], M[:, 1], M[:, ::-2]) == (ring("4, 5, 6"), ring("2; 5"), ring("3, 1; 6, 4"))
    assert (M[[1, 0], [2, 0]], M[1:, range(2)], M[0, [1]]) == (ring("6, 4; 3, 1"), ring("4, 5"), ring("2"))
    assert (M[[], :].shape, M[:, []].shape, type(M[:, :])) == ((0, 3), (2, 0), ring)
    assert ring("1, 4; 2, 5; 3, 6") == M.T


@pytest.mark.parametrize(("first", "second"), list(product(RINGS, repeat=2)))
def test_operations_act_entry_by_entry_in_the_wider_ring(first, second):
    A, B, C = sample(first, 2, 3), sample(second, 3, 2, 1), sample(second, 2, 3, 2)
    ring = max(first, second, key=RINGS.index)
    for found, entry in [
        (A @ B, lambda i, j: sum(A[i, k] * B[k, j] for k in range(3))),
        (A + C, lambda i, j: A[i, j] + C[i, j]),
        (A - C, lambda i, j: A[i, j] - C[i, j]),
        (A * B[0, 0], lambda i, j: A[i, j] * B[0, 0]),
        (B[0, 0] * A, lambda i, j: A[i, j] * B[0, 0]),
        (kron(A, B), lambda i, j: A[i // 3, j // 2] * B[i % 3, j % 2]),
        (hstack(A, C), lambda i, j: (A, C)[j // 3][i, j % 3]),
        (vstack(A, C), lambda i, j: (A, C)[i // 2][i % 2, j]),
    ]:
        assert type(found) is ring
        assert found.tolist() == [[entry(i, j) for j in range(found.ncols)] for i in range(found.nrows)]
    assert [M.shape for M in (A @ B, kron(A, B), hstack(A, C), vstack(A, C))] == [
        (2, 2),
        (6, 6),
        (2, 6),
        (4, 3),
    ]


@every_ring
def test_powers_division_and_trace(ring):
    M = ring("1, 1; 0, 2")
    assert [M**k for k in range(6)] == [ring([[1, 2**k - 1], [0, 2**k]]) for k in range(6)]
    assert ring("1, -3/4; 0, 1/4") == M**-2
    assert (M / 2, M * "1/2", np.float64(0.5) * M) == (ring("1/2, 1/2; 0, 1"),) * 3
    assert M / s == RationalMatrix("1/s, 1/s; 0, 2/s")
    assert (M.trace(), M.is_zero(), (0 * M).is_zero()) == (3, False, True)


def test_equal_entries_make_equal_values_in_any_ring():
    same = [ring("1, 1/2; 0, 3") for ring in RINGS]
    others = [
        Matrix("1, 1/2, 0, 3"),
        Matrix("1, 1/2; 0, 4"),
        PolyMatrix("1, 1/2; s, 3"),
        zeros(0, 1),
        zeros(0, 2),
    ]
    assert all(A == B and hash(A) == hash(B) for A, B in product(same, repeat=2))
    assert all(A != B for A, B in product(same, [*others, None]))
    assert len({*same, *others}) == 1 + len(others)


@every_ring
def test_empty_matrices_of_different_shapes_differ(ring):
    for first, second in product(EMPTY_SHAPES, repeat=2):
        assert (ring(zeros(*first)) == ring(zeros(*second))) is (first == second)


def test_the_zeroth_power_of_a_large_matrix():
    assert PolyMatrix(zeros(300, 300)) ** 0 == eye(300)


@every_ring
def test_pickling(ring):
    for M in (sample(ring, 2, 3), sample(ring, 0, 3)):
        copy = pickle.loads(pickle.dumps(M))
        assert (type(copy), copy) == (ring, M)


def test_display():
    P = PolyMatrix("s, -1/2; 10, 0")
    assert str(P) == "[ s  -1/2]\n[10     0]"
    assert (repr(P), repr(zeros(0, 2))) == ("PolyMatrix([['s', '-1/2'], ['10', '0']])", "Matrix([], 2)")
    assert P._repr_latex_() == r"$\begin{bmatrix} s & -\frac{1}{2} \\ 10 & 0 \end{bmatrix}$"


def test_blocks():
    A, B = Matrix("1, 2"), PolyMatrix("s; 3")
    assert block([[A, 0], [0, B]]) == block_diag(A, B) == PolyMatrix("1, 2, 0; 0, 0, s; 0, 0, 3")
    assert block([[0, A], [B, 0]]) == PolyMatrix("0, 1, 2; s, 0, 0; 3, 0, 0")
    assert hstack(A, 0 * A, A) == Matrix("1, 2, 0, 0, 1, 2")
    assert block_diag() == block([]) == vstack() == diag([]) == zeros(0, 0)
    assert (diag([1, s]), eye(2)) == (PolyMatrix("1, 0; 0, s"), Matrix("1, 0; 0, 1"))


def test_degrees_and_coefficients():
    P = PolyMatrix("s^2 + 3, 0, 5; 2*s^2, 0, s")
    assert (P.degree(), P.column_degrees(), PolyMatrix(zeros(0, 2)).column_degrees()) == (
        2,
        (2, -1, 1),
        (-1, -1),
    )
    assert PolyMatrix(zeros(2, 0)).degree() == -1
    assert (P.coefficient(0), P.coefficient([2, 0, 0])) == (
        Matrix("3, 0, 5; 0, 0, 0"),
        Matrix("1, 0, 5; 2, 0, 0"),
    )
    assert P.leading_column_coefficients() == Matrix("1, 0, 0; 2, 0, 1")
    assert P("1/2") == Matrix("13/4, 0, 5; 1/2, 0, 1/2")


def test_parts_of_a_rational_matrix():
    G = RationalMatrix("s^2/(s + 1), 1/(2*s); 3, 1/(s^2 + s)")
    assert G.as_quotient() == (PolyMatrix("s^3, (s + 1)/2; 3*s^2 + 3*s, 1"), s**2 + s)
    assert (G.polynomial_part(), G(1)) == (PolyMatrix("s - 1, 0; 3, 0"), Matrix("1/2, 1/2; 3, 1/2"))
    parts = [G, G[1:, :], G[:, 1:], G[1:, :1], G * RationalFunction(s**2 + s)]
    assert [M.is_proper() for M in parts] == [False, True, True, True, False]
    assert [M.is_strictly_proper() for M in parts] == [False, False, True, False, False]
    assert [M.is_polynomial() for M in parts] == [False, False, False, True, True]


@pytest.mark.parametrize("terms", [["1, 2; 0, 0"], ["1, 0", "0, 0", "1/2, 3"], ["k, 1", "0, k^2"]])
def test_a_polynomial_matrix_from_its_coefficients(terms):
    terms = list(map(Matrix, terms))
    expected = sum((M * s**k for k, M in enumerate(terms)), terms[0] * 0)
    assert PolyMatrix.from_coefficients(terms) == expected


@pytest.mark.parametrize("terms", [[], ["1, 2", "1; 2"]])
def test_coefficients_have_one_size(terms):
    with pytest.raises(ShapeError, match="of one size"):
        PolyMatrix.from_coefficients(list(map(Matrix, terms)))
