"""What Section 3 says of each step of Algorithm 2.1. Unless stated, Step 3 is read with the swap."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial

from equivcheck import claim
from equivcheck import strategies as st
from equivcheck.claims import Check, Finding, Foil, all_of, equal, holds, note

from .algorithm import (
    Columns,
    NoResult,
    Place,
    above,
    alternate_steps_4_and_5,
    below,
    columns_of,
    exchange_literally,
    exchange_with_swap,
    lower,
    meets_a,
    meets_b,
    meets_c,
    off_diagonal,
    pair_of,
    separate_pivots,
    step_1,
    step_2,
    step_3,
    step_4,
    step_5,
)
from .cases import (
    PAIR_CLASSES,
    arranged_pairs,
    column_proper_pairs,
    index_lists,
    lists_with_sum,
    pairs,
    shaped_pairs,
    ternary_pairs,
)
from .definitions import Pair, are_equivalent
from .pair_invariants import SCRAMBLED

STEP_3 = "Step 3 of Algorithm 2.1 can cancel the leading term of a diagonal entry"
SWEEPS = "A column operation of Algorithm 2.1 can undo an earlier one"

SEVERAL = index_lists(range(2, 5))
up_to_five = partial(index_lists, range(1, 6), spare=0)
# With one or two columns the algorithm works, so its faults are sought with three.
THREE = index_lists(range(3, 4), spare=0)
# Step 3 has most to do where the degrees are equal, and Step 4 where the first is the highest.
LEVEL = st.structures(lambda bound: [(k, k, k) for k in range(1, bound // 3 + 1)], order=sum)
FALLING = st.structures(
    lambda bound: [nu for n in range(bound + 1) for nu in lists_with_sum(n, 3, 1) if nu[0] > max(nu[1:])],
    order=sum,
)
WIDE = {"four or more columns": lambda pair: pair.R.ncols > 3}


def _after(pair: Pair, step: Callable[[Columns], None], places: Callable[[int], list[Place]]) -> Check:
    """``step`` ends, with (a), (b), and (c) at ``places``."""
    columns = columns_of(pair)
    try:
        step(columns)
    except NoResult as reason:
        return holds(False, "the step gives a result", reason=str(reason), reached=pair_of(columns).R)
    reached = pair_of(columns).R
    return all_of(
        holds(meets_a(columns), "(a) holds after the step", reached=reached),
        holds(meets_b(columns), "(b) holds after the step", reached=reached),
        holds(meets_c(columns, places(len(columns))), "(c) holds after the step", reached=reached),
    )


def _nowhere(r: int) -> list[Place]:
    return []


def _is_column_proper(pair: Pair, result: Pair) -> Check:
    return all_of(
        equal(result.R.det().degree(), sum(result.R.column_degrees()), names=("deg det", "Σ column degrees")),
        holds(are_equivalent(pair, result), "the factor is unimodular", result=result),
    )


@claim(
    "guidorzi1989.alg-2.1-step-1",
    where="Algorithm 2.1, Step 1",
    given=pairs(),
    covers=SCRAMBLED,
    foils=[Foil("no factor is needed", check=lambda pair: _is_column_proper(pair, pair))],
)
def first_step(pair: Pair) -> Check:
    """Some unimodular factor on the right makes R column-proper."""
    return _is_column_proper(pair, pair_of(step_1(pair)))


@claim(
    "guidorzi1989.alg-2.1-step-2",
    where="Algorithm 2.1, Step 2",
    given=column_proper_pairs(),
    prove=(None, 2),
    uses=["guidorzi1989.alg-2.1-step-1"],
    covers=WIDE | {"an exchange is needed": lambda pair: not meets_a(columns_of(pair))},
    foils=[Foil("R is not column-proper", given=pairs())],
)
def second_step(pair: Pair) -> Check:
    """If R is column-proper, some order of its columns meets (2.3.1a)."""
    columns = columns_of(pair)
    with suppress(NoResult):
        step_2(columns)
    return holds(meets_a(columns), "an order of the columns meets (a)")


def _keeps_the_determinant(pair: Pair, exchange: Callable[[Columns, int, int], None]) -> Check:
    columns = columns_of(pair)
    with suppress(NoResult):  # the operations made until then still count
        step_3(columns, exchange)
    R = pair_of(columns).R
    return equal(
        R.det().degree(), pair.R.det().degree(), names=("deg det after", "deg det before"), reached=R
    )


def _needs_an_exchange(pair: Pair) -> bool:
    R, r = pair.R, pair.R.ncols
    return R[r - 2, r - 2].degree() == R[r - 1, r - 2].degree() < R[r - 1, r - 1].degree()


note(
    "guidorzi1989.alg-2.1-step-3-unimodular",
    "The second case of Step 3 exchanges column j with column i − α zᵈ column j. It does not say where the "
    "old column j goes.",
    where="Algorithm 2.1, Step 3",
    reading="The old column j moves to place i, as the word 'exchange' suggests. To discard it would "
    "multiply det R by −αzᵈ, and the paper says that every step is unimodular.",
)


@claim(
    "guidorzi1989.alg-2.1-step-3-unimodular.corrected",
    where="Algorithm 2.1, Step 3",
    given=arranged_pairs(SEVERAL),
    prove=(None, 2),
    covers=WIDE | {"the second case occurs": _needs_an_exchange},
    foils=[
        Foil(
            "the old column j is discarded",
            check=partial(_keeps_the_determinant, exchange=exchange_literally),
        )
    ],
)
def third_step_is_unimodular_corrected(pair: Pair) -> Check:
    """Step 3 is unimodular if its second case takes α zᵈ column j from column i, then swaps the two."""
    return _keeps_the_determinant(pair, exchange_with_swap)


@claim(
    "guidorzi1989.alg-2.1-step-3",
    where="Algorithm 2.1, Step 3",
    given=ternary_pairs(THREE),
    reading="The second case swaps the two columns. That the step 'does not change all conditions' means "
    "that it changes none, as the sentence after Step 6 needs.",
    cases=1000,
    uses=["guidorzi1989.alg-2.1-step-2", "guidorzi1989.alg-2.1-step-3-unimodular"],
    finding=Finding(
        "substantive",
        "With three or more columns, an elimination can cancel the leading term of a diagonal entry, "
        "so (2.3.1a) is lost and the next operation may be undefined.",
        cause=STEP_3,
    ),
)
def third_step(pair: Pair) -> Check:
    """From a column-proper R that meets (2.3.1a), Step 3 reaches (b) and keeps (a)."""
    return _after(pair, step_3, _nowhere)


@claim(
    "guidorzi1989.alg-2.1-step-3.corrected",
    where="Algorithm 2.1, Steps 1 to 3",
    given=pairs(),
    covers=SCRAMBLED,
    foils=[Foil("Step 3 as printed", given=ternary_pairs(THREE), check=third_step)],
)
def third_step_corrected(pair: Pair) -> Check:
    """Call the last row that attains a column's degree its pivot. Cancelling a pivot that two columns
    share until none is shared, then moving the pivots to the diagonal, reaches (2.3.1a) and (b) from
    any nonsingular R."""
    return _after(pair, separate_pivots, _nowhere)


def _one_sweep(columns: Columns, places: Callable[[int], list[Place]]) -> None:
    for i, j in places(len(columns)):
        lower(columns, i, j)


for _number, _step, _places, _side in [(4, step_4, below, "below"), (5, step_5, above, "above")]:
    claim(
        f"guidorzi1989.alg-2.1-step-{_number}",
        statement=f"From (2.3.1a) and (b), Step {_number} ends, reaches (c) {_side} the diagonal, "
        "and keeps (a) and (b).",
        where=f"Algorithm 2.1, Step {_number}",
        given=shaped_pairs("ab", SEVERAL),
        prove=(None, 4 if _number == 4 else 3),
        covers=PAIR_CLASSES
        | WIDE
        | {"(c) fails at first": lambda pair, at=_places: not meets_c(columns_of(pair), at(pair.R.ncols))},
        foils=[
            Foil("(b) need not hold at first", given=shaped_pairs("a", SEVERAL)),
            Foil("(a) need not hold at first", given=shaped_pairs("bu", SEVERAL)),
            Foil(
                "one sweep is enough",
                check=partial(_after, step=partial(_one_sweep, places=_places), places=_places),
            ),
        ],
    )(partial(_after, step=_step, places=_places))


def _first_sweep(pair: Pair) -> Iterator[tuple[Place, list[Place], Columns]]:
    """For each operation of Step 4's first sweep: its place, the earlier places it spoils, its result."""
    columns, places = columns_of(pair), below(pair.R.ncols)
    for count, place in enumerate(places):
        good = [earlier for earlier in places[:count] if meets_c(columns, [earlier])]
        lower(columns, *place)
        yield place, [earlier for earlier in good if not meets_c(columns, [earlier])], columns


