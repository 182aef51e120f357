"""What the page can do to `parameters.yaml`."""

import re
from collections.abc import Mapping

from beltcalc.catalog import Catalog
from beltcalc.conveyor import route
from beltcalc.conveyor.as_built import within
from beltcalc.conveyor.drives.names import ALIASES, DRIVES
from beltcalc.conveyor.surveyed import survey, tail, tolerance
from beltcalc.dossier.translation import built_in, languages
from beltcalc.errors import InputError, Problem
from beltcalc.machine.standing import existing, revision
from beltcalc.project.parameters import CONVEYOR, LISTS, brief_from_yaml
from beltcalc.project.values.number import beyond_doubt
from beltcalc.record.results import Record
from beltcalc.sheet import _
from beltcalc.sheet.variable import AUTO
from beltcalc.workbench.saving.draft import Draft
from beltcalc.workbench.saving.outline import Entry, Outline
from beltcalc.workbench.saving.spelling import Data

# A route of one straight has the plain names. The page shows it as the first row of the sections.
STRAIGHT = {key: getattr(route.STRAIGHT, key).name for key in route.LISTED if hasattr(route.STRAIGHT, key)}
LENGTH, LIFT, SLOPE = STRAIGHT
# So has a lone drive, which alone may have a reducer or a transmission of its own.
LONE = {alias.name.rpartition(".")[2]: own.name for own, alias in ALIASES.items()}
ADOPTED = _("Adopted from the study of alternatives.")


def row_of(name: str) -> tuple[str, int, str] | None:
    """The list that a name belongs to, its row and its key."""
    match = re.fullmatch(r"([a-z.]+)\.([1-9][0-9]{0,2})(?:\.(.+))?", name)
    return (match[1], int(match[2]), match[3] or "") if match and match[1] in LISTS else None


def scope_of(name: str) -> str:
    """What must not have changed unseen. A cell is known by its row's number, which any other row can shift."""
    row = row_of(name)
    is_route = name in (*STRAIGHT.values(), survey.name) or name.startswith(route.SECTIONS)
    return route.SECTIONS.partition(".")[0] if is_route else row[0] if row else name


def give(draft: Draft, name: str, text: str, because: str | None = None) -> None:
    """An empty text lets the value go. So does `auto`, unless it frees a part. With no `because`, any reason stays."""
    frees_a_part = any(draft.outline.entry(each.name).text for each in (revision, existing)) and within([name])
    if not text or (text.lower() == AUTO and not frees_a_part):
        draft.drop(name)
        if (row := row_of(name)) and row[0] == DRIVES and row[2] not in LONE:
            _out_of_drives(draft)
        return
    if (row := row_of(name)) and row[0] == route.SECTIONS and not (row[2] not in STRAIGHT and _is_surveyed(draft)):
        _in_sections(draft)
    elif row and row[0] == DRIVES:
        _in_drives(draft)
    because = _reason(draft.outline.entry(name), text, because)
    if f"{name}.value" in draft.outline.texts:
        draft.put(f"{name}.value", text)
        draft.drop(f"{name}.typed")
        if because:
            draft.put(f"{name}.because", because)
        else:
            draft.drop(f"{name}.because")
    else:
        draft.put(name, _data(Entry(text, because)))
    for other in _displaced(draft.outline, name):
        draft.drop(other)


def _is_adopted(reason: str) -> bool:
    return reason.startswith(tuple(built_in(language).get(ADOPTED, ADOPTED) for language in languages()))


def _reason(old: Entry, text: str, because: str | None) -> str:
    """The page's own reason holds for its value alone, and never wipes out the user's."""
    if because is None:
        return "" if _is_adopted(old.because) and text != old.text else old.because
    is_over_own = _is_adopted(because) and old.because and not _is_adopted(old.because)
    return f"{because} ({old.text}: {old.because})" if is_over_own else because


def give_all(draft: Draft, values: Mapping[str, tuple[str, str | None]]) -> None:
    """Each text and reason, by name. Many cells go in together, as when they are pasted."""
    count, new = max(draft.outline.rows(route.SECTIONS), 1), dict[int, dict[str, Data]]()
    plain = {name: text for name, (text, _because) in values.items() if _is_plain_cell(draft.outline, name, values)}
    draft.put_all(plain)
    for name, (text, because) in values.items():
        if name in plain:
            continue
        if (row := row_of(name)) and row[0] == route.SECTIONS and row[1] > count + 1 and not _is_surveyed(draft):
            new.setdefault(row[1], {}).update({row[2]: _data(Entry(text, because or ""))} if text else {})
        else:
            give(draft, name, text, because)
    if new:
        _in_sections(draft)
        numbers = range(draft.outline.rows(route.SECTIONS) + 1, max(new) + 1)
        draft.append_rows(route.SECTIONS, [new.get(number, {}) for number in numbers])


