"""Like parts, such as the shafts of a reducer: the first is worked in full, and the others stand in a table beside it.

Only a repetition leaves the text. An equation of another form stays, and so does all of a part that fails.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from beltcalc.dossier.outline.meanings import plain
from beltcalc.sheet.expression import FUNCTIONS, Tree
from beltcalc.sheet.text import _

Step = Mapping[str, Any]
Record = Mapping[str, Any]
_VALUES = ("input", "rating", "ahead", "lookup", "selection", "formula", "check")
_PLACE = re.compile(r"_([a-z])\.")  # as in `shaft1.section_d.amplitude`
_MARKED = {"given": _("given"), "assumed": _("assumed")}


@dataclass
class _Member:
    """One of the like parts, and where its section's printed steps are among all."""

    section: Step
    places: list[int] = field(default_factory=list)

    @property
    def prefix(self) -> str:
        return str(self.section["like"]["part"]) + "."

    def role(self, name: str) -> str:
        """What a name is to this part. To shaft 2, stage 1 is what stage 2 is to shaft 3."""
        own = re.search(r"\d+", self.prefix)
        name = _PLACE.sub(".", "@." + name.removeprefix(self.prefix) if name.startswith(self.prefix) else name)
        return re.sub(r"(?<=[a-z])\d+(?=\.)", lambda found: f"{int(found[0]) - int(own[0]):+}", name) if own else name

    def row_of(self, step: Step) -> tuple[bool, str]:
        return step["kind"] == "check", self.role(step["name"])

    def owns(self, step: Step) -> bool:
        return step["kind"] in _VALUES and step["name"].startswith(self.prefix)

    def form(self, step: Step) -> str:
        """Equal for two steps if one's equation, or table, is the other's with the parts changed."""

        def of(tree: Tree) -> Any:
            if tree[0] == "var":
                return self.role(tree[1])
            return [tree[0], *map(of, tree[1:])] if tree[0] in FUNCTIONS else tree

        trees = [of(step[key]) for key in ("formula", "demand", "capacity") if key in step]
        return repr([self.row_of(step), trees or step.get("table")])


def _source(step: Step) -> str:
    """The label of what a step's value comes from."""
    if step["kind"] in ("formula", "check"):
        return f"{'eq' if step['kind'] == 'formula' else 'check'}:{step['name']}"
    return f"tbl:{step['table']}" if "table" in step else ""


def _groups(steps: Sequence[Step]) -> list[list[_Member]]:
    groups: dict[str, list[_Member]] = {}
    member = None
    for place, step in enumerate(steps):
        if step["kind"] in ("chapter", "section"):
            member = _Member(step) if "like" in step else None
            if member:
                groups.setdefault(step["like"]["id"], []).append(member)
        elif member and step.get("shown", True) and "part" not in step and "added" not in step:
            member.places.append(place)
    return [group for group in groups.values() if len(group) > 1]


