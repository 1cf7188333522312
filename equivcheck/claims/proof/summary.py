"""What a proof has covered, and its wording."""

from dataclasses import dataclass, field
from typing import Any

from ...algebra.fields.branch import under
from ..definition import Claim
from ..evaluation import parameters
from ..search.scope import Ranges, scope_text, shapes_of, widen
from ..values import whole_inputs
from .draws import Choice, Path
from .runs import Run


def structure_on(path: Path) -> Choice | None:
    """The first member of a family that was drawn."""
    return next((choice for choice in path if choice.family), None)


@dataclass
class Coverage:
    """The paths of choices on which the hypotheses were met and the statement held."""

    claim: Claim
    paths: set[Path] = field(default_factory=set)
    shapes: Ranges = field(default_factory=dict)
    branches: int = 0
    by_generators: bool = False

    def add(self, path: Path, run: Run) -> None:
        self.branches += 1
        self.by_generators |= run.draw.by_generators
        self.paths.add(path)
        with under(None):  # on every branch, since a size may turn on a rank
            widen(self.shapes, shapes_of(whole_inputs(run.case, parameters(self.claim))))

    def proof(self, bound: int) -> dict[str, Any]:
        """The report's entry, once every structure up to the order ``bound`` is done."""
        members = {choice for path in self.paths if (choice := structure_on(path))}
        families = {choice.family.name: choice.family for choice in members if choice.family}
        names = " and ".join(sorted(families))
        if not members:
            scope = "at the sizes that its strategy fixes"
        elif all(family.order for family in families.values()):
            bound = max(c.family.order(c.value) for c in members if c.family and c.family.order)
            count = f"all {len(members)}" if len(members) > 1 else "the one of its"
            scope = f"for {count} {names} with n ≤ {bound}"
        else:
            scope = f"for the first {len(members)} of its strategy's {names}"
        details = [
            scope_text(self.shapes),
            f"{self.branches:,} cases" if self.branches > max(len(members), 1) else "",
        ]
        summary = f"proved for all real entries, {scope}"
        summary += f" ({'; '.join(filter(None, details))})" if any(details) else ""
        summary += ", one elementary transformation at a time" * self.by_generators
        summary += "; sampled beyond" * bool(members)
        return {"max_order": bound, "structures": len(members) or 1, "summary": summary}
