"""The invariants of a pencil, as a value."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from ..errors import EquivcheckError
from .constant import Matrix
from .fields import Value, monic, s
from .kernels import kronecker


@dataclass(frozen=True)
class KroneckerStructure:
    """A complete set of invariants of a pencil under strict equivalence.

    The lists of integers ascend; ``invariant_factors`` are the nonconstant ones, each dividing the next.

    >>> print(KroneckerStructure(right_indices=(1,), invariant_factors=(s - 2,)).pencil())
    [s  -1      0]
    [0   0  s - 2]
    """

    right_indices: tuple[int, ...] = ()
    left_indices: tuple[int, ...] = ()
    infinite_sizes: tuple[int, ...] = ()
    invariant_factors: tuple[Value, ...] = ()

    def __post_init__(self) -> None:
        for name, least in (("right_indices", 0), ("left_indices", 0), ("infinite_sizes", 1)):
            values = tuple(sorted(getattr(self, name)))
            if values and values[0] < least:
                raise EquivcheckError(f"{name} must be at least {least}, not {values[0]}")
            object.__setattr__(self, name, values)
        factors = list(map(monic, self.invariant_factors))
        if not all(factors) or any(q % p for p, q in pairwise(factors)):
            raise EquivcheckError("invariant factors must be nonzero, each dividing the next")
        object.__setattr__(self, "invariant_factors", tuple(p for p in factors if p.degree() > 0))

    def _invariants(self) -> kronecker.Invariants:
        return kronecker.Invariants(*vars(self).values())

    def rank(self) -> int:
        return self._invariants().rank()

    def pencil(self) -> Any:
        """The canonical ``PolyMatrix``: right, left, infinite and finite blocks down the diagonal."""
        E, A = map(Matrix._holding, self._invariants().pencil())
        return E * s - A
