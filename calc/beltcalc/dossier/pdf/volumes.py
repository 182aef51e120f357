"""Lays a thesis out in up to three volumes at once: the front matter, the body and the appendices."""

import os
import re
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from functools import cache
from typing import Any, TypeAlias

from beltcalc.dossier.pdf.layout import Volume, lay_out
from beltcalc.errors import BeltcalcError, BuildError
from beltcalc.second_core import meanwhile

FRONT_ENDS = "<!-- volume -->"  # the pages after it are numbered afresh
BODY_ENDS = "<!-- appendices -->"  # the pages after it count on from the body's
# Tells another process how many pages the body has, and waits for the volumes that it has laid out.
Elsewhere: TypeAlias = tuple[Callable[[int], object], Callable[[], list[Volume]]]
_helper: ContextVar[Any] = ContextVar("helper", default=None)


def volumes_of(html: str) -> list[Volume]:
    # HTML may leave these end tags out, and WeasyPrint's parser is slow enough for that to count.
    front, divided, rest = re.sub(r"</td>(?=\s*<(?:td|/tr)\b)|</tr>(?=\s*<tr\b)", "", html).partition(FRONT_ENDS)
    opening = re.match(r".*?<body\b[^>]*>", front, re.DOTALL)
    if not divided or not opening:
        return [lay_out(html)]
    body, _divided, back = rest.partition(BODY_ENDS)
    if 'class="footnote"' in back:  # they count on from the body's too, which only WeasyPrint can do
        body, back = rest, ""
    with (_asked if _helper.get() else _forked)(front, back and opening[0] + back) as (counted, others):
        middle = lay_out(opening[0] + body, counted=counted)
        first, *last = others()
    return [first, middle, *last]


@contextmanager
def _forked(front: str, back: str) -> Iterator[Elsewhere]:
    reading, writing = os.pipe()
    with ExitStack() as stack:
        stack.callback(os.close, reading)
        stack.callback(os.close, writing)
        works = [lambda: lay_out(front), lambda: lay_out(back, pages_before=lambda: int(os.read(reading, 16)))]
        results = [stack.enter_context(meanwhile(work)) for work in works[: 2 if back else 1]]
        yield lambda pages: os.write(writing, b"%d" % pages), lambda: [result() for result in results]


@contextmanager
def helped_through(pipe: Any) -> Iterator[None]:
    """In place of forking, this process asks one that runs `help_through` at the pipe's other end."""
    token = _helper.set(pipe)
    try:
        yield
    finally:
        _helper.reset(token)


@contextmanager
def _asked(front: str, back: str) -> Iterator[Elsewhere]:
    pipe = _helper.get()

    def others() -> list[Volume]:
        if isinstance(answer := pipe.recv(), Exception):
            raise answer
        return list(answer)

    try:
        pipe.send((front, back))
        yield pipe.send, others
    except (EOFError, ConnectionError):
        raise BuildError("a helper process of the build died, perhaps for lack of memory") from None


def help_through(pipe: Any) -> None:
    """Lays out the front matter and the appendices of one dossier."""
    (front, back), counted = pipe.recv(), cache(pipe.recv)
    answer: list[Volume] | Exception
    try:
        answer = [lay_out(front), *([lay_out(back, pages_before=counted)] if back else [])]
    except BeltcalcError as error:
        answer = error
    except Exception as error:  # which may not survive the pipe
        answer = BuildError(f"the page layout failed ({type(error).__name__}: {error})")
    counted()
    pipe.send(answer)
