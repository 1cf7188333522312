"""The values of the parameters that an analysis speaks of: where the model exists, as the user assumes."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import chain
from typing import Any, NamedTuple, TypeVar

from ...algebra import BaseMatrix, RationalFunction, Value, rational
from ...algebra.cases.conditions import Condition, Region, Sign
from ...algebra.cases.generic import assume_defined, assume_not_zero, assumed_nonzero, generically
from ...algebra.fields import parameters_in, substitute
from ...algebra.fields.branch import Branch, is_splitting
from ...algebra.fields.constants import with_images
from ...algebra.fields.rings import Ring, Variable
from ...algebra.fields.symbolic import from_parts, parts
from ...algebra.fields.tower import NUMBER
from ...algebra.parsing import quoted
from ...errors import EquivcheckError
from ...systems import Descriptor, LeftMFD, RightMFD, SystemMatrix, TransferMatrix

T = TypeVar("T")

# For each relation, the sign that it gives to ± (left − right).
_RELATIONS = {
    **dict.fromkeys([">=", "≥"], (1, Sign.NONNEGATIVE)),
    **dict.fromkeys(["<=", "≤"], (-1, Sign.NONNEGATIVE)),
    **dict.fromkeys(["!=", "~=", "≠"], (1, Sign.NONZERO)),
    **dict.fromkeys(["==", "="], (1, Sign.ZERO)),
    ">": (1, Sign.POSITIVE),
    "<": (-1, Sign.POSITIVE),
}
_RELATION = re.compile(f"({'|'.join(_RELATIONS)})")
_AND = re.compile(r"\band\b|&&?|;")


class Assumption(NamedTuple):
    """``number`` has this sign."""

    text: str
    number: Value
    sign: Sign

    def condition(self, ring: Ring) -> Condition:
        top, bottom = parts(self.number, ring)
        return Condition(top if self.sign in (Sign.ZERO, Sign.NONZERO) else top * bottom, self.sign)


def _statements(text: str) -> Iterator[str]:
    """A comma ends a statement, but in ``m, k > 0`` it joins the left sides of one."""
    for part in _AND.split(text):
        names = []
        for item in part.split(","):
            if not (found := _RELATION.search(item)):
                names.append(item.strip())
                continue
            yield from (f"{name} {item[found.start() :].strip()}" for name in names)
            yield item.strip()
            names = []
        if names:
            raise EquivcheckError(
                f"the assumption {quoted(text)} is no condition such as m > 0 or 0 < K <= 6"
            )


def read_assumptions(texts: str | Iterable[str], values: Mapping[str, Any] | None = None) -> list[Assumption]:
    """Conditions such as ``m > 0``, ``0 < K <= 6`` or ``a != b``. Any that ``values`` settle must hold."""
    found = []
    for text in chain(*map(_statements, [texts] if isinstance(texts, str) else map(str, texts))):
        items = _RELATION.split(text)
        for left, relation, right in zip(items[::2], items[1::2], items[2::2]):
            side, sign = _RELATIONS[relation]
            try:
                number = substitute(side * (rational(left) - rational(right)), values or {})
            except EquivcheckError as error:
                raise EquivcheckError(f"the assumption {quoted(text)}: {error}") from None
            if parameters_in([number]):
                found.append(Assumption(text, number, sign))
            elif not sign.admits((number > 0) - (number < 0)):
                raise EquivcheckError(f"the assumption {quoted(text)} is false")
    return found


def _matrices(model: Any) -> list[BaseMatrix]:
    return [model] if isinstance(model, BaseMatrix) else list(model.matrices().values())


def entries(model: Any) -> list[Value]:
    return [x for M in _matrices(model) for row in M.rows for x in row]


def _must_not_vanish(model: Any) -> list[Value]:
    """The determinant without which the equations are no system."""
    if isinstance(model, Descriptor):
        return [model.pencil().det()]
    if isinstance(model, (RightMFD, LeftMFD)):
        return [model.D.det()]
    return [model.T.det()] if isinstance(model, SystemMatrix) else []


def check_names(model: Any, assumptions: Iterable[Assumption]) -> None:
    for assumption in assumptions:
        known = model.parameters()
        if strays := [name for name in parameters_in([assumption.number]) if name not in known]:
            has = f"its parameters are {', '.join(known)}" if known else "it has none"
            raise EquivcheckError(
                f"the assumption {quoted(assumption.text)}: {strays[0]} is no parameter of the model; {has}"
            )


def domain_of(model: Any, assumptions: list[Assumption]) -> tuple[Region, tuple[Value, ...]]:
    """The values to speak of, and the polynomials that must not vanish for the model to exist."""
    branch = Branch()
    assume_defined(branch, entries(model))
    for p in _must_not_vanish(model):
        assume_not_zero(branch, p)
    nonzero = assumed_nonzero(branch)
    assume_defined(branch, [assumption.number for assumption in assumptions])
    conditions = [assumption.condition(branch.ring) for assumption in assumptions]
    if not (domain := Region(branch).where(conditions)) or not domain.may_meet():
        raise EquivcheckError(
            "no real values meet all the assumptions and keep the model's denominators nonzero"
        )
    return domain, nonzero


def on_branch(model: Any, branch: Branch) -> Any:
    """A new copy of the model, with the values that the branch has solved for."""

    def image(variable: Variable) -> Value | None:
        return (
            from_parts(branch.ring, *branch.solved[variable], NUMBER) if variable in branch.solved else None
        )

    def copied(M: BaseMatrix) -> BaseMatrix:
        return M._converted([[with_images(x, image) for x in row] for row in M.rows], M.ncols)

    if isinstance(model, TransferMatrix):
        return TransferMatrix(copied(model.matrix()), sample_time=model.sample_time)
    matrices = list(map(copied, _matrices(model)))
    return matrices[0] if isinstance(model, BaseMatrix) else model._unchecked(model, *matrices)


def for_generic_values(
    question: Callable[[Any], T], model: Any, others: Iterable[Any] = ()
) -> tuple[T, tuple[Value, ...]]:
    """The answer, and the polynomials that must not vanish for it, the model and the ``others`` to exist."""
    inverses = [RationalFunction(1, p) for p in _must_not_vanish(model) if p and not is_splitting()]
    return generically(
        lambda: question(on_branch(model, Branch())), chain(*map(entries, (model, *others)), inverses)
    )
