"""Counterexamples kept as data, to be tried first on later runs.

Each is kept with its inputs and values, for readers, and with the draws that made it. A later run
feeds those to the claim's own strategy, so a stored case can never bypass a hypothesis added since.

Format 1 kept the draws as random ``bytes``; format 2 keeps ``choices`` and ``entries``, and carries over
the older entries as they are.
"""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ...errors import EquivcheckError
from ...files import write_atomically
from ..search.replay import stored_dice

FILE_NAME = "counterexamples.json"
_FORMAT = 2


def read_store(folder: Path) -> dict[str, Any]:
    """The counterexamples kept in ``folder``, by claim id."""
    path = folder / FILE_NAME
    if not path.exists():
        return {}
    try:
        document = json.loads(path.read_bytes())
        if document["format"] > _FORMAT:
            raise EquivcheckError(f"{path}: format {document['format']} needs a newer equivcheck")
        stored = document["counterexamples"]
        if all(_is_whole(entry) for entry in stored.values()):
            return stored
    except EquivcheckError:
        raise
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        pass
    raise EquivcheckError(f"{path}: not a readable file of counterexamples; move it away to go on")


def _is_whole(entry: dict[str, Any]) -> bool:
    stored_dice(entry)
    return all(type(flag) is str for flag in entry["flags"]) and isinstance(entry["inputs"], dict)


def add_to_store(folder: Path, found: Mapping[str, Any]) -> None:
    """Keep ``found`` beside the other claims' counterexamples, one claim to a line."""
    if found:
        entries = sorted((read_store(folder) | dict(found)).items())
        lines = ",\n".join(json.dumps({id: entry}, ensure_ascii=False)[1:-1] for id, entry in entries)
        write_atomically(folder / FILE_NAME, f'{{"format": {_FORMAT}, "counterexamples": {{\n{lines}\n}}}}\n')
