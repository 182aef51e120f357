"""Lays a dossier out in up to three volumes at once: the front matter, the body and the appendices."""

import re
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cache, partial
from multiprocessing.connection import Pipe
from typing import Any, TypeAlias

from beltcalc.dossier.pdf.layout import Volume, lay_out
from beltcalc.errors import BeltcalcError, BuildError
from beltcalc.second_core import DIED, can_fork, meanwhile

FRONT_ENDS = "<!-- volume -->"  # the pages after it are numbered afresh
OPENING_ENDS = "<!-- opening -->"  # in its place, where the pages after it count on
BODY_ENDS = "<!-- appendices -->"  # the pages after it count on from the body's
Counts: TypeAlias = tuple[int, int]  # of the pages that are numbered with the body's, before it and after it
Beside: TypeAlias = tuple[list[Volume], list[Volume]]  # before the body, and after it
_helper: ContextVar[Any] = ContextVar("helper", default=None)


@dataclass(frozen=True)
class _Others:
    """The volumes beside the body, wherever they are laid out."""

    tell: Callable[[int], object]  # how many pages the body has
    counts: Callable[[], Counts]
    volumes: Callable[[], Beside]


def volumes_of(html: str) -> list[Volume]:
    # HTML may leave these end tags out, and WeasyPrint's parser is slow enough for that to count.
    short = re.sub(r"</td>(?=\s*<(?:td|/tr)\b)|</tr>(?=\s*<tr\b)", "", html)
    front, _divided, rest = short.partition(FRONT_ENDS) if FRONT_ENDS in short else ("", "", short)
    opening, _divided, rest = ("", "", rest) if front else rest.rpartition(OPENING_ENDS)
    body, _divided, back = rest.partition(BODY_ENDS)
    if 'class="footnote"' in back:  # they count on from the body's too, which only WeasyPrint can do
        body, back = rest, ""
    if not (front or opening or back) or not (head := re.match(r".*?<body\b[^>]*>", short, re.DOTALL)):
        return [lay_out(html)]
    elsewhere = _helped if _helper.get() else _forked if can_fork() else _here
    try:
        with elsewhere(front, opening, back and head[0] + back) as others:

            def placing(pages: int) -> Counts:
                others.tell(pages)
                return (0, 0) if front else others.counts()  # a thesis prints no total, and so need not wait

            middle = lay_out(head[0] + body if front or opening else body, placing)
            first, last = others.volumes()
    except (EOFError, ConnectionError):
        raise BuildError(DIED) from None
    return [*first, middle, *last]


def _front(html: str) -> list[Volume]:
    return [lay_out(html)] if html else []


def _counted(opening: str, back: str, exchange: Callable[[Counts], int]) -> Beside:
    """Whatever happens, it gives its counts once and takes the body's, so that the body never waits in vain."""
    told: list[int] = []
    last: list[Volume] = []

    def body_pages(before: int, after: int) -> int:
        if not told:
            told.append(exchange((before, after)))
        return told[0]

    def placing(before: int) -> Counts:
        """The opening prints the total, so the appendices are laid out while it waits for that."""
        if back:
            last.append(lay_out(back, lambda after: (before + body_pages(before, after), 0)))
        return 0, body_pages(before, 0) + sum(len(each.pages) for each in last)

    try:
        if opening:
            return [lay_out(opening, placing)], last
        placing(0)
        return [], last
    finally:
        body_pages(0, 0)


def _exchanged(pipe: Any, counts: Counts) -> int:
    pipe.send(counts)
    return int(pipe.recv())


@contextmanager
def _here(front: str, opening: str, back: str) -> Iterator[_Others]:
    told: list[int] = []
    counted = cache(lambda: _counted(opening, back, lambda _counts: told[0]))

    def counts() -> Counts:
        before, after = (sum(len(each.pages) for each in side) for side in counted())
        return before, after

    yield _Others(told.append, counts, lambda: _joined(_front(front), counted()))


def _joined(front: list[Volume], counted: Beside) -> Beside:
    return front + counted[0], counted[1]


@contextmanager
def _forked(front: str, opening: str, back: str) -> Iterator[_Others]:
    with ExitStack() as stack:
        first = stack.enter_context(meanwhile(lambda: _front(front))) if front else list
        ours, theirs = map(stack.enter_context, Pipe())
        counted = stack.enter_context(meanwhile(lambda: _counted(opening, back, partial(_exchanged, theirs))))
        theirs.close()
        yield _Others(ours.send, ours.recv, lambda: _joined(first(), counted()))


@contextmanager
def _helped(front: str, opening: str, back: str) -> Iterator[_Others]:
    pipe = _helper.get()
    counts = cache(pipe.recv)

    def volumes() -> Any:
        counts()
        if isinstance(answer := pipe.recv(), Exception):
            raise answer
        return answer

    pipe.send((front, opening, back))
    yield _Others(pipe.send, counts, volumes)


@contextmanager
def helped_through(pipe: Any) -> Iterator[None]:
    """In place of forking, this process asks one that runs `help_through` at the pipe's other end."""
    token = _helper.set(pipe)
    try:
        yield
    finally:
        _helper.reset(token)


def help_through(pipe: Any) -> None:
    """Lays out the front matter and the appendices of one dossier."""
    front, opening, back = pipe.recv()
    answer: object
    try:
        try:
            first = _front(front)
        except Exception:
            _exchanged(pipe, (0, 0))
            raise
        answer = _joined(first, _counted(opening, back, partial(_exchanged, pipe)))
    except BeltcalcError as error:
        answer = error
    except Exception as error:  # which may not survive the pipe
        answer = BuildError(f"the page layout failed ({type(error).__name__}: {error})")
    pipe.send(answer)
