"""Sage's routes to each answer. Every one is timed, and the fastest of each kind is reported.

A *general* route hands the definition to Sage's general routines, in whichever order suits them best.
A *special* route is a Krylov method of the kind that equivcheck uses, put together from Sage's parts.
A *modular* route also follows equivcheck in working modulo a prime.
"""

from importlib import import_module

from sage_modular import guessed_indices, modular_fraction, modular_indices, modular_quotient

_sage = import_module("sage.all__sagemath_modules")  # passagemath's entry point; a full Sage has it too
QQ, block_matrix, identity_matrix, matrix = _sage.QQ, _sage.block_matrix, _sage.identity_matrix, _sage.matrix
RING = QQ["s"]
s = RING.gen()


def read(rows):
    """Entries come as lists of coefficients, lowest power first."""
    M = matrix(RING, [[RING([QQ(c) for c in entry]) for entry in row] for row in rows])
    return M if M.degree() > 0 else M.constant_matrix()


def write(M):
    return [[str(x) for x in row] for row in M]


def _krylov(A, B, count):
    blocks = [B]
    while len(blocks) < count:
        blocks.append(A * blocks[-1])
    return block_matrix([blocks], subdivide=False)


def _whole_krylov(A, B):
    return _krylov(A, B, A.nrows())


