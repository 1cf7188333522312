"""A user's claims, packed for a machine that may not have them."""

import hashlib
import os
from dataclasses import dataclass
from pathlib import Path

from .sources import fingerprint, users_folders, with_later_imports


@dataclass(frozen=True)
class Parcel:
    """Files by their paths on the sender's machine, with its working folder and those that imports search."""

    files: dict[str, bytes]
    working_folder: str
    import_folders: list[str]

    @classmethod
    def of(cls, loaded: list[str]) -> "Parcel":
        """The user's files among ``loaded``, and the modules that those may import later."""
        files = {file: Path(file).read_bytes() for file in with_later_imports(loaded)}
        return cls(files, os.getcwd(), users_folders())

    def is_in_place(self) -> bool:
        """Whether this machine has the same files at the same paths."""
        return all(fingerprint(file) == hashlib.sha256(data).hexdigest() for file, data in self.files.items())

    def unpack(self, root: Path) -> None:
        """Lay the files out under ``root`` as they lie on the sender's machine, so relative paths hold."""
        for folder in (self.working_folder, *map(os.path.dirname, self.files)):
            os.makedirs(copy_of(folder, root), exist_ok=True)
        for file, data in self.files.items():
            Path(copy_of(file, root)).write_bytes(data)


def copy_of(path: str, root: Path | None) -> str:
    """Where the sender's absolute ``path`` is, in a parcel unpacked under ``root`` or left in place."""
    return str(root.joinpath(*Path(path).parts[1:])) if root else path


def original_of(path: str, root: Path | None) -> str:
    """The inverse of ``copy_of``."""
    return (
        str(root.anchor / Path(path).relative_to(root)) if root and Path(path).is_relative_to(root) else path
    )
