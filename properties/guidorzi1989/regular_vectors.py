"""Section 2, up to (2.2.9): the scan, the indices ν and the parameters α."""

from collections.abc import Callable, Sequence
from functools import partial

from equivcheck import claim
from equivcheck import strategies as st
from equivcheck.algebra import Matrix, PolyMatrix, eye, hstack, s
from equivcheck.claims import Check, Finding, Foil, at_most, equal, holds, iff

from .cases import (
    ALPHAS,
    IMAGE_CLASSES,
    NU_WITH_ZEROS,
    TRIPLE_CLASSES,
    any_triples,
    raw_triples,
    triples,
    unreachable_triples,
)
from .definitions import (
    Image,
    Indices,
    Triple,
    eta,
    f_c,
    indices,
    minimal_indices,
    multicompanion,
    nu_ij,
    places,
    regular_vectors,
    vectors,
)

REACHABILITY = {
    "reachable": lambda triple: triple.system.is_controllable(),
    "not reachable": lambda triple: not triple.system.is_controllable(),
}
ANY_CLASSES = TRIPLE_CLASSES | REACHABILITY | {"rank G < r": lambda triple: triple.G.rank() < triple.G.ncols}
ANY_TRIPLE = "Neither reachability nor rank G = r is needed, so the check goes without them."


def _chains_end_by(triple: Triple, extra: int) -> Check:
    n, r = triple.G.shape
    return at_most(max(indices(triple)), n - r + extra, names=("largest ν_i", f"n − r + {extra}"))


@claim(
    "guidorzi1989.eq-2.2.2",
    where="(2.2.2)",
    reading="Reachability is not needed, so the check goes without it.",
    given=any_triples(full_rank=True),
    prove=(None, 3),
    uses=["guidorzi1989.rem-2.1"],
    covers=TRIPLE_CLASSES | REACHABILITY,
    foils=[
        Foil("the chains stop at power n − r", check=partial(_chains_end_by, extra=0)),
        Foil("G may lack rank", given=triples(NU_WITH_ZEROS)),
    ],
)
def chains_are_long_enough(triple: Triple) -> Check:
    """Each chain g_i, F g_i, …, Fⁿ⁻ʳ⁺¹g_i holds a vector that depends on those before it in (2.2.3)."""
    return _chains_end_by(triple, extra=1)


def _relation(image: Image, coefficient: Callable[[int, int, int], object]) -> Check:
    """F^ν_i g_i = Σ_j Σ_{k ≤ ν_ji} coefficient(i, j, k) Fᵏ⁻¹g_j, with a column for each i."""
    nu, triple = image.nu, multicompanion(image)
    weights = [
        [coefficient(i, j, k) if k < nu_ij(nu, j, i) else 0 for i in range(len(nu))] for j, k in places(nu)
    ]
    return equal(
        vectors(triple, list(enumerate(nu))),
        vectors(triple, places(nu)) @ Matrix(weights),
        names=("F^ν_i g_i, by columns", "the sums"),
        F=triple.F,
        G=triple.G,
    )


@claim(
    "guidorzi1989.eq-2.2.4",
    where="(2.2.4)",
    given=ALPHAS,
    finding=Finding(
        "misprint",
        "The first two indices of α are exchanged: (2.2.17b), (2.2.21) and the example all need α_jik here.",
    ),
)
def dependence_relation(image: Image) -> Check:
    """F^ν_i g_i = Σ_j Σ_{k ≤ ν_ji} α_ijk Fᵏ⁻¹g_j, for the triple that (2.2.20) and (2.2.21) build from α."""
    return _relation(image, image.a)


@claim(
    "guidorzi1989.eq-2.2.4.corrected",
    where="(2.2.4)",
    given=ALPHAS,
    prove=(6, 8),
    covers=IMAGE_CLASSES,
    foils=[Foil("α_ijk for α_jik", check=dependence_relation)],
)
def dependence_relation_corrected(image: Image) -> Check:
    """F^ν_i g_i = Σ_j Σ_{k ≤ ν_ji} α_jik Fᵏ⁻¹g_j, for the triple that (2.2.20) and (2.2.21) build from α."""
    return _relation(image, lambda i, j, k: image.a(j, i, k))