def _is_plain_cell(outline: Outline, name: str, values: Mapping[str, tuple[str, str | None]]) -> bool:
    """Whether it is a side of a section that is there, and giving it touches no reason and no other side."""
    row, (text, because), stem = row_of(name), values[name], name.rpartition(".")[0]
    if not row or row[0] != route.SECTIONS or row[2] not in STRAIGHT or text.lower() in ("", AUTO) or because:
        return False
    there = [side for key in STRAIGHT if outline.entry(side := f"{stem}.{key}").text]
    sides = {*there, *(side for key in STRAIGHT if (side := f"{stem}.{key}") in values)}
    return bool(there) and len(sides) < len(STRAIGHT) and f"{name}.value" not in outline.texts


def _data(entry: Entry) -> Data:
    return {"value": entry.text, "because": entry.because} if entry.because else entry.text


def _is_surveyed(draft: Draft) -> bool:
    return bool(draft.outline.entry(survey.name).text)


def _displaced(outline: Outline, name: str) -> list[str]:
    """What cannot stand beside a value: its other measure, the third side of its triangle, or another route."""
    if name == survey.name:
        return [*STRAIGHT.values(), route.SECTIONS]
    stem, _dot, key = name.rpartition(".")
    is_side = name in STRAIGHT.values() or (stem.startswith(route.SECTIONS) and key in STRAIGHT)
    if is_side and all(outline.entry(f"{stem}.{each}").text for each in STRAIGHT):
        return [f"{stem}.{LIFT if key == SLOPE else SLOPE}"]
    return [twin] if (twin := CONVEYOR.twin(name)) else []


def _in_sections(draft: Draft) -> None:
    """A straight route becomes the first section."""
    first = {key: _data(entry) for key, name in STRAIGHT.items() if (entry := draft.outline.entry(name)).text}
    if first and not draft.outline.rows(route.SECTIONS):
        draft.put(route.SECTIONS, [first])
        for name in STRAIGHT.values():
            draft.drop(name)


def _in_drives(draft: Draft) -> None:
    """A lone drive becomes the first of the list."""
    for key, name in LONE.items():
        if (entry := draft.outline.entry(name)).text and not draft.outline.entry(f"{DRIVES}.1.{key}").text:
            draft.put(f"{DRIVES}.1.{key}", _data(entry))
            draft.drop(name)


def _out_of_drives(draft: Draft) -> None:
    """A list of one drive, with nothing that needs a list, becomes a lone drive again."""
    listed = {name: entry for name, entry in draft.outline.entries().items() if name.startswith(DRIVES + ".")}
    plain = {f"{DRIVES}.1.{key}": name for key, name in LONE.items()}
    if listed and listed.keys() <= plain.keys() and draft.outline.rows(DRIVES) == 1:
        for name, entry in listed.items():
            draft.put(plain[name], _data(entry))
        draft.drop(DRIVES)


def remove_row(draft: Draft, row: str) -> None:
    draft.remove_row(row)
    if row.startswith(DRIVES):
        _out_of_drives(draft)
    if row.startswith(route.SECTIONS) and draft.outline.rows(route.SECTIONS) == 1:  # some methods take no sections
        for key, name in STRAIGHT.items():
            if (entry := draft.outline.entry(f"{route.SECTIONS}.1.{key}")).text:
                draft.put(name, _data(entry))
        draft.drop(route.SECTIONS)


def repeat_row(draft: Draft, row: str) -> None:
    listed, number, _key = row_of(row) or ("", 0, "")
    if listed == route.SECTIONS:
        _in_sections(draft)
    entries = {key: draft.outline.entry(f"{row}.{key}") for key in LISTS[listed].keys}
    draft.insert_row(f"{listed}.{number + 1}", {key: _data(entry) for key, entry in entries.items() if entry.text})


def leave_survey(draft: Draft, record: Record) -> None:
    """The sections that the survey gave take its place, to be edited."""
    rows: dict[int, dict[str, Data]] = {}
    for name, entry in record["parameters"].items():
        if (row := row_of(name)) and row[0] == route.SECTIONS:
            number = beyond_doubt(f"{entry['value']:.12g}")
            rows.setdefault(row[1], {})[row[2]] = f"{number} {entry['unit']}"
    draft.put(route.SECTIONS, [rows[number] for number in sorted(rows)])
    draft.drop(survey.name)
    draft.drop(tolerance.name)
    draft.drop(tail.name)


def unreadable(content: bytes, file: str, is_open: bool = False) -> Mapping[str, Problem]:
    """The values that the reader refuses, each taken on its own."""
    try:
        brief_from_yaml(content, file, Catalog(), whole=False, is_open=is_open)
    except InputError as error:
        return {problem.name: problem for problem in error.problems}
    return {}
