"""Where each cell and output of an executed notebook stands among the steps of its sheet.

Under a build, a sheet displays a mark after each step. The marks are taken out here, and their places noted in the
cells' metadata, from which the dossier reads them.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

from beltcalc.dossier import OWN_OUTPUT
from beltcalc.pipeline.own.host import PLACE_TYPE


class Sheets(NamedTuple):
    numbers: set[int]  # of all that were written on
    lost: int  # the first cell with a failing check that is not in the results, if any


def note_places(notebook: Any, numbers: Mapping[str, int]) -> Sheets:
    """`numbers` count the cells as the user sees them."""
    marks = [(cell, mark) for cell in notebook.cells for output in cell.get("outputs", ()) if (mark := _mark(output))]
    saved = next((mark["sheet"] for _cell, mark in reversed(marks) if mark.get("is_saved")), None)
    place = [0, 0]
    for cell in notebook.cells:
        places, kept = [place], []
        for output in cell.get("outputs", ()):
            if mark := _mark(output):
                place = mark["place"] if mark["sheet"] == saved else place
            else:
                kept.append(output)
                places.append(place)
        cell.update({"outputs": kept} if "outputs" in cell else {})
        cell.metadata[OWN_OUTPUT] = {"number": numbers.get(cell.id, 0), "places": places}
    lost = (cell for cell, mark in marks if mark["fails"] and mark["sheet"] != saved)
    return Sheets({mark["sheet"] for _cell, mark in marks}, next((numbers.get(cell.id, 0) for cell in lost), 0))


def _mark(output: Any) -> Any:
    return output.get("data", {}).get(PLACE_TYPE)
