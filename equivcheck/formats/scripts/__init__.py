"""Models from scripts, and from the variables of data files. Nothing is ever run."""

from ...algebra.parsing import Context
from ..source import Reading
from .choice import read_variables
from .values import Stored

__all__ = ["Stored", "read_script", "read_variables"]


def read_script(text: str, context: Context, suffix: str, name: str | None = None) -> Reading:
    from ..script_reader import read_script

    return Reading(read_script(text, context, suffix))
