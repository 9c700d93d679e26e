import json
import os
import signal
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import settings

from owlreason.cli import main
from owlreason.engine.normalise import normaliser
from owlreason.services import live_engine

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

# A run in the background starts with Ctrl-C ignored, and the tests that press it would never end.
signal.signal(signal.SIGINT, signal.default_int_handler)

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


class Outcome(NamedTuple):
    code: int
    out: str
    err: list[str]

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def command(capsys):
    """Runs a command in this process. The notice about an uncompiled engine is left out."""

    def run(*arguments):
        code = main([str(each) for each in arguments])
        out, err = capsys.readouterr()
        return Outcome(code, out, [line for line in err.splitlines() if "not compiled" not in line])

    return run


@pytest.fixture
def engines(monkeypatch):
    """A list with an entry for each engine that is made."""
    made = []

    def counted(*arguments):
        made.append(arguments)
        return normaliser.Normaliser(*arguments)

    monkeypatch.setattr(live_engine, "Normaliser", counted)
    return made
