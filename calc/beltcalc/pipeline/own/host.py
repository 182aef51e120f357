"""What a notebook's code knows of where it runs: in Jupyter, under a build, or in plain Python."""

import os
import sys
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from beltcalc.dossier import OWN_OUTPUT

BUILD = "BELTCALC_BUILD"  # names the folder through which a build and a project's own notebook exchange these files
RESULTS, DESIGN, TABLES, GIVEN = "results.json", "design.json", "tables", "given.json"
PLACE_TYPE = "application/vnd.beltcalc.place+json"


def build_folder() -> Path | None:
    return Path(os.environ[BUILD]) if os.environ.get(BUILD) else None


def shell() -> Any:
    return sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None


def namespace() -> Mapping[str, Any]:
    return shell().user_ns if shell() else {}


def cell_run() -> tuple[str, int] | None:
    """The cell that Jupyter is running, and the number of this run. papermill names no cell."""
    request = getattr(shell(), "parent_header", None) or {}
    cell = request.get("metadata", {}).get("cellId")
    return (cell, shell().execution_count) if cell else None


def show(bundles: Iterable[Mapping[str, Any]]) -> None:
    """Display beltcalc's own output, which the dossier does not print again."""
    from IPython.display import display

    for bundle in bundles:
        display(bundle, raw=True, metadata={OWN_OUTPUT: True})  # type: ignore[no-untyped-call]


def mark(**place: Any) -> None:
    """Tell a build how far a sheet has come, so that it can set the cells' outputs among the steps."""
    if build_folder() and shell():
        show([{PLACE_TYPE: place}])
