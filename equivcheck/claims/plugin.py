"""The pytest plugin: each claim in a collected file is a test.

pytest loads this in every project, so it imports nothing of equivcheck until a file has defined a claim.
"""

from collections.abc import Generator

import pytest


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("equivcheck")
    group.addoption("--claims-profile", default="default", choices=["quick", "default", "nightly", "proofs"])
    group.addoption("--claims-seed", default=0, type=int, help="the seed of the search for counterexamples")
    group.addoption("--claims-examples", type=int, help="distinct cases for each claim")
    group.addoption("--claims-fresh", action="store_true", help="try no stored counterexample")


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report(
    collector: pytest.Collector,
) -> Generator[None, pytest.CollectReport, pytest.CollectReport]:
    report = yield
    if type(collector) is pytest.Module and report.passed and hasattr(collector.obj, "__claims__"):
        from .running.items import claim_items

        report.result += claim_items(collector, collector.obj.__claims__)
    return report
