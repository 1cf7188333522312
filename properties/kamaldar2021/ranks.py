"""Theorems 3 and 4, Proposition 2 and the closing remark: the Smith–McMillan form and the rank of G."""

from collections.abc import Callable
from functools import partial, reduce
from itertools import combinations, pairwise
from math import prod
from typing import Any

from equivcheck import claim
from equivcheck import strategies as st
from equivcheck.algebra import (
    RationalFunction,
    RationalMatrix,
    eye,
    hstack,
    irreducible_factors,
    polynomial,
    s,
    vstack,
)
from equivcheck.claims import Check, Finding, Foil, all_of, at_most, equal, holds
from equivcheck.systems import StateSpace

from .cases import (
    FEEDTHROUGH,
    SPECTRA,
    dynamics,
    inputs_for,
    minimal_systems,
    outputs_for,
    spectra,
    systems,
    width_for,
)
from .definitions import Z, colrank, diagonal, minimal, mu, rank, rowrank

ONE = s**0
NOT_MINIMAL = Foil("the realisation need not be minimal", given=systems())


def _entries(system: StateSpace) -> list[RationalFunction]:
    return diagonal(system.transfer_matrix().smith_mcmillan_form())


def _entries_from_minors(G: RationalMatrix) -> list[RationalFunction]:
    """With G = N / d, the ratios of successive gcds of minors of N, over d. They are invariant."""
    N, d = G.as_quotient()
    divisors = [ONE]
    for k in range(1, min(N.shape) + 1):
        chosen = [list(combinations(range(size), k)) for size in N.shape]
        minors = (N[rows, columns].det() for rows in chosen[0] for columns in chosen[1])
        divisors.append(reduce(lambda a, b: polynomial(a).gcd(b), minors, 0))
    return [RationalFunction(later, earlier * d) for earlier, later in pairwise(divisors) if later]


def _chains(entries: list[RationalFunction]) -> Check:
    ordered = all(not b.num % a.num and not a.den % b.den for a, b in pairwise(entries))
    return holds(ordered, "p_i divides p_(i+1), and q_(i+1) divides q_i", entries=entries)


@st.composite
def transfer_matrices(draw: st.Draw) -> RationalMatrix:
    """Proper ones, and some with a term in s."""
    G = draw(systems()).transfer_matrix()
    return G + s * draw(st.matrices(*G.shape, sparse=True)) if draw(st.choices([False, False, True])) else G


@claim(
    "kamaldar2021.thm-3",
    where="Theorem 3",
    reading="G need not be proper, so the check goes without that.",
    given=transfer_matrices(),
    covers={
        "rank above 1": lambda G: G.rank() > 1,
        "rank deficient": lambda G: G.rank() < min(G.shape),
        "proper": RationalMatrix.is_proper,
        "not proper": lambda G: not G.is_proper(),
    },
    foils=[Foil("the chains run the other way", check=lambda G: _chains(_entries_from_minors(G)[::-1]))],
)
def smith_mcmillan_form(G: RationalMatrix) -> Check:
    """G = S₁ diag(p₁/q₁, …, p_ρ/q_ρ, 0) S₂ with S₁, S₂ unimodular, for unique monic coprime p_i, q_i
    such that p_i divides p_(i+1) and q_(i+1) divides q_i."""
    form, U, V = G.smith_mcmillan_decomposition()
    entries = _entries_from_minors(G)
    expected = RationalMatrix.from_function(*G.shape, lambda i, j: entries[i] if i == j < len(entries) else 0)
    return all_of(
        holds(U.is_unimodular() and V.is_unimodular(), "S₁⁻¹ and S₂⁻¹ are unimodular", U=U, V=V),
        equal(U @ G @ V, form, names=("S₁⁻¹ G S₂⁻¹", "S")),
        equal(form, expected, names=("S, by elimination", "S, from minors")),
        _chains(entries),
    )


@claim(
    "kamaldar2021.thm-4",
    where="Theorem 4",
    given=minimal_systems(),
    reading="The last positive exponent of λ_i is b_(i,n_i), as in the proof.",
    uses=["kamaldar2021.thm-3", "kamaldar2021.thm-5-2"],
    covers=SPECTRA,
    foils=[NOT_MINIMAL],
)
def denominators_give_jordan_blocks(system: StateSpace) -> Check:
    """For a minimal realisation, the exponent of s − λ in q_k is the size of the k-th largest Jordan
    block at λ."""
    blocks = system.A.jordan_structure().items()
    from_blocks = [
        prod((f ** sizes[-k] for f, sizes in blocks if k <= len(sizes)), start=ONE)
        for k in range(1, mu(system.A) + 1)
    ]
    denominators = [entry.den for entry in _entries(system) if entry.den != 1]
    return equal(denominators, from_blocks, names=("the q_k other than 1", "from the Jordan blocks"))


