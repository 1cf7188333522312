"""Section 4: from canonical triples to canonical pairs, and back."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from equivcheck import claim
from equivcheck import strategies as st
from equivcheck.algebra import Matrix, PolyMatrix, eye, s, zeros
from equivcheck.claims import Check, Foil, all_of, equal, holds, note
from equivcheck.systems import fraction_invariants, state_invariants

from .algorithm import is_canonical, repaired
from .cases import (
    ALPHAS,
    IMAGE_CLASSES,
    NU,
    TRIPLE_CLASSES,
    TripleAndPair,
    images,
    index_classes,
    minimal_triples,
    models_of_one_transfer_matrix,
    strictly_equivalent_models,
    triples,
    unbounded_images,
    unreachable_triples,
)
from .definitions import (
    Image,
    M_of,
    Pair,
    PairImage,
    R_of,
    Triple,
    V_of,
    are_strictly_equivalent,
    delta_c,
    divide,
    f_c,
    multicompanion,
    pair_from,
)

STRICT = (
    "Strict equivalence, whose definition our copy lacks, is read as: deg det R = n, and some polynomial N "
    "has (zI − F) N = G R and S = H N."
)
M_CLASSES = IMAGE_CLASSES | {
    "M is not triangular": lambda image: _has_entries_below_the_diagonal(M_of(image))
}


def _has_entries_below_the_diagonal(M: Matrix) -> bool:
    return any(any(row[:i]) for i, row in enumerate(M))


def _triangular_M(image: Image) -> Matrix:
    M = M_of(image)
    return Matrix([[0] * i + list(row[i:]) for i, row in enumerate(M)])


def _lower_M(image: Image) -> Matrix:
    return M_of(image, shift=-1)


def _state_from_partial_state(image: Image) -> PolyMatrix:
    """The N(z) of x = N(z) w, from the state equation alone: (zI − F̃) N = G̃ R̃."""
    return divide(multicompanion(image), R_of(image), max(image.nu))[0]


note(
    "guidorzi1989.eq-2.4.4",
    "In our copy, the rows of (2.4.4b) lack their leading zeros, and (2.4.4c) its last rows, which are zero.",
    where="(2.4.4)",
    reading="The conversion from PDF probably lost them. M_ij[k, l] is the coefficient of z^(k + ν_j − l) in "
    "r̃_ij, as in (2.4.21).",
)


def _gives_the_state(image: Image, M_from: Callable[[Image], Matrix]) -> Check:
    M = M_from(image)
    return equal(M @ V_of(image.nu), _state_from_partial_state(image), names=("M V(z)", "(zI − F̃)⁻¹G̃R̃"), M=M)


@claim(
    "guidorzi1989.eq-2.4.4.corrected",
    where="(2.4.3) and (2.4.4)",
    given=ALPHAS,
    prove=(6, 7),
    uses=["guidorzi1989.eq-2.3.5.corrected"],
    covers=M_CLASSES,
    foils=[
        Foil("each power is one lower", check=partial(_gives_the_state, M_from=_lower_M)),
        Foil("M is upper triangular", check=partial(_gives_the_state, M_from=_triangular_M)),
    ],
)
def layout_of_M_corrected(image: Image) -> Check:
    """x = M V(z) w, where M_ij[k, l] is the coefficient of z^(k + ν_j − l) in r̃_ij."""
    return _gives_the_state(image, M_of)


@claim(
    "guidorzi1989.eq-2.4.4-det",
    where="After (2.4.16)",
    given=ALPHAS,
    prove=(7, 8),
    uses=["guidorzi1989.eq-2.4.4", "guidorzi1989.eq-2.2.5"],
    covers=M_CLASSES,
    foils=[
        Foil("each power is one lower", check=lambda image: equal(_lower_M(image).det(), 1)),
        Foil("it is so because M is triangular", check=lambda image: M_of(image) == _triangular_M(image)),
    ],
)
def determinant_of_M(image: Image) -> Check:
    """det M = 1, whatever the α."""
    M = M_of(image)
    return equal(M.det(), 1, names=("det M", "1"), M=M)


def _state_equation(image: Image, M_from: Callable[[Image], Matrix]) -> Check:
    F, G, _ = multicompanion(image)
    left = (s * eye(F.nrows) - F) @ (M_from(image) @ V_of(image.nu))
    return equal(left, G @ R_of(image), names=("(zI − F̃) M V(z)", "G̃ R̃(z)"))


@claim(
    "guidorzi1989.eq-2.4.6",
    where="(2.4.6) to (2.4.10)",
    given=ALPHAS,
    prove=(6, 7),
    uses=["guidorzi1989.eq-2.4.4", "guidorzi1989.eq-2.2.20-22"],
    covers=M_CLASSES,
    foils=[
        Foil("M is left out", check=partial(_state_equation, M_from=lambda image: eye(sum(image.nu)))),
        Foil("M is transposed", check=partial(_state_equation, M_from=lambda image: M_of(image).T)),
        Foil("M is upper triangular", check=partial(_state_equation, M_from=_triangular_M)),
    ],
)
def state_equation(image: Image) -> Check:
    """(zI − F̃) M V(z) = G̃ R̃(z)."""
    return _state_equation(image, M_of)


def _canonical_partner(triple: Triple, pair: Pair) -> Check:
    return all_of(
        holds(is_canonical(pair), "the pair is in K_c", pair=pair),
        holds(are_strictly_equivalent(triple, pair), "it is strictly equivalent to the triple", pair=pair),
    )


@claim(
    "guidorzi1989.thm-2.4",
    where="Theorem 2.4",
    reading=f"Our copy lacks the statement, which is taken from the proof and from Theorem 2.7. {STRICT}",
    given=images(NU),
    prove=(None, 5),
    uses=[
        "guidorzi1989.eq-2.4.6",
        "guidorzi1989.eq-2.4.4-det",
        "guidorzi1989.eq-2.2.5",
        "guidorzi1989.eq-2.3.1",
    ],
    covers=IMAGE_CLASSES,
    foils=[
        Foil(
            "γ = c",
            check=lambda image: _canonical_partner(multicompanion(image), pair_from(PairImage(*image))),
        ),
        Foil("α_ijk is free beyond k = ν_ij", given=unbounded_images()),
    ],
)
def triple_to_pair(image: Image) -> Check:
    """Every triple of C_c is strictly equivalent to a pair of K_c, namely R̃ and S̃ = H̃ M V(z)."""
    return _canonical_partner(multicompanion(image), pair_from(delta_c(image)))


STEPS = 4


class Experiment(NamedTuple):
    """Column t of ``w`` is w(t). Any input and any initial conditions arise from one such sequence."""

    image: Image
    w: Matrix


@st.composite
def experiments(draw: st.Draw) -> Experiment:
    image = draw(images())
    return Experiment(image, draw(st.matrices(len(image.nu), STEPS + max(image.nu))))


def _same_outputs(case: Experiment, M_from: Callable[[Image], Matrix]) -> Check:
    image, w = case
    (F, G, H), (R, S) = multicompanion(image), pair_from(delta_c(image))

    def applied(P: PolyMatrix) -> Matrix:
        """P(z) w(t) for t < STEPS, where z is the forward shift."""
        terms = (P.coefficient(k) @ w[:, k : k + STEPS] for k in range(max(image.nu) + 1))
        return sum(terms, zeros(P.nrows, STEPS))

    u, x, outputs = applied(R), M_from(image) @ applied(V_of(image.nu))[:, :1], []
    for t in range(STEPS):
        outputs.append((H @ x).T[0])
        x = F @ x + G @ u[:, t : t + 1]
    return equal(Matrix(outputs).T, applied(S), names=("H̃ x(t)", "S̃(z) w(t)"), u=u)


@claim(
    "guidorzi1989.thm-2.4-initial",
    where="Proof of Theorem 2.4, (2.4.3)",
    given=experiments(),
    prove=(4, 5),
    uses=["guidorzi1989.eq-2.4.6"],
    covers=index_classes(lambda case: case.image.nu),
    foils=[
        Foil("x(0) = V(z) w(0)", check=partial(_same_outputs, M_from=lambda image: eye(sum(image.nu)))),
        Foil("M is upper triangular", check=partial(_same_outputs, M_from=_triangular_M)),
    ],
)
def initial_conditions(case: Experiment) -> Check:
    """From x(0) = M V(z) w(0), the triple and the pair give the same first four outputs, for every input."""
    return _same_outputs(case, M_of)


@claim(
    "guidorzi1989.cor-2.2",
    where="Corollary 2.2",
    given=triples(),
    reading=STRICT,
    prove=(None, 2),
    uses=["guidorzi1989.thm-2.4", "guidorzi1989.eq-2.2.20-22"],
    covers=TRIPLE_CLASSES | {"unobservable": lambda triple: not triple.system.is_observable()},
    foils=[
        Foil(
            "the coprime fraction will do",
            check=lambda triple: _canonical_partner(triple, repaired(Pair.of(triple.system.right_mfd()))),
        ),
        Foil(
            "the triple need not be reachable",
            given=unreachable_triples(),
            check=lambda triple: _canonical_partner(triple, pair_from(delta_c(f_c(triple)))),
        ),
    ],
)
def every_class_has_a_pair(triple: Triple) -> Check:
    """Every reachable triple, observable or not, is strictly equivalent to a member of K_c."""
    return _canonical_partner(triple, Pair.of(state_invariants(triple.system).of_fraction().fraction()))


LINK_USES = [
    f"guidorzi1989.{name}" for name in ("thm-2.4", "eq-2.4.4-det", "cor-2.1", "thm-2.3-completeness")
]
LINK_CLASSES = index_classes(lambda case: case.triple.system.indices_by_input()) | {
    "unobservable": lambda case: not case.triple.system.is_observable()
}
ONE_TRANSFER_MATRIX = Foil("only the transfer matrices agree", given=models_of_one_transfer_matrix())


def _without_M(case: TripleAndPair) -> Check:
    return equal(f_c(case.triple).c, fraction_invariants(case.pair.fraction).gamma, names=("c", "γ"))


@claim(
    "guidorzi1989.thm-2.5",
    where="Theorem 2.5",
    given=strictly_equivalent_models(),
    reading=STRICT,
    uses=LINK_USES,
    covers=LINK_CLASSES,
    foils=[Foil("c = γ", check=_without_M), ONE_TRANSFER_MATRIX],
)
def pair_gives_the_canonical_triple(case: TripleAndPair) -> Check:
    """The (ν, α, γ M⁻¹) of any strictly equivalent pair are the parameters of the canonical triple."""
    d_c = fraction_invariants(case.pair.fraction).of_system()
    return equal(Image(d_c.indices, d_c.alpha, d_c.c), f_c(case.triple), names=("d_c(R, S)", "f_c(F, G, H)"))


@claim(
    "guidorzi1989.thm-2.6",
    where="Theorem 2.6",
    given=strictly_equivalent_models(),
    reading=STRICT,
    uses=LINK_USES,
    covers=LINK_CLASSES,
    foils=[Foil("γ = c", check=_without_M), ONE_TRANSFER_MATRIX],
)
def triple_gives_the_canonical_pair(case: TripleAndPair) -> Check:
    """The (ν, α, c M) of any strictly equivalent triple are the parameters of the canonical pair."""
    return equal(
        pair_from(delta_c(f_c(case.triple))), repaired(case.pair), names=("from δ_c(F, G, H)", "(R̃, S̃)")
    )


note(
    "guidorzi1989.thm-2.5-io-reading",
    "The definition of strict equivalence is missing from the available text. If it asked only for the same "
    "input-output behaviour, Theorems 2.5 and 2.6 would fail for unobservable models: (z², z) and "
    "(z² − z, z − 1) are different members of K_c, and both give y(t + 1) = u(t) with y(0) free.",
    where="Theorems 2.5 and 2.6",
)


@claim(
    "guidorzi1989.thm-2.7",
    where="Theorem 2.7",
    given=minimal_triples(),
    reading="S_co, which Part I defines, is read as the right coprime pairs of S_c.",
    prove=(None, 2),
    uses=["guidorzi1989.thm-2.4", "guidorzi1989.rem-2.3"],
    covers=TRIPLE_CLASSES,
    foils=[Foil("the triple is only reachable", given=triples())],
)
def minimal_triples_give_coprime_pairs(triple: Triple) -> Check:
    """The pair of K_c that goes with the canonical form of a minimal triple is right coprime."""
    pair = pair_from(delta_c(f_c(triple)))
    return holds(pair.fraction.is_coprime(), "R̃ and S̃ are right coprime", pair=pair)
