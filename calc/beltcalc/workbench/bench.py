"""Keeps the state in step with the project's folder: it reads the files, writes to them, and calculates."""

import threading
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from beltcalc.errors import BeltcalcError, InputError
from beltcalc.pipeline.job import Job
from beltcalc.pipeline.products import empty_dossier
from beltcalc.project.files import DOCUMENT, PARAMETERS, looks_of
from beltcalc.project.revisions import MANIFEST, read_history, revision_folders
from beltcalc.record.difference import difference
from beltcalc.workbench.saving.outline import Entry, is_within, outline_of
from beltcalc.workbench.saving.store import ChangedMeanwhileError, replace_file
from beltcalc.workbench.state import Refusal, State, design_of, has_same_inputs, problems_of

FILES = (PARAMETERS, DOCUMENT)
MOST_UNDONE = 100
OUTSIDE = ""  # as the author of a change


@dataclass(frozen=True)
class Author:
    """A page, and the version that it showed when its user began this edit."""

    page: str
    seen: int


@dataclass(frozen=True)
class Edit:
    """`rewrite` gives the file's new content. `scope` names what the user must have seen as it now is."""

    file: str
    rewrite: Callable[[State, bytes], bytes]
    scope: Iterable[str]
    typed: Mapping[str, Entry]  # by field


