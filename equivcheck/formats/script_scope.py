"""The variables of a script as it goes along, and the model that they hold at its end."""

from __future__ import annotations

from collections.abc import Iterable
from fnmatch import fnmatchcase
from typing import Any

from flint import fmpq

from ..algebra import RationalMatrix
from ..algebra.parsing import Context, Token
from ..errors import EntryError, EquivcheckError
from ..systems.model import Model
from .keys import model_from_parts
from .script_functions import is_label
from .script_values import Identity, Operations, Table, as_table, depends_on_variable, vector
from .tables import Coefficients, located
from .workspace import Sort, Variable, model_names, vectors_flattened

# Functions whose result describes a system, and is not another one that could be the model.
_REPORTS = "step impulse initial lsim bode nyquist nichols sigma margin rlocus pzmap pole zero tzero eig damp"
_REPORTS += " dcgain stepinfo freqresp evalfr norm order isstable ctrb obsv rank gram bandwidth poles tzeros"


class UnknownError(EquivcheckError):
    """Why a variable's value is unknown. It is raised again wherever the variable is read."""

    def __init__(self, line: int, cause: object) -> None:
        super().__init__(f"line {line}: {cause}")
        self.line, self.cause = line, str(cause)


def _sort(value: Any) -> Sort:
    if isinstance(value, UnknownError):
        return "unknown"
    if isinstance(value, Model):
        return "system"
    if depends_on_variable(value):
        return "function"
    return (
        "number" if isinstance(value, fmpq) else "matrix" if isinstance(value, (Table, Identity)) else "other"
    )


class Scope:
    def __init__(self, context: Context) -> None:
        self.context, self.operations = context, Operations(context)
        self.variables: dict[str, Variable] = {}
        self._before_clearing: dict[str, Variable] = {}
        self._structs: set[str] = set()

    def value(self, name: str) -> Any:
        """None if the script has not assigned ``name``."""
        if name in self.context.values:
            return self.context.symbol(name)
        owner, _, field = name.partition(".")
        variable = self.variables.get(name) or self.variables.get(owner)
        if variable and variable.sort == "unknown":
            raise UnknownError(variable.value.line, variable.value.cause)
        if variable and name not in self.variables:
            found = variable.value.matrices().get(field.upper()) if variable.sort == "system" else None
            return None if found is None else self.operations.from_matrix(found)
        return variable.value if variable else None

    def assign(self, names: Iterable[str], value: Any, line: int, read: list[Token]) -> None:
        """Give each name the value, which was computed from the tokens ``read``."""
        mentioned = {name for token in read for name in (token.text, token.text.partition(".")[0])}
        sources = tuple(self.variables[name] for name in mentioned if name in self.variables)
        if isinstance(value, UnknownError) and not mentioned.isdisjoint(_REPORTS.split()):
            sources = ()
        for name in names:
            self._store(name, Variable(value, _sort(value), sources, line))

    def spoil(self, names: Iterable[str], statement: list[Token], cause: str) -> None:
        self.assign(names, UnknownError(statement[0].line, cause), statement[0].line, statement)

    def _store(self, name: str, variable: Variable) -> None:
        owner, _, field = name.partition(".")
        if name in self.context.values:
            value = self.context.symbol(name)
            variable = Variable(value, _sort(value), (), variable.line)
        if field and owner in self.variables:
            if is_label(field):
                return
            unknown = UnknownError(variable.line, f"changing {name} is not understood")
            self.variables[owner] = Variable(unknown, "unknown", (), variable.line)
        if field:
            self._structs.add(owner)
        if name.partition(".")[0] in self._structs and (
            not field or variable.sort not in ("number", "matrix")
        ):
            self.forget([name + ".*"])
        self.variables[name] = variable

    def matching(self, patterns: list[str]) -> list[str]:
        """The variables that these names, which may hold a *, stand for; a struct stands for its fields."""
        self.context.spend(len(self.variables) * len(patterns) * 200)
        return [
            name
            for name in self.variables
            if any(fnmatchcase(name, p) or fnmatchcase(name, p + ".*") for p in patterns)
        ]

    def forget(self, patterns: list[str]) -> None:
        for name in self.matching(patterns):
            del self.variables[name]

    def clear(self) -> None:
        """A script that ends by clearing everything still means the model that it had."""
        self._before_clearing, self.variables = self.variables or self._before_clearing, {}

    def with_aliases(self, names: list[str]) -> list[str]:
        """In Julia, after X = A, a change to an entry of one is a change to both."""
        self.context.spend(len(self.variables) * 20)
        values = [self.variables[name].value for name in names if name in self.variables]
        shared = {id(value) for value in values if isinstance(value, Table)}
        return names + [name for name, x in self.variables.items() if id(x.value) in shared]

    def model(self) -> Any:
        variables = self.variables or self._before_clearing
        variables = {name: x for name, x in variables.items() if not name.startswith("transformation.")}
        chosen = {key: variables[name] for key, name in model_names(variables).items()}
        if [x.sort for x in chosen.values()] == ["system"]:
            return chosen.popitem()[1].value
        parts = {key: self._matrix(key, chosen) for key in chosen}
        if isinstance(parts.get("P"), RationalMatrix):  # P for plant
            return parts["P"]
        # A call such as ss(A, B, eye(2), 0) supplies the matrices that have no variable.
        for system in (x.value for x in variables.values() if x.sort == "system" and "C" not in parts):
            if "A" in parts and all(system.matrices().get(key) == parts[key] for key in parts if key != "D"):
                return system
        lines = sorted({x.line for x in chosen.values()})
        with located(f"line{'s' * (len(lines) > 1)} {', '.join(map(str, lines))}"):
            return model_from_parts(vectors_flattened(parts), self.context)

    def _matrix(self, key: str, chosen: dict[str, Variable]) -> Any:
        value, line = chosen[key].value, chosen[key].line
        if isinstance(value, UnknownError):
            raise EntryError(f"{value} (needed for {key}{f' in line {line}' if line > value.line else ''})")
        with located(f"line {line}: {key}"):
            if isinstance(value, Identity) and "A" in chosen:
                value = self.operations.identity(*as_table(chosen["A"].value).shape, value.factor)
            if key not in ("num", "den"):
                return self.operations.to_matrix(value)
            if isinstance(value, list):
                return [[Coefficients(vector(x)) for x in row] for row in value]
            table = as_table(value)
            if table.shape == (1, 1):
                return value
            return (
                Coefficients(table.entries) if 1 in table.shape else self.operations.to_matrix(table).tolist()
            )
