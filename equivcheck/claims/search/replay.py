"""The draws of a counterexample as plain data, in each format that has been released."""

import io
from collections.abc import Mapping
from typing import Any

from ...algebra import rational
from ...strategies.dice import BEYOND, Dice, Kind, Pick, by_byte
from .tape import Player, Recorder, Tape

# Format 1 holds random bytes. These tables are part of it, and never change.
_SPARSE = by_byte({0: 10, 1: 4, -1: 3, 2: 1})
_MIXED = by_byte({0: 5, 1: 4, -1: 3, 2: 2, -2: 1, 3: 1})
_DENSE = by_byte({0: 2, 1: 3, -1: 3, 2: 3, -2: 3, 3: 2, -3: 2, 4: 1, -4: 1, 5: 1, -5: 1})
_NONZERO = by_byte({1: 8, -1: 3, 2: 3, -2: 1, 3: 1})


class _Format1(Dice):
    """Reads the bytes of format 1, whose recipes had no variants."""

    def __init__(self, data: bytes) -> None:
        stream = io.BytesIO(data)
        super().__init__(lambda count: stream.read(count).ljust(count, b"\0"))

    def pick(self, count: int, what: Pick) -> int:
        if what == "structure":
            return count * int.from_bytes(self._read(3)) ** 2 >> 48
        count -= BEYOND * (what == "size")
        width = 0 if what in ("variant", "featured") else (count.bit_length() + 11) // 8
        return count * int.from_bytes(self._read(width)) >> 8 * width

    def numbers(self, count: int, kind: Kind, width: int = 0) -> list[Any]:
        if kind == "factors":
            table = _SPARSE if width > 3 else _MIXED
            return [
                (table if k % (width + 1) else _NONZERO)[byte] for k, byte in enumerate(self._read(count))
            ]
        density, *data = self._read(count + 1)
        table = _SPARSE if kind.startswith("sparse") or density < 64 else _MIXED if density < 160 else _DENSE
        return [table[byte] for byte in data]


def tape_as_data(tape: Tape) -> dict[str, Any]:
    return {"choices": tape.choices, "entries": [" ".join(map(str, block)) for block in tape.entries]}


def stored_dice(entry: Mapping[str, Any]) -> Recorder:
    """Dice that give what a stored counterexample drew. A damaged entry raises a built-in error."""
    if "bytes" in entry:
        data, choices = bytes.fromhex(entry["bytes"]), [entry["structure"] or 0]
        dice = Recorder(_Format1(data), entry["structure"])
    else:
        choices = list(entry["choices"])
        entries = [[_number(*map(int, x.split("/"))) for x in block.split()] for block in entry["entries"]]
        dice = Recorder(Player(Tape(choices, entries)))
    if not all(type(n) is int and n >= 0 for n in [entry["max_order"], *choices]):
        raise ValueError("an order or a choice is not a whole number")
    return dice


def _number(p: int, q: int = 1) -> Any:
    if q < 1:
        raise ValueError("a denominator is not positive")
    return p if q == 1 else rational(p) / q
