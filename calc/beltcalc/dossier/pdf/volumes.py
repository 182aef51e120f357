"""Lays a dossier out in up to three volumes at once: a thesis's front matter, the body and the appendices."""

import re
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cache
from multiprocessing.connection import Pipe
from typing import Any

from beltcalc.dossier.pdf.layout import Volume, lay_out
from beltcalc.errors import BeltcalcError, BuildError
from beltcalc.second_core import DIED, can_fork, meanwhile

FRONT_ENDS = "<!-- volume -->"  # the pages after it are numbered afresh
BODY_ENDS = "<!-- appendices -->"  # the pages after it count on from the body's
_helper: ContextVar[Any] = ContextVar("helper", default=None)


@dataclass(frozen=True)
class _Others:
    """The volumes beside the body, wherever they are laid out."""

    tell: Callable[[int], object]  # how many pages the body has
    pages_after: Callable[[], int]
    volumes: Callable[[], tuple[list[Volume], list[Volume]]]  # before the body, and after it


def volumes_of(html: str) -> list[Volume]:
    # HTML may leave these end tags out, and WeasyPrint's parser is slow enough for that to count.
    short = re.sub(r"</td>(?=\s*<(?:td|/tr)\b)|</tr>(?=\s*<tr\b)", "", html)
    front, _divided, rest = short.partition(FRONT_ENDS) if FRONT_ENDS in short else ("", "", short)
    body, _divided, back = rest.partition(BODY_ENDS)
    if 'class="footnote"' in back:  # they count on from the body's too, which only WeasyPrint can do
        body, back = rest, ""
    if not (front or back) or not (opening := re.match(r".*?<body\b[^>]*>", front or body, re.DOTALL)):
        return [lay_out(html)]
    elsewhere = _helped if _helper.get() else _forked if can_fork() else _here
    try:
        with elsewhere(front, back and opening[0] + back) as others:

            def placing(pages: int) -> tuple[int, int]:
                others.tell(pages)
                return 0, 0 if front else others.pages_after()  # a thesis prints no total, and so need not wait

            middle = lay_out(opening[0] + body if front else body, placing)
            first, last = others.volumes()
    except (EOFError, ConnectionError):
        raise BuildError(DIED) from None
    return [*first, middle, *last]


def _front(html: str) -> list[Volume]:
    return [lay_out(html)] if html else []


def _back(html: str, pipe: Any) -> list[Volume]:
    """Whatever happens, it sends one count and takes one, so that the body never waits in vain."""
    told: list[int] = []

    def placing(pages: int) -> tuple[int, int]:
        if not told:
            pipe.send(pages)
            told.append(pipe.recv())
        return told[0], 0

    try:
        return [lay_out(html, placing)] if html else []
    finally:
        placing(0)


@contextmanager
def _here(front: str, back: str) -> Iterator[_Others]:
    told: list[int] = []
    last = cache(lambda: [lay_out(back, lambda _pages: (told[0], 0))] if back else [])
    yield _Others(told.append, lambda: len(last()[0].pages), lambda: (_front(front), last()))


@contextmanager
def _forked(front: str, back: str) -> Iterator[_Others]:
    with ExitStack() as stack:
        first = stack.enter_context(meanwhile(lambda: _front(front))) if front else list
        ours, theirs = map(stack.enter_context, Pipe())
        last = stack.enter_context(meanwhile(lambda: _back(back, theirs)))
        theirs.close()
        yield _Others(ours.send, ours.recv, lambda: (first(), last()))


@contextmanager
def _helped(front: str, back: str) -> Iterator[_Others]:
    pipe = _helper.get()
    pages_after = cache(pipe.recv)

    def volumes() -> Any:
        pages_after()
        if isinstance(answer := pipe.recv(), Exception):
            raise answer
        return answer

    pipe.send((front, back))
    yield _Others(pipe.send, pages_after, volumes)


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
    front, back = pipe.recv()
    answer: object
    try:
        try:
            first = _front(front)
        except Exception:
            _back("", pipe)
            raise
        answer = first, _back(back, pipe)
    except BeltcalcError as error:
        answer = error
    except Exception as error:  # which may not survive the pipe
        answer = BuildError(f"the page layout failed ({type(error).__name__}: {error})")
    pipe.send(answer)
