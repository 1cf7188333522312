"""The models that a file's variables spell out by their names, where no call makes one.

A script also has constants, and results of its own, whose names collide with ours: c for damping, T for a
period, E for eigenvalues. What a variable was computed from tells them apart.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cache
from itertools import takewhile

from ...algebra.parsing import VARIABLES
from ..keys import KINDS, STATE_SPACE
from .values import Identity, Sort, Table, Unknown, Variable, current, ingredients, shape_of, sort_of

_CHANNELS = (("123456789", "123456789"), (("w", "u"), ("z", "y")), (("_w", "_u"), ("_z", "_y")))
_FRACTIONS = {("Nr", "Dr"): ("N", "D"), ("NR", "DR"): ("N", "D"), ("Nl", "Dl"): ("NL", "DL")}
_FRACTIONS |= {(f"{n[0]}_{n[1]}", f"{d[0]}_{d[1]}"): keys for (n, d), keys in _FRACTIONS.items()}
_QUOTIENTS = (("numerator", "denominator"), ("num", "den"), ("Num", "Den"), ("NUM", "DEN"))
_LOOP = re.compile(r"[TLSHMW]\d?|G\w+|\w*(?i:cl|closed|loop|sys)\w*")


class Rank(IntEnum):
    """How clearly the names speak for a model. Only those of the best rank compete."""

    EXACT = 0  # A, B, C
    CLEAR = 1  # A alone, G(s), num and den, Ac with Bc, a struct
    LIKELY = 2  # a, b, c; any function of s
    FAINT = 3  # a constant G, a alone
    LAST = 4  # any square matrix


@dataclass(eq=False)
class Candidate:
    """A model's matrices by key. Channels have keys such as B1 and D12, and a pencil s·B − A has sB."""

    name: str
    parts: dict[str, Variable]
    rank: Rank
    prefix: str = ""  # of its struct, with the point
    doubt: str = field(default="", repr=False)  # why it must be refused if it is the one

    @property
    def is_several(self) -> bool:
        return len(self.parts) > 1 and not self.parts.keys() & {"num", "sB"}


def is_inexact(variable: Variable) -> bool:
    value = current(variable.value)
    return isinstance(value, Unknown) and value.inexact


def from_call(
    keys: tuple[str, ...], names: list[str], given: list[Variable], found: dict[str, Candidate]
) -> None:
    """Enter in ``found`` the model that the arguments of a call spell out, if they are what it takes."""
    values = [current(x.value) for x in given]
    shapes = [x.shape if isinstance(x, Table) else () for x in values]
    parts = dict(zip(keys, given))
    if "sB" in keys and not (shapes[1:] and shapes[1] == shapes[0] != ()):
        parts.pop("sB", None)
    is_fit = len(parts) == len(keys) and all(shapes[:2]) and (min(shapes[1]) == 1 or "num" not in keys)
    if "sB" in parts:
        found["pencil"] = Candidate(names[0] or "pencil", parts, Rank.CLEAR)
    elif shapes and shapes[0] and all(names[: len(parts)]) and (is_fit or "sB" in keys):
        earlier = found.get(names[0])
        is_same = earlier and earlier.parts.get("A") is parts.get("A")
        parts = (earlier.parts if earlier and is_same else {}) | parts
        found[names[0]] = Candidate(names[0], parts, Rank.CLEAR if len(parts) > 1 else Rank.FAINT)


