"""Writing files so that a failure never leaves half of one, and folders for scratch work."""

import os
import shutil
import stat
import tempfile
import uuid
from contextlib import suppress
from pathlib import Path

from .errors import EquivcheckError

_SCRATCH = f"equivcheck-{uuid.uuid4().hex[:12]}-"  # a forked process shares it, so either can clear up


def write_atomically(path: str | os.PathLike[str], content: str | bytes) -> None:
    """Replace ``path`` with ``content`` in one step; text is written as UTF-8.

    A symbolic link is followed, and an existing file keeps its permissions.
    """
    data = content.encode("utf-8", "backslashreplace") if isinstance(content, str) else content
    try:
        old = None
        with suppress(FileNotFoundError):
            old = os.stat(path)
        if old and not stat.S_ISREG(old.st_mode):
            Path(path).write_bytes(data)  # a pipe or a device is written to, not replaced
        else:
            _replace(Path(os.path.realpath(path)), data, old)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise EquivcheckError(f"{path}: cannot write the file: {error.strerror}") from None


def _replace(target: Path, data: bytes, old: os.stat_result | None) -> None:
    draft = target.parent / f".{uuid.uuid4().hex}.tmp"
    mode = 0o600 if old else 0o666  # the draft of a private file is never open to others
    try:
        with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        if old:
            _copy_permissions(old, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def _copy_permissions(old: os.stat_result, draft: Path) -> None:
    """Group, owner and mode, each as far as this user and this file system allow."""
    for owner, group in ((-1, old.st_gid), (old.st_uid, -1)) if hasattr(os, "chown") else ():
        with suppress(OSError):
            os.chown(draft, owner, group)
    with suppress(OSError):
        draft.chmod(stat.S_IMODE(old.st_mode))


def scratch_folder() -> "tempfile.TemporaryDirectory[str]":
    return tempfile.TemporaryDirectory(prefix=_SCRATCH, ignore_cleanup_errors=True)


def remove_scratch_folders() -> None:
    """Remove the scratch folders of this process, and of any forked from it."""
    for folder in Path(tempfile.gettempdir()).glob(f"{_SCRATCH}*"):
        shutil.rmtree(folder, ignore_errors=True)
