import json
from typing import NamedTuple

import pytest

from owlreason.cli import main
from tests.support import FLEET, save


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
def fleet(tmp_path):
    return save(tmp_path / "fleet.ttl", FLEET)
