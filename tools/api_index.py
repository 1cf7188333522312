"""Writes docs/api.md from the docstrings of the public names. Run it: ``python tools/api_index.py``."""

import inspect
import re
import textwrap
from collections import defaultdict
from collections.abc import Collection, Iterator
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

import equivcheck
from equivcheck.files import write_atomically

PAGE = Path(__file__).parent.parent / "docs" / "api.md"
PACKAGES = ("algebra", "systems", "analysis", "equivalence", "formats", "strategies", "claims", "report")

# Each task has a pattern for "package.name" or "package.Class.method". An entry goes to the last that fits.
TASKS = {
    "Build a model": r"^systems\.",
    "Compute with scalars and polynomials": r"^algebra\.",
    "Compute with matrices": r"^algebra\.(\w*[mM]atrix|block|diag|eye|.stack|kron$|zeros|companion)",
    "Connect systems": r"\.(series|parallel|feedback|append|inv|pid)$",
    "Find indices and hidden modes": r"\.\w*(indices|ability|[lvh]able|_minimal$|index|ducible$)",
    "Find poles and zeros": r"(pole|zero)_(poly|orders)|_(poles|zeros)$|ZeroStr|infinity|_degree$|stic_poly",
    "Decide stability": r"stabl|stabili|detectable|[lL]ocation|minimum_phase",
    "Solve equations, and find inertia": r"\.solve_|[iI]nertia|definite|bezout|polynomial_at",
    "Work with subspaces": r"[sS]ubspace|_star$|friend",
    "Realise a system, or write it as a fraction": r"realization|minreal|ho_k|markov|_mfd|coprime|n_fraction",
    "Put into a normal form": (
        r"_form$|_decomposition|_reduc|popov|hermite|[kK]ronecker|jordan|[iI]nvariant(s|_factors)|canonical"
        r"|brunovsky|toeplitz|structured|monomial|minimal_basis"
    ),
    "Design feedback, actuators and sensors": r"\.place|with_feedback|least_|cyclic_index",
    "Analyse or convert a model": r"^analysis\.",
    "Decide equivalence": r"^equivalence\.|_failures$|SystemTransformation",
    "Read and write files, and other libraries' objects": r"^formats\.",
    "Draw random cases": r"^strategies\.|\.generate$",
    "State a claim, and read its report": r"^(claims|report)\.",
    "Handle an error": r"Error",
}
INTRODUCTION = """\
# Index of the API

Every public name, by task. `algebra.eye` is imported from `equivcheck.algebra`; a name without a package is
imported from `equivcheck` itself. An entry that starts with a dot is a method or property of the classes
beside it, and of their subclasses: every matrix is a `BaseMatrix`, and a `TransferMatrix` is a
`RationalMatrix`. A parameter that ends in `=` is given by keyword. `help()` has the rest of each docstring.

`python tools/api_index.py` writes this page, and a test fails if it is out of date.
"""


class Entry(NamedTuple):
    path: str
    call: str
    owner: str  # the class, for a method
    summary: str


def summary(value: object) -> str:
    """The first paragraph of the docstring, for a cell of a table."""
    text = " ".join((inspect.getdoc(value) or "").split("\n\n")[0].split())
    pieces = text.split("``")
    pieces[::2] = [re.sub(r"([*<_])", r"\\\1", piece) for piece in pieces[::2]]
    return "`".join(pieces).replace("|", r"\|")


def call(name: str, value: object) -> str:
    """The name with its parameters. Those that must be given by keyword end in =."""
    if not (callable(value) and inspect.isroutine(value)):
        return name
    marks = {
        inspect.Parameter.VAR_POSITIONAL: "*{}",
        inspect.Parameter.VAR_KEYWORD: "**{}",
        inspect.Parameter.KEYWORD_ONLY: "{}=",
    }
    parameters = [x for x in inspect.signature(value).parameters.values() if x.name != "self"]
    if [x.kind for x in parameters] == list(marks)[:2]:
        return f"{name}(…)"
    return f"{name}({', '.join(marks.get(x.kind, '{}').format(x.name) for x in parameters)})"


def methods(cls: type, listed: Collection[type]) -> Iterator[tuple[str, object]]:
    """The public methods and properties that this project defines, but not those of a ``listed`` base."""
    covered = {x for base in cls.__mro__[1:] if base in listed for x in base.__mro__}
    for name in {name for base in cls.__mro__ if base not in covered for name in vars(base)}:
        if not name.startswith("_"):
            value = getattr(cls, name)
            code = value.fget if isinstance(value, property) else getattr(value, "func", value)
            if inspect.isroutine(code) and str(getattr(code, "__module__", "")).startswith("equivcheck"):
                yield name, value


def entries() -> Iterator[Entry]:
    homes = [(package, import_module(f"equivcheck.{package}")) for package in PACKAGES]
    public = {(package, name): getattr(home, name) for package, home in homes for name in home.__all__}
    public["errors", "EquivcheckError"] = equivcheck.EquivcheckError
    classes = list(filter(inspect.isclass, public.values()))
    for (package, name), value in public.items():
        shown = name if name in equivcheck.__all__ else f"{package}.{name}"
        is_value = not (inspect.isclass(value) or inspect.isroutine(value))
        text = f"The variable `{value}`, a `{type(value).__name__}`." if is_value else summary(value)
        yield Entry(f"{package}.{name}", call(shown, value), "", text)
        for method, member in methods(value, classes) if inspect.isclass(value) else ():
            yield Entry(f"{package}.{name}.{method}", call(f".{method}", member), name, summary(member))


def section(task: str, found: list[Entry]) -> str:
    """Names, then methods; classes that share one share its row. What has no docstring is only named."""
    rows: dict[tuple[str, str], list[str]] = defaultdict(list)
    for entry in sorted(found, key=lambda x: (bool(x.owner), x.call.lower(), x.owner)):
        rows[entry.call, entry.summary].append(entry.owner)
    lines = [f"## {task}", "", "| name | of | what it is, or gives |", "|---|---|---|"]
    lines += [f"| `{name}` | {', '.join(owners)} | {text} |" for (name, text), owners in rows.items() if text]
    if plain := sorted(f"`{x.owner}{x.call}`" for x in found if not x.summary):
        lines += ["", textwrap.fill(f"Also {', '.join(plain)}.", 120)]
    return "\n".join(lines) + "\n"


def page() -> str:
    grouped: dict[str, list[Entry]] = {task: [] for task in TASKS}
    for entry in entries():
        grouped[next(task for task in reversed(TASKS) if re.search(TASKS[task], entry.path))].append(entry)
    anchors = {task: re.sub(r"[^\w -]", "", task.lower()).replace(" ", "-") for task in TASKS}
    contents = "".join(f"- [{task}](#{anchor})\n" for task, anchor in anchors.items())
    return "\n".join([INTRODUCTION, contents, *(section(*item) for item in grouped.items())])


if __name__ == "__main__":
    write_atomically(PAGE, page())
