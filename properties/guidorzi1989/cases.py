"""Cases for the paper's claims. Only the canonical ones are made with the paper's formulas."""

from collections.abc import Callable
from functools import cache, partial
from typing import Any, NamedTuple

from equivcheck import strategies as st
from equivcheck.algebra import Matrix, PolyMatrix, diag, hstack, s
from equivcheck.systems import brunovsky_pair, monomial_basis

from .algorithm import columns_of, pair_of, step_2
from .definitions import Image, Indices, Pair, Triple, multiplication_by, places, powers


def index_lists(lengths: range, least: int = 1, spare: int = 2, of: str = "") -> Any:
    """Ordered lists ν of these lengths. Beyond 6, their sum is ``spare`` less than the profile allows.

    Where a claim says more than its cases cover, ``of`` names what they are, for the scope and for a proof.
    """

    def family(bound: int) -> list[Indices]:
        most = max(min(bound, 6), bound - spare)
        return [nu for n in range(1, most + 1) for r in lengths for nu in lists_with_sum(n, r, least)]

    inputs = f"{lengths[0]} to {lengths[-1]}" if len(lengths) > 1 else lengths[0]
    name = f"index lists{of and ' of '}{of} (in any order, {inputs} indices{', zeros too' * (not least)})"
    return st.structures(family, name=name, order=sum)


@cache
def lists_with_sum(n: int, r: int, least: int = 0) -> list[Indices]:
    if r == 1:
        return [(n,)] if n >= least else []
    return [(k, *rest) for k in range(least, n + 1) for rest in lists_with_sum(n - k, r - 1, least)]


NU = index_lists(range(1, 5))
SHORT_NU = index_lists(range(1, 4))
NU_WITH_ZEROS = index_lists(range(1, 5), least=0)
COLUMN_PROPER = "a column-proper R"
EVERY_NU = st.index_lists(ascending=False)
OUTPUTS = st.choices([1, 2])


def index_classes(nu_of: Callable[[Any], Indices]) -> dict[str, Callable[[Any], bool]]:
    """The shapes of ν that a claim must reach."""
    return {
        "tied indices": lambda case: len(set(nu := nu_of(case))) < len(nu),
        "an index above a later one": lambda case: sorted(nu := nu_of(case)) != list(nu),
        "an index below a later one": lambda case: sorted(nu := nu_of(case), reverse=True) != list(nu),
    }


TRIPLE_CLASSES = index_classes(lambda triple: triple.system.indices_by_input())
IMAGE_CLASSES = index_classes(lambda image: image.nu)
PAIR_CLASSES = index_classes(lambda pair: pair.R.column_degrees())


@st.composite
def triples(draw: st.Draw, nu: Any = NU) -> Triple:
    """Σ_c: chains of integrators under feedback and a change of basis, with any H."""
    pair = draw(st.controllable_pairs(indices=nu, ordered=True))
    return Triple(pair.A, pair.B, draw(st.matrices(OUTPUTS, pair.order)))


def minimal_triples() -> Any:
    """Σ_m."""
    return st.minimal_systems(indices=NU, ordered=True, strictly_proper=True).map(Triple.of)


@st.composite
def unreachable_triples(draw: st.Draw) -> Triple:
    """Triples that lack only reachability to be in Σ_c."""
    pair = draw(st.partly_controllable_pairs(indices=SHORT_NU, hidden=1))
    return Triple(pair.A, pair.B, draw(st.matrices(OUTPUTS, pair.order)))


_ORDERS = st.structures(lambda bound: range(1, min(bound, 6) + 1), name="orders (up to 4 inputs)", order=int)


@st.composite
def raw_triples(draw: st.Draw, full_rank: bool = True) -> Triple:
    """Triples with a sparse F, reachable or not, with rank G = r unless ``full_rank`` is off."""
    n = draw(_ORDERS)
    r = draw(st.choices(range(1, (min(n, 4) if full_rank else 4) + 1)))
    G = draw(st.such_that(st.matrices(n, r), lambda G: not full_rank or G.rank() == r))
    return Triple(draw(st.matrices(n, sparse=True)), G, draw(st.matrices(OUTPUTS, n)))


def any_triples(full_rank: bool = False) -> Any:
    """``raw_triples``. Half of the samples have planted indices instead, as chance seldom gives wide gaps."""
    raw = raw_triples(full_rank)
    mixed = st.choices([raw, triples(NU if full_rank else NU_WITH_ZEROS)]).flatmap(lambda source: source)
    return st.two_routes(raw, mixed)


def images(nu: Any = EVERY_NU, outputs: Any = OUTPUTS) -> Any:
    """Any (ν, α, c) with ν ≥ 1."""
    invariants = st.multicompanion_invariants(indices=nu, outputs=outputs)
    return invariants.map(lambda x: Image(x.indices, x.alpha, x.c))