def _short_krylov(A, B):
    """No more blocks than it takes for the rank to fill up or stall. Sage keeps the echelon form."""
    n, m = B.dimensions()
    count = -(-n // m)
    while True:
        K = _krylov(A, B, count)
        if K.rank() == n or K.pivots()[-1] < (count - 1) * m:
            return K
        count += count // 2 + 1


def _indices(chains):
    return [sorted(map(chains.count, set(chains)))]


def pivots(A, B, C, krylov=_whole_krylov):
    return _indices([j % B.ncols() for j in krylov(A, B).pivots()])


def short_pivots(A, B, C):
    return pivots(A, B, C, _short_krylov)


def krylov_basis(A, B, C):
    return _indices([chain for chain, _, _ in B.T.krylov_basis(A.T)[1]])


def krylov_quotient(A1, B1, C1, A2, B2, C2, krylov=_whole_krylov):
    """For a controllable model. The candidate is checked, as a decision needs."""
    K1 = krylov(A1, B1)
    columns = K1.pivots()
    K2 = _krylov(A2, B2, columns[-1] // B2.ncols() + 1)
    S = K1[:, columns].solve_left(K2[:, columns])
    assert S * A1 == A2 * S and S * B1 == B2 and C1 == C2 * S and S.rank() == S.nrows()
    return S


def short_krylov_quotient(*matrices):
    return krylov_quotient(*matrices, krylov=_short_krylov)


def _generic_solution(blocks, n):
    """The n×n unknowns in a random member of the kernel, scaled so that its last entry is 1."""
    kernel = block_matrix(blocks, subdivide=False).right_kernel_matrix(basis="computed")
    x = (matrix([[k * k % 101 + 1 for k in range(kernel.nrows())]]) * kernel).row(0)
    unknowns = [matrix(n, n, x[k : k + n * n] / x[-1]) for k in range(0, len(x) - 1, n * n)]
    assert all(X.rank() == n for X in unknowns)
    return unknowns


def _column(M):
    return matrix(QQ, M.nrows() * M.ncols(), 1, M.list())


def linear_equations(A1, B1, C1, A2, B2, C2):
    """S A₁ = A₂ S, S B₁ = B₂ and C₂ S = C₁, in n² unknowns."""
    I = identity_matrix(QQ, A1.nrows())
    blocks = [
        [I.tensor_product(A1.T) - A2.tensor_product(I), 0],
        [I.tensor_product(B1.T), -_column(B2)],
        [C2.tensor_product(I), -_column(C1)],
    ]
    return _generic_solution(blocks, I.nrows())[0]


def pencil_equations(E1, A1, B1, C1, E2, A2, B2, C2):
    """P (sE₁ − A₁) = (sE₂ − A₂) Q⁻¹, P B₁ = B₂ and C₂ Q⁻¹ = C₁, in 2n² unknowns."""
    I = identity_matrix(QQ, A1.nrows())
    blocks = [
        [I.tensor_product(E1.T), -E2.tensor_product(I), 0],
        [I.tensor_product(A1.T), -A2.tensor_product(I), 0],
        [I.tensor_product(B1.T), 0, -_column(B2)],
        [0, C2.tensor_product(I), -_column(C1)],
    ]
    P, inverse = _generic_solution(blocks, I.nrows())
    return P.stack(inverse.inverse())


def solve_right(A, B, C):
    return C * (s - A).solve_right(B)


def adjugate(A, B, C):
    return C * (s - A).adjugate() * B / A.charpoly("s")


def pari_matsolve(A, B, C):
    X = (s - A).__pari__().matsolve(B.__pari__())
    G = C.__pari__() * X
    entries = [G[i, j] for i in range(C.nrows()) for j in range(B.ncols())]
    return matrix(C.nrows(), [RING(x.numerator()) / RING(x.denominator()) for x in entries])


def _numerator(A, B, C, D):
    """C (sI − A)⁻¹ B D(s), where that is polynomial, by Horner's rule."""
    X, N = 0 * B, matrix(RING, C.nrows(), B.ncols())
    for power in range(D.degree(), 0, -1):
        X = A * X + B * D.coefficient_matrix(power)
        N = N * s + (C * X).change_ring(RING)
    return N


def charpoly_and_horner(A, B, C):
    d = A.charpoly("s")
    return _numerator(A, B, C, d * identity_matrix(RING, B.ncols())) / d


def integer_horner(A, B, C):
    """The same over Z, in the variable t = a s for the denominator a of A, and from the narrower side."""
    if C.nrows() < B.ncols():
        return integer_horner(A.T, C.T, B.T).T
    (Z, a), (V, b), (W, c) = (M._clear_denom() for M in (A, B, C))
    p, X, terms = Z.charpoly("s", algorithm="flint"), 0 * V, []
    for coefficient in p.list()[:0:-1]:
        X = Z * X + V * coefficient
        terms.append((W * X).list())
    d = RING(p)(a * s) * (b * c / a)
    return matrix(C.nrows(), [RING(list(entry))(a * s) / d for entry in zip(*terms[::-1])])


def _require_observable(A, C):
    """It makes the fraction coprime. This is Sage's quickest test of it."""
    assert _short_krylov(A.T, C.T).rank() == A.nrows()


def pencil_kernel(A, B, C):
    _require_observable(A, C)
    n = A.nrows()
    K = (s - A).augment(-B.change_ring(RING)).minimal_kernel_basis(row_wise=False)
    return K[n:, :].stack(C * K[:n, :]).popov_form(row_wise=False)


def krylov_kernel_basis(A, B, C):
    _require_observable(A, C)
    D = B.T.krylov_kernel_basis(A.T, var="s")[0].T.change_ring(RING)
    return D.stack(_numerator(A, B, C, D))


def krylov_relations(A, B, C):
    _require_observable(A, C)
    m, kept = B.ncols(), _short_krylov(A, B).pivots()
    ends = [i + m * sum(j % m == i for j in kept) for i in range(m)]
    K = _krylov(A, B, max(ends) // m + 1)
    X, D = K[:, kept].solve_right(K[:, ends]), matrix(RING, m, m)
    for i, end in enumerate(ends):
        D[i, i] = s ** (end // m)
        for j, c in zip(kept, X.column(i)):
            D[j % m, i] -= c * s ** (j // m)
    return D.stack(_numerator(A, B, C, D))


def smith_form(P):
    return [[p.monic() for p in P.smith_form(transformation=False).diagonal() if p]]


def reduce_then_smith_form(P):
    """Far faster than ``smith_form`` alone, because the degrees start low."""
    reduced = P.weak_popov_form(include_zero_vectors=False)
    return smith_form(reduced.weak_popov_form(row_wise=False, include_zero_vectors=False))


def frobenius_form(P):
    """For P = sI − A."""
    factors = [RING(p) for p in (-P.constant_matrix()).__pari__().matfrobenius(1, "s")]
    return [[1] * (P.nrows() - len(factors)) + factors[::-1]]


def minimal_kernel_basis(P):
    """Any minimal basis: asking for the Popov one, which equivcheck returns, takes far longer."""
    return P.minimal_kernel_basis(row_wise=False)


def popov_form(P):
    return P.popov_form(row_wise=False)


def hermite_form(P):
    return P.T.weak_popov_form().hermite_form().T


ROUTES = {
    "general": {
        "controllability_indices": [pivots],
        "similarity": [krylov_quotient],
        "non-minimal similarity": [linear_equations],
        "rse": [pencil_equations],
        "right_mfd": [pencil_kernel],
        "transfer_matrix": [solve_right, adjugate, pari_matsolve],
        "smith_form": [smith_form, reduce_then_smith_form],
        "smith_form of sI − A": [frobenius_form],
        "right_kernel_basis": [minimal_kernel_basis],
        "popov_form": [popov_form],
        "hermite_form": [hermite_form],
    },
    "special": {
        "controllability_indices": [short_pivots, krylov_basis],
        "similarity": [short_krylov_quotient],
        "right_mfd": [krylov_relations, krylov_kernel_basis],
        "transfer_matrix": [charpoly_and_horner, integer_horner],
    },
    "modular": {
        "controllability_indices": [modular_indices, guessed_indices],
        "similarity": [modular_quotient],
        "right_mfd": [modular_fraction],
    },
}
