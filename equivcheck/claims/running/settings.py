"""The settings that decide a run's result."""

from dataclasses import dataclass

from ...errors import EquivcheckError

# Distinct cases for each sampled claim, and the largest order of a structure.
PROFILES = {"quick": (25, 6), "default": (100, 8), "nightly": (2000, 12)}


@dataclass(frozen=True)
class Settings:
    """How hard to search. ``examples`` overrides the profile's number of cases; ``budget`` is in seconds."""

    profile: str = "default"
    seed: int = 0
    examples: int | None = None
    fresh: bool = False
    budget: float | None = None

    def __post_init__(self) -> None:
        if self.profile not in PROFILES:
            raise EquivcheckError(f"the profile is one of {', '.join(PROFILES)}, not {self.profile!r}")
        if self.examples is not None and self.examples < 1:
            raise EquivcheckError(f"the number of examples must be at least 1, not {self.examples}")

    @property
    def cases(self) -> int:
        return self.examples or PROFILES[self.profile][0]

    @property
    def max_order(self) -> int:
        return PROFILES[self.profile][1]

    def proof_orders(self, orders: tuple[int, int] | None) -> list[int]:
        """The bounds to prove a claim to, in turn, so that a deep proof cut short leaves the usual one."""
        if orders is None:
            return []
        default, nightly = orders
        return {"quick": [min(default, 3)], "default": [default], "nightly": sorted({default, nightly})}[
            self.profile
        ]