ALPHAS = images(outputs=0)  # for the claims in which c plays no part


@st.composite
def unbounded_images(draw: st.Draw) -> Image:
    """Like ``images``, but α_ijk may be nonzero beyond k = ν_ij."""
    nu = draw(SHORT_NU)
    return Image(nu, draw(st.matrices(sum(nu), len(nu))), draw(st.matrices(1, sum(nu))))


class TwoTriples(NamedTuple):
    first: Triple
    second: Triple


@st.composite
def two_triples(
    draw: st.Draw, change: Any, source: Any = None, bases: Any = st.invertible_matrices
) -> TwoTriples:
    """A triple of Σ_c or from ``source``, and the same in another basis, after a ``change``.

    That is "none", or new "outputs", "feedback", "inputs" or "hidden" dynamics, which no input reaches.
    """
    first = F, G, H = draw(triples() if source is None else source)
    n, r = G.shape
    match draw(change):
        case "outputs":
            H = H + draw(st.matrices(*H.shape))
        case "feedback":
            F = F + G @ draw(st.matrices(r, n))
        case "inputs":
            G = G @ draw(st.invertible_matrices(r))
        case "hidden":
            unreached = hstack(*powers(first, n)).left_kernel_basis()
            F = F + draw(st.matrices(n, unreached.nrows)) @ unreached
    return TwoTriples(first, Triple(F, G, H).transformed(draw(bases(n))))


def rival_triples(nu: Any = NU) -> Any:
    """Two reachable triples that are similar, or differ by outputs or feedback."""
    return two_triples(st.choices(["none", "outputs", "feedback"]), triples(nu))


def pairs(nu: Any = NU) -> Any:
    """S_c."""
    return st.strictly_proper_fractions(indices=nu).map(Pair.of)


def column_proper_pairs(nu: Any = NU) -> Any:
    return st.strictly_proper_fractions(indices=nu, column_reduced=True).map(Pair.of)


@st.composite
def proper_pairs(draw: st.Draw) -> Pair:
    """Column-proper pairs for which S R⁻¹ is proper, but perhaps not strictly."""
    R, S = draw(column_proper_pairs())
    return Pair(R, S + draw(st.matrices(*S.shape, sparse=True)) @ R)


class TwoPairs(NamedTuple):
    first: Pair
    second: Pair


@st.composite
def two_pairs(draw: st.Draw, change: Any) -> TwoPairs:
    """A pair, and times a unimodular matrix: itself ("none"), or it with a constant added to "R" or "S".

    With "factor", the second pair has a further factor that is nonsingular but may not be unimodular.
    """
    first = R, S = draw(column_proper_pairs(SHORT_NU))
    match draw(change):
        case "R":
            R = R + draw(st.matrices(*R.shape))
        case "S":
            S = S + draw(st.matrices(*S.shape))
        case "factor":
            R, S = first.times(diag([s ** draw(st.choices([0, 0, 1])) for _ in range(R.ncols)]))
    U1, U2 = (draw(st.unimodular_matrices(R.ncols, degree=degree)) for degree in (0, 1))
    return TwoPairs(first.times(U1), Pair(R, S).times(U2))


def _degree_bounds(nu: Indices, conditions: str) -> list[list[int]]:
    """The degrees that ``conditions`` allow in R − diag(a_j z^ν_j)."""

    def bound(i: int, j: int) -> int:
        limits = {"a": nu[j], "u": nu[i] - 1} if i < j else {"a": nu[j], "b": nu[j] - 1, "l": nu[i] - 1}
        return nu[j] - 1 if i == j else min(limits[name] for name in conditions if name in limits)

    return [[bound(i, j) for j in range(len(nu))] for i in range(len(nu))]


def _leading_coefficients(draw: st.Draw, r: int, conditions: str) -> Matrix:
    return diag([1 if "m" in conditions else draw(st.invertible_matrices(1))[0, 0] for _ in range(r)])


@st.composite
def shaped_pairs(draw: st.Draw, conditions: Any, nu: Any = NU) -> Pair:
    """Pairs with deg r_jj = ν_j and (2.3.2), and whichever of these ``conditions`` names.

    "a" and "b" are (2.3.1a) and (b); "l" and "u" are (c) in the lower and the upper triangle; "m" is a monic
    diagonal.
    """
    nu, conditions = draw(nu), draw(conditions)
    leading = _leading_coefficients(draw, len(nu), conditions)
    lower = draw(st.polynomial_matrices(_degree_bounds(nu, conditions)))
    S = draw(st.polynomial_matrices([[index - 1 for index in nu]] * draw(OUTPUTS)))
    return Pair(leading @ diag([s**index for index in nu]) + lower, S)


