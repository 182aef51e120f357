"""Fits the data sheet to one page: its groups of values in two columns, and the drawing in the room that is left."""

from collections.abc import Mapping, Sequence
from typing import Any

from beltcalc.dossier.language import Printer

Group = Mapping[str, Any]
FRAME, LINE, FAILURE = 44, 3.8, 2.25  # mm: the heading, verdict and legend; a row; a failed check in the verdict
WIDTH, HEIGHT = 160, 238  # mm of the least page on which it stands at its full size
SMALLEST = 0.8  # of that size; a smaller page gets one column, over as many pages as it takes
LEAST_DRAWING, GREATEST_DRAWING = 30, 85  # mm


class DataSheet:
    """Templates know it as `view.sheet`. `width` and `height` are the page's, in mm."""

    def __init__(self, record: Mapping[str, Any], printer: Printer, width: float, height: float, failed: int) -> None:
        self._record, self._printer = record, printer
        self._takes: dict[str, float] = {}
        scale = min(1, width / WIDTH, height / HEIGHT)
        self.fits, self.scale = scale >= SMALLEST, round(scale, 3) if scale >= SMALLEST else 1
        self._room = height - self.scale * (FRAME + (FAILURE * (min(failed, 10) + 1) if failed else 0))

    def drawing(self) -> Mapping[str, Any] | None:
        """The figure that shows the machine best."""
        figures = {step["id"]: step for step in self._record["steps"] if step["kind"] == "figure"}
        return figures.get("elevation") or figures.get("train")

    def value(self, name: str, group: Group) -> str:
        """With all of its group's forces in one unit."""
        printer = self._printer
        return printer.value(name, printer.largest(group["values"]).get(printer.values[name]["unit"], 0))

    def _lines(self, groups: Sequence[Group]) -> float:
        """That the groups take in a column, roughly."""
        printer, names = self._printer, [each["var"] for group in groups for each in group["values"]]
        for name in set(names) - self._takes.keys():
            self._takes[name] = 1.8 if len(printer.meaning(name)) > 44 or len(printer.value(name)) > 20 else 1
        return sum(self._takes[name] for name in names) + 1.6 * len(groups)

    def halves(self) -> list[Sequence[Group]]:
        """Two columns that are as even as they can be, for which the last group may change sides."""
        groups, ways = self._record["about"]["data_sheet"], list[list[Sequence[Group]]]()
        for cut in range(len(groups), 0, -1):
            ways += [[groups[:cut], groups[cut:]], [[*groups[:cut], *groups[cut:][-1:]], groups[cut:-1]]]
        return min(ways, key=lambda halves: max(map(self._lines, halves)))

    def drawing_height(self) -> int:
        left = self._room - self.scale * LINE * max(map(self._lines, self.halves()))
        return round(min(max(left, LEAST_DRAWING), GREATEST_DRAWING)) if self.fits else GREATEST_DRAWING
