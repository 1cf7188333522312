"""What the dice gave for one case: enough to build it again, and to build simpler ones."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from ...algebra import rational
from ...strategies.dice import Dice, Kind, Pick

_SIMPLEST = [1, -1, 2, -2, 3, -3, rational("1/2"), rational("-1/2")]


class Tape(NamedTuple):
    """The choices, and the lists of entries, each in the order drawn. It holds values, not random bytes, so
    it means the same whatever their distribution. Any tape gives a case that meets a strategy's hypotheses.
    """

    choices: list[int]
    entries: list[list[Any]]

    def with_choice(self, place: int, value: int) -> "Tape":
        return Tape([*self.choices[:place], value, *self.choices[place + 1 :]], self.entries)

    def with_entries(self, values: dict[tuple[int, int], Any]) -> "Tape":
        entries = list(map(list, self.entries))
        for (i, j), value in values.items():
            entries[i][j] = value
        return Tape(self.choices, entries)

    def nonzero(self) -> dict[tuple[int, int], Any]:
        return {(i, j): x for i, block in enumerate(self.entries) for j, x in enumerate(block) if x}


class Player(Dice):
    """Gives what is on a tape, cut or filled with zeros where it does not fit."""

    def __init__(self, tape: Tape) -> None:
        self._choices, self._entries = iter(tape.choices), iter(tape.entries)

    def pick(self, count: int, what: Pick) -> int:
        return min(next(self._choices, 0), count - 1)

    def numbers(self, count: int, kind: Kind, width: int = 0) -> list[Any]:
        values = next(self._entries, [])[:count]
        values += [0] * (count - len(values))
        return list(map(int, values)) if kind.endswith("integers") else values


class Recorder(Dice):
    """Keeps what other dice give. The first structure is number ``visit``, if the family has so many."""

    def __init__(self, dice: Dice, visit: int | None = None) -> None:
        self._dice, self._visit = dice, visit
        self.tape = Tape([], [])
        self.position: int | None = None

    def pick(self, count: int, what: Pick) -> int:
        value = self._dice.pick(count, what)
        if what == "structure" and self.position is None:
            value = self.position = self._visit if self._visit is not None and self._visit < count else value
        self.tape.choices.append(value)
        return value

    def numbers(self, count: int, kind: Kind, width: int = 0) -> list[Any]:
        self.tape.entries.append(self._dice.numbers(count, kind, width))
        return list(self.tape.entries[-1])


def _simpler(x: Any) -> Iterator[Any]:
    """Nonzero values that are simpler than x, the simplest first."""
    yield from _SIMPLEST[: _SIMPLEST.index(x)] if x in _SIMPLEST else _SIMPLEST
    if x not in _SIMPLEST:
        p, q = (int(part) for part in (rational(x).numerator, rational(x).denominator))
        yield from [-x] if p < 0 else []
        if q > 1:
            yield from filter(None, [int(x), p])
        for k in range(1, abs(p).bit_length()):
            yield _quotient(p - int(p / 2**k), q)
        for k in range(1, (q - 1).bit_length()):
            yield _quotient(p, q - (q >> k))


def _quotient(p: int, q: int) -> Any:
    return p if q == 1 else rational(p) / q


class Shrinker:
    """Simplifies a tape for as long as it fails. ``attempt`` gives the tape as played, if its case fails."""

    def __init__(self, tape: Tape, attempt: Callable[[Tape], Tape | None], calls: int) -> None:
        self._tape, self._attempt, self._calls = tape, attempt, calls

    def run(self) -> None:
        before = None
        while self._calls > 0 and before != self._tape:
            before = self._tape
            self._clear(list(self._tape.nonzero()))
            self._lower_choices()
            self._lower_entries()

    def _fails(self, tape: Tape) -> bool:
        self._calls -= 1
        played = self._attempt(tape) if self._calls >= 0 else None
        self._tape = played or self._tape
        return played is not None

    def _clear(self, places: list[tuple[int, int]]) -> None:
        """Make all of these entries zero, or else as many as possible in each half."""
        present = self._tape.nonzero() if self._calls > 0 else {}
        places = [place for place in places if place in present]
        if places and not self._fails(self._tape.with_entries(dict.fromkeys(places, 0))) and len(places) > 1:
            self._clear(places[: len(places) // 2])
            self._clear(places[len(places) // 2 :])

    def _lower_choices(self) -> None:
        place = 0
        while place < len(self._tape.choices):
            value = self._tape.choices[place]
            lower = sorted({*range(min(value, 4)), value // 2, value - 1} - {value, -1})
            any(self._fails(self._tape.with_choice(place, k)) for k in lower)
            place += 1

    def _lower_entries(self) -> None:
        """Equal entries together, since a failure may need them equal, and then each alone."""
        groups: dict[str, list[tuple[int, int]]] = {}
        for place, x in self._tape.nonzero().items():
            groups.setdefault(str(x), []).append(place)
        alone = [[place] for group in groups.values() if len(group) > 1 for place in group]
        for places in (*groups.values(), *alone):
            present = self._tape.nonzero() if self._calls > 0 else {}
            if all(place in present for place in places):
                values = _simpler(present[places[0]])
                any(self._fails(self._tape.with_entries(dict.fromkeys(places, x))) for x in values)
