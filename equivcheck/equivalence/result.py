"""The answer to "are these two equivalent?": yes with a witness, or no with a reason."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import MAX_EMAX, MIN_EMIN, Context, Inexact
from typing import Any, ClassVar

from flint import fmpq

from ..algebra import BaseMatrix, PolyMatrix, RationalMatrix, Value, entry_text
from ..systems.model import Model, equations_text
from ..systems.time_base import SampleTime, in_variable

Operand = Model | PolyMatrix | RationalMatrix

# What each relation demands of its witness, strongest relation first.
EQUATIONS = {
    "similarity": "A₂ = S A₁ S⁻¹, B₂ = S B₁, C₂ = C₁ S⁻¹, D₂ = D₁",
    "rse": "E₂ = P E₁ Q, A₂ = P A₁ Q, B₂ = P B₁, C₂ = C₁ Q, D₂ = D₁",
    "strict": "P₂ = L P₁ R",
    "unimodular": "P₂ = P₁ U",
    "fse": "[M 0; X I] P₁ = P₂ [N Y; 0 I], where P = [T U; −V W]",
    "transfer": "G₂(s) = G₁(s)",
    "feedback": "A₂ = S (A₁ + B₁ F) S⁻¹, B₂ = S B₁ G",
}


def matrices_of(model: Operand) -> list[BaseMatrix]:
    return list(model.matrices().values()) if isinstance(model, Model) else [model]


def _plain(value: Any) -> Any:
    """A value as JSON holds it: counts stay numbers, and exact scalars become text."""
    if isinstance(value, (tuple, list)):
        return [_plain(item) for item in value]
    return value if isinstance(value, (int, str)) else entry_text(value)


def shown(value: Any) -> str:
    """A value within a sentence. A long one loses its middle; ``Reason`` keeps the whole."""
    if isinstance(value, (tuple, list)):
        return "(" + ", ".join(map(shown, value)) + ")" if value else "none"
    if isinstance(value, bool):
        return "yes" if value else "no"
    text = entry_text(value)
    if isinstance(value, fmpq) and len(text) > 24:
        return _decimal(value)
    return text if len(text) <= 100 else f"{text[:60]} … {text[-30:]}"


def _decimal(value: fmpq) -> str:
    context = Context(prec=22, Emax=MAX_EMAX, Emin=MIN_EMIN)
    quotient = context.divide(int(value.p), int(value.q))
    return f"{'≈' if context.flags[Inexact] else ''}{quotient:g}"


def _against(first: Any, second: Any) -> str:
    text = f"{shown(first)} against {shown(second)}"
    if shown(first) != shown(second):
        return text
    if isinstance(first, tuple):
        first, second = next(pair for pair in zip(first, second) if pair[0] != pair[1])
    return text if isinstance(first, str) else f"{text}; they differ by {shown(second - first)}"


@dataclass(frozen=True)
class Reason:
    """What separates two models: ``invariant`` has the value ``first`` on one and ``second`` on the other.

    >>> print(Reason("controllability indices", (1, 3), (2, 2)))
    controllability indices (1, 3) against (2, 2)
    """

    invariant: str
    first: Any
    second: Any
    message: str = ""  # the whole reason as a sentence; by default the invariant and both values
    within_rounding: bool = False  # advice: rounding to the digits typed could explain the difference

    def __post_init__(self) -> None:
        if not self.message:
            object.__setattr__(self, "message", f"{self.invariant} {_against(self.first, self.second)}")

    def __hash__(self) -> int:
        return hash(self.message)

    def __str__(self) -> str:
        return self.message

    def about(self, subject: str) -> Reason:
        """The same reason, found in a part of the models, such as their pencils."""
        return Reason(f"{subject}: {self.invariant}", self.first, self.second, f"{subject}: {self}")

    def to_json(self) -> dict[str, Any]:
        values = {"first": _plain(self.first), "second": _plain(self.second)}
        advice = {"message": self.message, "within_rounding": self.within_rounding}
        return {"invariant": self.invariant, **values, **advice}


def differing(invariant: str, first: Any, second: Any) -> Reason | None:
    """The reason that two values of an invariant give, or None if they are equal. Chain these with ``or``."""
    return None if first == second else Reason(invariant, first, second)


def differing_entry(invariant: str, first: BaseMatrix, second: BaseMatrix) -> Reason | None:
    """The first entry, counted from 1, in which two matrices of one size differ."""
    if first == second:
        return None
    i, j = next((i, j) for i, row in enumerate(first) for j, x in enumerate(row) if x != second[i, j])
    x, y, place = first[i, j], second[i, j], f"({i + 1}, {j + 1})"
    message = f"{invariant} differs at {place}: {_against(x, y)}"
    return Reason(f"{invariant} at {place}", x, y, message)


def superscript(k: int) -> str:
    return str(k).translate(str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹"))


def size(M: BaseMatrix) -> str:
    return "{}×{}".format(*M.shape)


@dataclass(frozen=True)
class Comparison:
    """The decision under one relation. It is true exactly when the two models are equivalent.

    ``note`` is advice, such as a warning of round-off. ``error_bound`` is the probability of a wrong no, and
    is 0: every no rests on an invariant or on an inconsistent linear system, never on random evaluation.
    With ``parameters``, the decision holds wherever no polynomial in ``assumes_nonzero`` vanishes.
    """

    relation: str
    equivalent: bool
    witness: Mapping[str, Any] = field(default_factory=dict)
    reason: Reason | None = None
    equation: str = ""  # what the witness satisfies
    note: str = ""
    sample_time: SampleTime = None  # that of both models; in discrete time the variable is shown as z
    parameters: tuple[str, ...] = ()
    assumes_nonzero: tuple[Value, ...] = ()
    error_bound: ClassVar[int] = 0

    def __post_init__(self) -> None:
        if not self.equation:
            object.__setattr__(self, "equation", EQUATIONS[self.relation])

    @classmethod
    def yes(cls, relation: str, **witness: BaseMatrix) -> Comparison:
        return cls(relation, True, witness)

    @classmethod
    def no(cls, relation: str, reason: Reason) -> Comparison:
        return cls(relation, False, {}, reason)

    def __bool__(self) -> bool:
        return self.equivalent

    def __hash__(self) -> int:
        return hash((self.relation, self.equivalent, self.reason))

    def scope(self) -> str:
        """For which values of the parameters the decision holds; nothing if there are none."""
        if not self.parameters:
            return ""
        conditions = " and ".join(f"{p} ≠ 0" for p in self.assumes_nonzero)
        return f"for all {', '.join(self.parameters)}" + (f" with {conditions}" if conditions else "")

    def __str__(self) -> str:
        verdict = "equivalent" if self.equivalent else "not equivalent"
        head = f"{verdict} under {self.relation}: {self.reason or self.equation}"
        witness = equations_text(self.witness, self.sample_time)
        return "\n".join(filter(None, [head, self.scope(), witness, self.note]))

    def to_json(self) -> dict[str, Any]:
        scope = {"parameters": list(self.parameters), "assumes_nonzero": _plain(self.assumes_nonzero)}
        return {
            "relation": self.relation,
            "equivalent": self.equivalent,
            "witness": {
                name: [[in_variable(x, self.sample_time) for x in row] for row in M.to_strings()]
                for name, M in self.witness.items()
            },
            "reason": self.reason.to_json() if self.reason else None,
            "error_bound": self.error_bound,
            "equation": self.equation,
            **(scope if self.parameters else {}),
            **({"note": self.note} if self.note else {}),
        }


def verified(holds: bool, relation: str) -> None:
    """Stop if a witness fails its own equations: that is a fault in the solver, never an answer."""
    if not holds:
        raise AssertionError(f"the witness found under {relation} does not satisfy its equations")
