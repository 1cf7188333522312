"""Section 3, up to Remark 2.5: the conditions that define K_c, and the coefficients that they leave free."""

from collections.abc import Callable
from functools import partial
from itertools import product

from equivcheck import claim
from equivcheck import strategies as st
from equivcheck.algebra import PolyMatrix, s, zeros
from equivcheck.claims import Check, Finding, Foil, all_of, equal, holds, iff, note

from .algorithm import (
    columns_of,
    is_below,
    is_canonical,
    meets_conditions,
    off_diagonal,
    repaired,
)
from .cases import (
    ALL_BUT_ONE,
    ALPHAS,
    COLUMN_PROPER,
    IMAGE_CLASSES,
    PAIR_CLASSES,
    SHORT_NU,
    WITHOUT,
    canonical_pairs,
    column_proper_pairs,
    index_lists,
    proper_pairs,
    shaped_pairs,
)
from .definitions import (
    Image,
    Pair,
    R_of,
    coefficients,
    divide,
    eta,
    multicompanion,
    nu_ij,
    pair_from,
)

TWO_OR_THREE = index_lists(range(2, 4), spare=0)


note(
    "guidorzi1989.eq-2.3.1",
    "In our copy, conditions (a) and (b) compare deg r̃_ij with itself, and (2.4.18) has r̃_ij on its left.",
    where="(2.3.1), repeated as (2.4.17)",
    reading="The left sides are deg r̃_jj, as Remark 2.4 and Steps 2 and 3 of Algorithm 2.1 show. The "
    "conversion from PDF probably misread the subscripts.",
)


@st.composite
def nearly_canonical_pairs(draw: st.Draw) -> Pair:
    """Pairs made without one condition of K_c, or a member with a monomial added to one entry of R."""
    if draw(st.choices([True, False])):
        return draw(shaped_pairs(ALL_BUT_ONE, TWO_OR_THREE))
    R, S = draw(canonical_pairs(TWO_OR_THREE))
    place = draw(st.choices(product(range(R.ncols), repeat=2)))
    power = R[place[1], place[1]].degree() + draw(st.choices([0, -1, 1]))
    return Pair(R + PolyMatrix.from_function(R.nrows, R.ncols, lambda *at: s**power * (at == place)), S)


def _describes_the_shape(pair: Pair, without: str = "") -> Check:
    R = pair.R
    nu = [R[j, j].degree() for j in range(R.ncols)]
    shaped = all(is_below(R[i, j], nu_ij(nu, i, j)) for i, j in off_diagonal(R.ncols))
    monic = all(R[j, j][index] == 1 for j, index in enumerate(nu))
    return iff(is_canonical(pair, without), shaped and monic, names=("in K_c", "of the shape (2.3.5)"))


def _foils_without(check: Callable[..., Check], *conditions: str) -> list[Foil]:
    return [Foil(f"without {name}", check=partial(check, without=name)) for name in conditions]


@claim(
    "guidorzi1989.eq-2.3.1.corrected",
    where="(2.3.1), repeated as (2.4.17)",
    given=nearly_canonical_pairs(),
    uses=["guidorzi1989.eq-2.2.5"],
    covers={"in K_c": is_canonical, "not in K_c": lambda pair: not is_canonical(pair)},
    foils=_foils_without(_describes_the_shape, *WITHOUT),
)
def degree_conditions_corrected(pair: Pair) -> Check:
    """With a monic diagonal, (a) deg r_jj ≥ deg r_ij for j > i, (b) deg r_jj > deg r_ij for j < i and
    (c) deg r_ii > deg r_ij for j ≠ i hold exactly when R has the shape (2.3.5)."""
    return _describes_the_shape(pair)


note(
    "guidorzi1989.eq-2.3.5",
    "In our copy, the leading coefficient of r̃_ij in (2.3.5b) is α_ij, without a third index.",
    where="(2.3.5)",
    reading="The third index is ν_ij, as in (2.4.10). The conversion from PDF probably lost it.",
)


def _is_a_denominator(image: Image, R: PolyMatrix) -> Check:
    remainder = divide(multicompanion(image), R, max(image.nu))[1]
    return equal(remainder, zeros(*remainder.shape), names=("Σ_k F̃ᵏ G̃ R̃_k", "0"), R=R)


