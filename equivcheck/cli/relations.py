"""The commands that decide equivalence and re-check a decision."""

import os
from typing import Annotated

import typer

from ..errors import EquivcheckError
from .options import ModelsOption, RationalizeOption, SetOption, read_two
from .streams import complain

_RELATIONS = "similarity, rse, strict, unimodular, fse, transfer or feedback"
_SUMMARY = ("equivalent", "parameters", "assumes_nonzero")  # of the row that decides a table


def compare(
    file1: Annotated[str, typer.Argument(metavar="FILE1", help="The first model.")],
    file2: Annotated[
        str | None,
        typer.Argument(
            metavar="FILE2", help="The second model. Leave it out to compare two models of FILE1."
        ),
    ] = None,
    under: Annotated[
        str | None, typer.Option(metavar="RELATION", help=f"{_RELATIONS}. Default: all that apply.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON document.")] = False,
    certificate: Annotated[
        str | None, typer.Option(metavar="FILE", help="Write a certificate for `equivcheck check`.")
    ] = None,
    names: ModelsOption = None,
    settings: SetOption = None,
    rationalize: RationalizeOption = None,
) -> None:
    """Decide whether two models are equivalent, with a witness or a reason.

    Exit status 0 if they are and 1 if not. Without --under, that goes by the transfer matrices; for matrices
    and pairs, by whether any relation holds.
    """
    from ..equivalence import relations
    from ..formats.json_models import json_text

    files = file1, file1 if file2 is None else file2
    (first, source1), (second, source2) = read_two(file1, file2, names, settings, rationalize)
    sources = source1, source2
    if certificate and os.path.isfile(certificate) and any(os.path.samefile(certificate, x) for x in files):
        raise EquivcheckError(f"{certificate}: the certificate would overwrite a model; choose another name")
    try:
        if under is None:
            table = relations.compare_all(first, second)
        else:
            table = {under: relations.compare(first, second, under)}
    except EquivcheckError as error:
        raise EquivcheckError(f"{' and '.join(dict.fromkeys(files))}: {error}") from None
    result = relations.deciding(table)
    if certificate is not None:
        from ..formats.certificates import save_certificate

        save_certificate(first, second, result, certificate)
        if under is None:
            complain(
                f"note: {certificate} certifies the answer under {result.relation}; --under chooses another"
            )
    if as_json:
        rows = [row.to_json() for row in table.values()]
        summary = {key: value for key, value in result.to_json().items() if key in _SUMMARY}
        document = rows[0] if under else {**summary, "relations": rows}
        if any(sources):
            document["source"] = [source and source.to_json() for source in sources]
        print(json_text(document))
    else:
        from ..report.comparison import print_comparison, print_table

        origins = [f"{file}: {source}" if source else file for file, source in zip(files, sources)]
        print_comparison(result, origins) if under else print_table(table, origins)
    raise typer.Exit(0 if result else 1)


def check(
    certificate: Annotated[str, typer.Argument(metavar="CERTIFICATE", help="From compare --certificate.")],
) -> None:
    """Re-check a certificate with the independent checker.

    Exit status 0 if it is valid, and 1 if it is not.
    """
    from ..checker import main

    raise typer.Exit(main(certificate))
