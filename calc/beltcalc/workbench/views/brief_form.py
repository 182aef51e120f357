"""The brief as a form. Which fields it has follows from the declarations, the file and the record."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import dropwhile, takewhile

from beltcalc.conveyor import names, route
from beltcalc.conveyor.drives.names import DRIVES
from beltcalc.conveyor.registry import DEFAULT, METHODS, method
from beltcalc.conveyor.surveyed import survey
from beltcalc.project.brief import STANDARD
from beltcalc.project.files import PARAMETERS
from beltcalc.project.parameters import LISTS, required
from beltcalc.project.survey.source import TABLES
from beltcalc.record.results import Record
from beltcalc.workbench.saving.brief_edits import LONE, STRAIGHT, row_of
from beltcalc.workbench.state import State
from beltcalc.workbench.views.fields import Field, Fields


@dataclass(frozen=True)
class Row:
    name: str
    number: int
    fields: dict[str, Field]
    is_new: bool = False  # the blank one at the end, which becomes a row when something is typed into it
    is_listed: bool = True  # and not made of plain names

    @property
    def has_problem(self) -> bool:
        return any(each.problem for each in self.fields.values())


class BriefForm:
    material, sections, survey, method = names.material.name, route.SECTIONS, survey.name, method.name

    def __init__(self, state: State, record: Record | None, fields: Fields) -> None:
        self._state, self._record, self._fields = state, record, fields
        self._given = fields.outline.entries() if fields.outline else {}
        self.is_conveyor = state.job.is_a_conveyor
        self._method = fields(self.method).text
        self.is_surveyed = self.survey in self._given

    def _all(self, listed: Iterable[str]) -> list[Field]:
        return [self._fields(name) for name in dict.fromkeys(listed)]

    @cached_property
    def needed(self) -> list[Field]:
        if not self.is_conveyor:
            return []
        summarised = [each["var"] for each in self._record["about"].get("brief", ())] if self._record else []
        summarised = [name for name in summarised if self._fields.variable(name) and name not in STRAIGHT.values()]
        groups = [[each.name for each in group] for group in required(self._method)]
        wanted = [name for group in groups for name in group if name in (group[0], *self._given, *summarised)]
        return self._all(wanted or summarised)

    @cached_property
    def further(self) -> tuple[object, list[Field]]:
        """The title of the calculation's section on the duty and the material, and the rest of its values."""
        steps = self._record["steps"] if self._record and self.is_conveyor else []
        opening = list(dropwhile(lambda step: (step["kind"], step.get("id")) != ("section", "material"), steps))
        within = takewhile(lambda step: step["kind"] not in ("section", "chapter"), opening[1:])
        shown = {*(each.name for each in self.needed), *STRAIGHT.values()}
        found = [step["name"] for step in within if "name" in step and step["kind"] != "check"]
        wanted = [name for name in found if self._fields.variable(name) and name not in shown and not row_of(name)]
        return opening and opening[0]["title"], self._all(wanted)

    def _count(self, listed: str) -> int:
        return self._fields.outline.rows(listed) if self._fields.outline else 0

    def rows(self, listed: str) -> list[Row]:
        keys, count = LISTS[listed].keys, min(self._count(listed), LISTS[listed].most)
        rows = []
        if listed == self.sections and self.is_surveyed:
            known = map(row_of, self._record["parameters"] if self._record else ())
            count = max((row[1] for row in known if row and row[0] == listed), default=0)
        elif listed == self.sections and not count:
            straight = {key: self._fields(name) for key, name in STRAIGHT.items()}
            rows, count = [Row(f"{listed}.1", 1, straight)], 1
            if not any(each.is_given for each in straight.values()):
                return rows
        elif listed == DRIVES:
            plain = {key: name for key, name in LONE.items() if not count or name in self._given}
            first = {key: self._fields(plain.get(key, f"{listed}.1.{key}")) for key in keys}
            is_new = not count and not any(each.is_given for each in first.values())
            rows, count = [Row(f"{listed}.1", 1, first, is_new, is_listed=bool(count))], count or 1
            if is_new:
                return rows
        has_room = count < LISTS[listed].most and not (listed == self.sections and self.is_surveyed)
        for number in range(len(rows) + 1, count + 1 + has_room):
            row = f"{listed}.{number}"
            rows.append(Row(row, number, {key: self._fields(f"{row}.{key}") for key in keys}, number > count))
        return rows

    def with_wheels(self, rows: list[Row]) -> list[int]:
        """The sections whose curve is concave, or for which the file speaks of hold-down wheels."""
        values = self._record["values"] if self._record else {}
        return [
            row.number
            for row in rows
            if (wheels := row.fields.get("hold_down"))
            and (wheels.text or wheels.problem or f"{self.sections}.{row.number}.running_radius" in values)
        ]

    @property
    def lists(self) -> list[str]:
        """Those beside the route. Only a method for bulk has a use for them."""
        chosen = METHODS.get(self._method or DEFAULT)
        is_bulk = chosen is None or bool(chosen.resistances)
        return [name for name in LISTS if name != self.sections and (is_bulk or self._count(name))]

    @property
    def surveys(self) -> list[str]:
        """The files that may be one."""
        named = self._fields.entry(self.survey).text
        folder = self._state.job.folder
        there = [each.name for each in folder.iterdir() if each.suffix.lower() in TABLES] if folder.is_dir() else []
        return sorted({*(name for name in there if not name.startswith((".", "~"))), *filter(None, [named])})

    def is_basic(self, name: str) -> bool:
        """Whether it says what is wanted, and so is no choice that could be left to the design."""
        row = row_of(name)
        in_list = row is not None and row[2] in LISTS[row[0]].keys
        first = {group[0].name for group in required(self._method)}
        return self.is_conveyor and (in_list or name in (*STRAIGHT.values(), self.survey, self.method, *first))

    @cached_property
    def fixed(self) -> list[Field]:
        """Whatever else the file gives, and whatever else is refused or found missing."""
        shown = {each.name for each in (*self.needed, *self.further[1])}
        refused = [name for file, name in self._state.refused if file == PARAMETERS]
        wanting = [each.name for each in self._state.faults if self._fields.variable(each.name)]
        listed = [
            name
            for name in (*self._given, *wanting, *refused)
            if name.partition(".")[0] not in ("decimal_mark", STANDARD)
        ]
        stray = set(STRAIGHT.values()) if self._count(self.sections) or self.is_surveyed else set()
        return self._all(name for name in listed if name not in shown and (name in stray or not self.is_basic(name)))