class Names:
    def __init__(self, variables: Mapping[str, Variable]) -> None:
        self.variables = {k: x for k, x in variables.items() if not k.startswith("transformation.")}
        self.sort = cache(self._sort)
        self.made_of = cache(lambda variable: ingredients([variable]))

    @staticmethod
    def _sort(variable: Variable) -> Sort:
        return sort_of(variable.value)

    def _shape(self, variable: Variable) -> tuple[int, ...]:
        """Empty if it cannot be told."""
        value = current(variable.value)
        known = self.sort(variable) in ("number", "matrix", "function") and not isinstance(value, Identity)
        return shape_of(value) if known else ()

    def _is_square(self, variable: Variable) -> bool:
        shape = self._shape(variable)
        return self.sort(variable) == "matrix" and len(shape) == 2 and shape[0] == shape[1]

    def _given(self, name: str) -> Variable | None:
        """The variable as it was before any analysis took its name, as in [V, D] = eig(A)."""
        variable = self.variables.get(name)
        if variable and variable.report and not name.endswith("B"):
            variable = variable.earlier
        return variable if variable and self.sort(variable) not in ("other", "system") else None

    def _counts(self, key: str, x: Variable, parts: dict[str, Variable]) -> bool:
        """Whether the variable named B, C, D or E is that matrix, given the ``parts`` so far."""
        A, has_both = parts["A"], {"B", "C"} <= parts.keys()
        if self.sort(x) == "number" and self.sort(A) != "number":
            is_inside = any(x.lineage in self.made_of(part) for part in parts.values())
            return has_both if key == "D" else key != "E" and not is_inside
        is_in_A, is_of_A = x.lineage in self.made_of(A), A.lineage in self.made_of(x)
        if (
            key == "C"
            and is_in_A
            and self._shape(x)[1:] != self._shape(A)[1:]
            and all(map(self._shape, (x, A)))
        ):
            return self._shape(x)[0] != self._shape(x)[1]  # a square one is the damping
        if (key == "D" and not has_both and (is_in_A or is_of_A)) or (
            key == "E" and is_of_A and is_inexact(x)
        ):
            return False
        if key == "C" and "B" in parts and {A.lineage, parts["B"].lineage} <= set(x.lineage.sources):
            return self._shape(x)[:1] != self._shape(A)[:1]  # C = [B A*B]
        return key != "D" or self.sort(x) != "unknown" or has_both

    def _counts_in_lower_case(self, key: str, x: Variable, A: Variable, lead: str, last: str) -> bool:
        """A lower-case letter counts as in (A, b, c, d), but not as the constant c inside A."""
        is_number = self.sort(x) == "number"
        if self.sort(x) == "function" or (x.lineage in self.made_of(A) and (is_number or lead == "A")):
            return False
        is_vector = key in "BC" and (not is_number or self.sort(A) == "number")
        return (lead if key == "E" else last).islower() or is_vector

    def _state_space(self, before: str, lead: str, after: str) -> Candidate:
        name = before + lead + after
        A = self.variables[name]
        parts, last = {"A": A}, lead
        is_plain = not after and before[-1:] in ("", ".")
        may_borrow = not is_plain and lead == "A" and "A" not in self.variables and self._is_square(A)
        for key in "BCDE":
            letter = key if is_plain or lead == "A" else key.lower()
            x = self._given(before + letter + after) or (self._given(key) if may_borrow else None)
            if x is None and is_plain and before:  # as in the SuiteSparse collection
                x = self._given(f"{before}aux.{key}")
            if x is None and is_plain and (x := self._given(before + key.lower())):
                letter = key.lower()
                x = x if self._counts_in_lower_case(key, x, A, lead, last) else None
            if x and self._counts(key, x, parts):
                parts[key], last = x, letter
        candidate = Candidate(name, parts, Rank.EXACT, before if before.endswith(".") else "")
        candidate.doubt = self._doubt(parts)
        if is_plain and lead == "A":
            self._add_channels(candidate)
        return candidate

    def _doubt(self, parts: dict[str, Variable]) -> str:
        """A damping D is no feedthrough, and after A = inv(E)*F the E has been used up."""
        A, D, E = map(parts.get, "ADE")
        if not A or self.sort(A) == "number":
            return ""
        if D and D.lineage in self.made_of(A):
            return (
                f"line {D.line}: D is a constant inside A, and may also be the feedthrough matrix; "
                "rename the constant, or assign D again"
            )
        if E and (E.lineage in self.made_of(A) or A.lineage in self.made_of(E)):
            return (
                f"line {E.line}: one of A and E is computed from the other, so E may not be part of "
                "the model; say which with ss(A, B, C, D) or dss(A, B, C, D, E)"
            )
        return ""

    def _add_channels(self, candidate: Candidate) -> None:
        """B1, B2, C1, C2 and D11 to D22. Some collections call the second channel plain B and C."""
        prefix, parts = candidate.prefix, candidate.parts

        def channel(letter: str, label: str) -> Variable | None:
            x = None if f"{prefix}A{label}" in self.variables else self._given(prefix + letter + label)
            is_constant = x and self.sort(x) == "number" != self.sort(parts["A"])
            return None if is_constant else x

        for inputs, outputs in _CHANNELS:
            found = {
                letter: list(takewhile(bool, (channel(letter, label) for label in labels)))
                for letter, labels in (("B", inputs), ("C", outputs))
            }
            names = {
                f"D{i}{j}": f"{prefix}D{row}{column.lstrip('_')}"
                for i, row in enumerate(outputs, 1)
                for j, column in enumerate(inputs, 1)
            }
            blocks = {key: x for key, name in names.items() if (x := self._given(name))}
            for letter, channels in found.items():
                if whole := parts.get(letter):
                    is_second = len(channels) == 1 and blocks.keys() & {"D12", "D21"}
                    found[letter] = [*channels, whole] if is_second else []
            if found["B"] or found["C"]:
                for letter, channels in found.items():
                    channels = channels or ([parts[letter]] if letter in parts else [])
                    parts.pop(letter, None)
                    parts |= {f"{letter}{k}": x for k, x in enumerate(channels, 1) if x}
                if blocks:
                    parts.pop("D", None)
                parts |= blocks
                return

    def _state_spaces(self) -> Iterator[Candidate]:
        for name, A in self.variables.items():
            if self.sort(A) in ("other", "system"):
                continue
            start = name.rfind(".") + 1
            for match in re.finditer("^[Aa]|(?<=_)[Aa]$|A$", name[start:]):
                before, after = name[: start + match.start()], name[start + match.end() :]
                candidate = self._state_space(before, match[0], after)
                rank = self._rank(candidate, match[0], is_plain=name[start:] == match[0])
                if rank is not None:
                    candidate.rank = rank
                    yield candidate

    def _rank(self, candidate: Candidate, lead: str, is_plain: bool) -> Rank | None:
        A, count = candidate.parts["A"], len(candidate.parts)
        if self.sort(A) == "number":
            parts = candidate.parts.values()
            others = [x for name, x in self.variables.items() if x not in parts and name not in VARIABLES]
            if any(self.sort(x) == "function" for x in others) or (not is_plain and count < 3):
                return None
            is_inside = any(self.sort(x) != "number" and A.lineage in self.made_of(x) for x in others)
            is_weak = count == 1 or lead == "a" or bool(candidate.prefix)
            if is_weak and (any(map(self._is_square, others)) or (is_inside and count < 3)):
                return None
            return Rank.LIKELY if count > 1 else Rank.FAINT
        if not is_plain:
            fits = self._is_square(A) or (self.sort(A) == "unknown" and not is_inexact(A))
            has_partner = any(key in "BC" and self.sort(x) != "number" for key, x in candidate.parts.items())
            return None if not (fits and has_partner) else Rank.CLEAR if lead == "A" else Rank.LIKELY
        if lead == "a":
            return Rank.LIKELY if count > 1 else Rank.FAINT
        return Rank.EXACT if count > 1 and not candidate.prefix else Rank.CLEAR

    def _fixed_names(self, prefix: str) -> Iterator[Candidate]:
        """Every kind but the state space, and the packed array that Dymola writes."""
        spellings = [(kind.keys, kind.keys, len(kind.required)) for kind in KINDS if kind is not STATE_SPACE]
        spellings += [(names, keys, 2) for names, keys in _FRACTIONS.items()]
        spellings += [(("ABCD", "nx"), ("ABCD", "nx"), 2), (tuple("FGHJ"), tuple("ABCD"), 3)]
        for names, keys, required in spellings:
            for case in (str, str.lower) if "num" not in keys else ():
                found = {key: self._given(prefix + case(name)) for key, name in zip(keys, names)}
                parts = {key: x for key, x in found.items() if x}
                if not all(found[key] for key in keys[:required]):
                    continue
                rank = self._fixed_rank(parts, required, case is str)
                if rank is not None:
                    rank = max(rank, Rank.CLEAR) if prefix or names != keys else rank
                    yield Candidate(prefix + case(names[0]), parts, rank, prefix)

    def _fixed_rank(self, parts: dict[str, Variable], required: int, exact_case: bool) -> Rank | None:
        sorts = {self.sort(x) for x in parts.values()}
        if "ABCD" in parts:
            return Rank.CLEAR
        if "A" in parts:  # F, G, H and J
            (n, *_), (_, width, *_) = self._shape(parts["B"]) or (0,), self._shape(parts["C"]) or (0, 0)
            fits = sorts <= {"matrix", "number"} and self._shape(parts["A"]) == (n, width) == (n, n) != (1, 1)
            return Rank.CLEAR if fits and exact_case and "A" not in self.variables else None
        if sorts == {"unknown"} and required == 1:
            return Rank.CLEAR if exact_case and not any(map(is_inexact, parts.values())) else None
        if "function" in sorts:
            return Rank.LIKELY if not exact_case else Rank.EXACT if required > 1 else Rank.CLEAR
        others = [x for x in self.variables.values() if x not in parts.values()]
        inside = ingredients(parts.values())
        if sorts == {"number"} and not exact_case and any(x.lineage not in inside for x in others):
            return None
        if any(self._is_square(x) and x.lineage not in inside for x in others):
            return Rank.LAST if sorts != {"number"} else None
        return Rank.FAINT

    def _quotients(self) -> Iterator[Candidate]:
        for name, x in self.variables.items():
            top, bottom = next((pair for pair in _QUOTIENTS if pair[0] in name), ("", ""))
            before, _, after = name.rpartition(top or name)
            y = self.variables.get(before + bottom + after)
            if top and y and not {self.sort(x), self.sort(y)} & {"other", "system"}:
                rank = Rank.CLEAR if self.sort(y) != "number" else Rank.FAINT
                yield Candidate(name, {"num": x, "den": y}, rank, before if before.endswith(".") else "")

    def _unnamed(self) -> Iterator[Candidate]:
        """The functions of s and the square matrices that nothing else was computed from."""
        given = {name: x for name, x in self.variables.items() if not x.report and name not in VARIABLES}
        used = ingredients(x for x in given.values() if self.sort(x) == "function")
        unknowns = {name: x for name, x in given.items() if isinstance(x.value, Unknown)}
        unfollowed = ingredients(unknowns.values())
        for name, x in given.items():
            if self.sort(x) == "function" and x.lineage not in used:
                candidate = Candidate(name, {"P" if name == "p" else "G": x}, Rank.LIKELY)
                if x.lineage in unfollowed:
                    later = next(k for k, y in unknowns.items() if x.lineage in self.made_of(y))
                    candidate.doubt = (
                        f"{given[later].value}; the model may be {name} or {later}, so choose with --model"
                    )
                yield candidate
            elif self._is_square(x):
                yield Candidate(name, {"A": x}, Rank.LAST)

    def candidates(self, from_calls: Iterable[Candidate] = ()) -> list[Candidate]:
        """Every reading, the best rank first. A variable that one has is no model by itself in another."""
        prefixes = dict.fromkeys(name[: name.rfind(".") + 1] for name in self.variables)
        found = [*self._state_spaces(), *self._quotients()]
        found += [candidate for prefix in prefixes for candidate in self._fixed_names(prefix)]
        has_pair = any(x.is_several and "A" in x.parts and x.rank <= Rank.LIKELY for x in found)
        found += [x for x in from_calls if "sB" in x.parts or not has_pair]
        result: list[Candidate] = []
        seen: set[Variable] = set()
        for candidate in sorted([*found, *self._unnamed()], key=lambda x: (x.rank, -len(x.parts))):
            if "sB" in candidate.parts or not seen.issuperset(candidate.parts.values()):
                result.append(candidate)
                seen.update(candidate.parts.values())
        return result

    def _is_pencil_of(self, pencil: Candidate, pair: Candidate) -> bool:
        """Whether ``pair`` only holds the coefficients of ``pencil``, as in P = s*B - A or eig(A, B)."""
        if not pencil.parts.keys() & {"P", "sB"} or len(pair.parts) != 2 or "A" not in pair.parts:
            return False
        inside = ingredients(pencil.parts.values()) | {x.lineage for x in pencil.parts.values()}
        shapes = {self._shape(x) for x in (*pencil.parts.values(), *pair.parts.values())} - {()}
        is_function = "sB" in pencil.parts or self.sort(pencil.parts["P"]) == "function"
        return is_function and len(shapes) == 1 and all(x.lineage in inside for x in pair.parts.values())

    def _goes_into(self, first: Candidate, second: Candidate) -> bool:
        inside = ingredients(second.parts.values()) | {x.lineage for x in second.parts.values()}
        return any(x.lineage in inside for x in first.parts.values())

    def _yields(self, weak: Candidate, strong: Candidate) -> bool:
        """Several matrices outrank what they are related to; otherwise a result outranks its ingredient."""
        if weak.is_several:
            return False
        if strong.is_several and ("sB" in weak.parts or self._goes_into(strong, weak)):
            return True
        return self._goes_into(weak, strong) and not self._goes_into(strong, weak)

    def _closes(self, loop: Candidate, plant: Candidate) -> bool:
        """Whether it is as with G = 1/s and T = G/(1 + G), which are no model objects."""
        are_functions = list(loop.parts) == list(plant.parts) == ["G"] and plant.rank == Rank.CLEAR
        return are_functions and bool(_LOOP.fullmatch(loop.name)) and self._goes_into(plant, loop)

    def best(self, candidates: list[Candidate]) -> list[Candidate]:
        """The readings between which the names cannot decide; one, if all is well."""
        pencils = [x for x in candidates if x.parts.keys() & {"P", "sB"}]
        left = [x for x in candidates if not any(p is not x and self._is_pencil_of(p, x) for p in pencils)]
        loops = [x for x in left if x.rank == Rank.LIKELY and self._closes(x, left[0])]
        left = [x for x in left if x.rank == left[0].rank][:20]
        if loops and len(left) == 1:
            return [*left, *loops]
        if left and left[0].rank == Rank.EXACT:
            return [next((x for x in left if "A" in x.parts), left[0])]
        if any("sB" in x.parts for x in left):
            left = [
                x for x in left if list(x.parts) != ["A"] or not any(self._goes_into(x, p) for p in pencils)
            ]
        return [x for x in left if not any(y is not x and self._yields(x, y) for y in left)] or left
