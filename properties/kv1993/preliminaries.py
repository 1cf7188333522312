"""Section 2, and Lemmas 6 and 8: the McMillan degree and the normalised form."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from equivcheck import claim
from equivcheck import strategies as st
from equivcheck.algebra import Matrix, PolyMatrix, block, block_diag, eye, hstack, s, vstack, zeros
from equivcheck.claims import Check, Finding, Foil, all_of, equal, iff

from .cases import (
    ENOUGH,
    INFINITY_CLASSES,
    MATRIX_CLASSES,
    SYSTEM_CLASSES,
    SYSTEMS,
    free_systems,
    polynomial_matrices,
)
from .construction import Partitioned, hankel, hankel_rank
from .definitions import (
    BOLD_T,
    PLAIN_DEGREE,
    adjugate,
    is_fse,
    missing_det,
    top_minor_degree,
    transfer_numerator,
    with_wrong_transfer,
)

NONSINGULAR = st.such_that(polynomial_matrices(square=True), lambda P: P.det())
NONSINGULAR_CLASSES = {
    "two poles at ∞": lambda P: len(P.infinite_pole_orders()) > 1,
    "a zero at ∞": lambda P: P.infinite_zero_orders(),
}


@claim(
    "kv1993.lem-1",
    where="Lemma 1",
    given=polynomial_matrices(),
    covers=MATRIX_CLASSES,
    foils=[
        Foil("the Hankel matrix starts at P₀", check=lambda P: hankel_rank(P, 0) == top_minor_degree(P)),
        Foil(
            "its first block row alone",
            check=lambda P: hankel(P, 1, P.degree())[: P.nrows, :].rank() == top_minor_degree(P),
        ),
    ],
)
def degree_is_hankel_rank(P: PolyMatrix) -> Check:
    """δ(P), the highest degree among all minors of P, is the rank of the Hankel matrix of P₁, …, P_q."""
    return equal(top_minor_degree(P), hankel_rank(P), names=("δ(P)", "rank"))


@claim(
    "kv1993.lem-2-poles",
    where="Lemma 2",
    given=polynomial_matrices(),
    covers=NONSINGULAR_CLASSES | MATRIX_CLASSES,
    foils=[Foil("q₁ alone", check=lambda P: top_minor_degree(P) == max(P.infinite_pole_orders(), default=0))],
    prove=(None, 2),
)
def degree_counts_poles(P: PolyMatrix) -> Check:
    """δ(P) = q₁ + … + q_v, the orders of its poles at infinity. The lemma takes P square and nonsingular;
    that is not needed here, and the claim is checked without it."""
    return equal(top_minor_degree(P), sum(P.infinite_pole_orders()), names=("δ(P)", "Σ qᵢ"))


@claim(
    "kv1993.lem-2-degree",
    where="Lemma 2",
    reading=PLAIN_DEGREE,
    given=NONSINGULAR,
    cases=ENOUGH,
    finding=missing_det("deg P must read deg det P, as in Remark 1, which rests on this lemma."),
)
def degree_counts_zeros_as_printed(P: PolyMatrix) -> Check:
    """For nonsingular P, δ(P) = deg P + Σ q̂ᵢ, where the q̂ᵢ are the orders of its zeros at infinity."""
    return equal(
        top_minor_degree(P), P.degree() + sum(P.infinite_zero_orders()), names=("δ(P)", "deg P + Σ q̂ᵢ")
    )


@claim(
    "kv1993.lem-2-degree.corrected",
    where="Lemma 2",
    given=NONSINGULAR,
    covers=NONSINGULAR_CLASSES,
    foils=[
        Foil("zeros at ∞ left out", check=lambda P: top_minor_degree(P) == P.det().degree()),
        Foil("P may be singular", given=polynomial_matrices(square=True)),
    ],
    prove=(None, 2),
)
def degree_counts_zeros(P: PolyMatrix) -> Check:
    """For nonsingular P, δ(P) = deg det P + Σ q̂ᵢ, where the q̂ᵢ are the orders of its zeros at infinity."""
    total = P.det().degree() + sum(P.infinite_zero_orders())
    return equal(top_minor_degree(P), total, names=("δ(P)", "deg det P + Σ q̂ᵢ"))


def unit_entries(P: PolyMatrix, offset: int, name: str) -> Check:
    """v comes from Hankel ranks, and r − k, the number of zeros at infinity, from those of P⁻¹."""
    inverse = P.inverse().polynomial_part()
    v, k = hankel_rank(P) - hankel_rank(P, 2), P.nrows - hankel_rank(inverse) + hankel_rank(inverse, 2)
    return equal(P.orders_at_infinity().count(0), k - v + offset, names=("unit entries", name), k=k, v=v)


@claim(
    "kv1993.lem-2-ones",
    where="Lemma 2, and before Theorem 5",
    given=NONSINGULAR,
    reading="The count is printed twice, as “k − v − 1 s” and as “k − v − 1 1's”, so it is no garble.",
    finding=Finding("misprint", "There are k − v unit entries, as the sum in Theorem 5 takes for granted."),
)
def unit_entries_as_printed(P: PolyMatrix) -> Check:
    """Between its v poles and its r − k zeros, the Smith–McMillan form at infinity has k − v − 1 ones."""
    return unit_entries(P, -1, "k − v − 1")


@claim(
    "kv1993.lem-2-ones.corrected",
    where="Lemma 2, and before Theorem 5",
    given=NONSINGULAR,
    covers={"a unit entry": lambda P: 0 in P.orders_at_infinity(), **NONSINGULAR_CLASSES},
    foils=[
        Foil("k − v − 1, as printed", check=unit_entries_as_printed),
        Foil(
            "r − v",
            check=lambda P: P.orders_at_infinity().count(0) == P.nrows - len(P.infinite_pole_orders()),
        ),
    ],
    prove=(None, 2),
)
def unit_entries_corrected(P: PolyMatrix) -> Check:
    """Between its v poles and its r − k zeros, the Smith–McMillan form at infinity has k − v ones."""
    return unit_entries(P, 0, "k − v")


def same_system(case: Partitioned, N: PolyMatrix) -> Check:
    """N is det T · G. Vn and Un pick the last p rows and the last m columns of Tn⁻¹."""
    size, unit = case.Tn.nrows, (-1) ** (case.m * (case.p + 1))
    numerator = adjugate(case.Tn, range(size - case.p, size), range(size - case.m, size))
    return all_of(
        equal(case.Tn.det(), case.T.det() * unit, names=("det Tn", "± det T")),
        equal(numerator, N * unit, names=("det Tn · Vn Tn⁻¹ Un", "det Tn · G")),
    )


@claim(
    "kv1993.eq-2-3-normalized",
    where="Equations (2.2) and (2.3)",
    given=free_systems(),
    covers=SYSTEM_CLASSES,
    foils=with_wrong_transfer(same_system),
    prove=(5, 6),
)
def normalized_form(case: Partitioned) -> Check:
    """The normalised form has the transfer matrix V T⁻¹ U + W, and det Tn = ± det T, so it has order n."""
    return same_system(case, transfer_numerator(case))


def order_gap(case: Partitioned, T: PolyMatrix) -> Check:
    n, f = case.n, case.f
    return iff(n == f, not T.infinite_zero_orders(), names=("n = f", "no zero at ∞"), n=n, f=f)


@claim(
    "kv1993.rem-1",
    where="Remark 1",
    reading=BOLD_T,
    given=SYSTEMS,
    uses=["kv1993.lem-2-degree"],
    covers=INFINITY_CLASSES,
    foils=[Foil("T in place of Tn", check=lambda case: order_gap(case, case.T))],
)
def order_is_generalized_order(case: Partitioned) -> Check:
    """The order n equals the generalized order f exactly when Tn has no zero at infinity."""
    return order_gap(case, case.Tn)


@claim(
    "kv1993.def-4-naming",
    where="Definition 4",
    reading="Row and column minimal indices are Kronecker's: those of the left and of the right null space.",
    given=SYSTEMS,
    finding=Finding(
        "misprint",
        "The two words should trade places: the rows of [Tn Un] are independent, so it has no row minimal "
        "indices, and the proof of Lemma 16 uses its column minimal indices.",
    ),
)
def dynamical_indices_as_printed(case: Partitioned) -> Check:
    """The input dynamical indices, which Lemma 16 computes, are the row minimal indices of [Tn Un]; the
    output ones are the column minimal indices of [Tn; −Vn]."""
    inputs, outputs = case.system.input_dynamical_indices(), case.system.output_dynamical_indices()
    return all_of(
        equal(
            hstack(case.Tn, case.Un).left_minimal_indices(), inputs, names=("row indices", "input indices")
        ),
        equal(
            vstack(case.Tn, -case.Vn).right_minimal_indices(),
            outputs,
            names=("column indices", "output indices"),
        ),
    )


def indices_count_modes(case: Partitioned, compound: PolyMatrix, channels: int, decoupled: int) -> Check:
    indices = compound.right_minimal_indices()
    return all_of(
        equal(len(indices), channels, names=("number of indices", "number of inputs or outputs")),
        equal(sum(indices), case.f - decoupled, names=("their sum", "f − decoupled")),
    )


@claim(
    "kv1993.def-4-naming.corrected",
    where="Definition 4",
    given=SYSTEMS,
    covers={"a decoupling zero": lambda case: not case.system.is_strongly_irreducible(), **SYSTEM_CLASSES},
    foils=[
        Foil(
            "[T U] in place of [Tn Un]",
            check=lambda case: indices_count_modes(
                case, hstack(case.T, case.U), case.m, case.system.input_decoupling_zeros().count()
            ),
        )
    ],
)
def dynamical_indices(case: Partitioned) -> Check:
    """The input dynamical indices are the column minimal indices of [Tn Un]: there are m, and they sum to f
    less the number of input decoupling zeros. Dually, the output ones are the row minimal indices of
    [Tn; −Vn]."""
    unexcited, unseen = case.system.input_decoupling_zeros(), case.system.output_decoupling_zeros()
    return all_of(
        indices_count_modes(case, hstack(case.Tn, case.Un), case.m, unexcited.count()),
        indices_count_modes(case, vstack(case.Tn, -case.Vn).T, case.p, unseen.count()),
    )


def normalizing(case: Partitioned, corner: Any) -> Check:
    r, p, m = case.r, case.p, case.m
    left = block_diag(eye(r), zeros(p + m, 0), eye(p))
    right = block([[eye(r), 0], [0, eye(m)], [case.V, corner], [0, eye(m)]])
    return is_fse(case.system, case.normalized, left, right)


@claim(
    "kv1993.lem-3",
    where="Lemma 3",
    given=SYSTEMS,
    covers=SYSTEM_CLASSES,
    foils=[
        Foil("+W in the right factor", check=lambda case: normalizing(case, case.W)),
        Foil(
            "only the constant term of W in the right factor",
            check=lambda case: normalizing(case, -case.W.coefficient(0)),
        ),
    ],
)
def normalization_is_fse(case: Partitioned) -> Check:
    """[I 0; 0 0; 0 0; 0 I] P = Pn [I 0; 0 I; V −W; 0 I] is a full system equivalence."""
    return normalizing(case, -case.W)


class Product(NamedTuple):
    P: PolyMatrix
    Q: Matrix
    N: Matrix


@st.composite
def products(draw: st.Draw, factors: Callable[[int], Any] = st.invertible_matrices) -> Product:
    P = draw(polynomial_matrices())
    return Product(P, draw(factors(P.nrows)), draw(factors(P.ncols)))


ON_P = {name: lambda case, test=test: test(case.P) for name, test in MATRIX_CLASSES.items()}


@claim(
    "kv1993.lem-6",
    where="Lemma 6",
    reading="P is a polynomial matrix, as P(s) and the proof say; our copy omits the [s] of its ring.",
    given=products(),
    covers=ON_P,
    foils=[
        Foil("Q and N may be singular", given=products(st.matrices)),
        Foil("Q and N are unimodular", given=products(st.unimodular_matrices)),
    ],
)
def constant_factors_keep_degree(case: Product) -> Check:
    """δ(Q P) = δ(P) = δ(P N) for a polynomial matrix P and constant nonsingular Q and N."""
    P, Q, N = case
    degree = top_minor_degree(P)
    return all_of(
        equal((Q @ P).mcmillan_degree(), degree, names=("δ(Q P)", "δ(P)")),
        equal((P @ N).mcmillan_degree(), degree, names=("δ(P N)", "δ(P)")),
    )


class Bordered(NamedTuple):
    P: PolyMatrix
    T0: Matrix
    T1: Matrix
    T2: Matrix
    T3: Matrix


@st.composite
def bordered(draw: st.Draw) -> Bordered:
    P = draw(polynomial_matrices())
    heights, widths = (P.nrows, draw(st.choices([1, 0, 2]))), (P.ncols, draw(st.choices([1, 0, 2])))
    return Bordered(P, *(draw(st.matrices(height, width)) for height in heights for width in widths))


def with_factor_s(number: int, case: Bordered) -> Check:
    return constants_keep_degree(case._replace(**{case._fields[number]: case[number] * s}))


@claim(
    "kv1993.lem-8",
    where="Lemma 8",
    given=bordered(),
    uses=["kv1993.lem-1"],
    covers=ON_P,
    foils=[
        Foil(f"s{name} in place of {name}", check=partial(with_factor_s, number))
        for number, name in enumerate(["T₀", "T₁", "T₂", "T₃"], 1)
    ],
)
def constants_keep_degree(case: Bordered) -> Check:
    """δ[P + T₀ T₁; T₂ T₃] = δ(P) for constant T₀, T₁, T₂ and T₃."""
    whole = block([[case.P + case.T0, case.T1], [case.T2, case.T3]])
    return equal(whole.mcmillan_degree(), top_minor_degree(case.P), names=("δ[P + T₀ T₁; T₂ T₃]", "δ(P)"))
