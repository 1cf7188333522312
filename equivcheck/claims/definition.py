"""What a claim is, and the decorator that makes one."""

import inspect
import re
import sys
from collections.abc import Callable, Iterable, Mapping
from dataclasses import KW_ONLY, asdict, dataclass, field
from typing import Any

from ..errors import EquivcheckError

FINDING_KINDS = ("substantive", "missing hypothesis", "slip", "misprint")
REGISTRY = "__claims__"  # the global under which a module lists the claims and papers that it defines


def _register(item: object) -> None:
    """List ``item`` in the module that is being run, even when a function from elsewhere made it."""
    frame: Any = sys._getframe()
    while frame and frame.f_code.co_name != "<module>":
        frame = frame.f_back
    if frame:
        frame.f_globals.setdefault(REGISTRY, []).append(item)


@dataclass(frozen=True)
class Paper:
    """The source of the claims whose ids start with ``key`` and a full stop."""

    key: str
    _: KW_ONLY
    authors: str
    year: int
    title: str = ""
    venue: str = ""
    doi: str | None = None

    def __post_init__(self) -> None:
        _register(self)


@dataclass(frozen=True)
class Finding:
    """Why a statement fails as printed. Findings that have one root share a ``cause``, a short title."""

    kind: str
    reason: str
    cause: str = ""

    def __post_init__(self) -> None:
        if self.kind not in FINDING_KINDS:
            raise EquivcheckError(f"a finding is one of {', '.join(FINDING_KINDS)}, not {self.kind!r}")


@dataclass(frozen=True)
class Foil:
    """A claim with a hypothesis dropped (``given``) or a formula bent (``check``), to be refuted."""

    name: str
    _: KW_ONLY
    check: Callable[..., Any] | None = None
    given: Any = None

    def __post_init__(self) -> None:
        if self.check is None and self.given is None:
            raise EquivcheckError(f"the foil {self.name!r} changes nothing: give it check= or given=")


@dataclass(eq=False)  # not frozen: the decorators of pytest and Hypothesis mark it as they would a function
class Claim:
    """A statement, and how to test it. Calling a claim calls its function."""

    __test__ = False  # the plugin collects it, whatever its name

    id: str
    statement: str
    check: Callable[..., Any] | None = None
    given: Any = None
    where: str = ""
    expected: str = "holds"
    uses: tuple[str, ...] = ()
    covers: Mapping[str, Callable[..., Any]] = field(default_factory=dict)
    foils: tuple[Foil, ...] = ()
    finding: Finding | None = None
    prove: tuple[int | None, int] | None = None
    cases: int = 0
    reading: str | None = None
    central: str | None = None
    carried_by: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if not isinstance(self.id, str) or not self.id.strip():
            raise EquivcheckError('a claim needs an id, as in @claim("mine.lemma-1", given=...)')
        for name in self.carried_by:
            if name not in (f"{used}.corrected" for used in self.uses):
                raise EquivcheckError(
                    f"{self.id}: carried_by= takes ID.corrected for an ID in uses=, not {name!r}"
                )
        _register(self)

    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        if self.check is None:
            raise EquivcheckError(f"{self.id} is a note: it has nothing to compute")
        return self.check(*args, **kwargs)

    @property
    def __name__(self) -> str:
        return self.id

    @property
    def kind(self) -> str:
        return "note" if self.check is None else "example" if self.given is None else "sampled"

    @property
    def corrects(self) -> str | None:
        return self.id.removesuffix(".corrected") if self.id.endswith(".corrected") else None

    @property
    def failure(self) -> str:
        """The verdict when the check fails: a misprint is a failure traced to a printed value."""
        return _failure(self.finding)

    def summary(self) -> dict[str, Any]:
        """What a report says of the claim, apart from the run's results."""
        return {
            "id": self.id,
            "where": self.where,
            "statement": self.statement,
            "kind": self.kind,
            "expected": self.expected,
            "finding": self.finding and asdict(self.finding),
            "corrects": self.corrects,
            "uses": list(self.uses),
            "carried_by": list(self.carried_by),
            "reading": self.reading,
            "central": self.central,
        }


def _failure(finding: Finding | None) -> str:
    return "misprint" if finding and finding.kind == "misprint" else "refuted"


def _one_paragraph(text: str) -> str:
    return re.sub(r"\s+", " ", text).strip()


def _optional_text(text: str | None, argument: str, id: str) -> str | None:
    if not isinstance(text, str | None):
        raise EquivcheckError(f"{id}: {argument}= needs text, not {text!r}")
    return _one_paragraph(text or "") or None


def _ids(names: Iterable[str]) -> tuple[str, ...]:
    return (names,) if isinstance(names, str) else tuple(names)


