"""The settings that decide a run's result."""

from dataclasses import dataclass

from ...errors import EquivcheckError

# Distinct cases for each sampled claim, and the largest order of a structure.
PROFILES = {"quick": (25, 6), "default": (100, 8), "nightly": (2000, 12), "proofs": (100, 8)}

# The steps of symbolic work that one proof may take. A core takes 2 to 50 million a second.
_EFFORT = {"quick": 2 * 10**8, "default": 10**9, "nightly": 10**10, "proofs": 4 * 10**9}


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

    @property
    def proof_effort(self) -> int:
        return _EFFORT[self.profile]

    def proof_orders(self, orders: tuple[int | None, int] | None) -> list[int]:
        """The bounds to prove a claim to, in turn, so that a night cut short leaves the usual one."""
        if orders is None:
            return []
        usual, deep = [] if orders[0] is None else [orders[0]], orders[1]
        return {
            "quick": [min(order, 3) for order in usual],
            "default": usual,
            "nightly": sorted({*usual, deep}),
            "proofs": [max(*usual, deep, 0)],
        }[self.profile]
