"""The fields of a model with parameters: generic values at the top, and the exceptions under ``cases``."""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from itertools import product
from typing import Any

from ...algebra import entry_text
from ...algebra.cases.conditions import Condition, Sign
from ...algebra.cases.tables import UNKNOWN, Table, tabulate
from ...algebra.fields.rings import Ring
from ...algebra.fields.work import factors
from ...algebra.location import RootLocation
from ..fields import FIELDS, HEADING, Fields
from .domain import Assumption, domain_of, on_branch
from .formulas import factored_text
from .questions import LOCATIONS, NEED_VALUES, answer, generic_by_sample

# The steps of symbolic work for one field's cases, and again for shortening them. A core takes about 50
# million a second. The chief fields get more, and so does any that is asked for by name.
STEPS, MORE_STEPS = 25_000_000, 150_000_000
_CHIEF = (
    *("controllable", "observable", "minimal", "reachable"),
    *("controllability_indices", "observability_indices"),
    *("mcmillan_degree", "normal_rank", "stable", "smith_form"),
)
_OPTIONAL = (*LOCATIONS, "least_actuators", "least_sensors")  # given unasked only where that is cheap
_FIXED = tuple(name for name in HEADING if name != "order")


def _shown(value: Hashable) -> Any:
    return value._asdict() if isinstance(value, RootLocation) else value


def _strict(condition: Condition) -> list[Condition]:
    """Conditions without ≥, of which one holds exactly where this one does."""
    p, sign = condition
    if sign is not Sign.NONNEGATIVE:
        return [condition]
    return [Condition(p, Sign.POSITIVE), *(Condition(f, Sign.ZERO) for f, _ in factors(p))]


class CaseFields(Fields):
    """Whether a field has a generic value is known only once it is computed, so listing them computes all."""

    def __init__(
        self,
        model: Any,
        only: Iterable[str] | None = None,
        given: Mapping[str, Any] | None = None,
        assumptions: Iterable[Assumption] = (),
    ) -> None:
        super().__init__(model, only, given)
        self.model, self.assumptions = model, list(assumptions)
        self.domain, self.nonzero = domain_of(model, self.assumptions)
        self.ring: Ring = self.domain.branch.ring
        self.tabulated = [x for x in self.listed if x in FIELDS and x not in (*_FIXED, *NEED_VALUES)]
        self._tables: dict[str, Table] = {}

    def table(self, name: str) -> Table:
        if name not in self._tables:
            steps = MORE_STEPS if name in _CHIEF or self.only is not None else STEPS
            found = tabulate(lambda branch: answer(on_branch(self.model, branch), name), self.domain, steps)
            is_open = not (self.domain.branch.equations or self.domain.branch.solved)
            if found.cases == UNKNOWN.cases and is_open:
                found = found._replace(generic=generic_by_sample(self.model, name))
            self._tables[name] = found
        return self._tables[name]

    def _is_left_out(self, name: str) -> bool:
        return name in NEED_VALUES or (
            name in _OPTIONAL and self.only is None and not self.table(name).is_complete()
        )

    def needs_values(self) -> list[str]:
        return [name for name in self.listed if self._is_left_out(name)]

    def _given_tables(self) -> dict[str, Table]:
        return {name: self.table(name) for name in self.tabulated if not self._is_left_out(name)}

    def _cases(self, table: Table) -> list[dict[str, Any]]:
        found = []
        for conditions, value in table.cases:
            for strict in product(*map(_strict, conditions)):
                case: dict[str, Any] = {
                    sign.name.lower(): [factored_text(self.ring, p) for p, its in strict if its is sign]
                    for sign in (Sign.ZERO, Sign.NONZERO, Sign.POSITIVE)
                }
                found += [case] if (case := case | {"value": _shown(value)}) not in found else []
        return found

    def _value(self, name: object) -> Any:
        """None for a field that is absent."""
        if name in _FIXED:
            return super().__getitem__(str(name)) if name in self.listed else None
        if name in self.tabulated:
            return None if self._is_left_out(str(name)) else _shown(self.table(str(name)).generic)
        if name == "parameters":
            return list(self.model.parameters())
        if name == "assumes_nonzero":
            return list(map(entry_text, self.nonzero))
        if name == "assumes":
            return list(dict.fromkeys(assumption.text for assumption in self.assumptions)) or None
        if name == "needs_values":
            return self.needs_values() or None
        if name == "incomplete":
            return [name for name, table in self._given_tables().items() if not table.is_complete()] or None
        if name == "cases":
            tables = self._given_tables().items()
            return {name: self._cases(x) for name, x in tables if len(x.cases) > 1 or not x.is_complete()}
        return None

    def __getitem__(self, name: str) -> Any:
        if (value := self._value(name)) is None:
            raise KeyError(name)
        return value

    def __contains__(self, name: object) -> bool:
        return self._value(name) is not None

    def __iter__(self) -> Iterator[str]:
        names = [*_FIXED, "parameters", "assumes", "assumes_nonzero", *self.tabulated]
        return filter(self.__contains__, [*names, "cases", "incomplete", "needs_values"])

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __reduce__(self) -> tuple[Any, ...]:
        return CaseFields, (*super().__reduce__()[1], self.assumptions)