def _strategy(given: Any, id: str) -> Any:
    """``given`` as one strategy; a dict or a tuple of strategies draws each in turn."""
    from hypothesis.strategies import SearchStrategy

    from ..strategies.drawing import from_recipe

    if isinstance(given, Mapping):
        return from_recipe(lambda draw: {name: draw(part) for name, part in given.items()})
    if isinstance(given, (tuple, list)) and all(isinstance(part, SearchStrategy) for part in given):
        return from_recipe(lambda draw: tuple(map(draw, given)))
    if given is None or isinstance(given, SearchStrategy):
        return given
    hint = f"; call it, as in {given.__name__}()" if inspect.isfunction(given) else ""
    raise EquivcheckError(f"{id}: given= needs a strategy, not a {type(given).__name__}{hint}")


def _proof_orders(prove: Any, id: str) -> tuple[int | None, int] | None:
    orders = prove if isinstance(prove, tuple) else (prove, prove)
    stated = orders[1:] if orders[:1] == (None,) else orders
    if prove is not None and not (len(orders) == 2 and all(type(n) is int and n >= 0 for n in stated)):
        raise EquivcheckError(
            f"{id}: prove= is the largest order to prove, or a pair (usual or None, deeper)"
        )
    return None if prove is None else orders


def claim(
    id: str,
    given: Any = None,
    *,
    statement: str | None = None,
    where: str = "",
    uses: Iterable[str] = (),
    covers: Mapping[str, Callable[..., Any]] | None = None,
    foils: Iterable[Foil] = (),
    finding: Finding | None = None,
    expected: str | None = None,
    prove: int | tuple[int | None, int] | None = None,
    cases: int = 0,
    reading: str | None = None,
    central: str | None = None,
    carried_by: Iterable[str] = (),
) -> Callable[[Callable[..., Any]], Claim]:
    """Make a claim of a function that returns a ``Check`` or a boolean, or that uses ``assert``.

    :param id: unique; ``ID.corrected`` is the repair of ``ID``.
    :param given: a strategy for the cases that meet the hypotheses, or a dict of one for each argument.
        Without it the claim is a worked example, run once.
    :param statement: the statement in words; by default, the function's docstring.
    :param where: its place in the paper, such as "Theorem 2.1".
    :param uses: ids of the claims that its proof in the paper rests on.
    :param covers: classes of cases, each with its test. A run that misses one is vacuous.
    :param foils: false variants. A run that does not refute one is vacuous.
    :param finding: for a statement known to fail, the class and the reason.
    :param expected: the verdict on record, where ``finding`` does not give it. It sets only the exit status.
    :param prove: the largest order to prove with indeterminate entries, or a pair: the usual order
        (None for no proof), and a deeper one for the profiles ``nightly`` and ``proofs``.
    :param cases: the least number of cases to try, where a counterexample would be rare.
    :param reading: how an ambiguous or garbled passage was read.
    :param central: a short title, which puts the claim in the report's table of central results.
    :param carried_by: corrections that serve its proof as well as the refuted claims in ``uses`` would.
    """
    if not isinstance(id, str):
        raise EquivcheckError('a claim needs an id, as in @claim("mine.lemma-1", given=...)')
    if expected not in (None, "holds", "refuted", "misprint", "vacuous", "error"):
        raise EquivcheckError(f"{id}: expected= is a verdict such as 'holds' or 'refuted', not {expected!r}")

    def define(check: Callable[..., Any]) -> Claim:
        if given is None and (covers or prove is not None):
            raise EquivcheckError(f"{id}: covers= and prove= need the claim to have given=")
        return Claim(
            id,
            _one_paragraph(statement or (check.__doc__ if inspect.isfunction(check) else "") or ""),
            check,
            _strategy(given, id),
            where,
            expected or (_failure(finding) if finding else "holds"),
            _ids(uses),
            dict(covers or {}),
            tuple(Foil(foil.name, check=foil.check, given=_strategy(foil.given, id)) for foil in foils),
            finding,
            _proof_orders(prove, id),
            cases,
            _optional_text(reading, "reading", id),
            _optional_text(central, "central", id),
            _ids(carried_by),
        )

    return define


def note(
    id: str,
    statement: str,
    *,
    where: str = "",
    uses: Iterable[str] = (),
    finding: Finding | None = None,
    reading: str | None = None,
) -> Claim:
    """Record a remark that has nothing to compute, such as a garbled symbol or a wrong size."""
    return Claim(
        id,
        _one_paragraph(statement),
        where=where,
        expected="note",
        uses=_ids(uses),
        finding=finding,
        reading=_optional_text(reading, "reading", id),
    )
