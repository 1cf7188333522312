import gc
import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the command line does

settings.register_profile(
    "seeded",
    settings.get_profile("default"),  # not the profile that Hypothesis picks when it detects a CI service
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=50,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

ROOT = Path(__file__).parent.parent


def _is_quick(config):
    return config.option.claims_profile == "quick"


def pytest_configure(config):
    if _is_quick(config):
        settings.register_profile("quick", settings.get_profile("seeded"), max_examples=30)
        settings.load_profile("quick")


@pytest.fixture(scope="session")
def is_quick(pytestconfig):
    """Whether to thin a seeded trial, as CI asks."""
    return _is_quick(pytestconfig)


def pytest_collection_finish():
    """Spare the collector the thousands of tests, and run it as seldom as a worker of ``verify`` does."""
    gc.freeze()
    gc.set_threshold(50_000)


@pytest.fixture(scope="session")
def shared():
    """The folder of papers, audits and the corpus, which lies beside the checkout and is not part of it."""
    folder = ROOT.parent / "shared"
    if not folder.is_dir():
        pytest.skip("the papers, audits and corpus (../shared) are not beside this checkout")
    return folder
