"""The functions that a script may call. Each module enters its own in the one table."""

from . import arrays, design, models, ndarrays, numbers, python, symbolic

__all__ = ["arrays", "design", "models", "ndarrays", "numbers", "python", "symbolic"]
