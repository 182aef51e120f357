"""The page of changes: numbered inputs, and the parts and verdicts that follow from them, each in one row."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from beltcalc.dossier.language import Printer
from beltcalc.record.accepted import is_acceptance
from beltcalc.sheet.text import _

Row = Mapping[str, Any]
MOST_INPUTS = 16  # beyond which the longest runs of like inputs are counted, and not listed
MOST_SIZES = 4  # of one part
MOST_RESULTS = 8
_STATES = {"added": _("Newly needed"), "removed": _("No longer needed")}
_BY = {"brief": _("given"), "freed": _("chosen again"), "others": _("follows from the design input")}


class Input(NamedTuple):
    title: str
    old: str
    new: str
    because: str
    names: Sequence[str]


def in_words(printer: Printer, part: Row) -> str:
    """What has changed of one part."""
    if part["state"] == "removed":
        return printer.say(_STATES["removed"])
    said = [printer.say(_STATES["added"])] if part["state"] == "added" else []
    for each in part["changes"][:MOST_SIZES]:
        name = printer.short(each["title"]) if isinstance(each["title"], Mapping) else each["title"]
        old, new = (printer.show(each[side]) for side in ("old", "new"))
        text = _("{name}: {value}") if each["old"] is None else _("{name}: from {old} to {new}")
        said.append(
            printer.say(text if each["new"] else _("{old} is replaced"), name=name, old=old, new=new, value=new)
        )
    if (more := len(part["changes"]) - MOST_SIZES) > 0:
        said.append(printer.say(_("and {count} more"), count=more))
    return " · ".join(said)


def why_replaced(printer: Printer, part: Row) -> str:
    return printer.say(_BY[part["by"]])


class Changes:
    """Templates know it as `view.page`."""

    def __init__(self, changes: Row, record: Row, printer: Printer) -> None:
        self._printer, self._record = printer, record
        self.inputs = self._inputs([row for row in changes["inputs"] if not is_acceptance(row["name"])])
        self.parts, self.verdicts = changes.get("parts", ()), changes["verdicts"]
        told = {name for part in self.parts for name in part["values"]}
        results = [row for row in changes["values"] if row["key"] and row["name"] not in told and self._shows(row)]
        self.results = results[:MOST_RESULTS] if record["about"] else results
        self.has_several_causes = len({self.causes(row) for row in (*self.parts, *self.verdicts, *self.results)}) > 1

    def _shows(self, row: Row) -> bool:
        return self._printer.show(row["old"]) != self._printer.show(row["new"])

    def _inputs(self, rows: list[Row]) -> list[Input]:
        show, sections = self._printer.show, Counter(row["name"].partition(".")[0] for row in rows)
        counted, left = set[str](), len(rows)
        for section, count in sections.most_common():
            if left > MOST_INPUTS and count > 1:
                counted.add(section)
                left -= count - 1
        found = []
        for row in rows:
            section, because = row["name"].partition(".")[0], self._record["parameters"].get(row["name"], {})
            if section not in counted:
                title = show(row["title"])
                old = show(row["old"])
                old = (
                    self._printer.say(_("{meaning} ({where})"), meaning=show(row["found"]), where=old)
                    if "found" in row
                    else old
                )
                found.append(Input(title, old, show(row["new"]), because.get("because", ""), [row["name"]]))
            elif row["name"] == (names := [e["name"] for e in rows if e["name"].partition(".")[0] == section])[0]:
                more = self._printer.say(_("with {count} related values"), count=len(names) - 1)
                found.append(Input(show(row["title"]), show(row["old"]), show(row["new"]), more, names))
        return found

    def causes(self, row: Row) -> str:
        """The numbers of the inputs that lead to it."""
        numbers = [str(at) for at, each in enumerate(self.inputs, 1) if not set(each.names).isdisjoint(row["causes"])]
        return self._printer.say(_("all")) if len(numbers) == len(self.inputs) > 2 else ", ".join(numbers)
