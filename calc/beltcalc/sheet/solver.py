"""The design loop: the stages are worked in passes, until every value that was used in advance is confirmed.

Only this module and the sheet know which pass is being worked. A stage says what it needs through `Sheet.ahead`,
`Sheet.ask` and the two decorators below.
"""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from functools import wraps
from typing import TYPE_CHECKING, Any, Concatenate, Generic, ParamSpec, TypeVar

from beltcalc.errors import DesignError, Said

if TYPE_CHECKING:
    from beltcalc.sheet.sheet import Sheet

P = ParamSpec("P")
S = TypeVar("S", bound="Sheet")
T = TypeVar("T")
Requests = Mapping[str, Any]

EARLY_PASSES = 3  # in these, a stage's own estimate is a better guess than what the last pass found
PATIENT_PASSES = 6  # after these, a choice that passes is kept, which breaks a cycle
MOST_PASSES = 40


@dataclass(frozen=True)
class Request(Generic[T]):
    """Something that a later stage, or a loop around the whole design, can ask of an earlier stage."""

    name: str
    otherwise: T  # while nothing is asked

    def of(self, value: T) -> dict[str, Any]:
        return {self.name: value}


@dataclass(slots=True)
class Pass:
    """One run through the stages. Once anything is `revised`, it will be run again and is not recorded."""

    guesses: Mapping[str, Any] = field(default_factory=dict)
    number: int = 0
    reports: bool = True
    revised: dict[str, Any] = field(default_factory=dict)

    @property
    def is_read(self) -> bool:
        """Whether anybody may read what this pass reports."""
        return self.reports and not self.revised

    def repeated(self, *, reports: bool = True) -> "Pass":
        return Pass(self.guesses, self.number, reports)


def once_settled(stage: Callable[Concatenate[S, P], None]) -> Callable[Concatenate[S, P], None]:
    """For steps and checks that no sizing reads. They wait until everything before them has settled."""

    @wraps(stage)
    def waiting(sheet: S, /, *arguments: P.args, **options: P.kwargs) -> None:
        if not sheet.iteration.revised:
            stage(sheet, *arguments, **options)

    return waiting


def reports(function: Callable[Concatenate[S, P], T]) -> Callable[Concatenate[S, P], T | None]:
    """For a function that only words, tabulates, draws or warns, and so finds no value and makes no check.

    It is skipped, and gives None, in a pass that will be run again, on a scratch sheet, and for a workbook.
    """

    @wraps(function)
    def reporting(sheet: S, /, *arguments: P.args, **options: P.kwargs) -> T | None:
        return function(sheet, *arguments, **options) if sheet.iteration.is_read else None

    return reporting


def _choices(sheet: "Sheet") -> dict[str, Any]:
    chosen = [step.found.name for step in sheet.steps if step.kind == "selection" and step.found]
    return {name: sheet.values[name] for name in chosen}


class Solver(Generic[S]):
    """`work` runs all the stages once. Each method returns the sheet of a settled design."""

    def __init__(self, work: Callable[[Pass], S]) -> None:
        self._work = work

    def solve(self, requests: Requests | None = None) -> S:
        return self._settle(requests or {}, 0)

    def restart(self, sheet: S, requests: Requests | None = None, without: Collection[Request[Any]] = ()) -> S:
        """Design again from what `sheet` has found, with every choice free."""
        dropped = {each.name for each in without}
        kept = {name: each for name, each in sheet.iteration.guesses.items() if name not in dropped}
        return self._settle(kept | dict(requests or {}), 0)

    def resume(self, sheet: S, requests: Requests, *, keep_choices: bool = False) -> S:
        """Go on from where `sheet` has settled. With `keep_choices`, no part that passes is changed."""
        first = PATIENT_PASSES if keep_choices else min(sheet.iteration.number, PATIENT_PASSES)
        return self._settle({**sheet.iteration.guesses, **_choices(sheet), **requests}, first)

    def _settle(self, guesses: Requests, first: int) -> S:
        for number in range(first, MOST_PASSES):
            sheet = self._work(current := Pass(guesses, number))
            if not current.revised:
                return sheet
            guesses = {**guesses, **_choices(sheet), **current.revised}
            sheet.steps.clear()  # these refer to the sheet, and would keep it from being freed at once
        message = Said(
            "the sizing does not settle; it still changes {choices}: give belt.type and the pulleys' diameters",
            choices=", ".join(current.revised),
        )
        raise DesignError(message)
