"""What a page may ask for, and what each request does."""

import re
from collections.abc import Callable, Iterable, Mapping
from itertools import count
from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field

from beltcalc.errors import BeltcalcError, InputError, Problem, Said, shorten
from beltcalc.pipeline.build import read_formats
from beltcalc.project.files import DOCUMENT, PARAMETERS
from beltcalc.project.parameters import CONVEYOR
from beltcalc.project.starter import conveyor_examples
from beltcalc.workbench.bench import FILES, Author, Bench, Edit
from beltcalc.workbench.building.builder import Builder
from beltcalc.workbench.building.orders import Build, Release
from beltcalc.workbench.saving import brief_edits, document_edits
from beltcalc.workbench.saving.draft import Draft
from beltcalc.workbench.saving.outline import Entry
from beltcalc.workbench.saving.store import ChangedMeanwhileError, replace_file
from beltcalc.workbench.state import State
from beltcalc.workbench.views.fields import with_unit

Name = Annotated[str, Field(pattern=r"^[^\x00-\x1f]{1,200}$")]
Typed = Annotated[str, Field(max_length=10_000)]
MOST_VALUES = 1000


class Value(BaseModel):
    """`unit` is the one that the field showed, which a bare number has."""

    name: Name
    text: Typed = ""
    unit: Typed = ""
    because: Typed | None = None


class Action(BaseModel):
    model_config = ConfigDict(extra="forbid")

    do: Literal[
        "give", "describe", "forget", "remove-row", "repeat-row", "leave-survey", "example", "undo", "build", "release"
    ]
    page: Annotated[str, Field(min_length=1, max_length=100)]
    seen: int
    values: Annotated[list[Value], Field(max_length=MOST_VALUES)] = []
    name: Typed = ""  # of a row, an example or the formats
    file: Typed = ""
    note: Typed = ""
    date: Typed = ""
    allow_failing: bool = False


def carry_out(action: Action, bench: Bench, builder: Builder) -> None:
    author = Author(action.page, action.seen)
    try:
        match action.do:
            case "forget":
                bench.forget(action.file, action.name)
            case "undo":
                bench.undo(author)
            case "build" | "release":
                _order(action, author, bench, builder)
            case "describe":
                bench.edit(_description(action.values), author)
            case "example":
                bench.edit(Edit(PARAMETERS, _example(action.name), [""], {}), author)
            case "give":
                bench.edit(_given(action.values), author)
            case _:
                bench.edit(_rows(action.do, action.name), author)
    except BeltcalcError as error:
        bench.tell(error)


def _order(action: Action, author: Author, bench: Bench, builder: Builder) -> None:
    state = bench.look()
    if state.unread:
        raise InputError(state.unread)
    state.job.must_be_trusted()
    if action.do == "build":
        builder.start(Build(state.job, read_formats(action.name)), action.page)
    elif any(bench.is_behind(author, file, [""]) for file in FILES):  # nobody signs what they have not seen
        raise ChangedMeanwhileError
    elif state.refused:
        raise InputError(Said("A value that you typed is not saved. Mend it or discard it before you release."))
    else:
        builder.start(Release(state.job, action.note, action.date, action.allow_failing), action.page)


def _checked(
    file: str,
    change: Callable[[Draft, State], None],
    unreadable: Callable[[State, bytes], Mapping[str, Problem]],
    names: Iterable[str] = (),
) -> Callable[[State, bytes], bytes]:
    """A value that the reader refuses is never saved. One that only gives no design is, since the next may mend it."""

    def rewrite(state: State, content: bytes) -> bytes:
        change(draft := Draft(content, state.job.prefix + file), state)
        if faults := unreadable(state, draft.content):
            earlier = unreadable(state, content).keys() - set(names)
            if new := [problem for name, problem in faults.items() if name not in earlier]:
                raise InputError(sorted(new, key=lambda problem: problem.name not in names))
        return draft.content

    return rewrite


def _in_brief(state: State, content: bytes) -> Mapping[str, Problem]:
    """Only a project's own notebook knows its names."""
    job = state.job
    return brief_edits.unreadable(content, job.prefix + PARAMETERS, job.has_own_notebook) if job.is_a_conveyor else {}


def _given(values: list[Value]) -> Edit:
    typed = {each.name: Entry(with_unit(each.text, each.unit), (each.because or "").strip()) for each in values}

    def change(draft: Draft, _state: State) -> None:
        for each in values:
            if typed[each.name].text and not re.fullmatch(r"\w+(\.\w+)*", each.name):
                raise InputError(Said("{value} is not a known name", value=shorten(each.name)))
        reasons = {each.name: each.because and each.because.strip() for each in values}
        brief_edits.give_all(draft, {name: (entry.text, reasons[name]) for name, entry in typed.items()})

    scope = [part for name in typed for part in (brief_edits.scope_of(name), CONVEYOR.twin(name)) if part]
    return Edit(PARAMETERS, _checked(PARAMETERS, change, _in_brief, typed), scope, typed)


def _rows(do: str, name: str) -> Edit:
    row = brief_edits.row_of(name)
    if row is None or row[2]:
        raise InputError(Said("{value} is no row of a list", value=shorten(name)))

    def change(draft: Draft, state: State) -> None:
        if do != "leave-survey":
            (brief_edits.remove_row if do == "remove-row" else brief_edits.repeat_row)(draft, name)
        elif state.is_current and state.design:
            brief_edits.leave_survey(draft, state.design.record)
        else:
            raise ChangedMeanwhileError

    return Edit(PARAMETERS, _checked(PARAMETERS, change, _in_brief), [brief_edits.scope_of(name)], {})


def _description(values: list[Value]) -> Edit:
    typed = {each.name: Entry(each.text.strip()) for each in values}

    def change(draft: Draft, _state: State) -> None:
        for name, entry in typed.items():
            if not re.fullmatch(r"\w+(\.\w+)*", name):
                raise InputError(Said("{value} is not a known name", value=shorten(name)))
            document_edits.give(draft, name, entry.text)

    def unreadable(state: State, content: bytes) -> Mapping[str, Problem]:
        return document_edits.unreadable(state.job.files, content, state.job.prefix)

    scope = [name.partition(".")[0] for name in typed]
    return Edit(DOCUMENT, _checked(DOCUMENT, change, unreadable, typed), scope, typed)


def _example(name: str) -> Callable[[State, bytes], bytes]:
    """The example's brief takes the place of the project's, which is kept beside it unless it is an example too."""

    def rewrite(state: State, content: bytes) -> bytes:
        state.job.must_be_a_conveyor()
        if name not in (examples := conveyor_examples()):
            raise InputError(Said("{value} is not one of: {choices}", value=shorten(name), choices=", ".join(examples)))
        first_line = re.match(rb"# yaml-language-server: .*\n|", content)
        assert first_line is not None
        if content[first_line.end() :] not in examples.values():
            names = (f"earlier-brief-{number}.yaml" for number in count(1))
            folder = state.job.folder
            replace_file(folder, next(each for each in names if not (folder / each).exists()), None, content)
        return first_line[0] + examples[name]

    return rewrite