def _spoils_nothing(pair: Pair, own_column: bool) -> Check:
    for (i, j), spoilt, columns in _first_sweep(pair):
        counted = [f"r{k + 1}{l + 1}" for k, l in spoilt if own_column or l != j]
        if counted or not (meets_a(columns) and meets_b(columns)):
            kept = f"(c) at {', '.join(counted)}" if counted else "(a) and (b)"
            message = f"lowering r{i + 1}{j + 1} keeps {kept}"
            return holds(False, message, reached=pair_of(columns).R)
    return holds(True)


@claim(
    "guidorzi1989.alg-2.1-step-4-order",
    where="Algorithm 2.1, Step 4",
    given=shaped_pairs("ab", FALLING),
    cases=1000,
    finding=Finding(
        "slip",
        "Lowering r_ij also changes the entries below it, which were tested earlier; "
        "no harm results, as the step is repeated.",
        cause=SWEEPS,
    ),
)
def fourth_step_keeps_earlier_entries(pair: Pair) -> Check:
    """An operation of Step 4 keeps (2.3.1a), (b), and (c) at the entries tested before it."""
    return _spoils_nothing(pair, own_column=True)


@claim(
    "guidorzi1989.alg-2.1-step-4-order.corrected",
    where="Algorithm 2.1, Step 4",
    given=shaped_pairs("ab", SEVERAL),
    prove=(None, 4),
    covers=PAIR_CLASSES | WIDE,
    foils=[
        Foil(
            "in its own column too",
            given=shaped_pairs("ab", FALLING),
            check=fourth_step_keeps_earlier_entries,
        )
    ],
)
def fourth_step_keeps_other_columns(pair: Pair) -> Check:
    """An operation of Step 4 keeps (2.3.1a), (b), and (c) at the entries tested before it in the other
    columns."""
    return _spoils_nothing(pair, own_column=False)


