"""The options of every command that reads a model file."""

import os
import warnings
from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated

import typer

from ..errors import EquivcheckError
from .streams import complain

if TYPE_CHECKING:
    from ..formats.source import Reading

FilePath = str | os.PathLike[str]

ModelOption = Annotated[
    str | None,
    typer.Option(
        "--model", metavar="NAME", help="The variable that holds the model, in a file with several."
    ),
]
ModelsOption = Annotated[
    list[str] | None,
    typer.Option(
        "--model",
        metavar="NAME",
        help="The variable that holds the model. Give it twice for two names, in one file or in two.",
    ),
]
SetOption = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="NAME=VALUE", help="Give a symbol in the file a value. May be repeated."),
]
RationalizeOption = Annotated[
    str | None,
    typer.Option(
        "--rationalize", metavar="TOL", help="Replace each decimal by the simplest fraction within TOL of it."
    ),
]


def given_values(settings: list[str]) -> dict[str, str]:
    values = {}
    for setting in settings:
        name, equals, value = (part.strip() for part in setting.partition("="))
        if not (equals and all(part.isidentifier() for part in name.split("."))):
            raise EquivcheckError(f"--set takes NAME=VALUE, such as K=2, not {setting!r}")
        values[name] = value
    return values


def _read(
    wanted: Sequence[tuple[FilePath, str | None]], settings: list[str] | None, rationalize: str | None
) -> "list[Reading]":
    """A ``--set`` that no file has a use for may be mistyped, so it gets a note."""
    from ..formats.model_files import read_file
    from ..formats.source import ReadingNote
    from ..formats.tables import make_context

    values = given_values(settings or [])
    readings, unused = [], set(values)
    for path, name in wanted:
        context = make_context(values, rationalize)
        with warnings.catch_warnings(record=True) as notes:
            warnings.simplefilter("ignore")
            warnings.simplefilter("always", ReadingNote)
            readings.append(read_file(path, context, name))
        for note in notes:
            complain(f"note: {path}: {note.message}")
        unused -= context.used
    if unused:
        files = dict.fromkeys(os.fspath(path) for path, _ in wanted)
        verb = "has" if len(files) == 1 else "have"
        complain(f"note: {' and '.join(files)} {verb} no symbol {', '.join(sorted(unused))}")
    return readings


def read_one(
    path: FilePath, name: str | None = None, settings: list[str] | None = None, rationalize: str | None = None
) -> "Reading":
    """The model in a file, with its source."""
    return _read([(path, name)], settings, rationalize)[0]


def read_two(
    first: FilePath,
    second: FilePath | None,
    names: list[str] | None = None,
    settings: list[str] | None = None,
    rationalize: str | None = None,
) -> "list[Reading]":
    """Two models from two files, or from one. One name serves for both files; two go to them in order."""
    names = names or []
    if len(names) > 2:
        raise EquivcheckError(f"two models are compared, but --model is given {len(names)} times")
    if second is None and len(names) < 2:
        raise EquivcheckError("give two files, or one file with --model NAME1 --model NAME2")
    one, other = (names[0], names[-1]) if names else (None, None)
    return _read([(first, one), (first if second is None else second, other)], settings, rationalize)