class Bench:
    def __init__(self, folder: Path, *, trust: bool = False) -> None:
        self.folder, self._trust = folder.absolute(), trust  # so that its name in a message is never also a unit's
        self.state = State(replace(Job.open(self.folder, trust=trust), files={}))
        self._turn = threading.Condition()
        self._looks: object = None
        self._revisions: object = None
        self._changed: dict[tuple[str, str], tuple[int, str]] = {}  # in which version, and by whom
        self._undone: list[tuple[str, bytes, bytes]] = []
        self._is_open = True
        self.look()
        # One thread for good, since a kernel ends with the thread that started it.
        threading.Thread(target=self._calculate, daemon=True).start()

    def close(self) -> None:
        with self._turn:
            self._is_open = False
            self._turn.notify_all()

    def touch(self) -> None:
        """Something else that the page shows has changed."""
        self._set()

    def _set(self, **changes: Any) -> None:
        with self._turn:
            self.state = replace(self.state, version=self.state.version + 1, **changes)
            self._turn.notify_all()

    def settled(self, patience: float) -> State:
        """The state once the files are calculated, or as it is after `patience` seconds."""
        with self._turn:
            self._turn.wait_for(lambda: not self.state.is_calculating, patience)
            return self.state

    def after(self, version: int, patience: float) -> State:
        """The state once it is later than this version, or as it is after `patience` seconds."""
        with self._turn:
            self._turn.wait_for(lambda: self.state.version > version or not self._is_open, patience)
            return self.state

    # Reading

    def look(self, author: str = OUTSIDE) -> State:
        """Take in whatever has changed in the folder."""
        with self._turn:
            files = self.state.job.files
            try:
                manifests = [f"revisions/{each.name}/{MANIFEST}" for each in revision_folders(self.folder)]
                looks = looks_of(self.folder, [*files, *manifests])
                # A file's time may be too coarse to show an edit. And a survey that was missing may have come.
                if looks == self._looks and not self.state.problems and all(map(self._is_as_read, FILES)):
                    return self.state
                job, self._looks = Job.open(self.folder, trust=self._trust), looks
            except (InputError, OSError) as error:
                if (unread := problems_of(error)) != self.state.unread:
                    self._set(unread=unread)
                return self.state
            revisions = [each for each in looks if each[0].name == MANIFEST]
            if job != self.state.job or self.state.unread or revisions != self._revisions:
                self._take(job, author, revisions)
            return self.state

    def _is_as_read(self, file: str) -> bool:
        path, content = self.folder / file, self.state.job.files.get(file)
        return content is None or (path.read_bytes() if content or path.exists() else b"") == content

    def _take(self, job: Job, author: str, revisions: object) -> None:
        state = self.state
        outlines, refused = dict(state.outlines), dict(state.refused)
        for file in FILES:
            with suppress(InputError):  # which the calculation or the document reports
                old = outlines[file].texts if file in outlines else {}
                outlines[file] = outline_of(job.files.get(file, b""), job.prefix + file)
                for name, _text in old.items() ^ outlines[file].texts.items():
                    self._changed[file, name] = (state.version + 1, author)
                    refused.pop((file, name.removesuffix(".value")), None)
        changes: dict[str, Any] = {"job": job, "outlines": outlines, "refused": refused, "unread": ()}
        if not has_same_inputs(job, state.job):
            changes |= {"is_calculating": True, "is_from_outside": author == OUTSIDE, "noticed": {}}
        if {**job.files, PARAMETERS: b""} != {**state.job.files, PARAMETERS: b""} or revisions != self._revisions:
            changes["document_faults"], self._revisions = (), revisions
            for part, read in (
                ("document", lambda: empty_dossier(job).document),
                ("history", lambda: read_history(self.folder)),
            ):
                try:
                    changes[part] = read()
                except InputError as error:
                    changes["document_faults"] += error.problems
        if author == OUTSIDE and any(job.files.get(file) != state.job.files.get(file) for file in FILES):
            self._undone.clear()
        self._set(**changes, can_undo=bool(self._undone))

    def _calculate(self) -> None:
        """Always the latest files. An answer for earlier ones is thrown away."""
        while True:
            with self._turn:
                self._turn.wait_for(lambda: self.state.is_calculating or not self._is_open)
                if not self._is_open:
                    return
                job, before = self.state.job, self.state.design
            try:
                design = design_of(job)
                outcome = {"design": design, "change": before and difference(before.record, design.record)}
                faults = None
            except Exception as error:  # whatever an edit breaks, the next one may mend
                outcome, faults = {}, problems_of(error)
            with self._turn:
                if has_same_inputs(job, self.state.job):
                    self._set(**outcome, faults=faults or (), is_calculating=False)

    # Writing

    def is_behind(self, author: Author, file: str, scope: Iterable[str]) -> bool:
        """Whether someone else has changed any of these names since the author saw them."""
        scope = list(scope)
        with self._turn:
            return any(
                changed == file and version > author.seen and by != author.page and is_within(name, each)
                for (changed, name), (version, by) in self._changed.items()
                for each in scope
            )

    def edit(self, edit: Edit, author: Author) -> None:
        """The edit is made to the file as it is now. If it cannot be, nothing is written, and the state says why."""
        with self._turn:
            state = self.look()
            refused = {key: each for key, each in state.refused.items() if not _is_about(edit, *key)}
            try:
                if state.unread:
                    raise InputError(state.unread)
                if self.is_behind(author, edit.file, edit.scope):
                    raise ChangedMeanwhileError
                old = state.job.files.get(edit.file)
                old = old if old or (self.folder / edit.file).exists() else None  # a notebook needs no brief
                if (new := edit.rewrite(state, old or b"")) != (old or b""):
                    replace_file(self.folder, edit.file, old, new)
                    self._undone = [*self._undone[-MOST_UNDONE:], (edit.file, old or b"", new)]
            except BeltcalcError as error:
                found = () if isinstance(error, ChangedMeanwhileError) else problems_of(error)
                if len(edit.typed) == 1:
                    ((name, typed),) = edit.typed.items()
                    refused[edit.file, name] = Refusal(typed, found)
                    self._set(refused=refused, notice=())
                else:
                    self._set(notice=found or (None,), noticed=edit.typed)
                self.look()
            else:
                self._set(refused=refused, notice=())
                self.look(author.page)

    def forget(self, file: str, name: str) -> None:
        with self._turn:
            self._set(refused={key: each for key, each in self.state.refused.items() if key != (file, name)}, notice=())

    def tell(self, error: BeltcalcError) -> None:
        self._set(notice=(None,) if isinstance(error, ChangedMeanwhileError) else problems_of(error), noticed={})

    def undo(self, author: Author) -> None:
        with self._turn:
            self.look()  # after an outside edit there is nothing to undo
            if self._undone:
                file, old, new = self._undone[-1]
                replace_file(self.folder, file, new, old)
                self._undone.pop()
                self._set(refused={}, notice=())
                self.look(author.page)


def _is_about(edit: Edit, file: str, name: str) -> bool:
    """An edit settles its own fields. One that has none may move rows, and so settles all in its scope."""
    return file == edit.file and (name in edit.typed if edit.typed else any(is_within(name, e) for e in edit.scope))
