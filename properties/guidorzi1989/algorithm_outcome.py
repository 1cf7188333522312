"""Algorithm 2.1 as a whole: whether it stops, and whether its result is canonical."""

from collections.abc import Callable
from functools import partial

from equivcheck import claim
from equivcheck.claims import Check, Finding, Foil, all_of, equal, holds
from equivcheck.systems import canonical_fraction

from .algorithm import (
    Loop,
    NoResult,
    as_printed,
    is_canonical,
    repaired,
)
from .algorithm_steps import LEVEL, STEP_3, SWEEPS, THREE, third_step, up_to_five
from .cases import COLUMN_PROPER, PAIR_CLASSES, arranged_pairs, column_proper_pairs, ternary_pairs
from .definitions import Pair

CHOICES = (
    "Where the algorithm leaves a choice, a column-proper R that meets (2.3.1a) passes Steps 1 and 2 "
    "unchanged, and the second case of Step 3 swaps the two columns."
)


@claim(
    "guidorzi1989.alg-2.1-termination",
    where="Algorithm 2.1",
    given=ternary_pairs(LEVEL),
    reading=CHOICES,
    cases=6000,
    uses=[f"guidorzi1989.alg-2.1-step-{number}" for number in (3, 4, 5)],
    finding=Finding(
        "substantive",
        "With three or more columns, Step 3 can lose (2.3.1a), and a later step can then repeat for ever.",
        cause=STEP_3,
    ),
)
def termination(pair: Pair) -> Check:
    """Algorithm 2.1 stops. (Only a run that is shown to repeat itself counts against this.)"""
    try:
        as_printed(pair)
    except NoResult as reason:
        return holds(not isinstance(reason, Loop), "the algorithm stops", reason=str(reason))
    return holds(True)


def _gives_a_result(pair: Pair, algorithm: Callable[[Pair], Pair]) -> Check:
    try:
        algorithm(pair)
    except NoResult as reason:
        return holds(False, "the algorithm gives a result", reason=str(reason))
    return holds(True)


REPAIRS = ["guidorzi1989.alg-2.1-step-3.corrected", "guidorzi1989.alg-2.1-step-5-preserves.corrected"]
REPAIR_CLASSES = PAIR_CLASSES | {
    f"{r} columns, not yet canonical": lambda pair, r=r: pair.R.ncols == r and not is_canonical(pair)
    for r in (3, 4, 5)
}


@claim(
    "guidorzi1989.alg-2.1-termination.corrected",
    where="Algorithm 2.1",
    given=arranged_pairs(up_to_five(of=f"{COLUMN_PROPER} that meets (2.3.1a)")),
    prove=(None, 2),
    uses=REPAIRS,
    covers=REPAIR_CLASSES | {"Step 3 as printed fails": lambda pair: not third_step(pair)},
    foils=[
        Foil(
            "the algorithm as printed",
            given=ternary_pairs(THREE),
            check=partial(_gives_a_result, algorithm=as_printed),
        )
    ],
)
def termination_corrected(pair: Pair) -> Check:
    """With Steps 1 to 3 replaced by the separation of pivots, and Steps 4 and 5 taken in turn, it stops."""
    return _gives_a_result(pair, repaired)


@claim(
    "guidorzi1989.alg-2.1-canonical",
    where="Algorithm 2.1",
    given=ternary_pairs(THREE),
    reading=CHOICES,
    cases=1000,
    uses=[f"guidorzi1989.alg-2.1-step-{part}" for part in (1, 2, 3, 4, 5, "4-order", "5-preserves")],
    finding=Finding(
        "substantive",
        "With three or more columns, a later step can undo an earlier one, "
        "so the result need not be canonical.",
        cause=SWEEPS,
    ),
)
def result_is_canonical(pair: Pair) -> Check:
    """When Algorithm 2.1 stops, its result is in K_c."""
    try:
        result = as_printed(pair)
    except NoResult:
        return holds(True)
    if is_canonical(result):
        return holds(True)
    return equal(result.R, canonical_fraction(pair.fraction)[0].D, names=("result", "canonical form"))


@claim(
    "guidorzi1989.alg-2.1-canonical.corrected",
    where="Algorithm 2.1",
    given=column_proper_pairs(up_to_five(of=COLUMN_PROPER)),
    prove=(None, 2),
    uses=REPAIRS,
    covers=REPAIR_CLASSES
    | {
        "four or more columns, and the printed result is wrong": lambda pair: (
            pair.R.ncols > 3 and not result_is_canonical(pair)
        )
    },
    foils=[Foil("the algorithm as printed", check=result_is_canonical)],
)
def result_is_canonical_corrected(pair: Pair) -> Check:
    """The result of the repaired algorithm is in K_c, and is the Popov form with its pivots on the
    diagonal."""
    result = repaired(pair)
    return all_of(
        holds(is_canonical(result), "the result is in K_c", result=result),
        equal(result, Pair.of(canonical_fraction(pair.fraction)[0]), names=("result", "canonical_fraction")),
    )