@claim(
    "kamaldar2021.thm-4-indices",
    where="Theorem 4",
    given=minimal_systems(),
    cases=100,
    finding=Finding(
        "misprint", "The last positive exponent should read b_(i,n_i), not b_(i,ρ), as in the proof."
    ),
)
def last_positive_exponent(system: StateSpace) -> Check:
    """b_(i,ρ) > 0 for every i: each eigenvalue of A is a root of q_ρ."""
    last, factors = _entries(system)[-1].den, irreducible_factors(system.A.charpoly())
    return holds(
        all(not last % f for f, _ in factors), "each eigenvalue is a root of q_ρ", entries=_entries(system)
    )


@claim(
    "kamaldar2021.thm-4-indices.corrected",
    where="Theorem 4",
    given=minimal_systems(),
    uses=["kamaldar2021.thm-4"],
    covers=SPECTRA,
    foils=[Foil("b_(i,ρ) > 0", check=last_positive_exponent)],
)
def last_positive_exponent_corrected(system: StateSpace) -> Check:
    """b_(i,k) > 0 just for k ≤ n_i, the geometric multiplicity of λ_i."""
    entries, blocks = _entries(system), system.A.jordan_structure()
    positive = [[k for k, entry in enumerate(entries, 1) if not entry.den % f] for f in blocks]
    expected = [list(range(1, len(sizes) + 1)) for sizes in blocks.values()]
    return equal(positive, expected, names=("k with b_(i,k) > 0", "1, …, n_i"))


def _proposition_2(name: str, where: str, **details: Any) -> Callable[[Callable[[StateSpace], Check]], Any]:
    if "finding" not in details:
        details["covers"] = FEEDTHROUGH | details.get("covers", {})
    details.setdefault("given", minimal_systems())
    return claim(f"kamaldar2021.{name}", where=f"Proposition 2, {where}", **details)


@st.composite
def any_realizations(draw: st.Draw) -> StateSpace:
    """``systems``. Some gain a redundant input and output, as chance seldom leaves G short of rank."""
    x = draw(systems())
    if draw(st.choices([True, True, False])):
        return x
    V, W = (vstack(eye(size), draw(st.matrices(1, size))) for size in x.D.shape)
    return StateSpace(x.A, x.B @ W.T, V @ x.C, V @ x.D @ W.T)


ANY_REALIZATION: dict[str, Any] = {
    "reading": "Minimality is not needed, so the check goes without it.",
    "given": any_realizations(),
    "covers": {
        "minimal, with rank G < min(p, m)": lambda x: minimal(x) and rank(x) < min(x.D.shape),
        "minimal, with full rank": lambda x: minimal(x) and rank(x) == min(x.D.shape),
        "not minimal": lambda x: not minimal(x),
    },
}


@_proposition_2("eq-8", "(8)", uses=["kamaldar2021.thm-4"], covers=SPECTRA, foils=[NOT_MINIMAL])
def mu_bounds_the_rank(system: StateSpace) -> Check:
    """μ(G) ≤ rank G."""
    return at_most(mu(system.A), rank(system), names=("μ(G)", "rank G"))


@_proposition_2(
    "eq-9",
    "(9)",
    **ANY_REALIZATION,
    foils=[Foil("independence over the reals", check=lambda x: equal(rank(x), colrank(x.transfer_matrix())))],
)
def pointwise_rank(system: StateSpace) -> Check:
    """The largest rank of G at a point is its rank over the rational functions."""
    return equal(rank(system), system.transfer_matrix().rank(), names=("rank G", "rank over R(s)"))


@_proposition_2(
    "eq-10",
    "(10)",
    **ANY_REALIZATION,
    foils=[
        Foil("Z without D", check=lambda x: equal(rank(x), Z(StateSpace(x.A, x.B, x.C)).rank() - x.order))
    ],
)
def rank_of_the_system_matrix(system: StateSpace) -> Check:
    """rank G = rank Z − n, where Z(s) = [sI − A, B; C, −D]."""
    return equal(rank(system), Z(system).rank() - system.order, names=("rank G", "rank Z − n"))


ANY_D = "D may be nonzero: the proposition takes any proper G, and (12) bounds rank D."


def _needs_zero_feedthrough(name: str) -> Finding:
    return Finding(
        "substantive",
        f"The bound needs D = 0: the feedthrough can add rank that {name} does not have.",
        cause="Proposition 2 bounds rank G without regard to D",
    )


@_proposition_2("eq-11-rank-b", "(11)", finding=_needs_zero_feedthrough("B"), reading=ANY_D, cases=500)
def rank_of_B(system: StateSpace) -> Check:
    """rank G ≤ rank B, for a proper G and a minimal realisation."""
    return at_most(rank(system), system.B.rank(), names=("rank G", "rank B"), G=system.transfer_matrix())


