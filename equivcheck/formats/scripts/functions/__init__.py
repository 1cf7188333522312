"""The functions that a script may call. Each module enters its own in the one table."""

from . import arrays, design, joins, models, ndarrays, numbers, python, sequences, symbolic

__all__ = ["arrays", "design", "joins", "models", "ndarrays", "numbers", "python", "sequences", "symbolic"]