class _Comparison:
    def __init__(self, record: Record, steps: list[Step], members: list[_Member]) -> None:
        self.record, self.steps, self.members = record, steps, members
        self.like = members[0].section["like"]
        self.checks = {check["name"]: check for check in record["checks"]}
        self.worked: dict[str, str] = {}  # where each form is printed
        self.found: list[dict[tuple[bool, str], Step]] = []
        self._note(members[0])
        self.rows: list[tuple[bool, str]] = []
        self.condensed = [member for member in members[1:] if self._condense(member)]

    def _note(self, member: _Member) -> None:
        """Takes in all that is printed of a part up to the end of its section. A pulley's size comes much earlier."""
        end = max(member.places, default=0) + 1
        own = [step for step in self.steps[:end] if member.owns(step) and step.get("shown", True)]
        self.found.append({member.row_of(step): step for step in own})
        for step in own:
            self.worked.setdefault(member.form(step), _source(step))

    def _is_ordinary(self, step: Step) -> bool:
        """Whether a cell can say all that the text would."""
        return step["kind"] == "check" or not (step.get("held") or {"computed", "because"} & set(self._entry(step)))

    def _entry(self, step: Step) -> Mapping[str, Any]:
        return self.record["values"][step["name"]]  # type: ignore[no-any-return]

    def _condense(self, member: _Member) -> bool:
        """Takes a part's repetitions out of the text, and says whether it did."""
        own = {place: self.steps[place] for place in member.places if member.owns(self.steps[place])}
        equations = [step for step in own.values() if step["kind"] in ("formula", "check")]
        new = [step for step in equations if member.form(step) not in self.worked]
        fails = any(not each["passed"] and name.startswith(member.prefix) for name, each in self.checks.items())
        in_full = fails or 2 * len(new) > len(equations)
        repeated = {
            place
            for place, step in own.items()
            if not in_full and self._is_ordinary(step) and not any(step is each for each in new)
        }
        self._note(member)
        if not repeated:
            return False
        self._add_rows([member.row_of(own[place]) for place in sorted(repeated)])
        self._hide(member, repeated)
        return True

    def _add_rows(self, rows: list[tuple[bool, str]]) -> None:
        """A row that only a later part has goes after the one that it follows there."""
        place = 0
        for row in rows:
            if row not in self.rows:
                self.rows.insert(place, row)
            place = self.rows.index(row) + 1

    def _hide(self, member: _Member, repeated: set[int]) -> None:
        said = [step.get("text") for step in self.steps[: member.places[0]] if step["kind"] == "note"]
        lead = None  # the sentence of a step that is taken out, which the next one that stays may have shared
        for place in member.places:
            step = self.steps[place]
            if place in repeated or (step["kind"] == "figure" and step["id"] in member.section["like"]["figures"]):
                lead = step.get("text", lead)
                self.steps[place] = {**step, "shown": False, "listed_in": self.like["id"]}
            elif step["kind"] == "note" and step["text"] in said:
                lead = step["text"]
                self.steps[place] = {**step, "shown": False}
            else:
                is_led = lead and "text" not in step and step["kind"] in _VALUES
                self.steps[place], lead = {**step, "lead": lead} if is_led else step, None

    def _cell(self, member: _Member, step: Step | None, source: str) -> Any:
        if step is None:
            return None
        if step["kind"] == "check":
            cell: dict[str, Any] = {"utilisation": self.checks[step["name"]]["utilisation"]}
        else:
            origin = "revision" not in self._entry(step) and self._entry(step)["origin"]
            place = _PLACE.search(step["name"])  # each shaft is worked at its own weakest section
            remark = {"id": _MARKED[origin]} if origin in _MARKED else place and place[1]
            cell = {"var": step["name"]} | ({"remark": remark} if remark else {})
        own = self.worked[member.form(step)]
        return cell | ({"ref": own} if own != source and own else {})

    def table(self) -> Step:
        steps = [[found.get(row) for found in self.found] for row in self.rows]
        leads = [next(pair for pair in zip(self.members, row, strict=True) if pair[1]) for row in steps]
        titles = [
            self.checks[step["name"]]["title"] if step["kind"] == "check" else self._entry(step)["meaning"]
            for _member, step in leads
            if step
        ]
        short, rows = list(map(plain, titles)), []
        for row, (member, step), title in zip(steps, leads, titles, strict=True):
            assert step
            source, is_check = self.worked[member.form(step)], step["kind"] == "check"
            name = _of_any_part(title) if short.count(plain(title)) > 1 else plain(title)
            rows.append(
                [
                    {"id": _("Check: {check}"), "args": {"check": name}} if is_check else name,
                    "" if is_check else {"symbol": step["name"]},
                    {"ref": source} if source else "",
                    *(self._cell(*pair, source) for pair in zip(self.members, row, strict=True)),
                ]
            )
        header = [{"id": each} for each in (_("Quantity"), _("Symbol"), _("From"))]
        header += [member.section["title"] for member in self.members]
        return {"kind": "table", "id": self.like["id"], "caption": self.like["caption"], "header": header, "rows": rows}


def _of_any_part(message: Any) -> Any:
    """Turns "pinion of stage 1" into "pinion of stage n"."""
    if not isinstance(message, Mapping) or "args" not in message:
        return message
    return {**message, "args": {k: "n" if k == "number" else _of_any_part(each) for k, each in message["args"].items()}}


def condensed(record: Record) -> list[Step]:
    """The record's steps, with each group of like parts in a table. A step that went there is `listed_in` it."""
    steps = list(record["steps"])
    for members in reversed(_groups(steps)):  # from the end, since each adds steps
        if not members[0].places or not (comparison := _Comparison(record, steps, members)).condensed:
            continue
        table, first = comparison.table(), members[0]
        for member in reversed(comparison.condensed):
            text = _("It is worked as in {section}, and its values are in {table}. Only what differs is set out here.")
            refs = {"section": f"sec:{first.section['id']}", "table": f"tbl:{table['id']}"}
            steps.insert(member.places[0], {"kind": "note", "text": {"id": text}, "refs": refs})
        text = _(
            "{table} sets the like parts beside this one. A value follows the equation of its row, unless it names "
            "another, and a check gives its utilisation, whose two sides are in {checks}."
        )
        note = {"kind": "note", "text": {"id": text}, "refs": {"table": f"tbl:{table['id']}", "checks": "tbl:checks"}}
        steps[first.places[-1] + 1 : first.places[-1] + 1] = [note, table]
    return steps