def _all_later_vectors_are_dependent(triple: Triple) -> Check:
    regular, r = regular_vectors(triple), triple.G.ncols
    return equal(regular, [divmod(place, r) for place in range(len(regular))])


@claim(
    "guidorzi1989.eq-2.2.4-persistence",
    where="After (2.2.6)",
    reading=ANY_TRIPLE,
    given=any_triples(),
    prove=(None, 2),
    covers=ANY_CLASSES,
    foils=[Foil("so is every later vector of any chain", check=_all_later_vectors_are_dependent)],
)
def dependence_persists(triple: Triple) -> Check:
    """Once Fᵏg_i depends on the vectors before it in (2.2.3), so does each higher power of F times g_i."""
    before_the_first = sorted((k, i) for i, k in places(indices(triple)))
    return equal(
        regular_vectors(triple), before_the_first, names=("independent (k, i)", "(k, i) with k < ν_i")
    )


def _zero_beyond(triple: Triple, limit: Callable[[Indices, int, int], int]) -> Check:
    image = f_c(triple)
    nu = image.nu
    beyond = [image.a(i, j, k) for i, k in places(nu) for j in range(len(nu)) if k >= limit(nu, i, j)]
    return holds(not any(beyond), "α_ijk = 0 for k > ν_ij", nu=nu, alpha=image.alpha)


def _smaller_index(nu: Indices, i: int, j: int) -> int:
    return min(nu[i], nu[j])


@claim(
    "guidorzi1989.eq-2.2.5",
    where="(2.2.5)",
    reading=ANY_TRIPLE,
    given=any_triples(),
    prove=(None, 2),
    uses=["guidorzi1989.eq-2.2.4-persistence"],
    covers=ANY_CLASSES,
    foils=[Foil("ν_ij = min(ν_i, ν_j) throughout", check=partial(_zero_beyond, limit=_smaller_index))],
)
def limits_of_the_sums(triple: Triple) -> Check:
    """F^ν_j g_j involves only the first ν_ij vectors of chain i, where ν_ij is min(ν_j + 1, ν_i) for j > i
    and min(ν_j, ν_i) otherwise."""
    return _zero_beyond(triple, nu_ij)


def _parameter_count(triple: Triple, formula: Callable[[Indices], int]) -> Check:
    nu, regular = indices(triple), regular_vectors(triple)
    count = sum(vector < (nu[j], j) for j in range(len(nu)) for vector in regular)
    return equal(count, formula(nu), names=("coefficients", "η"), nu=nu)


@claim(
    "guidorzi1989.eq-2.2.6",
    where="(2.2.6)",
    reading=ANY_TRIPLE,
    given=any_triples(),
    prove=(None, 2),
    uses=["guidorzi1989.eq-2.2.5"],
    covers=ANY_CLASSES,
    foils=[
        Foil(
            "η does not depend on the order of ν",
            check=partial(_parameter_count, formula=lambda nu: eta(sorted(nu))),
        )
    ],
)
def number_of_parameters(triple: Triple) -> Check:
    """The first dependent vectors of the chains have η = Σ_ij ν_ij regular predecessors in all, one per α."""
    return _parameter_count(triple, eta)


@claim(
    "guidorzi1989.rem-2.1",
    where="Remark 2.1",
    given=raw_triples(),
    prove=(None, 3),
    covers=REACHABILITY,
    foils=[Foil("G may lack rank", given=raw_triples(full_rank=False))],
)
def indices_are_positive(triple: Triple) -> Check:
    """If rank G = r, every ν_i is at least 1."""
    return at_most(1, min(indices(triple)), names=("1", "smallest ν_i"))


