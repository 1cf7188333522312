"""Standard output and error: harmless to a terminal, legible in any encoding, and honest when they fail."""

import codecs
import io
import os
import sys
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TextIO

from ..report.wording import inert, visible

_SPELLINGS = {
    "−": "-", "–": "-", "—": "-", "×": "x", "·": "*", "≤": "<=", "≥": ">=", "≠": "!=", "≈": "~", "±": "+/-",
    "∞": "inf", "→": "->", "↦": "->", "⇒": "=>", "⇔": "<=>", "…": "...", "′": "'", "’": "'", "ᵀ": "'",
    "⁻": "^-", "²": "^2", "³": "^3", "⊗": "(x)", "⊕": "(+)", "∏": "prod", "Σ": "sum", "√": "sqrt",
    "\u0302": "^", "\u0303": "~",
}  # fmt: skip


def _spelled(character: str) -> str:
    if character in _SPELLINGS:
        return _SPELLINGS[character]
    if character.isascii():
        return character
    parts = unicodedata.normalize("NFKD", character)
    if parts != character:
        return "".join(map(_spelled, parts))
    if unicodedata.combining(character):
        return ""
    name = unicodedata.name(character, "")
    return name.split()[-1].lower() if name.startswith("GREEK") else "?"


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(_spelled, error.object[error.start : error.end])), error.end


class _Guarded:
    """A standard stream that names itself in an error, and shows control characters instead of sending them.

    Rich styles its output with such characters, and is given text that is already safe. It writes to
    ``rich_proxied_file``, which lets them pass.
    """

    def __init__(self, stream: TextIO, name: str, *, styled: bool = False) -> None:
        self._stream, self._name, self._styled = stream, name, styled
        self.rich_proxied_file = self if styled else _Guarded(stream, name, styled=True)

    def __getattr__(self, attribute: str) -> object:
        return getattr(self._stream, attribute)

    @contextmanager
    def _named(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise OSError(error.errno, f"cannot write to {self._name}: {error.strerror}") from None

    def write(self, text: str) -> int:
        with self._named():
            return self._stream.write(text if self._styled else inert(text))

    def flush(self) -> None:
        with self._named():
            self._stream.flush()


@contextmanager
def guarded_streams() -> Iterator[None]:
    """Guard stdout and stderr, and make them spell out in ASCII what their encoding lacks."""
    codecs.register_error("equivcheck-ascii", _spell_out)
    originals = sys.stdout, sys.stderr
    with open(os.devnull, "w") as nowhere:
        out, err = (stream or nowhere for stream in originals)  # a closed stream is None
        for stream in (out, err):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(errors="equivcheck-ascii")
        sys.stdout, sys.stderr = _Guarded(out, "standard output"), _Guarded(err, "standard error")
        try:
            yield
        finally:
            sys.stdout, sys.stderr = originals
            for stream in (out, err):
                try:
                    stream.flush()
                except OSError:  # drop what is left, or Python tries again as it exits and alters the status
                    os.dup2(nowhere.fileno(), stream.fileno())


def complain(message: str, details: str = "") -> None:
    """One line on standard error, after any ``details``, if that stream can be written to."""
    with suppress(OSError):
        print(f"{details}equivcheck: {visible(message)}", file=sys.stderr, flush=True)
