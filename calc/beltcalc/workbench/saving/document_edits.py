"""What the page can do to `document.yaml`."""

import re
from collections.abc import Mapping

from beltcalc.errors import InputError, Problem
from beltcalc.project.document import SPELLINGS, read_document
from beltcalc.project.files import DOCUMENT, Files
from beltcalc.workbench.saving.draft import Draft
from beltcalc.workbench.saving.outline import Outline, is_within
from beltcalc.workbench.saving.spelling import Data


def _as_typed(outline: Outline, field: str) -> str:
    spellings = (field, *(typed for typed, meant in SPELLINGS.items() if meant == field))
    return next((each for each in spellings if outline.at(each)), field)


def people(outline: Outline, field: str) -> list[dict[str, str]]:
    """A file may name one person or several, each with or without particulars."""
    field = _as_typed(outline, field)
    rows = [f"{field}.{number}" for number in range(1, outline.rows(field) + 1)] or [field]
    found = (
        {name[len(row) + 1 :] or "name": text for name, text in outline.texts.items() if is_within(name, row)}
        for row in rows
    )
    return [person for person in found if person]


def text_of(outline: Outline, name: str) -> str:
    """`authors.2.role` is a particular of a person. A list of lines is one text."""
    if person := re.fullmatch(r"(\w+)\.([1-9][0-9]?)\.(\w+)", name):
        listed = people(outline, person[1])
        return listed[int(person[2]) - 1].get(person[3], "") if int(person[2]) <= len(listed) else ""
    return "\n".join(text.strip() for other, text in outline.texts.items() if is_within(other, name))


def give(draft: Draft, name: str, text: str) -> None:
    if person := re.fullmatch(r"(\w+)\.([1-9][0-9]?)\.(\w+)", name):
        _give_particular(draft, _as_typed(draft.outline, person[1]), int(person[2]), person[3], text)
    elif text:
        draft.put(name, text)
    else:
        draft.drop(name)


def _give_particular(draft: Draft, field: str, number: int, key: str, text: str) -> None:
    def short(person: dict[str, str]) -> Data:
        return person["name"] if person.keys() == {"name"} else person

    listed = people(draft.outline, field)
    if listed and not draft.outline.rows(field):
        draft.drop(field)
        draft.put(field, [short(listed[0])])
    row = f"{field}.{min(number, len(listed) + 1)}"
    if not text and key == "name":
        draft.remove_row(row)
    elif not text:
        draft.drop(f"{row}.{key}")
    elif f"{row}.name" in draft.outline.texts:
        draft.put(f"{row}.{key}", text)
    else:
        draft.put(row, short((listed[number - 1] if number <= len(listed) else {}) | {key: text}))


def unreadable(files: Files, content: bytes, prefix: str) -> Mapping[str, Problem]:
    try:
        read_document({**files, DOCUMENT: content}, prefix)
    except InputError as error:
        return {problem.name: problem for problem in error.problems}
    return {}
