"""The reference material beside the project: the peers' launchers and the comparison tool."""

from __future__ import annotations

import importlib
import os
import sys
from pathlib import Path
from types import ModuleType

SHARED = Path(os.environ.get("OWLREASON_SHARED") or Path(__file__).resolve().parents[2] / "shared")
PEER = SHARED / "tools" / "peer"


def tool(name: str) -> ModuleType:
    """`compare` or `konclude`, from the folder of tools."""
    folder = SHARED / "tools"
    if not folder.is_dir():
        sys.exit(f"{folder} is missing; OWLREASON_SHARED names the folder of reference material")
    if str(folder) not in sys.path:
        sys.path.append(str(folder))
    return importlib.import_module(name)
