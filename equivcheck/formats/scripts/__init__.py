"""Models from scripts, and from the variables of data files. Nothing is ever run.

A front end for each language turns text into the tree of ``syntax``. One evaluator follows that tree, with
one table of ``functions``, and ``choice`` holds the one rule for which of the models in a file is meant.
"""

from .choice import read_variables
from .values import Stored

__all__ = ["Stored", "read_variables"]
