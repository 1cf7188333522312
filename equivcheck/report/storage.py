"""A report on disk."""

import json
import os
from pathlib import Path
from typing import Any

from ..errors import EquivcheckError
from ..files import write_atomically
from .jsontext import json_text
from .outline import VERDICTS, Outline, Record

FORMAT = 1


def write_report(report: Record, out_dir: str | os.PathLike[str]) -> None:
    """Write ``report.json``, ``index.html``, ``report.md`` and ``junit.xml`` into ``out_dir``.

    All four are rendered before any is replaced, and each is replaced in one step.
    """
    from .junit import render_junit
    from .markdown import render_markdown
    from .page import render_page

    outline = Outline(report)
    contents = {
        "index.html": render_page(outline),
        "report.md": render_markdown(outline),
        "junit.xml": render_junit(outline),
        "report.json": json_text(report) + "\n",
    }
    folder = Path(out_dir)
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise EquivcheckError(f"{out_dir}: cannot make the folder: {error.strerror}") from None
    for name, content in contents.items():
        write_atomically(folder / name, content)


def read_report(path: str | os.PathLike[str]) -> dict[str, Any]:
    """The report in a ``report.json``, or in the folder that holds one."""
    file = Path(path) / "report.json" if os.path.isdir(path) else Path(path)
    try:
        report = json.loads(file.read_bytes())
    except OSError as error:
        raise EquivcheckError(f"{file}: cannot read the report: {error.strerror}") from None
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise EquivcheckError(f"{file}: {place}: not valid JSON: {error.msg}") from None
    except (ValueError, RecursionError):
        raise EquivcheckError(f"{file}: not a JSON file that equivcheck wrote") from None
    if flaw := _flaw(report):
        raise EquivcheckError(f"{file}: {flaw}")
    return dict(report)


def _flaw(report: Any) -> str | None:
    """Why ``report`` cannot serve as a baseline. Fields that a comparison can do without may be absent."""
    version = report.get("format") if isinstance(report, dict) else None
    if isinstance(version, int) and version > FORMAT:
        return f"the report has format {version}, and this equivcheck reads format {FORMAT}; upgrade it"
    if version != FORMAT or not isinstance(report.get("claims"), list):
        return f'not a report: expected the report.json of a run, with "format": {FORMAT} and "claims"'
    settings = report.get("settings") or {}
    if not isinstance(settings, dict) or not _is_list_of(settings.get("prefixes") or [], str):
        return 'the report\'s "settings" are malformed'
    for number, claim in enumerate(report["claims"], 1):
        if field := _malformed_field(claim):
            return f'claim {number} has no valid "{field}"'
    return None


def _is_list_of(value: Any, kind: type) -> bool:
    return isinstance(value, list) and all(isinstance(part, kind) for part in value)


def _malformed_field(claim: Any) -> str | None:
    if not isinstance(claim, dict):
        return "id"
    foils, proof = claim.get("foils") or [], claim.get("proof") or {"max_order": 0}
    valid = {
        "id": isinstance(claim.get("id"), str),
        "verdict": claim.get("verdict") in list(VERDICTS),
        "coverage": isinstance(claim.get("coverage") or {}, dict),
        "foils": _is_list_of(foils, dict) and all({"name", "caught"} <= foil.keys() for foil in foils),
        "proof": isinstance(proof, dict) and isinstance(proof.get("max_order"), int),
    }
    return next((field for field, good in valid.items() if not good), None)
