"""``verify``, ``list`` and ``show``."""

import json
import re
import sys
from contextlib import ExitStack, redirect_stdout, suppress
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from ..claims.running.settings import PROFILES, Settings
from ..errors import EquivcheckError
from ..report.wording import visible
from .streams import complain

Prefixes = Annotated[
    list[str] | None, Argument(metavar="[ID_PREFIX]...", help="Only the claims whose ids start so.")
]
Claims = Annotated[
    str | None,
    Option(metavar="PATH", help="Your own file or folder of claims, instead of the built-in ones."),
]

_LATEST = Path("reports/latest")
_UNITS = {"d": 86400, "h": 3600, "m": 60, "s": 1, "": 1}
_PART = r"(\d+(?:\.\d+)?)(d|h|m|s|$)"


def _seconds(text: str, flag: str) -> float:
    if re.fullmatch(f"(?:{_PART})+", text):
        seconds = sum(float(number) * _UNITS[unit] for number, unit in re.findall(_PART, text))
        if 0 < seconds <= 30 * _UNITS["d"]:
            return seconds
    raise EquivcheckError(f"{flag} needs a time such as 90s, 20m or 1h30m, up to 30d, not {text!r}")


def verify(
    prefixes: Prefixes = None,
    profile: Annotated[str, Option(metavar="|".join(PROFILES), help="How hard to search.")] = "default",
    examples: Annotated[int | None, Option(metavar="N", help="Distinct cases for each claim.")] = None,
    seed: Annotated[int, Option(metavar="N", help="One seed gives one result.")] = 0,
    jobs: Annotated[int | None, Option(metavar="N", help="Worker processes. [default: all cores]")] = None,
    out: Annotated[Path, Option(metavar="DIR", help="The folder for the report.")] = _LATEST,
    fresh: Annotated[bool, Option("--fresh", help="Search only: try no stored counterexample.")] = False,
    claims: Claims = None,
    baseline: Annotated[
        Path | None, Option(metavar="REPORT", help="An earlier report.json to compare with.")
    ] = None,
    budget: Annotated[
        str | None, Option(metavar="TIME", help="Share this time, such as 2h, among the claims.")
    ] = None,
    resume: Annotated[bool, Option("--resume", help="Finish the broken run in --out.")] = False,
    scheduler: Annotated[str | None, Option(metavar="ADDRESS", help="Run on this Dask cluster.")] = None,
    timeout: Annotated[str, Option(metavar="TIME", help="A case that takes longer is an error.")] = "60s",
    times: Annotated[bool, Option("--times", help="Show each claim's processor time.")] = False,
    verbose: Annotated[
        bool, Option("--verbose", help="Print every claim and every finding in full.")
    ] = False,
) -> None:
    """Check claims in exact arithmetic and write a report."""
    from .. import report as reports
    from ..claims.running.runner import Run, available_cores
    from ..report.summary import print_summary
    from ..report.terminal import progress

    if jobs is not None and jobs < 1:
        raise EquivcheckError(f"--jobs must be at least 1, not {jobs}")
    settings = Settings(
        profile, seed, examples, fresh, None if budget is None else _seconds(budget, "--budget")
    )
    limit = _seconds(timeout, "--timeout")
    old = reports.read_report(baseline) if baseline else None
    run = Run(settings, prefixes or [], claims, out)
    try:
        with progress(1) as advance, ExitStack() as stack:
            shown = [0.0]

            def watch(share: float, id: str) -> None:
                advance(share - shown[0], id)
                shown[0] = share

            report = stack.enter_context(
                run.carried_out(
                    jobs=jobs or available_cores(),
                    scheduler=scheduler,
                    timeout=limit,
                    resume=resume,
                    watch=watch,
                )
            )
            report["changes"] = old and reports.compare_with_baseline(report, old)
            reports.write_report(report, out)
    except KeyboardInterrupt:
        complain("interrupted; the same command with --resume finishes the run")
        raise
    print_summary(report, times=times, verbose=verbose)
    print(f"Report: {visible(out / 'index.html')}")
    unexpected = any(claim["verdict"] != claim["expected"] for claim in report["claims"])
    raise Exit(int(unexpected or bool(old and report["changes"]["regression"])))


def list_(
    prefixes: Prefixes = None,
    claims: Claims = None,
    as_json: Annotated[bool, Option("--json", help="Print one JSON document.")] = False,
) -> None:
    """List claims, with the verdict on record."""
    from ..claims.running.catalog import load_catalog
    from ..report.listing import print_listing

    with redirect_stdout(sys.stderr):  # a user's file may print as it loads
        catalog = load_catalog(claims)
    entries = [catalog.entry(claim) for claim in catalog.select(prefixes or [])]
    if as_json:
        print(json.dumps({"format": 1, "claims": entries}, indent=1))
    else:
        print_listing(entries)


def _last_scope(id: str, statement: str, claims: str | None) -> str:
    """What was drawn for a claim is a fact about a run, so it is read from the last report."""
    from ..report import read_report

    with suppress(EquivcheckError):
        report = read_report(_LATEST)
        theirs = (report.get("settings") or {}).get("claims")
        if Path(str(theirs)).resolve() == Path(str(claims)).resolve():
            for claim in report["claims"]:
                if (claim["id"], claim.get("statement")) == (id, statement) and claim.get("scope"):
                    return f"{claim['scope']} (in the run of {report.get('started')!s:.10})"
    return f"shown here once `equivcheck verify` has run this claim and written {_LATEST}"


def show(id: Annotated[str, Argument(metavar="ID")], claims: Claims = None) -> None:
    """Show what a claim says, where, what it rests on and what corrects it."""
    from ..claims.running.catalog import built_in_folder, load_catalog
    from ..claims.running.store import read_store
    from ..report.listing import print_claim

    catalog = load_catalog(claims)
    entry = catalog.entry(catalog.find(id))
    if entry["kind"] == "sampled":
        entry["scope"] = _last_scope(id, entry["statement"], claims)
    if not claims and (stored := read_store(built_in_folder()).get(id)):
        entry["counterexample"] = stored | {"origin": "stored"}
    print_claim(entry, [catalog.entry(claim) for claim in catalog.claims.values()])
