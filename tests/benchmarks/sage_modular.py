"""Sage's routes that let a prime guide the Krylov methods, and check over Z what it suggests."""

from importlib import import_module

_sage = import_module("sage.all__sagemath_modules")
QQ, ZZ, matrix = _sage.QQ, _sage.ZZ, _sage.matrix
RING = QQ["s"]
PRIMES = [8388593, 8388587, 8388581, 8388571, 8388547, 8388539]  # LinBox's matrices need them below 2²³


def _residue(M, prime=PRIMES[0]):
    Z, d = M._clear_denom()
    R = Z._mod_int(prime)
    return R if d == 1 else R * ~R.base_ring()(d)


def _centred(R):
    half = ZZ(R.base_ring().order() // 2)
    halves = matrix(ZZ, R.nrows(), 1, [half] * R.nrows()) * matrix(ZZ, 1, R.ncols(), [1] * R.ncols())
    return (R + halves._mod_int(2 * half + 1)).lift() - halves


def _blocks(step, start, count):
    """The rows of (Aᵏ B)ᵀ for k < count, from Aᵀ and Bᵀ."""
    blocks = [start]
    while len(blocks) < count:
        blocks.append(blocks[-1] * step)
    return blocks


def _stacked(blocks):
    while len(blocks) > 1:
        blocks = [*map(type(blocks[0]).stack, blocks[::2], blocks[1::2]), *blocks[len(blocks) // 2 * 2 :]]
    return blocks[0]


def _scan(A, B):
    """The Krylov vectors of a controllable pair modulo a prime, as rows, and the first independent ones."""
    step, (n, m) = _residue(A).T, B.dimensions()
    blocks = _blocks(step, _residue(B).T, -(-n // m))
    while len(kept := (K := _stacked(blocks)).T.pivots()) < n:
        assert kept[-1] >= K.nrows() - m
        active = sum(j >= K.nrows() - m for j in kept)
        blocks += _blocks(step, blocks[-1] * step, max(-(-(n - len(kept)) // active), len(blocks) // 2))
    return K, kept


def _relations(A, B, kept, ends):
    """With Z = a A: a, and the X that gives the vectors Zᵏ B at ``ends`` from the kept ones."""
    (Z, a), (V, _), m = A._clear_denom(), B._clear_denom(), B.ncols()
    K = _stacked(_blocks(Z.T, V.T, max(*ends, kept[-1]) // m + 1))
    if len(kept) <= 24:  # where elimination beats lifting
        kernel = K.matrix_from_rows([*kept, *ends]).T._rational_kernel_flint()
        X, d = kernel[: len(kept)], -kernel[len(kept), 0]
    else:
        X, d = K.matrix_from_rows(kept).T._solve_flint(K.matrix_from_rows(ends).T)
    assert not any(X[i, k] for k, end in enumerate(ends) for i, j in enumerate(kept) if j > end)
    return a, X, d


def _ends(kept, m):
    return [i + m * sum(j % m == i for j in kept) for i in range(m)]


def _guessed(A, B, K, kept, ends):
    """Whether the short whole numbers with the residues of the relations are relations, by Horner's rule."""
    (Z, a), V, m = A._clear_denom(), B._clear_denom()[0], B.ncols()
    X = _centred(K.matrix_from_rows([*kept, *ends]).T.echelon_form()[:, len(kept) :])
    D, total = matrix(ZZ, max(kept) + m, len(ends)), matrix(ZZ, A.nrows(), len(ends))
    for k, end in enumerate(ends):
        D[end, k] = -1
        for i, j in enumerate(kept):
            D[j, k] = X[i, k]
    for power in range(max(ends) // m, -1, -1):
        total = Z * total + V * D.matrix_from_rows(range(m * power, m * power + m))
    return a == 1 and total.is_zero()


def modular_indices(A, B, C, guess=False):
    m, (K, kept) = B.ncols(), _scan(A, B)
    early = [end for end in _ends(kept, m) if end < kept[-1]]
    if early and not (guess and _guessed(A, B, K, kept, early)):
        _relations(A, B, kept, early)
    return [sorted(filter(None, (end // m for end in _ends(kept, m))))]


def guessed_indices(A, B, C):
    return modular_indices(A, B, C, guess=True)


def modular_quotient(A1, B1, C1, A2, B2, C2):
    """For a controllable model. It counts on a short whole witness, and so looks for no fractions."""
    (K, kept), modulus = _scan(A1, B1), 1
    S = matrix(ZZ, A1.nrows())

    def vectors(A, B, prime):
        return _stacked(_blocks(_residue(A, prime).T, _residue(B, prime).T, kept[-1] // B.ncols() + 1))

    for prime in PRIMES:
        K1, K2 = K if modulus == 1 else vectors(A1, B1, prime), vectors(A2, B2, prime)
        guess = (~K1.matrix_from_rows(kept) * K2.matrix_from_rows(kept)).T
        digit = guess if modulus == 1 else (guess - S._mod_int(prime)) * ~guess.base_ring()(modulus)
        S, modulus = S + _centred(digit) * modulus, modulus * prime
        if (W := S.change_ring(QQ)) * B1 == B2:
            assert W * A1 == A2 * W and C1 == C2 * W and guess.rank() == S.nrows()
            return W
    raise ValueError("the witness is not short and whole")


def modular_fraction(A, B, C):
    _scan(A.T, C.T)  # observable, so the fraction is coprime
    m, kept = B.ncols(), _scan(A, B)[1]
    a, X, d = _relations(A, B, kept, ends := _ends(kept, m))
    degree = max(ends) // m
    D = matrix(QQ, m * (degree + 1), m)  # the coefficients, one above another
    for i, end in enumerate(ends):
        D[end, i] = 1
        for k, j in enumerate(kept):
            D[j, i] = -X[k, i] / (d * a ** (end // m - j // m))
    markov = _blocks(A, C, degree)
    H = _stacked([(M * B).T for M in markov]).T
    N = [H[:, : m * (degree - k)] * D[m * (k + 1) :, :] for k in range(degree)]
    rows = [[RING(D.column(j).list()[i::m]) for j in range(m)] for i in range(m)]
    return matrix(RING, rows + [[RING([M[i, j] for M in N]) for j in range(m)] for i in range(C.nrows())])
