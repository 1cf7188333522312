"""The finished steps of a run, saved as they end, so that a broken run can be resumed."""

import json
import sqlite3
from collections.abc import Iterator, Mapping
from dataclasses import asdict
from itertools import islice
from pathlib import Path
from typing import Any

from ...errors import EquivcheckError
from .sources import fingerprint
from .steps import Outcome, Step

FILE_NAME = "unfinished-run.sqlite"
_FORMAT = 2  # format 1 did not record the files that its steps rested on


class Journal:
    """An SQLite file in the output folder. It also holds the cases' fingerprints, so memory stays flat.

    ``identity`` and the files that the claims load are all that decides the result. A run resumes only from
    a journal with the same. ``is_outdated`` says that it had to start again, since the journal cannot tell.
    """

    def __init__(self, folder: Path, identity: dict[str, Any], *, resume: bool) -> None:
        self._path = folder / FILE_NAME
        self.earlier_seconds, self.is_outdated = 0.0, False
        self._sources: dict[str, str] = {}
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
            CREATE TABLE IF NOT EXISTS sources (fingerprints);
            CREATE TEMP TABLE seen (claim, fingerprint, PRIMARY KEY (claim, fingerprint)) WITHOUT ROWID;
        """)
        earlier = self._db.execute("SELECT identity, seconds FROM run").fetchone()
        was = json.loads(earlier[0]) if resume and earlier else {}
        self.is_outdated = was.get("format") == 1
        if was and not self.is_outdated:
            self.earlier_seconds = earlier[1]
            for (fingerprints,) in self._db.execute("SELECT fingerprints FROM sources"):
                self._sources |= json.loads(fingerprints)
            if changed := list(islice(self._changes(was, identity), 3)):
                self._db.close()
                raise EquivcheckError(f"{self._path.parent}: cannot resume: {'; '.join(changed)}")
            return
        with self._db:
            for table in ("steps", "sources", "run"):
                self._db.execute(f"DELETE FROM {table}")
            self._db.execute("INSERT INTO run VALUES (?, 0)", [json.dumps(identity)])

    def _changes(self, was: dict[str, Any], identity: dict[str, Any]) -> Iterator[str]:
        for key, now in identity.items():
            if was.get(key) != now and key in ("claims", "files of equivcheck"):
                yield f"the {key} have changed since the run began"
            elif was.get(key) != now:
                yield f"the run began with {key} {json.dumps(was.get(key))}, not {json.dumps(now)}"
        for file, then in self._sources.items():
            if fingerprint(file) != then:
                yield f"{file} has changed since the run began"

    def recall(self, step: Step) -> Outcome | None:
        query = "SELECT outcome FROM steps WHERE claim = ? AND number = ?"
        row = self._db.execute(query, (ascii(step.claim), step.number)).fetchone()
        return Outcome(**json.loads(row[0])) if row else None

    def save(self, step: Step, outcome: Outcome, sources: Mapping[str, str], seconds: float) -> None:
        """Keep a step's outcome, the fingerprints of the files it loaded, and the run's time so far."""
        row = (ascii(step.claim), step.number, json.dumps(asdict(outcome)))
        new = {file: now for file, now in sources.items() if self._sources.get(file) != now}
        if edited := sorted(new.keys() & self._sources.keys()):
            raise EquivcheckError(f"{edited[0]} has changed during the run; start it again")
        self._sources |= new
        try:
            with self._db:
                if new:
                    self._db.execute("INSERT INTO sources VALUES (?)", [json.dumps(new)])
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
