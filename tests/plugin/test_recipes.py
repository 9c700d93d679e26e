"""Runs the examples of the two pages, in their order."""

import re
import shlex

import pytest

from owlreason.cli import main
from owlreason.plugin.registration import register
from tests.conftest import PROJECT


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize(("page", "count"), [("recipes.md", 8), ("rdflib.md", 5)])
def test_the_examples_run(page, count, tmp_path, monkeypatch):
    register()
    monkeypatch.chdir(tmp_path)
    recipes = (PROJECT / "docs" / "recipes.md").read_text()
    for name, content in re.findall(r"`(\w+\.ttl)`:\n\n```turtle\n(.*?)```", recipes, re.S):
        (tmp_path / name).write_text(content)
    blocks = re.findall(r"```(python|sh)\n(.*?)```", (PROJECT / "docs" / page).read_text(), re.S)
    assert len(blocks) == count
    names = {}
    for language, code in blocks:
        if language == "python":
            exec(compile(code, page, "exec"), names)
        else:
            assert main(shlex.split(code)[1:]) == 0