@claim(
    "guidorzi1989.rem-2.2",
    where="Remark 2.2",
    reading="The reason given is 'complete observability'. Reachability is meant: it defines Σ_c.",
    given=st.such_that(raw_triples(), REACHABILITY["reachable"]),
    prove=(None, 3),
    uses=["guidorzi1989.eq-2.2.4-persistence"],
    covers=TRIPLE_CLASSES | {"unobservable": lambda triple: not triple.system.is_observable()},
    foils=[
        Foil(
            "the triple is observable instead",
            given=st.such_that(raw_triples(), lambda triple: triple.system.is_observable()),
        )
    ],
)
def indices_sum_to_the_order(triple: Triple) -> Check:
    """For a triple of Σ_c the regular vectors are a basis: ν₁ + … + ν_r = n."""
    return equal(sum(indices(triple)), triple.F.nrows, names=("Σ ν_i", "n"))


def _pencil(triple: Triple) -> PolyMatrix:
    return hstack(s * eye(triple.F.nrows) - triple.F, triple.G)


@claim(
    "guidorzi1989.rem-2.2.corrected",
    where="Remark 2.2",
    given=raw_triples(),
    prove=(None, 2),
    uses=["guidorzi1989.eq-2.2.4-persistence"],
    covers=REACHABILITY,
    foils=[
        Foil(
            "observability for reachability",
            check=lambda triple: iff(sum(indices(triple)) == triple.F.nrows, triple.system.is_observable()),
        )
    ],
)
def indices_sum_by_reachability(triple: Triple) -> Check:
    """ν₁ + … + ν_r = n exactly when (F, G) is reachable, that is, when [zI − F, G] has no zero."""
    reachable = _pencil(triple).zero_polynomial() == 1
    return iff(sum(indices(triple)) == triple.F.nrows, reachable, names=("Σ ν_i = n", "reachable"))


def _are_minimal_indices(triple: Triple, arranged: Callable[[Indices], Sequence[int]]) -> Check:
    minimal = minimal_indices(_pencil(triple), triple.G.ncols)  # zI − F is nonsingular, so there are r
    return equal(arranged(indices(triple)), minimal, names=("ν, arranged", "minimal indices"))


@claim(
    "guidorzi1989.def-2.1-kronecker",
    where="Definition 2.1",
    reading=ANY_TRIPLE,
    given=any_triples(),
    prove=(None, 2),
    covers=ANY_CLASSES,
    foils=[
        Foil("they already ascend", check=partial(_are_minimal_indices, arranged=list)),
        Foil("they already descend", check=partial(_are_minimal_indices, arranged=lambda nu: nu[::-1])),
    ],
)
def indices_are_kronecker_indices(triple: Triple) -> Check:
    """Up to order, the ν_i are the minimal column indices of the pencil [zI − F, G]: the least degrees of
    a polynomial basis of its kernel."""
    return _are_minimal_indices(triple, sorted)


def _is_basis(triple: Triple, lengths: Callable[[Indices], Indices]) -> Check:
    nu = indices(triple)
    R = vectors(triple, places(lengths(nu)))
    return holds(R.is_invertible(), "R is a basis of the state space", R=R, nu=nu)


@claim(
    "guidorzi1989.eq-2.2.9",
    where="(2.2.9)",
    given=triples(),
    cases=100,
    uses=["guidorzi1989.rem-2.2"],
    finding=Finding("misprint", "The last block should end at the power ν_r − 1, as it does in (2.2.10)."),
)
def basis_of_regular_vectors(triple: Triple) -> Check:
    """R = [g₁ … F^(ν₁ − 1) g₁ | … | g_r … F^(ν₁ − 1) g_r] is a basis."""
    return _is_basis(triple, lambda nu: (*nu[:-1], nu[0]))


@claim(
    "guidorzi1989.eq-2.2.9.corrected",
    where="(2.2.9)",
    given=triples(),
    prove=(None, 2),
    uses=["guidorzi1989.rem-2.2.corrected"],
    covers=TRIPLE_CLASSES,
    foils=[
        Foil("ν is sorted first", check=partial(_is_basis, lengths=lambda nu: tuple(sorted(nu)))),
        Foil("the triple need not be reachable", given=unreachable_triples()),
    ],
)
def basis_of_regular_vectors_corrected(triple: Triple) -> Check:
    """R = [g₁ … F^(ν₁ − 1) g₁ | … | g_r … F^(ν_r − 1) g_r] is a basis."""
    return _is_basis(triple, lambda nu: nu)