@claim(
    "guidorzi1989.alg-2.1-step-5-preserves",
    where="Algorithm 2.1, Step 5",
    given=shaped_pairs("abl", THREE),
    reading="That the step 'does not change all conditions' means that it changes none, as the sentence "
    "after Step 6 needs.",
    cases=1000,
    uses=["guidorzi1989.alg-2.1-step-4"],
    finding=Finding(
        "substantive",
        "With three or more columns, lowering an entry above the diagonal can raise one below it, "
        "and the algorithm never returns to Step 4.",
        cause=SWEEPS,
    ),
)
def fifth_step_keeps_the_fourth(pair: Pair) -> Check:
    """Step 5 keeps (2.3.1a), (b), and (c) below the diagonal."""
    return _after(pair, step_5, below)


def _one_round(pair: Pair) -> Check:
    def both(columns: Columns) -> None:
        step_4(columns)
        step_5(columns)

    return _after(pair, both, off_diagonal)


@claim(
    "guidorzi1989.alg-2.1-step-5-preserves.corrected",
    where="Algorithm 2.1, Steps 4 and 5",
    given=shaped_pairs("ab", up_to_five()),
    prove=(None, 3),
    uses=["guidorzi1989.alg-2.1-step-4", "guidorzi1989.alg-2.1-step-5"],
    covers=PAIR_CLASSES
    | {
        "four or more columns, and one round is too few": lambda pair: (
            pair.R.ncols > 3 and not _one_round(pair)
        )
    },
    foils=[Foil("one round is enough", check=_one_round)],
)
def fourth_and_fifth_steps_in_turn(pair: Pair) -> Check:
    """Steps 4 and 5, taken in turn for as long as is needed, reach (2.3.1c) everywhere and keep (a) and
    (b)."""
    return _after(pair, alternate_steps_4_and_5, off_diagonal)
