"""Which step to start next. It decides how long a run takes, and nothing of the result."""

from collections.abc import Hashable

from ..search.shelf import make_of
from .ledger import Ledger
from .steps import Step


class Order:
    """Every claim gets its first shard, and then time is shared evenly.

    A worker goes on with claims of the strategy that it has just used, since it has their cases on its shelf.
    Unless the run ``is_timed``, central results and their long proofs come first, so that none is left to
    end the run alone.
    """

    def __init__(self, ledgers: list[Ledger], *, is_timed: bool) -> None:
        numbers: dict[Hashable, int] = {}
        self._makes = {x: numbers.setdefault(make_of(x.claim.given), len(numbers)) for x in ledgers}
        self._is_timed = is_timed
        self._begun: set[int] = set()
        self._latest: int | None = None

    def finished(self, ledger: Ledger) -> None:
        self._latest = self._makes[ledger]

    def _rank(self, ledger: Ledger) -> tuple[int, int, float]:
        make = self._makes[ledger]
        if not ledger.issued and make == self._latest:
            tier = 0
        elif ledger.claim.central and ledger.issued < 2 and not self._is_timed:
            tier = 1
        else:
            tier = 4 if ledger.issued else 3 if make in self._begun else 2
        return tier, ledger.issued - ledger.merged, ledger.seconds

    def choose(self) -> tuple[Ledger, Step] | None:
        for ledger in sorted((x for x in self._makes if not x.done), key=self._rank):
            if step := ledger.next_step():
                self._begun.add(self._makes[ledger])
                self._latest = None
                return ledger, step
        return None
