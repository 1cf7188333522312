"""The files that a run's results rest on: every module that the claims load, and the data beside them."""

import ast
import hashlib
import os
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from importlib.machinery import all_suffixes
from importlib.util import source_from_cache
from pathlib import Path

from .catalog import python_files

_PACKAGE = Path(__file__).parents[2]
_PYTHON = {sysconfig.get_path("stdlib"), sysconfig.get_path("platstdlib")}
_NOT_DATA = ("/proc/", "/sys/", "/dev/")


def fingerprint(file: str | Path) -> str:
    """A digest of a regular file's content; empty if there is none to read."""
    with suppress(OSError, ValueError):
        if os.path.isfile(file):
            with open(file, "rb") as stream:
                return hashlib.file_digest(stream, "sha256").hexdigest()
    return ""


def own_fingerprint() -> str:
    """A digest of the code that computes outcomes, which in a checkout changes without a new version."""
    shown = _PACKAGE / "report", _PACKAGE / "cli"
    files = (file for file in python_files(_PACKAGE) if not any(map(file.is_relative_to, shown)))
    return hashlib.sha256("".join(map(fingerprint, files)).encode()).hexdigest()


def _is_installed(file: str) -> bool:
    return not {"site-packages", "dist-packages"}.isdisjoint(file.split(os.sep))


def _is_inside(file: str, folders: Iterable[str | Path]) -> bool:
    return any((file + os.sep).startswith(os.path.join(folder, "")) for folder in folders)


def is_users(file: str) -> bool:
    """Whether a file or folder belongs to neither Python, equivcheck nor an installed library."""
    return not (_is_installed(file) or _is_inside(file, [*_PYTHON, _PACKAGE]))


class Recorder:
    """Takes the fingerprint of each file as this process opens it, so a later edit cannot be mistaken for it.

    Code counts wherever it lies, but for Python's and our own. Other files count if they lie under the
    working folder or beside the claims at ``path``, and the process has not written to them.
    """

    def __init__(self, path: str | None) -> None:
        folder = path and os.path.abspath(path if os.path.isdir(path) else os.path.dirname(path))
        self._data_folders = [os.getcwd(), folder] if folder else []
        self._seen: set[str] = set()
        self._new: dict[str, str] = {}

    @contextmanager
    def recording(self) -> Iterator[None]:
        _listen()
        _recorders.append(self)
        try:
            yield
        finally:
            _recorders.remove(self)

    def take(self) -> dict[str, str]:
        """The fingerprints, by path, of the files first loaded since the last call."""
        new, self._new = self._new, {}
        return new

    def opened(self, file: str, *, writing: bool) -> None:
        with suppress(ValueError):
            file = source_from_cache(file) if file.endswith(".pyc") else file
        known = file in self._seen
        self._seen.add(file)
        if writing:
            self._new.pop(file, None)
        elif not known and self._counts(file) and (digest := fingerprint(file)):
            self._new[file] = digest

    def _counts(self, file: str) -> bool:
        if _is_inside(file, [_PACKAGE]) or (_is_inside(file, _PYTHON) and not _is_installed(file)):
            return False
        if file.endswith(tuple(all_suffixes())):
            return True
        below = [os.path.relpath(file, folder) for folder in self._data_folders if _is_inside(file, [folder])]
        is_shown = any(not name.startswith(".") and f"{os.sep}." not in name for name in below)  # no cache
        return is_shown and is_users(file) and not file.startswith(_NOT_DATA)


_recorders: list[Recorder] = []


@cache
def _listen() -> None:
    """An audit hook cannot be removed, so one serves every recorder."""

    def hook(event: str, arguments: tuple[object, ...]) -> None:
        if event not in ("open", "import") or not _recorders:
            return
        file = arguments[0 if event == "open" else 1]  # an import names a file only for a compiled extension
        flags = arguments[2] if event == "open" else 0
        if isinstance(file, str | bytes | os.PathLike) and isinstance(flags, int):
            for recorder in _recorders:
                recorder.opened(
                    os.path.abspath(os.fsdecode(file)), writing=bool(flags & (os.O_WRONLY | os.O_RDWR))
                )

    sys.addaudithook(hook)


def users_folders() -> list[str]:
    """The folders in which an import looks for the user's own modules."""
    return [folder for folder in map(os.path.abspath, sys.path) if is_users(folder) and os.path.isdir(folder)]


def with_later_imports(files: Iterable[str]) -> list[str]:
    """The user's ``files``, and the user's modules that they name in any import, inside a function too."""
    found, folders = [file for file in files if is_users(file)], users_folders()
    for file in found:  # the list grows
        for place in _imported(Path(file), folders):
            for source in filter(Path.exists, (place, place.with_name(f"{place.name}.py"))):
                names = (str(module) for module in python_files(source) if module.suffix == ".py")
                found += [name for name in names if name not in found and is_users(name)]
    return found


def _imported(file: Path, folders: list[str]) -> Iterator[Path]:
    """Where the top-level names that a module imports might lie, less any suffix."""
    with suppress(OSError, SyntaxError, ValueError, IndexError):
        for node in ast.walk(ast.parse(file.read_bytes() if file.suffix == ".py" else "")):
            if isinstance(node, ast.Import | ast.ImportFrom):
                module, level = getattr(node, "module", None), getattr(node, "level", 0)
                for name in [module] if module else [alias.name for alias in node.names]:
                    for folder in [file.parents[level - 1]] if level else folders:
                        yield Path(folder, name.partition(".")[0])
