"""The rows of the table for a model with parameters."""

from collections.abc import Callable, Hashable, Iterator, Sequence

from ...algebra import Value, entry_text, polynomial
from ...algebra.cases.conditions import Sign
from ...algebra.cases.intervals import intervals
from ...algebra.cases.tables import UNKNOWN, Case, Table
from ...algebra.fields import entry_latex, parameter
from ...algebra.location import RootLocation
from ..phrases import Phrase, integers, words
from ..rows import Row
from .fields import CaseFields
from .formulas import IntervalPhrases, condition_phrase, formula, joined, relation

_LABELS = {
    "order": "Order",
    "controllable": "Controllable",
    "controllability_indices": "  indices",
    "observable": "Observable",
    "observability_indices": "  indices",
    "reachable": "Reachable",
    "reachability_indices": "  indices",
    "minimal": "Minimal",
    "coprime": "Coprime",
    "index": "Index",
    "impulse_controllable": "Impulse controllable",
    "impulse_observable": "Impulse observable",
    "generalized_order": "Generalised order",
    "mcmillan_degree": "McMillan degree",
    "normal_rank": "Normal rank",
    "stable": "Stable",
    "stabilizable": "Stabilizable",
    "detectable": "Detectable",
    "finite_zero_count": "Finite zeros",
    "minimum_phase": "Minimum phase",
    "smith_form": "Smith form",
}
_MOST_LINES = 8  # of exceptions in one row


def _entry(value: Value) -> Phrase:
    return formula(entry_text(value), entry_latex(value))


def _value(value: Hashable) -> Phrase:
    if value is None or isinstance(value, bool):
        return words({None: "not known", True: "yes", False: "no"}[value])
    if isinstance(value, RootLocation):
        return words(", ".join(f"{place} {count}" for place, count in value._asdict().items()))
    if isinstance(value, tuple) and value and isinstance(value[0], str):
        return "diag(" + joined((_entry(polynomial(p)) for p in value), ", ") + ")"
    if isinstance(value, tuple):
        return "(" + integers(value) + ")" if value else words("none")
    return words(str(value))


def _conditions(found: CaseFields, cases: Sequence[Case]) -> Phrase:
    each = [joined((condition_phrase(found.ring, c) for c in case.conditions), " and ") for case in cases]
    return joined(
        each, ", or " if sum(map(len, each)) > 40 or any(len(x.conditions) > 1 for x in cases) else " or "
    )


def _by_value(cases: Sequence[Case]) -> dict[Hashable, list[Case]]:
    groups: dict[Hashable, list[Case]] = {}
    for case in cases:
        groups.setdefault(case.value, []).append(case)
    return groups


def _by_intervals(found: CaseFields, table: Table) -> list[Phrase]:
    cells, phrases = intervals(table.cases, found.domain.conditions()), IntervalPhrases(found.ring)
    lines = []
    for value in dict.fromkeys(value for _, value in cells if value is not False):
        where = "if " + phrases.of([cell for cell, its in cells if its == value])
        lines.append(where if value is True else _value(value) + " " + where)
    return lines + phrases.legend()


def _by_cases(found: CaseFields, table: Table) -> list[Phrase]:
    *exceptions, (_, last) = table.cases
    groups = _by_value(exceptions)
    if not groups:
        return [_value(last)]
    if len(groups) == 1 and isinstance(last, bool) and None not in groups:
        where = _conditions(found, exceptions)
        return ["if " + where if table.generic is None else _value(last) + ", unless " + where]
    lines = [
        ("else " if k else "") + _value(value) + " if " + _conditions(found, cases)
        for k, (value, cases) in enumerate(groups.items())
    ]
    if len(lines) > _MOST_LINES:
        lines[_MOST_LINES:] = [words(f"… and {len(lines) - _MOST_LINES} more values")]
    if table.generic is None:
        return [*lines, "else " + _value(last)]
    if len(lines) == 1:
        return [_value(last) + ", but " + lines[0]]
    return [_value(last) + ", but", *("  " + line for line in lines)]


def _lines(found: CaseFields, table: Table) -> list[Phrase]:
    if table.cases == UNKNOWN.cases:
        unknown = "the cases take more work than is allowed"
        if table.generic is None:
            return [words(f"incomplete: {unknown}")]
        return [_value(table.generic) + f" for almost all values; incomplete: {unknown}"]
    has_signs = any(c.sign in (Sign.POSITIVE, Sign.NONNEGATIVE) for x in table.cases for c in x.conditions)
    is_line = [v.name for v in found.ring.variables] == list(found.model.parameters()) and len(
        found.ring.variables
    ) == 1
    if not table.is_complete():
        return [*_by_cases(found, table), words("incomplete: some cases could not be worked out")]
    return (
        _by_intervals(found, table)
        if has_signs and is_line and table.generic is None
        else _by_cases(found, table)
    )


def case_rows(found: CaseFields, on_step: Callable[[str], None]) -> Iterator[Row]:
    yield "Parameters", [joined((_entry(parameter(name)) for name in found["parameters"]), ", ")]
    assumed = [_entry(p) + relation("≠") + Phrase("0", "0") for p in found.nonzero]
    for assumption in found.assumptions:
        assumed += [condition_phrase(found.ring, assumption.condition(found.ring))]
    if assumed:
        yield "Assuming", [joined(assumed, ", ")]
    for name in _LABELS if found.only is None else found.only:
        on_step(name.replace("_", " "))
        label = _LABELS[name] if found.only is None else name
        if name not in found.tabulated:
            yield from (
                [(label, [words("needs values for the parameters")])]
                if found.only and name not in found
                else []
            )
        elif name != "order" or found.only or len(found.table(name).cases) > 1:
            yield label, _lines(found, found.table(name))
