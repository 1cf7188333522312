"""The draws that a proof gives a claim's strategy: every choice in turn, and entries from a given supply."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

from hypothesis import reject
from hypothesis.strategies import SearchStrategy

from ...algebra import Matrix, Value
from ...algebra.fields.branch import Branch, Interrupted
from ...algebra.fields.rings import Variable, ring_of
from ...algebra.fields.symbolic import from_parts, parts, ring_holding
from ...algebra.fields.tower import NUMBER
from ...strategies.drawing import MAX_ORDER, Draw, Family

T = TypeVar("T")


@dataclass(frozen=True)
class Choice:
    """A number that was chosen, or a family's member. A member's place may change with the largest order."""

    label: str
    value: Any = field(compare=False)
    family: Family | None = field(default=None, compare=False)


Path = tuple[Choice, ...]


def indeterminate(number: int) -> Variable:
    return Variable(f"x{number}", (f"x{number}",), is_drawn=True)


class _PathDraw(Draw):
    """Follows a path of choices. At a choice beyond its end it notes the ``options`` and stops the run."""

    def __init__(self, path: Path) -> None:
        self._path = iter(path)
        self._drawn = 0
        self.options: Sequence[Choice] | None = None
        self.by_generators = False

    def _values(self, variables: list[Variable]) -> list[Value]:
        raise NotImplementedError

    def _assume_nonzero(self, value: Value) -> None:
        if not value:
            reject()

    def _next(self, options: Callable[[], list[Choice]]) -> Any:
        if (choice := next(self._path, None)) is None:
            self.options = options() if self.options is None else self.options
            raise Interrupted
        return choice.value

    def _choice(self, count: int) -> int:
        return self._next(lambda: [Choice(str(k), k) for k in range(count)]) if count > 1 else 0

    def _structure(self, family: Family) -> Any:
        return self._next(lambda: [Choice(repr(x), x, family) for x in family.members(MAX_ORDER.get())])

    def _scalars(self, count: int, sparse: bool) -> list[Any]:
        self._drawn += count
        return self._values([indeterminate(k + 1) for k in range(self._drawn - count, self._drawn)])

    def _invertible(self, n: int) -> Matrix:
        entries = self._scalars(n * n, False)
        M = Matrix([entries[i * n : (i + 1) * n] for i in range(n)], n)
        self._assume_nonzero(M.det())
        return M

    def _group_element(self, n: int) -> Matrix:
        """Scalings of the first coordinate and shears between neighbours generate the group."""
        self.by_generators = True
        if not n:
            return Matrix([], 0)
        places = [(0, 0), *((i, j) for i in range(n) for j in range(n) if abs(i - j) == 1)]
        place, (x,) = places[self._choice(len(places))], self._scalars(1, False)
        if place == (0, 0):
            self._assume_nonzero(x)
        return Matrix.from_function(n, n, lambda i, j: x if (i, j) == place else int(i == j))

    def _first(self, candidates: Iterable[T], condition: Callable[[T], object]) -> T:
        if not condition(candidate := next(iter(candidates))):
            reject()
        return candidate


class SymbolicDraw(_PathDraw):
    """Entries are indeterminates, or what the branch has solved them to be."""

    def __init__(self, path: Path, branch: Branch) -> None:
        super().__init__(path)
        self._branch = branch

    def _foreign(self, strategy: SearchStrategy[Any]) -> Any:
        self._branch.cannot_follow("the strategy is not built from equivcheck's alone")

    def _sampled_only(self, what: str) -> None:
        self._branch.cannot_follow(f"the strategy does not reach all {what}")

    def _values(self, variables: list[Variable]) -> list[Value]:
        self._branch.adopt(ring_of(variables))
        ring, solved = self._branch.ring, self._branch.solved
        return [from_parts(ring, *solved.get(v, (ring.generator(v), ring.one)), NUMBER) for v in variables]

    def _assume_nonzero(self, value: Value) -> None:
        ring = ring_holding([value])
        if not self._branch.assume_nonzero(ring, parts(value, ring)[0]):
            reject()


class PointDraw(_PathDraw):
    """Entries are the coordinates of a point, as the integers and fractions that a search would draw."""

    def __init__(self, path: Path, point: dict[Variable, Value]) -> None:
        super().__init__(path)
        self._point = point

    def _values(self, variables: list[Variable]) -> list[Value]:
        values = [self._point.get(variable, 0) for variable in variables]
        return [int(x) if x == int(x) else x for x in values]
