"""What P and its reduction P_R have in common: Lemma 5 and Theorem 4."""

from collections.abc import Callable, Sequence
from typing import Any

from equivcheck import claim
from equivcheck.algebra import hstack
from equivcheck.claims import Check, Foil
from equivcheck.systems import SystemMatrix, ZeroStructure

from .cases import REDUCTION_CLASSES, REDUCTIONS, Classes
from .construction import Selected
from .definitions import RIGHT_AND_LEFT, WITH_DET_T
from .invariants import (
    AT_INFINITY,
    DECOUPLING,
    INPUT_DECOUPLING,
    INPUT_INDICES,
    ORDER,
    OUTPUT_DECOUPLING,
    OUTPUT_INDICES,
    ROSENBROCK_DEGREE,
    SYSTEM_DEGREE,
    SYSTEM_POLES,
    SYSTEM_ZEROS,
    TRANSFER,
    TWO_READINGS_OF_ZEROS,
    ZEROS_OF_P,
    Invariants,
    agree,
    has,
    properness,
)


def shared_with_reduction(
    name: str,
    what: str,
    invariants: Invariants,
    uses: Sequence[str] = (),
    plain: Callable[[SystemMatrix], Any] | None = None,
    covers: Classes | None = None,
    **options: Any,
) -> None:
    """``plain`` is the invariant misread, with T and U in place of Tn and Un."""

    def truncated(case: Selected) -> Check | bool:
        if not case.linear_part[: case.r, : case.r].det():
            return True
        return agree(
            invariants, case.system, SystemMatrix.from_matrix(case.linear_part, case.r), ("P", "P_R")
        )

    foils = [Foil("P₂, …, P_q left out of P_R", check=truncated)]
    if plain:
        foils.append(Foil("T and U read for Tn and Un", check=lambda c: plain(c.system) == plain(c.reduced)))
    claim(
        f"kv1993.{name}",
        where="Lemma 5" if name.startswith("lem") else "Theorem 4",
        statement=f"P and its reduction P_R have the same {what}.",
        given=REDUCTIONS,
        uses=[f"kv1993.{used}" for used in uses],
        covers=REDUCTION_CLASSES | (covers or {}),
        foils=foils,
        **options,
    )(lambda case: agree(invariants, case.system, case.reduced, ("P", "P_R")))


shared_with_reduction("lem-5-transfer", "transfer matrix", TRANSFER, prove=(None, 2))
shared_with_reduction(
    "lem-5-rosenbrock-degree",
    "Rosenbrock degree d_r",
    ROSENBROCK_DEGREE,
    covers=properness("system"),
    reading=WITH_DET_T,
)
shared_with_reduction("lem-5-system-degree", "system degree d_s", SYSTEM_DEGREE)
shared_with_reduction(
    "lem-5-decoupling",
    "finite and infinite decoupling zeros",
    DECOUPLING,
    covers=has(DECOUPLING, of="system"),
    reading=AT_INFINITY,
)
shared_with_reduction(
    "thm-4-order",
    "generalized order f and system degree d_s",
    {**ORDER, **SYSTEM_DEGREE},
    uses=["thm-2-fse", "lem-12-order", "lem-14"],
    plain=lambda system: system.T.mcmillan_degree(),
)
shared_with_reduction(
    "thm-4-rosenbrock-degree",
    "Rosenbrock degree d_r",
    ROSENBROCK_DEGREE,
    uses=["thm-2-fse", "lem-13"],
    covers=properness("system"),
    reading=WITH_DET_T,
)
shared_with_reduction(
    "thm-4-transfer",
    "transfer matrix, and so the same transmission poles and zeros",
    TRANSFER,
    uses=["thm-2-fse", "lem-12-transfer", "lem-4-transmission"],
    prove=(None, 2),
)
shared_with_reduction(
    "thm-4-system-poles",
    "finite and infinite system poles",
    SYSTEM_POLES,
    uses=["thm-2-fse", "lem-4-system-poles"],
    plain=lambda system: ZeroStructure.of(system.T),
    covers=has(SYSTEM_POLES, of="system"),
    reading=AT_INFINITY,
)
shared_with_reduction(
    "thm-4-system-zeros",
    "finite and infinite system zeros",
    SYSTEM_ZEROS,
    uses=["thm-2-fse", "lem-4-system-zeros"],
    covers=has(ZEROS_OF_P, of="system"),
    reading=TWO_READINGS_OF_ZEROS,
)


def plain_input_zeros(system: SystemMatrix) -> ZeroStructure:
    return ZeroStructure.of(hstack(system.T, system.U))


for side, decoupling, indices, plain in (
    ("input", INPUT_DECOUPLING, INPUT_INDICES, plain_input_zeros),
    ("output", OUTPUT_DECOUPLING, OUTPUT_INDICES, lambda system: plain_input_zeros(system.dual())),
):
    shared_with_reduction(
        f"thm-4-{side}-decoupling",
        f"finite and infinite {side} decoupling zeros",
        decoupling,
        uses=["thm-2-fse", "lem-4-decoupling-finite", "lem-4-decoupling-infinite"],
        plain=plain,
        covers=has(decoupling, of="system"),
        reading=AT_INFINITY,
    )
    shared_with_reduction(
        f"thm-4-{side}-indices",
        f"{side} dynamical indices",
        indices,
        uses=[f"lem-16-{side}-indices"],
        reading=RIGHT_AND_LEFT,
    )
