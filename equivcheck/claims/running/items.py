"""Claims as pytest items. They take the same steps as ``equivcheck verify``, in pytest's own process."""

import inspect
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pytest

from ...algebra.fields.text import aligned
from ..definition import Claim
from ..search.decorations import marks, with_parameters
from ..search.shelf import Shelf
from .catalog import built_in_folder
from .ledger import SKIPPED, check_claim
from .settings import Settings
from .store import read_store

_CLAIMS = pytest.StashKey[dict[str, Claim]]()
_SHELF = pytest.StashKey[Shelf]()


def claim_items(module: pytest.Module, defined: Sequence[object]) -> list[pytest.Item]:
    known = module.config.stash.setdefault(_CLAIMS, {})
    claims = [item for item in defined if isinstance(item, Claim)]
    return [
        ClaimItem.from_parent(
            module, name=claim.id, claim=claim, repeated=known.setdefault(claim.id, claim) is not claim
        )
        for claim in claims
    ]


class ClaimItem(pytest.Item):
    """Passes when the computed verdict is the one on record; so a refuted claim must be refuted again."""

    def __init__(self, *, claim: Claim, repeated: bool, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.claim, self._repeated = with_parameters(claim), repeated
        self.own_markers += marks(claim)
        self.keywords.update({mark.name: mark for mark in self.own_markers})

    def runtest(self) -> None:
        claim, option = self.claim, self.config.option
        if self._repeated:
            pytest.fail(f"two claims have the id {claim.id!r}", pytrace=False)
        if claim.kind == "note":
            pytest.skip("a note: nothing to compute")
        settings = Settings(
            option.claims_profile, option.claims_seed, option.claims_examples, option.claims_fresh
        )
        stored = None if option.claims_fresh else read_store(built_in_folder()).get(claim.id)
        shelf = self.config.stash.setdefault(_SHELF, Shelf())
        result = check_claim(claim, settings, [stored] if stored else [], shelf)
        if result["verdict"] == "vacuous" and result["detail"].startswith(SKIPPED):
            pytest.skip(result["detail"].removeprefix(SKIPPED))
        if result["verdict"] != claim.expected:
            pytest.fail(_explanation(result), pytrace=False)

    def reportinfo(self) -> tuple[Path, int, str]:
        check = self.claim.check
        return self.path, check.__code__.co_firstlineno - 1 if inspect.isfunction(check) else 0, self.name


def _explanation(result: dict[str, Any]) -> str:
    lines = [
        f"{result['verdict']} (on record: {result['expected']}; cases: {result['cases']})",
        result["detail"],
    ]
    if found := result["counterexample"]:
        lines.append(f"should hold: {found['message']}")
        lines += [_shown(name, value) for part in ("inputs", "values") for name, value in found[part].items()]
    return "\n".join(filter(None, lines))


def _shown(name: str, value: Any) -> str:
    if isinstance(value, dict):
        return "\n".join(_shown(f"{name}.{key}", part) for key, part in value.items())
    is_matrix = isinstance(value, list) and all(isinstance(row, list) and row for row in value)
    lines = aligned([list(map(str, row)) for row in value]) if is_matrix and value else [str(value)]
    return f"{name} = " + ("\n" + " " * (len(name) + 3)).join(lines)