@claim(
    "guidorzi1989.eq-2.3.5.corrected",
    where="(2.3.5)",
    given=ALPHAS,
    prove=(6, 8),
    uses=["guidorzi1989.eq-2.2.4.corrected"],
    covers=IMAGE_CLASSES,
    foils=[Foil("R̃ is transposed", check=lambda image: _is_a_denominator(image, R_of(image).T))],
)
def entries_of_R(image: Image) -> Check:
    """With r̃_ij = δ_ij z^ν_j − Σ_{k ≤ ν_ij} α_ijk zᵏ⁻¹, the α are those of the multicompanion triple:
    (zI − F̃)⁻¹ G̃ R̃(z) is a polynomial matrix."""
    return _is_a_denominator(image, R_of(image))


@claim(
    "guidorzi1989.eq-2.3.6",
    where="(2.3.6), (2.3.9) and (2.4.16)",
    given=canonical_pairs(),
    cases=100,
    finding=Finding(
        "misprint", "ν_i should read ν_j, the index of the column; i counts outputs and may exceed r."
    ),
)
def entries_of_S(pair: Pair) -> Check:
    """In a member of K_c, s̃_ij has ν_i coefficients, so its degree is below ν_i."""
    nu = pair.R.column_degrees()
    fits = all(entry.degree() < index for index, row in zip(nu, pair.S) for entry in row)
    return holds(fits, "deg s̃_ij < ν_i", nu=nu)


def _numerator_is_rebuilt(pair: Pair, order: int) -> Check:
    form = repaired(pair)
    image = coefficients(form)
    rebuilt = pair_from(image._replace(gamma=image.gamma[:, ::order]))
    return equal(rebuilt.S, form.S, names=("Σ_k γ_ijk z^(ν_j − k)", "S̃"))


@claim(
    "guidorzi1989.eq-2.3.6.corrected",
    where="(2.3.6), (2.3.9) and (2.4.16)",
    given=column_proper_pairs(index_lists(range(1, 4), of=COLUMN_PROPER)),
    prove=(None, 2),
    covers=PAIR_CLASSES | {"more outputs than inputs": lambda pair: pair.S.nrows > pair.S.ncols},
    foils=[
        Foil("γ in the reverse order", check=partial(_numerator_is_rebuilt, order=-1)),
        Foil("S R⁻¹ is only proper", given=proper_pairs()),
    ],
)
def entries_of_S_corrected(pair: Pair) -> Check:
    """The canonical form of any pair has s̃_ij = Σ_{k ≤ ν_j} γ_ijk z^(ν_j − k)."""
    return _numerator_is_rebuilt(pair, order=1)


@claim(
    "guidorzi1989.rem-2.4",
    where="Remark 2.4",
    given=canonical_pairs(),
    prove=(None, 6),
    uses=["guidorzi1989.eq-2.3.1"],
    covers=PAIR_CLASSES,
    foils=[
        Foil("only (a) holds", given=shaped_pairs("am")),
        Foil("only (c) holds", given=shaped_pairs("lum")),
    ],
)
def degrees(pair: Pair) -> Check:
    """In K_c the column degrees of R̃ are the degrees ν_j of its diagonal, and deg det R̃ = Σ ν_j."""
    nu = tuple(pair.R[j, j].degree() for j in range(pair.R.ncols))
    return all_of(
        equal(pair.R.column_degrees(), nu, names=("column degrees", "ν")),
        equal(pair.R.det().degree(), sum(nu), names=("deg det R̃", "n")),
    )


def _free_coefficients(pair: Pair, without: str = "") -> Check:
    columns, nu = columns_of(pair), pair.R.column_degrees()

    def is_free(i: int, j: int, k: int) -> bool:
        changed = [*columns[j][:i], columns[j][i] + 7 * s**k, *columns[j][i + 1 :]]
        return meets_conditions([*columns[:j], changed, *columns[j + 1 :]], without)

    def count(rows: range) -> int:
        """A free coefficient leaves the lower ones free, so find the first that is not."""
        return sum(
            next(k for k in range(max(nu) + 2) if k > max(nu) or not is_free(i, j, k))
            for i, j in product(rows, range(len(nu)))
        )

    r, m = len(nu), pair.S.nrows
    return equal((count(range(r)), count(range(r, r + m))), (eta(nu), sum(nu) * m), names=("free", "(η, nm)"))


@claim(
    "guidorzi1989.rem-2.5",
    where="Remark 2.5",
    given=canonical_pairs(SHORT_NU),
    prove=(None, 4),
    uses=["guidorzi1989.eq-2.3.5", "guidorzi1989.eq-2.3.6"],
    covers=PAIR_CLASSES,
    foils=_foils_without(_free_coefficients, *WITHOUT, "(2.3.2)"),
)
def number_of_coefficients(pair: Pair) -> Check:
    """For given ν, the conditions of K_c leave η coefficients of R̃ free, and n m of S̃."""
    return _free_coefficients(pair)
