"""The strategies that all others are built from: structures, choices and entries."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import combinations, islice
from typing import Any, TypeVar

from flint import fmpq, fmpq_poly
from hypothesis.strategies import SearchStrategy

from ..algebra import Matrix, PolyMatrix, eye, polynomial
from ..errors import EquivcheckError
from .drawing import Draw, Family, checked, from_recipe, size

T = TypeVar("T")


def structures(
    family: Callable[[int], Sequence[T]], *, name: str = "structures", order: Callable[..., int] | None = None
) -> SearchStrategy[T]:
    """A member of ``family(max_order)``, a list that starts with the smallest. Shrinks towards those.

    The profile sets ``max_order``. A search visits the small members of the first family that a case draws
    from in turn, and a proof visits all. Its summary calls them by the plural ``name``, which should mention
    any restriction, and gives the largest ``order`` among them.
    """
    if not callable(family):
        raise EquivcheckError("structures() needs a function from the largest order to a list")
    described = Family(cache(family), name, order)
    return from_recipe(lambda draw: draw._structure(described))


def orders(*, min_order: int = 1, max_order: int | None = None) -> SearchStrategy[int]:
    """An order n, up to the profile's bound and ``max_order``. Shrinks towards ``min_order``."""
    _check_bounds("order", min_order, max_order)
    return structures(
        lambda bound: range(min_order, max(min_order, _capped(bound, max_order)) + 1),
        name="orders",
        order=int,
    )


def index_lists(
    *,
    min_order: int = 1,
    max_order: int | None = None,
    min_length: int = 1,
    max_length: int | None = None,
    min_index: int = 1,
    ascending: bool = True,
) -> SearchStrategy[tuple[int, ...]]:
    """Lists of indices, whose sum is the order. Shrinks towards a small order, then a short list.

    With ``min_index=0`` a list has at most two zeros, unless ``min_length`` needs more.
    """
    _check_bounds("order", min_order, max_order)
    _check_bounds("length", min_length, max_length)
    least = max(min_order, size(min_index, "min_index") * min_length)
    if max_order is not None and least > max_order:
        raise EquivcheckError(f"{min_length} indices of at least {min_index} exceed max_order={max_order}")
    shape = (least, min_length, max_length, min_index, ascending)
    limits = {
        f"at least {min_length} indices": min_length > 1,
        f"at most {max_length} indices" if max_length != 1 else "one index": max_length is not None,
        f"each index at least {min_index}" if min_index else "up to two zeros": min_index != 1,
        f"n ≥ {min_order}": min_order > 1,
        "in any order": not ascending,
    }
    stated = ", ".join(limit for limit, applies in limits.items() if applies)
    return structures(
        lambda bound: _index_lists(max(least, _capped(bound, max_order)), *shape),
        name=f"index lists ({stated})" if stated else "index lists",
        order=sum,
    )


@cache
def _index_lists(
    most: int, least: int, min_length: int, max_length: int | None, min_index: int, ascending: bool
) -> list[tuple[int, ...]]:
    return [
        indices
        for n in range(least, most + 1)
        for length in range(min_length, _capped(max(n + 2, min_length), max_length) + 1)
        for indices in _sums(n, length, min_index, ascending, max(2, min_length - n))
    ]


def partitions(most: int) -> list[tuple[int, ...]]:
    """The ascending lists of positive indices whose sum is 1 to ``most``, as ``index_lists`` orders them."""
    return _index_lists(most, 1, 1, None, 1, True)


