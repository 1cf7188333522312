"""What full system equivalence keeps: Lemmas 4, 12 and 13, and Theorem 3."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from typing import Any

from hypothesis import assume

from equivcheck import claim
from equivcheck import strategies as st
from equivcheck.algebra import PolyMatrix, block_diag, eye, zeros
from equivcheck.claims import Check, Foil
from equivcheck.systems import SystemTransformation, full_equivalence_failures

from .cases import Classes
from .definitions import RIGHT_AND_LEFT, WITH_DET_T
from .invariants import (
    AT_INFINITY,
    DECOUPLING,
    INPUT_INDICES,
    ORDER,
    OUTPUT_INDICES,
    ROSENBROCK_DEGREE,
    SYSTEM_POLES,
    SYSTEM_ZEROS,
    TRANSFER,
    TRANSMISSION,
    TWO_READINGS_OF_ZEROS,
    ZEROS_OF_P,
    Invariants,
    agree,
    has,
    part,
    properness,
)
from .pairs import (
    DEGREE,
    EACH_CONDITION,
    FINITE,
    FUHRMANN,
    FULL,
    INFINITE,
    PAIR_CLASSES,
    SAME_DEGREES,
    UNSHAPED,
    Condition,
    allowing,
    equivalent_pairs,
    meets,
)


def on_pairs(invariants: Invariants) -> Callable[[Any], Check]:
    return lambda pair: agree(invariants, pair.P1, pair.P2, ("P₁", "P₂"))


def kept_by_fse(
    name: str,
    where: str,
    what: str,
    invariants: Invariants,
    foils: Sequence[Foil],
    *,
    needs: Collection[Condition] = FULL,
    uses: Sequence[str] = (),
    covers: Classes | None = None,
    **options: Any,
) -> None:
    """The claim is checked under the conditions of (2.4) that it ``needs``, and says if those are not all."""
    remark, wider = "", {}
    if needs != FULL:
        spared = "The conditions at infinity are" if needs else "The conditions (2.4) are"
        remark = f" {spared} not needed, and the claim is checked without them."
        wider = {
            "(2.4b) is met": lambda pair: meets(pair, SAME_DEGREES),
            "(2.4b) fails": lambda pair: not meets(pair, SAME_DEGREES),
        }
    claim(
        f"kv1993.{name}",
        where=where,
        statement=f"Fully system equivalent P₁ and P₂ have the same {what}.{remark}",
        given=equivalent_pairs(needs),
        uses=[f"kv1993.{used}" for used in uses],
        covers=PAIR_CLASSES | wider | (covers or {}),
        foils=foils,
        **options,
    )(on_pairs(invariants))


kept_by_fse(
    "lem-4-decoupling-finite",
    "Lemma 4",
    "finite input and output decoupling zeros",
    part("finite", DECOUPLING),
    [UNSHAPED, allowing(FINITE)],
    needs=FUHRMANN,
    covers=has(DECOUPLING, "finite"),
)
kept_by_fse(
    "lem-4-decoupling-infinite",
    "Lemma 4",
    "infinite input and output decoupling zeros",
    part("infinite", DECOUPLING),
    [UNSHAPED, allowing(INFINITE), allowing(DEGREE)],
    covers=has(DECOUPLING, "infinite"),
    reading=AT_INFINITY,
)
kept_by_fse(
    "lem-4-system-zeros",
    "Lemma 4",
    "finite and infinite system zeros",
    SYSTEM_ZEROS,
    [UNSHAPED, *EACH_CONDITION],
    covers=has(ZEROS_OF_P),
    reading=TWO_READINGS_OF_ZEROS,
)
kept_by_fse(
    "lem-4-system-poles",
    "Lemma 4",
    "finite and infinite system poles",
    SYSTEM_POLES,
    [UNSHAPED, *EACH_CONDITION],
    covers=has(SYSTEM_POLES),
    reading=AT_INFINITY,
)
kept_by_fse(
    "lem-4-transmission",
    "Lemma 4",
    "transmission poles and zeros, finite and infinite",
    TRANSMISSION,
    [UNSHAPED, Foil("the same system zeros too", check=on_pairs(ZEROS_OF_P))],
    needs=[],
    covers=has(TRANSMISSION),
)
kept_by_fse(
    "lem-12-order",
    "Lemma 12",
    "generalized order f = δ(Tn)",
    ORDER,
    [allowing(defect, side) for side, defect in FULL],
    uses=["eq-4-1", "lem-4-system-poles"],
    covers={"f > n": lambda pair: pair.P1.generalized_order() > pair.P1.order},
    reading="Conditions (2.4) apply to the whole factors L = [M 0; X I] and R = [N Y; 0 I]. Full rank need "
    "not be assumed, since det T ≠ 0 gives it. Nor is the block shape needed, since f = δ(P) by Lemma 14.",
    central="Full equivalence keeps the generalized order",
    prove=(1, 2),
)
kept_by_fse(
    "lem-12-transfer",
    "Lemma 12",
    "transfer matrix",
    TRANSFER,
    [UNSHAPED, Foil("the same W", check=lambda pair: pair.P1.W == pair.P2.W)],
    needs=[],
    covers=properness("P1"),
)
kept_by_fse(
    "lem-13",
    "Lemma 13",
    "Rosenbrock degree, the highest degree among the minors that contain T",
    ROSENBROCK_DEGREE,
    [UNSHAPED, allowing(FINITE)],
    needs=FUHRMANN,
    uses=["eq-4-2", "lem-12-transfer"],
    covers=properness("P1"),
    reading=WITH_DET_T,
)
for side, indices in (("input", INPUT_INDICES), ("output", OUTPUT_INDICES)):
    kept_by_fse(
        f"thm-3-{side}-indices",
        "Theorem 3",
        f"{side} dynamical indices",
        indices,
        [UNSHAPED, *EACH_CONDITION],
        uses=["thm-2-fse", "thm-3-equivalence", "thm-3-constant-witness", f"lem-16-{side}-indices"],
        reading=RIGHT_AND_LEFT,
    )

LEMMA_4: Invariants = {**DECOUPLING, **SYSTEM_POLES, **ZEROS_OF_P, **TRANSMISSION}


def is_normal_equivalence(pair: st.SystemPair) -> bool:
    """Whether the witness, bordered by identities, relates the normalised forms as in (2.5)."""
    P1, P2, witness = pair
    p, m = P1.outputs, P1.inputs
    M, N = block_diag(witness.left(), eye(m)), block_diag(witness.right(), eye(p))
    lifted = SystemTransformation(M, N, PolyMatrix(zeros(p, M.ncols)), PolyMatrix(zeros(N.nrows, m)))
    return not full_equivalence_failures(P1.normalized(), P2.normalized(), *lifted)


@claim(
    "kv1993.lem-4-nfse",
    where="Lemma 4",
    reading=f"{AT_INFINITY} The transformations tried are those of (2.6), bordered by identities.",
    given=equivalent_pairs(FULL),
    covers=PAIR_CLASSES,
    foils=[replace(foil, check=on_pairs(LEMMA_4)) for foil in (UNSHAPED, *EACH_CONDITION)],
)
def normal_equivalence(pair: st.SystemPair) -> Check:
    """If the normalised forms of P₁ and P₂ are related as in (2.5), the two have the same decoupling, system
    and transmission zeros and the same system and transmission poles, finite and infinite."""
    assume(is_normal_equivalence(pair))
    return on_pairs(LEMMA_4)(pair)
