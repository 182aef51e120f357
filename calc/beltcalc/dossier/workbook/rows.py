"""The rows of the calculation: the record's steps in their order, each with its cell."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from beltcalc.dossier.language import Printer, capitalised
from beltcalc.dossier.workbook.workings import AHEAD, CHECK, HELD, Cell, Workings, keyed, of_record
from beltcalc.sheet.expression import Tree
from beltcalc.sheet.text import _


@dataclass(frozen=True)
class Heading:
    title: str
    is_chapter: bool


@dataclass(frozen=True)
class Row:
    """A value or a check. `entry` is the record's, and `place` says where the dossier has it."""

    key: str
    meaning: str
    entry: Mapping[str, Any]
    cell: Cell
    place: str = ""
    step: str = ""  # its kind

    @property
    def is_check(self) -> bool:
        return self.key.startswith(CHECK)

    @property
    def is_number(self) -> bool:
        return not self.is_check and not isinstance(self.entry["value"], str | bool)

    @property
    def is_input(self) -> bool:
        return self.cell.role == "input" and self.entry["origin"] in ("given", "assumed")

    @property
    def kind(self) -> str:
        if self.is_check:
            return _("Check")
        origin = self.entry["origin"]
        if self.is_input:
            return _("Given") if origin == "given" else _("Assumed")
        if self.cell.tree and self.key.endswith(AHEAD):
            return _("Formula, used in advance")
        if self.cell.tree:
            return _("Interpolated in a table") if self.step == "lookup" else _("Formula")
        if self.cell.role == "waves":
            return _("Fixed: simulated")
        if origin in ("given", "table"):
            return _("Fixed: given") if origin == "given" else _("Fixed: from a table")
        if origin == "assumed":
            return _("Fixed: assumed")
        is_part = (self.cell.is_given or origin == "selected") and not self.key.endswith(AHEAD)
        return _("Fixed: chosen part") if is_part else _("Fixed: as designed")


def rows_of(
    record: Mapping[str, Any], workings: Workings, printer: Printer, place_of: Callable[[str], str]
) -> list[Heading | Row]:
    rows = list(_of_steps(record, workings, printer, place_of))
    placed = {row.key for row in rows if isinstance(row, Row)}
    values = {**record["values"], **workings.values}
    checks = {CHECK + check["name"]: check for check in workings.checks}
    rows.append(Heading(printer.say(_("With the parts held")), True))
    for key, cell in workings.cells.items():
        if key not in placed:
            entry = checks.get(key) or values[key.removesuffix(AHEAD)]
            meaning = capitalised(printer.show(entry["title" if key in checks else "meaning"]))
            if key in checks or key.endswith(HELD):
                meaning = printer.say(_("{meaning}, with the parts held"), meaning=meaning)
            rows.append(Row(key, meaning, entry, cell))
    kept: list[Heading | Row] = []
    for row in reversed(rows):  # without the headings that have nothing under them
        after = kept[-1] if kept else None
        if isinstance(row, Row) or isinstance(after, Row) or (after and row.is_chapter and not after.is_chapter):
            kept.append(row)
    return kept[::-1]


def _of_steps(
    record: Mapping[str, Any], workings: Workings, printer: Printer, place_of: Callable[[str], str]
) -> Iterator[Heading | Row]:
    """A value that is found twice stands where it is found last."""
    steps = list(keyed(record))
    last, formulas = {key: step for key, step, _entry in steps}, of_record(record).cells
    for name, step, entry in steps:
        kind = step["kind"]
        key = name + AHEAD if kind == "ahead" and name + AHEAD in workings.cells else name
        if kind in ("chapter", "section"):
            yield Heading(printer.show(step["title"]), kind == "chapter")
        elif key != name or (key and step is last[key]):
            # What only served to choose the parts is no step of the held machine.
            if (cell := workings.cells.get(key)) is None:
                tree = formulas[key].tree
                cell = Cell("history", 0, tree and _without_ahead(tree))
            if kind == "check":
                # One that finds its worst place for itself is not titled by the design's.
                is_roving = cell.tree and cell.tree[1][0] == "choose"
                meaning, label = (printer.short if is_roving else printer.show)(entry["title"]), CHECK + step["name"]
            else:
                meaning, label = printer.meaning(name), f"eq:{name}"
            yield Row(key, capitalised(meaning), entry, cell, place_of(label), kind)


def _without_ahead(tree: Tree) -> Tree:
    if tree[0] == "var":
        return ["var", tree[1].removesuffix(AHEAD)]
    return [_without_ahead(each) if isinstance(each, list) else each for each in tree]
