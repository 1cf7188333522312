"""Describes the public surface as plain data. ``python surface.py``, in a release, prints its record."""

import inspect
import io
import json
import shlex
import sys
import tempfile
from contextlib import chdir, redirect_stdout, suppress
from importlib import import_module
from pathlib import Path
from unittest.mock import patch

import typer.main

from equivcheck.cli import app, main

PACKAGES = "algebra systems equivalence formats strategies analysis claims report"
OPERATORS = "add sub mul rmul matmul truediv neg pow call getitem iter len bool"
MODELS = {
    "plant": {"A": [[0, 1, 0], [-2, -3, 0], [0, 0, 1]], "B": [0, 1, 0], "C": [1, 1, 1]},
    "other": {"A": [[0, 1, 0], [-2, -3, 0], [0, 0, 1]], "B": [0, 1, 0], "C": [3, 1, 1]},
    "descriptor": {"E": [[1, 0], [0, 0]], "A": [[-1, 0], [0, 1]], "B": [1, 1], "C": [1, 1]},
    "transfer": {"G": [["1/(s + 1)", "s"]]},
    "fraction": {"N": [["s + 2"]], "D": [["s^2 + 1"]]},
    "system": {"T": [["s^2 + s"]], "U": [["s"]], "V": [["s + 2"]], "W": [["1"]]},
    "pencil": {"P": [["s", "1", "0"], ["0", "0", "s - 2"]]},
}
CLAIMS = """
from equivcheck import claim, strategies as st
from equivcheck.claims import Finding, Foil, equal

SQUARE = st.matrices(st.orders(max_order=2))

@claim("mine.true", SQUARE, prove=1, foils=[Foil("negated", check=lambda A: -A == A)], uses=["mine.false"])
def transposed(A):
    return equal(A.T.det(), A.det())

@claim("mine.false", SQUARE, finding=Finding("slip", "It is not symmetric."))
def symmetric(A):
    return equal(A, A.T)
"""
FORMS = {
    "plant": "minimal transfer right-mfd left-mfd kalman frobenius descriptor pencil",
    "descriptor": "descriptor-canonical",
    "transfer": "smith-mcmillan",
    "pencil": "smith popov hermite kronecker",
}
RELATIONS = {
    "plant": "transfer similarity feedback",
    "descriptor": "rse",
    "pencil": "strict unimodular",
    "system": "fse",
}
# A command's JSON is what it prints, or the file named after the >.
COMMANDS = [
    *(f"analyze {name}.json --json" for name in MODELS),
    *(f"convert {name}.json --to {form}" for name, forms in FORMS.items() for form in forms.split()),
    *(f"compare {x}.json {x}.json --json --under {y}" for x, ys in RELATIONS.items() for y in ys.split()),
    "compare plant.json other.json --json",
    "compare plant.json other.json --json --under transfer",
    "compare plant.json plant.json --under similarity --certificate yes.json > yes.json",
    "generate --indices 1,2",
    "list --claims mine.py --json",
    "verify --claims mine.py --examples 20 --jobs 1 --out run > run/report.json",
]


def signature(function):
    """The signature as text without annotations, in which ... is any default but a plain literal."""

    def plain(p):
        is_literal = p.default is p.empty or type(p.default) in (type(None), bool, int, str)
        return p.replace(annotation=p.empty, default=p.default if is_literal else ...)

    found = inspect.signature(function).parameters.values()
    return str(inspect.Signature([plain(p) for p in found])).replace("Ellipsis", "...")


def members(cls):
    """What an instance offers, by name: a method's signature, or None."""
    ours = [base for base in cls.__mro__ if base.__module__.startswith("equivcheck")]
    names = {name for base in ours for name in (*vars(base), *inspect.get_annotations(base))}
    found = {f"__{name}__": None for name in OPERATORS.split() if f"__{name}__" in names}
    for name in sorted(name for name in names if not name.startswith("_")):
        member = getattr(cls, name, None)
        found[name] = signature(member) if inspect.isfunction(member) or inspect.ismethod(member) else None
    return found


def names():
    found = {}
    for package in ("equivcheck", *(f"equivcheck.{name}" for name in PACKAGES.split())):
        module = import_module(package)
        for name in module.__all__:
            value, path = getattr(module, name), f"{package}.{name}"
            found[path] = None
            if inspect.isclass(value) or inspect.isfunction(value):
                with suppress(ValueError):  # an exception has no signature
                    found[path] = signature(value)
            if inspect.isclass(value) and package != "equivcheck":
                found |= {f"{path}.{key}": member for key, member in members(value).items()}
    return found


def flags():
    """For each command, its flags and the places of its arguments, with what each takes."""

    def takes(p):
        kind = "switch" if getattr(p, "is_flag", False) else "value"
        return [kind, *["repeated"] * (p.multiple or p.nargs == -1), *["optional"] * (not p.required)]

    root = typer.main.get_command(app)
    return {
        f"{name} {flag}".strip(): takes(p)
        for name, command in {"": root, **root.commands}.items()
        for k, p in enumerate(sorted(command.params, key=lambda p: p.param_type_name))
        for flag in (p.opts if p.param_type_name == "option" else [f"argument {k + 1}"])
    }


def document(command):
    line, _, file = command.partition(" > ")
    arguments = ["equivcheck", *shlex.split(line)]
    with patch.object(sys, "argv", arguments), redirect_stdout(io.StringIO()) as out, suppress(SystemExit):
        main()
    return json.loads(Path(file).read_bytes() if file else out.getvalue())


def fields(value, path=""):
    """The path and the type of everything in a JSON value. Null has no type, and 1.0 that of 1."""
    if isinstance(value, dict):
        return {path}.union(*(fields(x, f"{path}.{key}") for key, x in value.items()))
    if isinstance(value, list):
        return {path}.union(*(fields(x, f"{path}[]") for x in value))
    kind = {str: "text", bool: "boolean", int: "number", float: "number"}.get(type(value))
    return {path, f"{path}:{kind}" if kind else path}


def write_inputs():
    Path("mine.py").write_text(CLAIMS)
    for name, model in MODELS.items():
        Path(f"{name}.json").write_text(json.dumps(model))


def claim_ids():
    return [claim["id"] for claim in document("list --json")["claims"]]


def _leaves(paths):
    return sorted(x for x in paths if not any(y.startswith((x + ".", x + "[", x + ":")) for y in paths))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        write_inputs()
        printed = {command: _leaves(fields(document(command))) for command in COMMANDS}
    record = {"names": names(), "flags": flags(), "fields": printed, "claims": dict.fromkeys(claim_ids())}
    sections = (
        f'"{title}": {{\n' + ",\n".join(f" {json.dumps(k)}: {json.dumps(x)}" for k, x in rows.items()) + "\n}"
        for title, rows in record.items()
    )
    print("{" + ",\n".join(sections) + "}")
