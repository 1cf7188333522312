"""How a sampled case is distributed: random bytes, turned into choices and entries.

A smaller byte always gives a simpler value, and zeros give the simplest. Nothing here is seen by a proof.
"""

import random
from collections.abc import Callable, Iterator
from itertools import count as counting
from itertools import islice
from math import gcd
from typing import Any, Literal

from hypothesis import strategies as hs
from hypothesis.strategies import SearchStrategy

from ..algebra import rational

Source = Callable[[SearchStrategy[Any]], Any]
Pick = Literal["choice", "size", "structure", "variant", "featured"]
BEYOND = 3  # of the numbers that a "size" is picked from, the last so many are rare
# "roots" are seldom zero; "factors" are the L and U of a square matrix, laid over each other.
Kind = Literal["entries", "sparse", "integers", "sparse integers", "roots", "factors"]


def by_byte(weights: dict[Any, int]) -> list[Any]:
    """A value for each byte, in the order given."""
    values = [value for value, weight in weights.items() for _ in range(weight)]
    return [values[byte * len(values) // 256] for byte in range(256)]


_SPARSE = by_byte({0: 10, 1: 4, -1: 3, 2: 1})
_BARE = by_byte({0: 14, 1: 1, -1: 1})
_MIXED = by_byte({0: 5, 1: 4, -1: 3, 2: 2, -2: 1, 3: 1})
_DENSE = by_byte({0: 2, 1: 3, -1: 3, 2: 3, -2: 3, 3: 2, -3: 2, 4: 1, -4: 1, 5: 1, -5: 1})
_DENSITIES = [_SPARSE] * 56 + [_BARE] * 24 + [_MIXED] * 88 + [_DENSE] * 88
_HALF = rational(1) / 2
_PIVOTS = by_byte({1: 32, -1: 12, 2: 11, -2: 4, 3: 3, -3: 1, 4: 1, -4: 1, 5: 1, -5: 1})
_FEW_PIVOTS = by_byte({1: 12, -1: 5, 2: 4, -2: 2, 3: 2, -3: 1, 4: 1, -4: 1, 5: 1, -5: 1, _HALF: 2, -_HALF: 1})
_SCALES = by_byte({_HALF: 3, rational(1) / 3: 1, rational(1) / 10: 3, 10: 2, 100: 1})
_ROOTS = by_byte({0: 1, 1: 1, -1: 1, 2: 1, -2: 5, 3: 3, -3: 3, 4: 2, -4: 2, 5: 1, -5: 1, _HALF: 2, -_HALF: 2})
_DENOMINATORS = by_byte({2: 8, 3: 4, 4: 2, 5: 2, 6: 1, 7: 1, 10: 2, 0: 3})  # 0 stands for a larger one
_NUMERATORS = by_byte({1: 8, 2: 2, 3: 4, 4: 1, 5: 2, 7: 1, 0: 2})
_STYLES = by_byte({"small": 13, "patterned": 5, "large": 3, "scaled": 3, "fractional": 4})
_FEW = 80  # bytes, enough for a matrix of the default profile
_MANY = 1024  # more bytes than this would soon exhaust what Hypothesis allows a case
_GATES = 24
_REACHES = [2, 3, 5, 8, 16, 32, 0, 0, 0, 0, 0]  # how many structures are in reach; 0 stands for all


def _by_height() -> Iterator[Any]:
    """The rationals that are no small integers, simplest first, but with two extreme ones early on."""
    for height in counting(2):
        pairs = [pair for k in range(1, height) for pair in ((k, height), (height, k))]
        fractions = [rational(p) / q for p, q in pairs if q > 1 and gcd(p, q) == 1]
        extremes = [2**21, rational(1) / 2**12] * (height == 2)
        for value in (*fractions, 2 * height + 2, 2 * height + 3, *extremes):
            yield from (value, -value)


_FEATURED = list(islice(_by_height(), 500))
_FEATURED_INTEGERS = [value for value in _FEATURED if isinstance(value, int)]

# Each gives entry (i, j) of a matrix with a structure that free entries seldom have.
_PATTERNS: list[Callable[[Callable[[int, int], Any], int, int], Any]] = [
    lambda at, i, j: at(i, j),
    lambda at, i, j: at(i, j) * (i <= j),
    lambda at, i, j: at(i, j) * (i == j),
    lambda at, i, j: (at(0, 0) or 1) * (i == j),
    lambda at, i, j: at(i, j) * (i < j),
    lambda at, i, j: at(min(i, j), max(i, j)),
    lambda at, i, j: (at(min(i, j), max(i, j)) or 1) * ((i < j) - (j < i)),
    lambda at, i, j: at(i, 0) * at(0, j),
    lambda at, i, j: at(i, j) or 1,
    lambda at, i, j: abs(at(i, j)) or 1,
]


class Dice:
    """The chance in one case. Its style, drawn once, keeps most cases free of large entries and fractions.

    A search numbers some of its cases by ``turn``. Each of those has one value beside the small integers,
    and the values come in order of height, so that 1/2, 6 or −2/3 is not left to chance.
    """

    def __init__(self, read: Callable[[int], bytes], turn: int | None = None) -> None:
        self._read, self._turn = read, turn
        self._style = "" if turn is None else "featured"

    def pick(self, count: int, what: Pick) -> int:
        """A number below ``count``. Families of structures grow fast, so their small members are favoured."""
        if what == "structure":
            return count * int.from_bytes(self._read(3)) ** 2 >> 48
        if what == "featured":
            return int(self._turn is not None)
        if what == "size":
            rare = self._read(1)[0] >= 232
            return (
                count - BEYOND + self.pick(BEYOND, "choice") if rare else self.pick(count - BEYOND, "choice")
            )
        width = (count.bit_length() + 11) // 8
        return count * int.from_bytes(self._read(width)) >> 8 * width

    def picks(self, counts: range) -> list[int]:
        """A number below each count, as for a permutation."""
        return [self.pick(count, "choice") for count in counts]

    def _block(self, count: int) -> bytes:
        return self._read(count)

    def numbers(self, count: int, kind: Kind, width: int = 0) -> list[Any]:
        """``count`` numbers; with a ``width`` they are the rows of a matrix."""
        self._style = self._style or _STYLES[self._read(1)[0]]
        if kind == "factors":
            others = _DENSE if self._style == "patterned" else _SPARSE if width > 3 else _MIXED
            pivots = _FEW_PIVOTS if width < 3 else _PIVOTS
            values = [
                self._number(byte, others, 20) if k % (width + 1) else self._number(byte, pivots, 100)
                for k, byte in enumerate(self._block(count))
            ]
            return self._led_by_featured(values)
        if kind == "roots":
            return self._led_by_featured([self._number(byte, _ROOTS, 100) for byte in self._block(count)])
        density, *data = self._block(count + 1)
        sparse, whole = kind.startswith("sparse"), kind.endswith("integers")
        table = _SPARSE if sparse else _DENSE if self._style == "scaled" else _DENSITIES[density]
        values = [self._number(byte, table, 20 if sparse or table is _BARE else 100, whole) for byte in data]
        if self._style == "scaled" and not sparse:
            scale = _SCALES[self._read(1)[0]]
            values = [x * (10 if whole and scale < 1 else scale) for x in values]
        if self._turn is not None and not sparse:
            values[0] = self._featured(whole)
            if count == width**2:  # it is an eigenvalue too
                values[width::width] = [0] * (width - 1)
        patterned = self._style == "patterned" or (self._turn is not None and self._turn % 4 == 3)
        return self._patterned(values, width) if patterned and 1 < width < count else values

    def _featured(self, whole: bool = False) -> Any:
        values = _FEATURED_INTEGERS if whole else _FEATURED
        return values[(self._turn or 0) % len(values)]

    def _led_by_featured(self, values: list[Any]) -> list[Any]:
        return values if self._turn is None else [self._featured(), *values[1:]]

    def _number(self, byte: int, table: list[Any], share: int, whole: bool = False) -> Any:
        """A value of the table or, if the style allows, for ``share`` of the 256 bytes a wider one."""
        if self._style in ("small", "patterned", "scaled"):
            return table[byte]
        if byte < 256 - share:
            return table[byte * 256 // (256 - share)]
        if self._turn is not None:
            return self._featured(whole)
        sort, top, bottom, sign = self._read(4)
        if whole or self._style == "large" or sort >= 224:
            value = self._large()
        elif sort < 24:
            value = 1 + rational(1 if top < 96 else -1) / 10 ** (1 + bottom // 96)
        else:
            value = rational(_NUMERATORS[top] or self._large()) / (_DENOMINATORS[bottom] or self._large())
        return value if sign < 144 else -value

    def _large(self) -> int:
        """An integer from 2 to about two million, each number of digits being likely."""
        reach, *data = self._read(4)
        bits = 4 if reach < 96 else 7 if reach < 144 else 7 + (reach - 144) // 8 + (reach > 240)
        return 2 + (int.from_bytes(data) >> 24 - bits)

    def _patterned(self, values: list[Any], width: int) -> list[Any]:
        pattern = _PATTERNS[self._read(1)[0] * len(_PATTERNS) // 256]
        return [
            pattern(lambda i, j: values[(i * width + j) % len(values)], *divmod(k, width))
            for k in range(len(values))
        ]


class HypothesisDice(Dice):
    """Takes its chance from Hypothesis, in a form that Hypothesis shrinks well.

    A matrix is one value to Hypothesis, and spare bytes in it are ignored. So when shrinking tries a smaller
    structure, the entries that were drawn for the larger one fill it.
    """

    def __init__(self, source: Source) -> None:
        super().__init__(lambda count: source(hs.binary(min_size=count, max_size=count)))
        self._source = source

    def _block(self, count: int) -> bytes:
        if count <= _MANY:
            return self._source(hs.binary(min_size=count, max_size=max(count, _FEW)))[:count]
        seed, used = self._source(hs.integers(0, 2**32)), self._source(hs.integers(0, 2 * count))
        return random.Random(seed).randbytes(min(used, count)).rjust(count, b"\0")

    def picks(self, counts: range) -> list[int]:
        return [byte * count // 256 for byte, count in zip(self._block(len(counts)), counts)]

    def pick(self, count: int, what: Pick) -> int:
        """Failure is not monotone in a structure's number, so bisection would stop short of the least one.

        Two things help. Hypothesis begins by lowering any small integer, here the reach, and draws the rest
        afresh. And each small structure has a gate, which chooses it when zero, so all of them are tried.
        """
        if what != "structure":
            return self._source(hs.integers(0, count - 1))
        within = min(count, _REACHES[self._source(hs.integers(0, len(_REACHES) - 1))] or count)
        gates, place = self._read(min(within, _GATES)), int.from_bytes(self._read(3))
        return gates.index(0) if 0 in gates else within * place >> 24
