"""Settles a disagreement with HermiT: by proof where one is found, as the peers have bugs too."""

from __future__ import annotations

import re
import shutil
import subprocess
from dataclasses import dataclass, field

from benchmarks.differential import peers
from benchmarks.differential.countermodels import find_countermodel
from benchmarks.differential.facts import (
    INCONSISTENT,
    Axioms,
    Facts,
    basic_facts,
    claims,
    knowledge_of,
    listing,
)
from benchmarks.differential.shrinking import shrink, shrink_together
from owlreason import model as m
from owlreason.budget import Budget
from owlreason.errors import ResourceLimitError
from owlreason.logic.first_order.theory import translate
from owlreason.logic.first_order.writing import write_tptp

PROVER_SECONDS = 3
MODEL_SIZES = (1, 2, 3, 4, 6, 9, 14)


@dataclass
class Dispute:
    """A fact that exactly one of us and HermiT claims."""

    case: str
    axioms: Axioms
    fact: m.Axiom
    we_claim: bool
    entailed: bool | None = None
    proof: str = ""
    votes: dict[str, bool] = field(default_factory=dict)

    @property
    def outcome(self) -> str:
        if self.entailed is None:
            return "unsettled"
        return "HermiT wrong" if self.entailed == self.we_claim else "wrong"

    def __str__(self) -> str:
        votes = {"owlreason": self.we_claim, "hermit": not self.we_claim, **self.votes}
        said = ", ".join(f"{peer} {'yes' if vote else 'no'}" for peer, vote in votes.items())
        question = f"{listing([self.fact])}? {said}; {self.proof or 'no proof found'}"
        return f"{question}\n{listing(self.axioms)}"


def settle(disputes: list[Dispute]) -> None:
    """Shrink each dispute as far as needed, and record proofs and the other peers' votes."""
    for dispute in disputes:
        if dispute.we_claim:
            _keep_our_reasons(dispute)
        _prove(dispute)
    to_shrink = [d for d in disputes if d.outcome != "HermiT wrong" and not d.we_claim]
    _keep_hermits_reasons(to_shrink)
    for dispute in to_shrink:
        if dispute.entailed is None:
            _prove(dispute)
    doubtful = [dispute for dispute in disputes if dispute.outcome != "HermiT wrong"]
    for peer in peers.OTHERS:
        asked = [d for d in doubtful if peers.can_judge(peer, d.axioms, d.fact)]
        for dispute, facts in zip(asked, peers.ask(peer, [d.axioms for d in asked]), strict=True):
            if facts is not None:
                dispute.votes[peer] = claims(facts, dispute.fact)


def _we_claim(axioms: Axioms, fact: m.Axiom) -> bool | None:
    try:
        knowledge = knowledge_of(axioms)
        if fact == INCONSISTENT:
            return not knowledge.is_consistent()
        return claims(basic_facts(knowledge), fact)
    except ResourceLimitError:
        return None


def _keep_our_reasons(dispute: Dispute) -> None:
    """Shrinking only weakens an ontology here, so a proof from the rest holds for the whole."""
    dispute.axioms = shrink(
        dispute.axioms, lambda rest: _we_claim(rest, dispute.fact) is True, simplify=False
    )


def _keep_hermits_reasons(disputes: list[Dispute]) -> None:
    def still_differs(dispute: Dispute, rest: Axioms, facts: Facts | None) -> bool:
        fact = dispute.fact
        return facts is not None and claims(facts, fact) and _we_claim(rest, fact) is False

    def fail(asked: list[tuple[int, Axioms]]) -> list[bool]:
        answers = zip(asked, peers.ask("hermit", [rest for _, rest in asked], 2), strict=True)
        return [still_differs(disputes[number], rest, facts) for (number, rest), facts in answers]

    for dispute, rest in zip(
        disputes, shrink_together([dispute.axioms for dispute in disputes], fail), strict=True
    ):
        dispute.axioms = rest


def _prove(dispute: Dispute) -> None:
    """Looks first for the kind of proof that would bear us out."""
    attempts = [_by_theorem, _by_countermodel]
    for attempt in attempts if dispute.we_claim else reversed(attempts):
        if dispute.entailed is None:
            attempt(dispute)


def _by_countermodel(dispute: Dispute) -> None:
    if found := find_countermodel(dispute.axioms, [dispute.fact], MODEL_SIZES):
        dispute.entailed, dispute.proof = False, f"a countermodel of size {len(found[0].domain)}"


def _by_theorem(dispute: Dispute) -> None:
    if not shutil.which("eprover"):
        return
    theory = translate(dispute.axioms, [dispute.fact], Budget())
    command = ["eprover", "--auto", "--silent", f"--cpu-limit={PROVER_SECONDS}"]
    problem = write_tptp(theory, Budget())
    log = subprocess.run(command, input=problem, capture_output=True, text=True, check=False).stdout
    if re.search(r"SZS status (Theorem|ContradictoryAxioms)", log):
        dispute.entailed, dispute.proof = True, "E proves it"
    elif "SZS status CounterSatisfiable" in log and not theory.skipped:
        dispute.entailed, dispute.proof = False, "E saturates without a proof"
