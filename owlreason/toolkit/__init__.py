"""Profiles, finite models, first-order translation and query rewriting. None needs the engine.

Each function takes what `Reasoner` takes as its source.
"""

from owlreason.toolkit.evaluation import Evaluation, Verdict, evaluate
from owlreason.toolkit.profiling import Profile, profile
from owlreason.toolkit.rewriting import Rewriting, rewrite
from owlreason.toolkit.translation import Translation, to_dl, to_fol, to_tptp

__all__ = [
    "Evaluation",
    "Profile",
    "Rewriting",
    "Translation",
    "Verdict",
    "evaluate",
    "profile",
    "rewrite",
    "to_dl",
    "to_fol",
    "to_tptp",
]
