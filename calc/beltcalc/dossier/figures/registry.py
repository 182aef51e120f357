"""Each figure of the record, drawn as SVG."""

from collections.abc import Mapping
from typing import Any

from beltcalc.dossier.drawings.registry import TO_SCALE, described
from beltcalc.dossier.drawings.sheet import Issue
from beltcalc.dossier.drawings.svg import write_svg
from beltcalc.dossier.figures import discharge, drawings, elevation, plots, reducer, structure, waves
from beltcalc.dossier.language import Printer
from beltcalc.project import ACCENT

DRAWINGS = {
    "elevation": elevation.elevation, "cross_section": drawings.cross_section, "train": drawings.train,
    "tensions": plots.tensions, "shaft": plots.shaft, "trade_off": plots.trade_off,
    "assembly": reducer.assembly, "stepped_shaft": reducer.stepped_shaft, "bending_line": reducer.bending_line,
    "trajectory": discharge.trajectory, "waves": waves.waves, "power_fit": plots.power_fit,
    "structure": structure.structure,
}  # fmt: skip


def draw(
    printer: Printer, step: Mapping[str, Any], accent: str = ACCENT, issue: Issue | None = None, *, turned: bool = False
) -> str:
    """`issue` and `turned` are for a drawing to scale."""
    if step["drawing"] in TO_SCALE:
        return write_svg(described(printer, step, issue or Issue()), turned=turned)
    return DRAWINGS[step["drawing"]](printer, step["data"], accent).svg()
