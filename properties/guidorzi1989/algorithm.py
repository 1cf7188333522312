"""Algorithm 2.1 as printed, and its repair. Indices start at 0, and the zero polynomial has degree −1.

The steps act in place on the columns of the stack [R; S]: ``columns[j][i]`` is r_ij for i < r.
"""

from collections.abc import Callable, Iterable, Sequence
from itertools import combinations, permutations
from typing import Any

from equivcheck.algebra import PolyMatrix, s

from .definitions import Pair

Columns = list[list[Any]]
Place = tuple[int, int]

MAX_SWEEPS = 40


class NoResult(Exception):
    """A step has no operation prescribed, divides by zero, or has not stopped within ``MAX_SWEEPS``."""


class Loop(NoResult):
    """A step is certain to repeat for ever."""


def columns_of(pair: Pair) -> Columns:
    return [list(column) for column in zip(*pair.R, *pair.S)]


def pair_of(columns: Columns) -> Pair:
    stack, r = PolyMatrix(columns).T, len(columns)
    return Pair(stack[:r, :], stack[r:, :])


def below(r: int) -> list[Place]:
    """The order of Steps 3 and 4: from the last row up, and in each row from the diagonal leftwards."""
    return [(i, j) for i in reversed(range(r)) for j in reversed(range(i))]


def above(r: int) -> list[Place]:
    """The order of Step 5: from the first row down, and in each row from the diagonal rightwards."""
    return list(combinations(range(r), 2))


def off_diagonal(r: int) -> list[Place]:
    return below(r) + above(r)


def is_below(entry: Any, degree: int) -> bool:
    """deg ``entry`` < ``degree``. This looks at no lower coefficient, which spares a proof many cases."""
    return degree >= 0 and not entry.right_shift(degree)


def meets_a(columns: Columns) -> bool:
    """(2.3.1a), as Step 2 uses it: each diagonal entry attains the degree of its column of R."""
    r = len(columns)
    return all(is_below(columns[j][i], columns[j][j].degree() + 1) for i, j in off_diagonal(r))


def meets_b(columns: Columns) -> bool:
    """(2.3.1b): deg r_jj > deg r_ij below the diagonal."""
    return all(is_below(columns[j][i], columns[j][j].degree()) for i, j in below(len(columns)))


def meets_c(columns: Columns, places: Iterable[Place]) -> bool:
    """(2.3.1c) at these places: deg r_ii > deg r_ij."""
    return all(is_below(columns[j][i], columns[i][i].degree()) for i, j in places)


def is_monic(columns: Columns) -> bool:
    return all(column[j].leading_coefficient() == 1 for j, column in enumerate(columns))


def bounds_S(columns: Columns) -> bool:
    """(2.3.2): deg r_jj > deg s_ij."""
    r = len(columns)
    return all(
        is_below(entry, column[j].degree()) for j, column in enumerate(columns) for entry in column[r:]
    )


CONDITIONS: dict[str, Callable[[Columns], bool]] = {
    "a monic diagonal": is_monic,
    "(a)": meets_a,
    "(b)": meets_b,
    "(c)": lambda columns: meets_c(columns, off_diagonal(len(columns))),
    "(2.3.2)": bounds_S,
}


def meets_conditions(columns: Columns, without: str = "") -> bool:
    """Whether the ``CONDITIONS`` of K_c hold. A foil goes ``without`` one of them."""
    return all(test(columns) for name, test in CONDITIONS.items() if name != without)


def is_canonical(pair: Pair, without: str = "") -> bool:
    return meets_conditions(columns_of(pair), without)


def cancelled(target: Sequence[Any], tool: Sequence[Any], row: int) -> list[Any]:
    """``target`` − α zᵈ ``tool``, with the α and d that cancel the leading term of ``target`` in ``row``."""
    if not tool[row]:
        raise NoResult("α is a ratio to the leading coefficient of a zero entry")
    alpha = target[row].leading_coefficient() / tool[row].leading_coefficient()
    factor = alpha * s ** (target[row].degree() - tool[row].degree())
    return [x - factor * y for x, y in zip(target, tool)]


def step_1(pair: Pair) -> Columns:
    """Make R column-proper. The paper leaves the method to a textbook; a column-proper R is left alone."""
    return columns_of(pair if pair.R.is_column_reduced() else pair.times(pair.R.column_reduction()[1]))


def step_2(columns: Columns) -> None:
    """Exchange columns to reach (2.3.1a), by the first permutation that does so."""
    for order in permutations(columns):
        if meets_a(list(order)):
            columns[:] = order
            return
    raise NoResult("no exchange of columns gives (2.3.1a)")


