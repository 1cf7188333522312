"""Case splitting: run ordinary code on symbolic entries, once for each branch that its tests open."""

from .generic import generically
from .points import rational_point
from .solver import is_possible
from .splitting import explore

__all__ = ["explore", "generically", "is_possible", "rational_point"]
