"""What only shows when the command is a process of its own."""

import json
import os
import signal
import subprocess
import sys
from subprocess import PIPE

import pytest

from tests.support import FLEET, PREFIXES, pigeonhole, save

posix = pytest.mark.skipif(os.name != "posix", reason="needs signals, pipes and terminals")
COMMAND = [sys.executable, "-m", "owlreason"]
PATIENCE = 120


def run(*arguments, env=None, **options):
    options = {"stdout": PIPE, "stderr": PIPE, "text": True, "timeout": PATIENCE} | options
    return subprocess.run([*COMMAND, *arguments], env=os.environ | (env or {}), **options)


@pytest.mark.parametrize("format", ["nt", "turtle"])
def test_the_same_bytes_whatever_the_hash_seed(format):
    text = PREFIXES + FLEET + "[] :tows [ :tows :bo ; :length 3, 4 ] ."
    arguments = "infer", "-", "--what", "all", "--to", format
    first, second = (run(*arguments, input=text, env={"PYTHONHASHSEED": n}).stdout for n in "12")
    assert "towedBy" in first
    assert first == second


@pytest.mark.parametrize("name", ["classify", "infer"])
def test_no_heavy_library_is_imported(name, fleet, tmp_path):
    env = {"PYTHONPROFILEIMPORTTIME": "1", "OWLREASON_PHASES": "1"}
    done = run(name, fleet, "-o", tmp_path / "out.nt", env=env)
    lines = done.stderr.splitlines()
    imported = {line.rpartition("|")[2].strip() for line in lines}
    assert (done.returncode, "argparse" in imported) == (0, True)
    assert imported.isdisjoint({"rdflib", "rich", "networkx", "owlrl", "copy"})
    rare = "explanation.explainer", "services.conflicts", "datatypes.thresholds", "sparql", "large"
    rare += "publishing.faults", "publishing.dressing"
    assert imported.isdisjoint(f"owlreason.{name}" for name in rare)
    assert list(json.loads(lines[-1])) == [
        *("read", "map", "normalise", "consistency", "reason", "write")
    ]


@posix
def test_a_closed_pipe(fleet):
    reading, writing = os.pipe()
    os.close(reading)
    done = run("infer", fleet, "--quiet", stdout=writing)
    os.close(writing)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "broken pipe" in done.stderr


@posix
def test_a_full_disk(fleet, tmp_path):
    import resource

    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))

    out = tmp_path / "out.ttl"
    out.write_text("precious")
    env = {"PYTHONDONTWRITEBYTECODE": "1"}
    done = run("infer", fleet, "--quiet", "-o", out, env=env, preexec_fn=limit_files)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert out.read_text() == "precious"
    assert set(tmp_path.iterdir()) == {fleet, out}


@posix
def test_the_timeout_covers_waiting_for_input():
    with subprocess.Popen(
        [*COMMAND, "check", "-", "--timeout", "0.1"], stdin=PIPE, stderr=PIPE
    ) as p:
        assert p.wait(PATIENCE) == 3
        assert p.stderr.read() == b"owlreason: unknown: no answer within 0.1 s\n"


@posix
def test_long_work_shows_a_bar_on_a_terminal_and_stops_at_ctrl_c(tmp_path):
    import pty

    path = save(tmp_path / "hard.ttl", pigeonhole(14))
    terminal, side = pty.openpty()
    with subprocess.Popen(
        [*COMMAND, "check", path, "--timeout", str(PATIENCE)],
        stdout=PIPE,
        stderr=side,
        env=os.environ | {"TERM": "xterm"},
    ) as process:
        os.close(side)
        shown = b""
        while b"checking consistency" not in shown:
            shown += os.read(terminal, 4096)
        process.send_signal(signal.SIGINT)
        while b"owlreason: interrupted" not in shown:
            shown += os.read(terminal, 4096)
        assert (process.wait(PATIENCE), process.stdout.read()) == (130, b"")
    os.close(terminal)
    assert b"Traceback" not in shown
