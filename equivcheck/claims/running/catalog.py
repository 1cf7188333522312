"""Loading the built-in claims or a user's, and choosing among them."""

import difflib
import hashlib
import sys
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from importlib import import_module
from importlib.machinery import SourceFileLoader
from importlib.util import find_spec, module_from_spec, spec_from_loader
from pathlib import Path
from types import ModuleType
from typing import Any

from ...errors import EquivcheckError
from ..definition import REGISTRY, Claim, Paper
from ..evaluation import describe
from ..search.decorations import with_parameters
from .graph import is_reading

BUILT_IN = "equivcheck.properties"


@dataclass(frozen=True)
class Catalog:
    """Claims by id and their papers by key. ``digest`` changes when the files that define them do."""

    claims: dict[str, Claim]
    papers: dict[str, Paper]
    digest: str

    def paper_of(self, id: str) -> Paper | None:
        return next((paper for key, paper in self.papers.items() if id.startswith(f"{key}.")), None)

    def entry(self, claim: Claim) -> dict[str, Any]:
        """What ``list`` and ``show`` say of a claim."""
        paper = self.paper_of(claim.id)
        source = (
            [f"{paper.authors} ({paper.year})", paper.title, paper.doi and f"doi:{paper.doi}"]
            if paper
            else []
        )
        return claim.summary() | {
            "paper": paper and paper.key,
            "is_reading": is_reading(claim, self.claims, {}),
            "citation": ", ".join(filter(None, source)),
            "covers": list(claim.covers),
            "foils": [{"name": foil.name} for foil in claim.foils],
        }

    def select(self, prefixes: Sequence[str]) -> list[Claim]:
        """The claims whose ids start with one of ``prefixes``; all, if there are none."""
        for prefix in prefixes:
            if not any(id.startswith(prefix) for id in self.claims):
                raise self._unknown(f"no claim's id starts with {prefix!r}", prefix)
        return [claim for id, claim in self.claims.items() if id.startswith(tuple(prefixes) or "")]

    def find(self, id: str) -> Claim:
        if id not in self.claims:
            raise self._unknown(f"no claim has the id {id!r}", id)
        return self.claims[id]

    def _unknown(self, message: str, text: str) -> EquivcheckError:
        nearest = difflib.get_close_matches(text, [*self.claims, *self.papers], cutoff=0.5)
        nearest = nearest or [id for id in self.claims if text.lower() in id.lower()][:3]
        hint = f"the nearest are {', '.join(nearest)}" if nearest else "`equivcheck list` shows them all"
        return EquivcheckError(f"{message}; {hint}")


def built_in_folder() -> Path:
    """Where the papers' claims are. A checkout keeps them beside the package; installing puts them inside."""
    if find_spec(BUILT_IN) is None:
        beside = Path(__file__).parents[3] / "properties" / "__init__.py"
        if not beside.is_file():
            raise EquivcheckError("the built-in claims are missing; install equivcheck again")
        _run_as_module(beside, BUILT_IN)
    return Path(import_module(BUILT_IN).__path__[0])


def load_catalog(path: str | Path | None = None) -> Catalog:
    """The claims in a Python file, or in a folder of them; the built-in ones without a ``path``."""
    source = built_in_folder() if path is None else Path(path)
    if not source.exists():
        raise EquivcheckError(f"{path}: no such file or folder")
    files = python_files(source)
    if path is None:
        modules = [import_module(".".join([BUILT_IN, *_module_path(file, source)])) for file in files]
    else:
        modules = [_import_users(file) for file in files]
    items = [item for module in modules for item in vars(module).get(REGISTRY, [])]
    claims = [with_parameters(item) for item in items if isinstance(item, Claim)]
    if not claims:
        raise EquivcheckError(f"{path}: no claims found; a claim is a function under @claim(id, given=...)")
    if repeated := repeated_ids(claims):
        raise EquivcheckError(f"{path or BUILT_IN}: two claims have the id {repeated[0]!r}")
    papers = {item.key: item for item in items if isinstance(item, Paper)}
    digest = hashlib.sha256(b"\0".join(file.read_bytes() for file in files)).hexdigest()
    return Catalog({claim.id: claim for claim in claims}, papers, digest)


def repeated_ids(claims: Iterable[Claim]) -> list[str]:
    return [id for id, count in Counter(claim.id for claim in claims).items() if count > 1]


def python_files(source: Path) -> list[Path]:
    """A file, or the Python files under a folder, less hidden ones, environments and tools' scripts."""
    if not source.is_dir():
        return [source]
    entries = [
        entry
        for entry in sorted(source.iterdir())
        if not entry.name.startswith(".") and entry.name not in ("conftest.py", "setup.py", "__main__.py")
    ]
    folders = [e for e in entries if e.is_dir() and not e.is_symlink() and not (e / "pyvenv.cfg").exists()]
    files = [entry for entry in entries if entry.suffix == ".py" and entry.is_file()]
    return files + [file for folder in folders for file in python_files(folder)]


def _module_path(file: Path, root: Path) -> list[str]:
    return [part for part in file.relative_to(root).with_suffix("").parts if part != "__init__"]


def _import_users(file: Path) -> ModuleType:
    """Import a file as pytest would: in its package if it has one, and able to import its neighbours."""
    full = file.absolute()
    root = next(folder for folder in full.parents if not (folder / "__init__.py").exists())
    if str(root) not in sys.path:
        sys.path.append(str(root))
    name = ".".join(_module_path(full, root))
    try:
        if root != full.parent:
            return import_module(name)
        if getattr(sys.modules.get(name), "__file__", None) == str(full):
            return sys.modules[name]  # a neighbour has imported it
        return _run_as_module(full, name if _is_free(name, full) else f"_claims_{len(sys.modules)}")
    except SyntaxError as error:
        raise EquivcheckError(f"{error.filename or file}, line {error.lineno}: {error.msg}") from None
    except (KeyboardInterrupt, BrokenPipeError):
        raise
    except BaseException as error:  # sys.exit and pytest.importorskip raise no Exception
        text = describe(error).removeprefix("EquivcheckError: ").replace("\n", "; at ")
        raise EquivcheckError(f"{file}: {text}") from None


def _is_free(name: str, file: Path) -> bool:
    """Whether ``import name`` would find this file, and not another module of that name."""
    spec = None if name in sys.modules or not name.isidentifier() else find_spec(name)
    return spec is not None and spec.origin == str(file)


class _UncachedLoader(SourceFileLoader):
    """Always reads the source: Python's cache misses an edit of the same length within one second."""

    def path_stats(self, path: str) -> dict[str, float]:
        raise OSError


def _run_as_module(file: Path, name: str) -> ModuleType:
    loader = _UncachedLoader(name, str(file))
    spec = spec_from_loader(name, loader)
    assert spec is not None
    module = sys.modules[name] = module_from_spec(spec)
    try:
        loader.exec_module(module)
    except BaseException:
        del sys.modules[name]
        raise
    return module
