"""The finished steps of a run, saved as they end, so that a broken run can be resumed."""

import json
import sqlite3
from dataclasses import asdict
from pathlib import Path
from typing import Any

from ...errors import EquivcheckError
from .steps import Outcome, Step

FILE_NAME = "unfinished-run.sqlite"
_FORMAT = 1


class Journal:
    """An SQLite file in the output folder. It also holds the cases' fingerprints, so memory stays flat.

    ``identity`` is all that decides the result. A run resumes only from a journal with the same.
    """

    def __init__(self, folder: Path, identity: dict[str, Any], *, resume: bool) -> None:
        self._path = folder / FILE_NAME
        self.earlier_seconds = 0.0
        try:
            folder.mkdir(parents=True, exist_ok=True)
            self._path.touch()
        except OSError as error:
            cause = "it is a file" if isinstance(error, FileExistsError) else error.strerror
            raise EquivcheckError(f"{folder}: cannot write to this folder: {cause}") from None
        self._db = sqlite3.connect(self._path, timeout=0)
        try:
            self._open({"format": _FORMAT} | identity, resume)
        except sqlite3.Error as error:
            self._db.close()
            if "locked" in str(error):
                raise EquivcheckError(f"{folder}: another run is writing to this folder") from None
            raise EquivcheckError(f"{self._path}: {error}; remove the file to start again") from None

    def _open(self, identity: dict[str, Any], resume: bool) -> None:
        self._db.executescript("""
            PRAGMA locking_mode = EXCLUSIVE; PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL;
            CREATE TABLE IF NOT EXISTS run (identity, seconds);
            CREATE TABLE IF NOT EXISTS steps (claim, number, outcome, PRIMARY KEY (claim, number));
            CREATE TEMP TABLE seen (claim, fingerprint, PRIMARY KEY (claim, fingerprint)) WITHOUT ROWID;
        """)
        earlier = self._db.execute("SELECT identity, seconds FROM run").fetchone()
        if resume and earlier:
            was, self.earlier_seconds = json.loads(earlier[0]), earlier[1]
            if changed := [
                _change(key, was.get(key), now) for key, now in identity.items() if was.get(key) != now
            ]:
                self._db.close()
                raise EquivcheckError(f"{self._path.parent}: cannot resume: {'; '.join(changed)}")
            return
        with self._db:
            self._db.execute("DELETE FROM steps")
            self._db.execute("DELETE FROM run")
            self._db.execute("INSERT INTO run VALUES (?, 0)", [json.dumps(identity)])

    def recall(self, step: Step) -> Outcome | None:
        query = "SELECT outcome FROM steps WHERE claim = ? AND number = ?"
        row = self._db.execute(query, (ascii(step.claim), step.number)).fetchone()
        return Outcome(**json.loads(row[0])) if row else None

    def save(self, step: Step, outcome: Outcome, seconds: float) -> None:
        """Keep a step's outcome, and how long the run has taken so far."""
        row = (ascii(step.claim), step.number, json.dumps(asdict(outcome)))
        try:
            with self._db:
                self._db.execute("INSERT INTO steps VALUES (?, ?, ?)", row)
                self._db.execute("UPDATE run SET seconds = ?", [seconds])
        except sqlite3.Error as error:
            raise EquivcheckError(f"{self._path}: cannot save the run's progress: {error}") from None

    def is_new(self, claim: str, fingerprint: int) -> bool:
        query = "INSERT OR IGNORE INTO seen VALUES (?, ?)"
        return self._db.execute(query, (ascii(claim), fingerprint)).rowcount == 1

    def close(self, *, finished: bool) -> None:
        """A finished run, or one that saved nothing, leaves no journal."""
        saved = self._db.execute("SELECT 1 FROM steps").fetchone()
        self._db.close()
        if finished or not saved:
            self._path.unlink(missing_ok=True)


def _change(key: str, was: Any, now: Any) -> str:
    if key == "claims":
        return "the claims have changed since the run began"
    return f"the run began with {key} {json.dumps(was)}, not {json.dumps(now)}"
