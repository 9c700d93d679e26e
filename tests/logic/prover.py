"""Asks the E prover."""

import re
import shutil
import subprocess

from tests.conftest import require


def status(problem, seconds=5, steps=None):
    """E's verdict: Theorem, CounterSatisfiable, Unsatisfiable, Satisfiable, or None."""
    require(shutil.which("eprover"), "needs the E prover (Debian's eprover)")
    command = ["eprover", "--auto", "--silent", f"--cpu-limit={seconds}"]
    command += [f"--processed-clauses-limit={steps}"] if steps else []
    run = subprocess.run(command, input=problem, capture_output=True, text=True, check=False)
    found = re.search(r"SZS status (\w+)", run.stdout)
    assert found, run.stderr
    verdict = found[1].replace("ContradictoryAxioms", "Theorem")
    return None if verdict in ("ResourceOut", "GaveUp") else verdict
