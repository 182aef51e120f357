"""Work that takes too long for a page to wait for. The page shows its progress, and is told when there is more."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeAlias, TypeVar

from beltcalc.errors import Problem
from beltcalc.workbench.state import problems_of

T = TypeVar("T")
Counter: TypeAlias = Callable[[int, int], None]
BETWEEN_REPORTS = 0.25  # s


class _UnwantedError(Exception):
    pass


@dataclass
class Answer(Generic[T]):
    question: object
    result: T | None = None
    problems: tuple[Problem, ...] = ()
    done: int = 0
    total: int = 0

    @property
    def is_awaited(self) -> bool:
        return self.result is None and not self.problems


class Later(Generic[T]):
    """Only the latest question is worked on, and only while it `is_wanted`."""

    def __init__(self, on_change: Callable[[], None]) -> None:
        self._on_change, self._lock = on_change, threading.Lock()
        self._latest: Answer[T] | None = None

    def ask(self, question: object, work: Callable[[Counter], T], is_wanted: Callable[[], bool]) -> Answer[T]:
        with self._lock:
            if self._latest is None or self._latest.question != question:
                self._latest = Answer(question)
                threading.Thread(target=self._work, args=[self._latest, work, is_wanted], daemon=True).start()
            return self._latest

    def _work(self, answer: Answer[T], work: Callable[[Counter], T], is_wanted: Callable[[], bool]) -> None:
        reported = time.monotonic()

        def count(done: int, total: int) -> None:
            nonlocal reported
            if self._latest is not answer or not is_wanted():
                raise _UnwantedError
            answer.done, answer.total = done, total
            if time.monotonic() - reported > BETWEEN_REPORTS:
                reported = time.monotonic()
                self._on_change()

        try:
            answer.result = work(count)
        except _UnwantedError:
            answer.question = None
        except Exception as error:
            answer.problems = problems_of(error)
        self._on_change()