@_proposition_2("eq-11-rank-c", "(11)", finding=_needs_zero_feedthrough("C"), reading=ANY_D, cases=500)
def rank_of_C(system: StateSpace) -> Check:
    """rank G ≤ rank C, for a proper G and a minimal realisation."""
    return at_most(rank(system), system.C.rank(), names=("rank G", "rank C"), G=system.transfer_matrix())


@_proposition_2("eq-11-rank-b.corrected", "(11)", foils=[Foil("without D", check=rank_of_B), NOT_MINIMAL])
def rank_of_B_corrected(system: StateSpace) -> Check:
    """rank G ≤ rank [B; D] = colrank G. So rank G ≤ rank B when D = 0."""
    bound = vstack(system.B, system.D).rank()
    return all_of(
        at_most(rank(system), bound, names=("rank G", "rank [B; D]")),
        equal(bound, colrank(system.transfer_matrix()), names=("rank [B; D]", "colrank G")),
    )


@_proposition_2("eq-11-rank-c.corrected", "(11)", foils=[Foil("without D", check=rank_of_C), NOT_MINIMAL])
def rank_of_C_corrected(system: StateSpace) -> Check:
    """rank G ≤ rank [C, D] = rowrank G. So rank G ≤ rank C when D = 0."""
    bound = hstack(system.C, system.D).rank()
    return all_of(
        at_most(rank(system), bound, names=("rank G", "rank [C, D]")),
        equal(bound, rowrank(system.transfer_matrix()), names=("rank [C, D]", "rowrank G")),
    )


@_proposition_2(
    "eq-11-colrank", "(11)", covers={"rank B < m": lambda x: x.B.rank() < x.inputs}, foils=[NOT_MINIMAL]
)
def column_rank(system: StateSpace) -> Check:
    """rank B ≤ colrank G ≤ m, where colrank counts the columns that are independent over the reals."""
    columns = colrank(system.transfer_matrix())
    return all_of(
        at_most(system.B.rank(), columns, names=("rank B", "colrank G")),
        at_most(columns, system.inputs, names=("colrank G", "m")),
    )


@_proposition_2(
    "eq-11-rowrank", "(11)", covers={"rank C < p": lambda x: x.C.rank() < x.outputs}, foils=[NOT_MINIMAL]
)
def row_rank(system: StateSpace) -> Check:
    """rank C ≤ rowrank G ≤ p, where rowrank counts the rows that are independent over the reals."""
    rows = rowrank(system.transfer_matrix())
    return all_of(
        at_most(system.C.rank(), rows, names=("rank C", "rowrank G")),
        at_most(rows, system.outputs, names=("rowrank G", "p")),
    )


def _bounds_D(system: StateSpace, G: RationalMatrix) -> Check:
    return at_most(
        system.D.rank(), min(colrank(G), rowrank(G)), names=("rank D", "min(colrank G, rowrank G)")
    )


@_proposition_2(
    "eq-12",
    "(12)",
    **ANY_REALIZATION,
    foils=[Foil("G − D for G", check=lambda x: _bounds_D(x, x.transfer_matrix() - x.D))],
)
def rank_of_D(system: StateSpace) -> Check:
    """rank D ≤ min(colrank G, rowrank G)."""
    return _bounds_D(system, system.transfer_matrix())


@st.composite
def biproper_systems(draw: st.Draw, any_C: bool = False) -> StateSpace:
    """Minimal unless ``any_C``, with D nonsingular. The invariant factors of the inverse are planted."""
    A = draw(dynamics())
    m = width_for(draw, A)
    B, D = inputs_for(draw, A, m), draw(st.invertible_matrices(m))
    C = draw(st.matrices(m, A.nrows)) if any_C else outputs_for(draw, A, m)
    return StateSpace(A + B @ D.inverse() @ C, B, C, D)


def _zeros_are_eigenvalues(system: StateSpace, sign: int) -> Check:
    numerators = tuple(entry.num for entry in _entries(system) if entry.num != 1)
    A = system.A + sign * system.B @ system.D.inverse() @ system.C
    return equal(numerators, A.invariant_factors(), names=("the p_k other than 1", "invariant factors"))


@claim(
    "kamaldar2021.rem-zeros",
    where="Concluding remarks",
    reading="The paper says only that the p_k are 'directly related' to the Jordan form of A − B D⁻¹C. The "
    "precise form is ours.",
    given=biproper_systems(),
    uses=["kamaldar2021.thm-4"],
    covers=spectra(lambda x: x.A - x.B @ x.D.inverse() @ x.C),
    foils=[
        Foil("A + B D⁻¹C", check=partial(_zeros_are_eigenvalues, sign=1)),
        Foil("the realisation need not be observable", given=biproper_systems(any_C=True)),
    ],
)
def numerators_give_jordan_blocks(system: StateSpace) -> Check:
    """For a minimal realisation with D nonsingular, the p_k are the invariant polynomials of A − B D⁻¹C."""
    return _zeros_are_eigenvalues(system, sign=-1)
