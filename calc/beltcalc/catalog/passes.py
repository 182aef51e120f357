"""Lets a pass of a design go on from the last stage that would come out as it did in the pass before."""

from collections.abc import Iterator, Mapping
from itertools import takewhile
from typing import Any, NamedTuple

from beltcalc.catalog.selection import EARLY_PASSES, PATIENT_PASSES, DesignSheet

_ABSENT = object()


class _Asked(Mapping[str, Any]):
    """Guesses that note each question that is put to them, with its default and its answer."""

    def __init__(self, guesses: Mapping[str, Any], questions: list[tuple[str, Any, Any]]) -> None:
        self.guesses, self.questions = guesses, questions

    def get(self, name: str, default: Any = None) -> Any:
        self.questions.append((name, default, answer := self.guesses.get(name, default)))
        return answer

    def __getitem__(self, name: str) -> Any:
        if (answer := self.get(name, _ABSENT)) is _ABSENT:
            raise KeyError(name)
        return answer

    def __contains__(self, name: Any) -> bool:
        return self.get(name, _ABSENT) is not _ABSENT

    def __iter__(self) -> Iterator[str]:
        self.questions.append(("", None, _ABSENT))  # to which no later pass has the same answer
        return iter(self.guesses)

    def __len__(self) -> int:
        return sum(1 for _name in self)

    def __bool__(self) -> bool:
        return True


class _Reached(NamedTuple):
    sheet: DesignSheet  # after a stage
    questions: int  # how many had been asked by then


class Trail:
    """The sheet after each of the first stages. Passes differ only in their guesses, and at two numbers of passes."""

    def __init__(self) -> None:
        self._reached: list[_Reached] = []
        self._questions: list[tuple[str, Any, Any]] = []
        self._asked: _Asked | None = None

    def resume(self, guesses: Mapping[str, Any], passes: int) -> tuple[DesignSheet | None, int]:
        """The sheet to go on from, if any, and the number of stages that are done on it."""
        same = len(list(takewhile(lambda each: guesses.get(*each[:2]) == each[2], self._questions)))
        is_like = passes not in (EARLY_PASSES, PATIENT_PASSES)
        self._reached = [each for each in self._reached if is_like and each.questions <= same]
        del self._questions[self._reached[-1].questions if self._reached else 0 :]
        if not self._reached:
            return None, 0
        sheet = self._reached[-1].sheet.copy()
        sheet.guesses, sheet.passes = guesses, passes
        return sheet, len(self._reached)

    def follow(self, sheet: DesignSheet) -> None:
        sheet.guesses = self._asked = _Asked(sheet.guesses, self._questions)

    def note(self, sheet: DesignSheet) -> None:
        """A stage is done."""
        if self._asked is not None and sheet.can_be_copied:
            self._reached.append(_Reached(sheet.copy(), len(self._questions)))
        else:
            self.leave(sheet)

    def leave(self, sheet: DesignSheet) -> None:
        if self._asked is not None:
            sheet.guesses, self._asked = self._asked.guesses, None