def _sums(total: int, length: int, least: int, ascending: bool, zeros: int) -> Iterator[tuple[int, ...]]:
    if not length:
        if not total:
            yield ()
        return
    for first in range(least if zeros else max(least, 1), total // (length if ascending else 1) + 1):
        for rest in _sums(
            total - first, length - 1, first if ascending else least, ascending, zeros - (not first)
        ):
            yield (first, *rest)


def _capped(bound: int, cap: int | None) -> int:
    return bound if cap is None else min(bound, cap)


def _check_bounds(what: str, least: int, most: int | None) -> None:
    size(least, f"min_{what}")
    if most is not None:
        size(most, f"max_{what}", least)


def _index_list(indices: Any, name: str) -> tuple[int, ...]:
    if not isinstance(indices, Iterable) or isinstance(indices, str):
        raise EquivcheckError(f"{name} must be a list of whole numbers, such as (2, 3, 3), not {indices!r}")
    return tuple(size(index, f"each of {name}") for index in indices)


def index_argument(indices: Any, name: str = "indices", *, ascending: bool = True) -> Any:
    """Validate an argument that is an index list, a strategy for one, or None for any."""
    return index_lists(ascending=ascending) if indices is None else checked(indices, _index_list, name)


def choices(values: Iterable[T]) -> SearchStrategy[T]:
    """One of ``values``; a proof takes each in turn. Shrinks towards the first."""
    options = list(values)
    if not options:
        raise EquivcheckError("choices() needs at least one value")
    return from_recipe(lambda draw: options[draw._choice(len(options))])


def count_argument(value: Any, name: str, least: int, usual: list[int]) -> Any:
    """Validate an argument that is a size, a strategy for one, or None: mostly one of the ``usual``."""
    return from_recipe(lambda draw: draw._size(usual)) if value is None else size(value, name, least)


def such_that(strategy: SearchStrategy[T], condition: Callable[[T], object]) -> SearchStrategy[T]:
    """Values that meet a condition which most do. A proof takes the condition as a hypothesis."""
    return from_recipe(lambda draw: draw._such_that(strategy, condition))


def two_routes(proved: SearchStrategy[T], sampled: SearchStrategy[T]) -> SearchStrategy[T]:
    """One set of cases, drawn from ``proved`` in a proof and from ``sampled`` in a search.

    A proof is cheap with few indeterminates, while a search needs rare structure made common. Nothing checks
    that ``proved`` reaches all that ``sampled`` does: the proof covers the cases of ``proved`` alone.
    """
    if not (isinstance(proved, SearchStrategy) and isinstance(sampled, SearchStrategy)):
        raise EquivcheckError("two_routes() needs two strategies")
    return from_recipe(lambda draw: draw._either(lambda: draw(proved), lambda: draw(sampled)))


def scalars(count: Any, *, sparse: bool = False) -> SearchStrategy[list[Any]]:
    """``count`` integers. Shrinks towards zeros.

    A proof covers all real numbers, so a counterexample that it finds may hold fractions.
    Most lie between −5 and 5, and none is much above two million. Some lists are dense and some mostly
    0 and ±1; with ``sparse`` all are of the second kind. For fractions, take a row of ``matrices``.
    """
    count = size(count, "count")
    return from_recipe(lambda draw: draw._numbers(draw(count), "sparse integers" if sparse else "integers"))


def matrices(nrows: Any, ncols: Any = None, *, sparse: bool = False) -> SearchStrategy[Matrix]:
    """Rational matrices, square unless ``ncols`` is given. Shrinks towards zero.

    Entries are those of ``scalars`` and their quotients. Some matrices are triangular, diagonal, symmetric,
    skew, positive or of rank one. A thin set, such as det A = 1009, is reached only by a proof.
    """
    nrows, ncols = size(nrows, "nrows"), ncols if ncols is None else size(ncols, "ncols")

    def recipe(draw: Draw) -> Matrix:
        height = draw(nrows)
        width = height if ncols is None else draw(ncols)
        entries = draw._numbers(height * width, "sparse" if sparse else "entries", width)
        return Matrix([entries[i * width : (i + 1) * width] for i in range(height)], width)

    return from_recipe(recipe)


def invertible_matrices(order: Any) -> SearchStrategy[Matrix]:
    """Invertible rational matrices, most of them with small integer entries. Shrinks towards the identity."""
    order = size(order, "order")
    return from_recipe(lambda draw: draw._invertible(draw(order)))


def group_elements(order: Any) -> SearchStrategy[Matrix]:
    """``invertible_matrices``, for a claim that something is invariant under them.

    A proof takes one elementary matrix at a time, and says so. That settles an invariance only if the
    claim's other inputs range over a set that the group maps to itself.
    """
    order = size(order, "order")
    return from_recipe(lambda draw: draw._group_element(draw(order)))


def chart(draw: Draw, n: int, k: int) -> Matrix:
    """A matrix of determinant ±1 whose first k columns span any subspace, with k(n − k) free entries."""
    rows = draw(choices(combinations(range(n), k)))
    X = draw(matrices(n - k, k))
    sheared = Matrix.from_function(n, n, lambda i, j: X[i - k, j] if j < k <= i else int(i == j))
    return eye(n)[:, [*rows, *(i for i in range(n) if i not in rows)]] @ sheared


def _degree_table(degrees: Any) -> list[list[int]]:
    try:
        table = [[max(-1, degree.__index__()) for degree in row] for row in degrees]
    except (TypeError, AttributeError):
        raise EquivcheckError("degrees must be a table of whole numbers, such as [[1, 2], [-1, 0]]") from None
    if len(set(map(len, table))) > 1:
        raise EquivcheckError("the rows of degrees must have one length")
    return table


def _polynomial(coefficients: list[Any]) -> Any:
    """FLINT's bare polynomial where it takes the coefficients, which spares a matrix the unwrapping."""
    return (
        fmpq_poly(coefficients)
        if {int, fmpq}.issuperset(map(type, coefficients))
        else polynomial(coefficients)
    )


def polynomial_matrices(degrees: Any, *, sparse: bool = False) -> SearchStrategy[PolyMatrix]:
    """Polynomial matrices with deg pᵢⱼ ≤ ``degrees[i][j]``, so zero where negative. Shrinks towards zero."""
    degrees = checked(degrees, _degree_table)

    def recipe(draw: Draw) -> PolyMatrix:
        table = draw(degrees)
        lengths = [sum(row) + len(row) for row in table]
        width = lengths[0] if len(set(lengths)) == 1 else 0  # rows of one length may follow a pattern
        stream = iter(draw._numbers(sum(lengths), "sparse" if sparse else "entries", width))
        return PolyMatrix([[_polynomial(list(islice(stream, d + 1))) for d in row] for row in table])

    return from_recipe(recipe)