def canonical_pairs(nu: Any = NU) -> Any:
    """K_c, from its degree conditions."""
    return shaped_pairs("ablum", nu)


WITHOUT = {"(a)": "blum", "(b)": "alum", "(c)": "abm", "a monic diagonal": "ablu"}
ALL_BUT_ONE = st.choices(WITHOUT.values())


class PairAndFactor(NamedTuple):
    pair: Pair
    U: PolyMatrix


def _factor_for_shape(draw: st.Draw, R: PolyMatrix, nu: Indices, conditions: str) -> PolyMatrix | None:
    """Any U for which R U has a monic diagonal of degrees ν and meets the ``conditions``, if there is one.

    They are linear in each column of U, whose degrees are bounded because R is column-proper.
    """
    r, highest, bounds = R.ncols, max(nu), _degree_bounds(nu, conditions)
    degrees = [max(highest - degree, -1) for degree in R.column_degrees()]
    T, terms, solutions = multiplication_by(R, degrees, highest), places([highest + 1] * r), []
    for j in range(r):
        fixed = [row for row, (i, k) in enumerate(terms) if k > bounds[i][j]]
        u = T[fixed, :].solve(Matrix([[int(terms[row] == (j, nu[j]))] for row in fixed]))
        if u is None:
            return None
        free = T[fixed, :].right_kernel_basis()
        solutions.append(u + free @ draw(st.matrices(free.ncols, 1)))
    return monomial_basis([degree + 1 for degree in degrees]).T @ hstack(*solutions)


@st.composite
def rival_forms(draw: st.Draw, conditions: Any = ALL_BUT_ONE) -> PairAndFactor:
    """A member of K_c, and any unimodular U for which R U meets the ``conditions``, by default all but one.

    The diagonal of R U may have any degrees, zero too, with the same sum.
    """
    pair, conditions = draw(canonical_pairs(SHORT_NU)), draw(conditions)
    nu = pair.R.column_degrees()

    @st.composite
    def factors(draw: st.Draw) -> PolyMatrix | None:
        degrees = (
            nu if draw(st.choices([True, False])) else draw(st.choices(lists_with_sum(sum(nu), len(nu))))
        )
        return _factor_for_shape(draw, pair.R, degrees, conditions)

    U = draw(st.such_that(factors(), lambda U: U is not None and U.is_unimodular()))
    return PairAndFactor(pair, U @ _leading_coefficients(draw, len(nu), conditions))


@cache
def ternary_matrices(nrows: int, ncols: int) -> Any:
    """Entries 0, 1 and −1: the residues of small integers modulo 3."""
    return st.scalars(nrows * ncols).map(
        lambda x: Matrix.from_function(nrows, ncols, lambda i, j: (x[i * ncols + j] + 1) % 3 - 1)
    )


_sparse_matrices = partial(st.matrices, sparse=True)


@st.composite
def arranged_pairs(draw: st.Draw, nu: Any, matrices: Any = _sparse_matrices) -> Pair:
    """Column-proper pairs after Step 2, with many zero coefficients. No step looks at S, which is zero."""
    nu = draw(nu)
    r = len(nu)
    leading = draw(st.such_that(matrices(r, r), Matrix.is_invertible))
    R = leading @ diag([s**index for index in nu]) + draw(matrices(r, sum(nu))) @ monomial_basis(nu)
    columns = columns_of(Pair(R, PolyMatrix([[0] * r])))
    step_2(columns)
    return pair_of(columns)


def ternary_pairs(nu: Any) -> Any:
    """The ``arranged_pairs`` with coefficients 0 and ±1, as leading terms then cancel often."""
    return arranged_pairs(nu, ternary_matrices)


class TripleAndPair(NamedTuple):
    triple: Triple
    pair: Pair


@st.composite
def strictly_equivalent_models(draw: st.Draw) -> TripleAndPair:
    """A controller form and its fraction, each then scrambled on its own."""
    nu = draw(SHORT_NU)
    n, r, chains, monomials = sum(nu), len(nu), brunovsky_pair(nu), monomial_basis(nu)
    gain, inputs, H = draw(st.matrices(r, n)), draw(st.invertible_matrices(r)), draw(st.matrices(OUTPUTS, n))
    triple = Triple(chains.A + chains.B @ gain, chains.B @ inputs, H)
    pair = Pair(inputs.inverse() @ (diag([s**index for index in nu]) - gain @ monomials), H @ monomials)
    return TripleAndPair(
        triple.transformed(draw(st.invertible_matrices(n))), pair.times(draw(st.unimodular_matrices(r)))
    )


def models_of_one_transfer_matrix() -> Any:
    """A triple of Σ_c and a coprime pair, which are strictly equivalent only if the triple is observable."""
    return triples(SHORT_NU).map(lambda triple: TripleAndPair(triple, Pair.of(triple.system.right_mfd())))
