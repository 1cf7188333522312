"""The table of commands. Each imports the engine inside its function, so ``--help`` stays fast."""

from typing import Annotated

import typer

from .. import __version__
from .models import analyze, convert, generate
from .papers import list_, show, verify
from .relations import check, compare

app = typer.Typer(
    add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None
)
for _command in (verify, list_, show, analyze, compare, convert, generate, check):
    app.command(_command.__name__.rstrip("_"))(_command)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"equivcheck {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Exact verification for linear systems theory.

    Exit status: 0 as expected, equivalent or valid; 1 the opposite; 2 bad input or unwritable output;
    70 a fault in equivcheck; 128 + N after signal N.
    """


def run() -> int:
    """Carry out the command in ``sys.argv``, and give its status. Any failure is raised."""
    try:
        app(prog_name="equivcheck")
    except SystemExit as stop:
        # Typer and Rich answer a closed pipe or an EOFError with status 1, which here is an answer.
        cause = stop.__context__
        cause = cause.__context__ if isinstance(cause, typer.Abort) else cause
        if isinstance(cause, OSError | EOFError | KeyboardInterrupt):
            raise cause from None
        if not isinstance(stop.code, int | None):
            raise
        return stop.code or 0
    return 0
