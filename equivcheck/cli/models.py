"""The commands about one model: ``analyze``, ``convert`` and ``generate``."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any

import typer

from ..errors import EquivcheckError
from .options import ModelOption, RationalizeOption, SetOption, given_values, read_one
from .streams import complain

FileArgument = Annotated[Path, typer.Argument(metavar="FILE", help="A model file or script.")]
OutputOption = Annotated[
    Path | None,
    typer.Option(
        "--output", "-o", metavar="FILE", help="Write a .json, .m or .mat file instead of printing."
    ),
]
LatexOption = Annotated[bool, typer.Option("--latex", help="Print LaTeX.")]

_FORMS = (
    "minimal, transfer, right-mfd, left-mfd, kalman, controller, observer, multicompanion, frobenius, "
    "jordan, brunovsky, descriptor, descriptor-canonical, weierstrass, pencil, smith, smith-mcmillan, "
    "popov, hermite, kronecker"
)


def analyze(
    file: FileArgument,
    as_json: Annotated[bool, typer.Option("--json", help="Print every field, exactly, as JSON.")] = False,
    latex: LatexOption = False,
    only: Annotated[
        list[str] | None,
        typer.Option(metavar="FIELD,...", help="Compute just these fields, such as stable,mcmillan_degree."),
    ] = None,
    assume: Annotated[
        list[str] | None,
        typer.Option(metavar="CONDITION", help='Keep to parameters that meet this, such as "m > 0".'),
    ] = None,
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Also draw the pole-zero map, as .svg, .png or .pdf.")
    ] = None,
    name: ModelOption = None,
    settings: SetOption = None,
    rationalize: RationalizeOption = None,
) -> None:
    """Find the exact structure of a model.

    Stability, indices, hidden modes, poles and zeros, the structure at infinity, and normal forms.
    """
    from ..analysis import Analysis
    from ..analysis.fields import checked_names
    from ..analysis.parameters.domain import read_assumptions
    from ..analysis.picture import image_format
    from ..analysis.result import json_document
    from ..analysis.structure import fields_of
    from ..formats.json_models import json_text
    from ..report.model_views import print_analysis
    from ..report.ticker import steps

    if as_json and latex:
        raise EquivcheckError("choose one of --json and --latex")
    if plot:
        image_format(plot)
    wanted = None if only is None else checked_names(",".join(only))
    assumptions = read_assumptions(assume or (), given_values(settings or []))
    model, source = read_one(file, name, settings, rationalize)
    with _about(file), steps() as begin:
        found = fields_of(model, wanted, {"source": source} if source else None, assumptions)
        if absent := [x for x in wanted or () if x not in ("format", *found.listed)]:
            complain(f"note: this {found['kind']} has no {', '.join(absent)}")
        if as_json:
            text = json_text(json_document(found, begin))
        elif latex:
            begin("analysis")
            text = Analysis(found).to_latex()
        else:
            text = ""
            print_analysis(str(file), found, begin)
        if plot:
            begin("pole-zero map")
            Analysis(found).plot(plot)
    if text:
        print(text)


def convert(
    file: FileArgument,
    to: Annotated[str, typer.Option("--to", metavar="FORM", help=f"One of: {_FORMS}.")],
    output: OutputOption = None,
    latex: LatexOption = False,
    name: ModelOption = None,
    settings: SetOption = None,
    rationalize: RationalizeOption = None,
) -> None:
    """Give a model in another form, with the transformation.

    The result is a model file in JSON, which also holds the transformation and the equation that it
    satisfies. In the equation a 2 marks the matrices of the new model.
    """
    from .. import analysis
    from ..analysis.conversion import form_name
    from ..formats.json_models import json_text
    from ..report.model_views import print_transformation
    from ..report.ticker import steps

    form = form_name(to)
    model, source = read_one(file, name, settings, rationalize)
    if source:
        complain(f"{file}: read from {source}")
    with _about(file), steps() as begin:
        begin(f"converting to {form}")
        result = analysis.convert(model, form)
    if output:
        _write(result.model, output, result.remarks() | dict(result.transformation))
    if latex:
        print(result.to_latex())
    elif output:
        print_transformation(result)
    else:
        print(json_text(result.to_json() | ({"source": source.to_json()} if source else {})))


def _option(metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text, show_default=False)


def generate(
    indices: Annotated[str | None, _option("K,K,...", "Controllability indices, one per input.")] = None,
    states: Annotated[
        int | None, _option("N", "States; without --indices, shared evenly by the inputs.")
    ] = None,
    inputs: Annotated[int | None, _option("N", "Inputs. Default: one per index, or 1.")] = None,
    outputs: Annotated[int | None, _option("N", "Outputs. Default: 1.")] = None,
    uncontrollable: Annotated[int, _option("N", "Uncontrollable modes, added to the indices' sum.")] = 0,
    unobservable: Annotated[int, _option("N", "How many of the modes are unobservable.")] = 0,
    right_indices: Annotated[str, _option("K,K,...", "A pencil's right Kronecker indices.")] = "",
    left_indices: Annotated[str, _option("K,K,...", "A pencil's left Kronecker indices.")] = "",
    infinite_sizes: Annotated[str, _option("K,K,...", "The sizes of a pencil's infinite blocks.")] = "",
    jordan_blocks: Annotated[str, _option("VALUE:SIZE,...", "A pencil's finite blocks, as 2:3,-1/2:1.")] = "",
    seed: Annotated[int, _option("N", "The same seed gives the same model. Default: 0.")] = 0,
    output: OutputOption = None,
) -> None:
    """Make a random model with a prescribed structure.

    A state-space model or a pencil, with small integer entries, printed as JSON.
    """
    from .. import analysis
    from ..formats.json_models import json_text, model_to_json

    model = analysis.generate(
        indices=None if indices is None else _whole_numbers(indices, "--indices"),
        states=states,
        inputs=inputs,
        outputs=outputs,
        uncontrollable=uncontrollable,
        unobservable=unobservable,
        right_indices=_whole_numbers(right_indices, "--right-indices"),
        left_indices=_whole_numbers(left_indices, "--left-indices"),
        infinite_sizes=_whole_numbers(infinite_sizes, "--infinite-sizes"),
        jordan_blocks=list(map(_jordan_block, _items(jordan_blocks))),
        seed=seed,
    )
    if output:
        _write(model, output)
    else:
        print(json_text(model_to_json(model)))


@contextmanager
def _about(file: Path) -> Iterator[None]:
    """Name the file in any message about the model in it."""
    try:
        yield
    except EquivcheckError as error:
        raise EquivcheckError(f"{file}: {error}") from None


def _write(model: Any, path: Path, transformation: dict[str, Any] | None = None) -> None:
    from ..formats import save
    from ..report.wording import visible

    for note in save(model, path, transformation):
        complain(note)
    print(f"Wrote {visible(str(path))}.")


def _items(text: str) -> list[str]:
    return text.strip("()[] ").replace(",", " ").split()


def _whole_number(text: str, option: str) -> int:
    if not re.fullmatch(r"[+-]?[0-9]{1,9}", text):
        raise EquivcheckError(f"{option}: {text!r} is not a whole number of at most nine digits")
    return int(text)


def _whole_numbers(text: str, option: str) -> list[int]:
    return [_whole_number(item, option) for item in _items(text)]


def _jordan_block(item: str) -> tuple[Any, int]:
    from ..algebra import rational

    value, _, size = item.partition(":")
    try:
        eigenvalue = rational(value)
    except EquivcheckError as error:
        raise EquivcheckError(f"--jordan-blocks: {error}") from None
    return eigenvalue, _whole_number(size or "1", "--jordan-blocks")
