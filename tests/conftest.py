import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

PROJECT = Path(__file__).resolve().parent.parent
SHARED = PROJECT.parent / "shared"


def require(available, reason):
    """Skip a test that lacks something from outside; under CI, fail it instead."""
    if not available:
        if os.environ.get("OWLREASON_REQUIRE_ALL"):  # set by .ci/run
            pytest.fail(reason)
        pytest.skip(reason)


@pytest.fixture(scope="session")
def shared():
    """The folder of outside ontologies and reference answers, beside the project."""
    require((SHARED / "corpus").is_dir(), "needs the reference material in ../shared")
    return SHARED
