"""Long division by a column reduced polynomial matrix. With parameters it needs no case for each pivot."""

from itertools import chain
from typing import Any

from .blocks import diag, zeros
from .fields import s
from .fields.symbolic import formal_degree


def exact_quotient(P: Any, B: Any) -> Any:
    """The polynomial X with P X = B, for a column reduced P, or None if there is none."""
    degrees, X = P.column_degrees(), zeros(P.ncols, B.ncols) * s
    leading = P.coefficient(degrees)
    for k in range(max(map(formal_degree, chain(*B._stored)), default=-1), min(degrees) - 1, -1):
        if (top := leading.solve(B.coefficient(k))) is None:
            return None
        term = diag([s ** (k - c) if k >= c else 0 for c in degrees]) @ top
        X, B = X + term, B - P @ term
    return X if B.is_zero() else None