def exchange_literally(columns: Columns, i: int, j: int) -> None:
    """The second case of Step 3, word for word: column i − α zᵈ column j takes the place of column j."""
    columns[j] = cancelled(columns[i], columns[j], i)


def exchange_with_swap(columns: Columns, i: int, j: int) -> None:
    """The second case as it was probably meant: the old column j also moves, to place i."""
    columns[i], columns[j] = columns[j], cancelled(columns[i], columns[j], i)


def step_3(columns: Columns, exchange: Callable[[Columns, int, int], None] = exchange_with_swap) -> None:
    """One pass below the diagonal, towards (2.3.1b)."""
    for i, j in below(len(columns)):
        entry, column_pivot, row_pivot = columns[j][i], columns[j][j], columns[i][i]
        if is_below(entry, column_pivot.degree()):
            continue
        if entry.degree() > column_pivot.degree() or not entry:
            raise NoResult("Step 3 meets a column that has lost (2.3.1a)")
        if is_below(row_pivot, entry.degree() + 1):
            columns[j] = cancelled(columns[j], columns[i], i)
        else:
            exchange(columns, i, j)


def lower(columns: Columns, i: int, j: int) -> None:
    """The operation of Steps 4 and 5 on r_ij: none if (2.3.1c) holds there."""
    if not meets_c(columns, [(i, j)]):
        columns[j] = cancelled(columns[j], columns[i], i)


def _endless(history: list[Columns], tested: list[int], step: int) -> NoResult:
    """What a sweep does depends only on the rows that it tests, so if those recur it repeats for ever."""
    for later, state in enumerate(history):
        if (first := history.index(state)) < later:
            return Loop(
                f"Step {step} repeats for ever: it tests only rows {tested[0] + 1} to {tested[-1] + 1}, and "
                f"they are the same before sweeps {first + 1} and {later + 1}"
            )
    return NoResult(f"no stop within {MAX_SWEEPS} sweeps of Step {step}")


def sweep_until_c(columns: Columns, places: list[Place], step: int) -> None:
    """Sweep over ``places`` until (2.3.1c) holds at all of them."""
    tested = sorted({i for i, _ in places})
    history: list[Columns] = []
    while not meets_c(columns, places):
        history.append([[column[i] for i in tested] for column in columns])
        if len(history) > MAX_SWEEPS:
            raise _endless(history, tested, step)
        for i, j in places:
            lower(columns, i, j)


def step_4(columns: Columns) -> None:
    sweep_until_c(columns, below(len(columns)), step=4)


def step_5(columns: Columns) -> None:
    sweep_until_c(columns, above(len(columns)), step=5)


def step_6(columns: Columns) -> Pair:
    """Divide each column by the leading coefficient of its diagonal entry."""
    if not all(column[j] for j, column in enumerate(columns)):
        raise NoResult("Step 6 divides by the leading coefficient of a zero entry")
    scaled = [[x / column[j].leading_coefficient() for x in column] for j, column in enumerate(columns)]
    return pair_of(scaled)


def as_printed(pair: Pair) -> Pair:
    columns = step_1(pair)
    for step in (step_2, step_3, step_4, step_5):
        step(columns)
    return step_6(columns)


def separate_pivots(columns: Columns) -> None:
    """The repair of Steps 1 to 3. A column's pivot is the last row of R that attains its degree.

    While two columns share a pivot, cancel it in the one of no lower degree. Then move the pivots to the
    diagonal.
    """
    r = len(columns)

    def degree_and_pivot(column: Sequence[Any]) -> tuple[int, int]:
        degree, pivot = -1, r - 1
        for i in reversed(range(r)):
            if not is_below(column[i], degree + 1):
                degree, pivot = column[i].degree(), i
        return degree, pivot

    owners: dict[int, list[Any]] = {}
    for column in columns:
        while (pivot := degree_and_pivot(column)[1]) in owners:
            owners[pivot], column = sorted((owners[pivot], column), key=degree_and_pivot)
            column = cancelled(column, owners[pivot], pivot)
        owners[pivot] = column
    columns[:] = [owners[i] for i in range(r)]


def alternate_steps_4_and_5(columns: Columns) -> None:
    """The repair of Steps 4 and 5: take them in turn until (2.3.1c) holds on both sides of the diagonal."""
    for _ in range(MAX_SWEEPS):
        step_4(columns)
        step_5(columns)
        if meets_c(columns, below(len(columns))):
            return
    raise NoResult(f"no stop within {MAX_SWEEPS} rounds of Steps 4 and 5")


def repaired(pair: Pair) -> Pair:
    columns = columns_of(pair)
    separate_pivots(columns)
    alternate_steps_4_and_5(columns)
    return step_6(columns)
