"""The state of the evaluator, and the values of numbers and names.

Nothing that fails stops it. The failure becomes an ``Unknown``, which spreads to all that is made from it.
Code that may or may not run is followed *in doubt*: all that it assigns or changes becomes unknown.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from ...algebra.parsing import VARIABLES, Context, parse_entry
from ...errors import EntryError, EquivcheckError
from .functions.table import BUILTINS, KNOWN_PACKAGES, PREDEFINED, TABLE, namespace
from .indexing import EVERYTHING
from .matrices import TOO_LONG
from .memory import Memory, derived, first_unknown
from .operators import Operators
from .syntax import Language, Node, node
from .values import (
    ONE,
    ZERO,
    Complex,
    Identity,
    InexactError,
    Items,
    Library,
    Lineage,
    Spread,
    Symbol,
    System,
    Table,
    Unknown,
    Variable,
    current,
    integer,
    is_bare_variable,
    is_model,
    is_polynomial,
)

_IMAGINARY_UNIT = Complex(ZERO, ONE)
_PYTHON_CONSTANTS = {
    "None": None,
    "True": True,
    "False": False,
    "numpy.newaxis": None,
    "sympy.I": _IMAGINARY_UNIT,
}
_CONSTANTS: dict[Language, dict[str, Any]] = {
    "matlab": {"true": True, "false": False, "eps": ONE / 2**52}
    | dict.fromkeys(["i", "j", "im"], _IMAGINARY_UNIT),
    "julia": {"true": True, "false": False, "nothing": None, "im": _IMAGINARY_UNIT},
    "python": {"__name__": "__main__"},
}
# The names that a snippet, or an object as Python shows it, may use without importing them.
_CUSTOMARY = {
    "np": "numpy",
    "ct": "control",
    "ctrl": "control",
    "plt": "matplotlib",
    "signal": "scipy.signal",
    "array": "numpy.array",
    "Matrix": "sympy.Matrix",
    "StateSpace": "control.StateSpace",
    "TransferFunction": "control.TransferFunction",
} | {
    kind + time: f"scipy.signal.{kind}"
    for kind in ("StateSpace", "TransferFunction", "ZerosPolesGain")
    for time in ("Continuous", "Discrete")
}
_OVERDRAFT = 500_000


class Abandoned(Exception):
    """The whole script is refused."""


class Machine:
    """``run`` follows a node by the method that is named after its kind."""

    def __init__(self, context: Context, language: Language) -> None:
        self.context, self.language = context, language
        self.on = Operators(context, language)
        self.budget = self.on.matrices.budget
        self.memory = Memory(context, self.budget)
        self.in_place = language != "matlab"  # whether two names can stand for one changing value
        self.doubts: dict[str, Unknown] = {}  # by what ends them: the "block", the "loop" or the "function"
        self.read: list[Lineage] = []  # of the variables that the current statement has read
        self.made: Variable | None = None  # the last model that it has made
        self.assigned: dict[str, int] = {}  # where the script first assigns each name
        self.stars: list[str] = []  # the modules whose every name is imported
        self.failures = 0  # how many values were not worked out
        self.risks = 0  # how many steps might have failed, had the script been run
        self.chains_followed: set[int] = set()  # the ids of their nodes
        self.on.variable = self._value_of
        self._ends: list[tuple[Any, int, int]] = []
        self._known_numbers: dict[str, Any] = {"0": ZERO}
        self._methods: dict[str, Callable[[Node], Any]] = {}

    @property
    def doubt(self) -> Unknown | None:
        return next(iter(self.doubts.values()), None)

    @contextmanager
    def doubting(self, why: Unknown) -> Iterator[None]:
        is_first = "block" not in self.doubts
        self.doubts.setdefault("block", Unknown(why.line, why.cause, error=why.error))
        try:
            yield
        finally:
            if is_first:
                del self.doubts["block"]

    def run(self, tree: Node) -> Any:
        self.budget.left -= 2
        if self.budget.left < -_OVERDRAFT:
            raise Abandoned(f"line {tree.line}: {TOO_LONG}")
        method = self._methods.get(tree.kind) or self._methods.setdefault(
            tree.kind, getattr(self, f"_{tree.kind}")
        )
        try:
            return method(tree)
        except EquivcheckError as error:
            return self.failed(error, tree.line)

    def failed(
        self, error: EquivcheckError, line: int, model: bool = False, shares: Sequence[Any] = ()
    ) -> Unknown:
        self.failures += 1
        inexact = isinstance(error, InexactError)
        return Unknown(line, str(error), inexact, model, error=type(error), shares=list(shares))

    def attempt(
        self, line: int, work: Callable[[], Any], given: Sequence[Any], model: bool, view: bool = False
    ) -> Any:
        """``work()``, unless what it is given is unknown. ``model``: the result is one even then."""
        if unknown := first_unknown(given):
            result: Any = derived(unknown, model, given if view else ())
            result.may_be_model = unknown.may_be_model
        else:
            try:
                result = work()
            except EquivcheckError as error:
                result = self.failed(error, line, model, given if view else ())
        if isinstance(result, System) and self.language == "julia" and not isinstance(result.body, Table):
            for value in given:  # it may keep the very arrays that it was given
                if isinstance(value, (Table, System)) and value is not result:
                    result.overlap(value)
        self.note(result, line)
        return result

    def note(self, value: Any, line: int) -> None:
        """Remember a model that may never get a name."""
        if is_model(value) and not is_bare_variable(value):
            is_unfit = value.inexact if isinstance(value, Unknown) else is_polynomial(value.body)
            self.made = self.made if is_unfit else Variable(value, line, Lineage(tuple(self.read)))

    def values(self, parts: Sequence[Node]) -> list[Any]:
        """The values of a list's parts, with those of a splat or of a run of numbers spread out."""
        found: list[Any] = []
        for part in parts:
            value = self.run(part)
            is_spread = isinstance(value, Items if part.kind in ("splat", "numbers") else Spread)
            found += value.items if is_spread else [value]
        return found

    def _splat(self, tree: Node) -> Any:
        value = self.run(tree.parts[0])
        return value if isinstance(value, Unknown) else Items(list(self.on.iterated(value)))

    def _exact(self, text: str) -> Any:
        if (value := self._known_numbers.get(text)) is None:
            value = parse_entry(text, self.context) if "/" in text else self.context.number(text.lstrip("-"))
            value = ZERO if not value else -value if text[0] == "-" and "/" not in text else value
            if len(self._known_numbers) < 100_000:
                self._known_numbers[text] = value
        return value

    def _number(self, tree: Node) -> Any:
        return self._exact(tree.text)

    def _integer(self, tree: Node) -> int:
        return int(self._exact(tree.text))

    def _imaginary(self, tree: Node) -> Any:
        return self.on.apply("*", self._exact(tree.text), _IMAGINARY_UNIT)

    def _numbers_in(self, tree: Node) -> int:
        if tree.kind != "numbers":
            return 0 if tree.kind != "number" else 1
        return tree.text.count(",") or len(tree.text[:200_000].split())

    def _numbers(self, tree: Node) -> Items:
        words = tree.text.replace(",", " ").split()
        self.budget.spend(len(words) // 8)
        known = self._known_numbers.get
        return Items([self._exact(word) if (x := known(word)) is None else x for word in words])

    def _text(self, tree: Node) -> str:
        return tree.text

    def _colon(self, tree: Node) -> slice:
        return EVERYTHING

    def _slice(self, tree: Node) -> Any:
        bounds = self.values(tree.parts)
        if unknown := first_unknown(bounds):
            return derived(unknown)
        found = slice(*(x if x is None else integer(x) for x in bounds))
        if found.step == 0:
            raise EntryError("a slice needs a step other than zero")
        return found

    def _end(self, tree: Node) -> Any:
        if not self._ends:
            raise EntryError("end is understood only as an index")
        value, axis, count = self._ends[-1]
        return derived(value) if isinstance(value, Unknown) else self.on.last_index(value, axis, count)

    def indices(self, value: Any, parts: Sequence[Node]) -> list[Any]:
        found = []
        for axis, part in enumerate(parts):
            self._ends.append((value, axis, len(parts)))
            try:
                found.append(self.run(part))
            finally:
                self._ends.pop()
        return found

    def known(self, value: Any) -> Any:
        value = current(value)
        return self.context.symbol(value.name) if isinstance(value, Symbol) else value

    def _value_of(self, name: str) -> Any:
        """None if the variable does not exist."""
        if name in self.context.values:
            return self.context.symbol(name)
        variable = self.memory.find(name)
        return self.known(variable.value) if variable else self.memory.unseen

    def is_free(self, name: str) -> bool:
        return not (self.memory.find(name) or self.memory.unseen or name in self.context.values)

    def _name(self, tree: Node) -> Any:
        if variable := self.memory.find(tree.text):
            self.read.append(variable.lineage)
            return self.known(variable.value)
        return self._free(tree)

    def _free(self, tree: Node) -> Any:
        """A name that has no value is a parameter, unless anything else may have given it one."""
        name = tree.text
        if name in self.context.values:
            return self.context.symbol(name)
        if self.language == "python" and (path := self.python_path(name)):
            return self.library(path, tree.line)
        if self.memory.unseen and name not in ("pi", "π", "true", "false"):
            unknown = derived(self.memory.unseen)
            unknown.may_be_model = unknown.foreign = True
            return unknown
        if name in _CONSTANTS[self.language]:
            return _CONSTANTS[self.language][name]
        if name == "I" and self.language != "python":
            return Identity()
        if name in self.memory.functions or (name in PREDEFINED and self.language == "matlab"):
            return self.run(node("call", tree.line, tree))
        if name in PREDEFINED and self.language == "julia":
            return Library(name)
        if self.assigned.get(name, 0) >= tree.line and name not in VARIABLES:
            raise EntryError(f"{name} is used before line {self.assigned[name]} gives it a value")
        if self.memory.callers and self.language == "matlab" and name != "pi":
            raise EntryError(f"{name} has no value inside this function")
        return self.context.symbol(name)

    def python_path(self, name: str) -> str | None:
        """Where a name comes from that no statement has bound."""
        if name in _CONSTANTS["python"] or (self.stars[-1:] == ["sympy.abc"] and len(name) == 1):
            return None
        stars = [module for module in reversed(self.stars) if module != "sympy.abc"]
        modules = (
            x
            for x in stars
            if (namespace(x), name) in TABLE or (name == "pi" and x.startswith(("n", "m", "sy", "p")))
        )
        if module := next(modules, None):
            return f"{module}.{name}"
        if name in BUILTINS:
            return name
        if name in _CUSTOMARY or name in ("numpy", "scipy", "control", "sympy", "math"):
            return _CUSTOMARY.get(name, name)
        return f"{stars[0]}.{name}" if stars and not self.memory.unseen else None

    def _library(self, tree: Node) -> Any:
        if self.language != "python":
            return self.memory.functions.get(tree.text) or Library(tree.text)
        return self.library(tree.text, tree.line)

    def library(self, path: str, line: int) -> Any:
        """A constant of a Python module, or else the name itself."""
        module, _, name = path.rpartition(".")
        space, root = namespace(module), path.partition(".")[0]
        if path in _PYTHON_CONSTANTS:
            return _PYTHON_CONSTANTS[path]
        if root not in KNOWN_PACKAGES and path not in BUILTINS:
            self.risks += 1
            return Unknown(line, f"{path} is imported, and is not read", may_be_model=True, foreign=True)
        if module == "sympy.abc":
            return Symbol(name)
        if name == "pi" and space in ("numpy", "math", "sympy", "scipy.constants"):
            return self.context.symbol("pi")
        if (space, name) in (("numpy", "e"), ("math", "e"), ("sympy", "E")):
            return self.context.function("exp", ONE)
        if space == "control" and name in VARIABLES:
            return TABLE["control", "tf"].run(self.on, name)
        return Library(path)
