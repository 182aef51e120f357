"""Further processes: a forked copy of this one, for a build's independent parts, and the safe start of new ones."""

import os
import pickle
import signal
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from beltcalc.errors import BuildError
from beltcalc.lifetime import end_with

T = TypeVar("T")
DIED = "a helper process of the build died, perhaps for lack of memory"
_SAFE_PATH, _OURS = "PYTHONSAFEPATH", "beltcalc"
_state = {"allowed": False}


def allow_forking(allowed: bool = True) -> None:
    """Only a process that beltcalc owns, and that has laid out no page yet, is safe to fork: Pango starts threads."""
    _state["allowed"] = allowed and sys.platform == "linux"


def can_fork() -> bool:
    return _state["allowed"]


def give_way() -> None:
    """To the process with the longest task, for which the build waits."""
    if sys.platform != "win32":
        os.nice(5)


@contextmanager
def meanwhile(work: Callable[[], T]) -> Iterator[Callable[[], T]]:
    """Gives a function that returns the work's result. Where forking is not allowed, that function does the work."""
    if not _state["allowed"]:
        yield work
        return
    import tempfile

    parent, (reading, writing) = os.getpid(), os.pipe()
    scratch = tempfile.TemporaryDirectory(prefix="beltcalc-", ignore_cleanup_errors=True)
    with warnings.catch_warnings(action="ignore"):
        child = os.fork()
    if not child:
        try:
            end_with(parent)
            os.close(reading)
            give_way()
            tempfile.tempdir = scratch.name  # which the parent removes, since this process may be killed
            outcome: tuple[Any, Exception | None]
            try:
                outcome = work(), None
            except Exception as error:
                outcome = None, error
            with os.fdopen(writing, "wb") as pipe:
                pickle.dump(outcome, pipe)
        finally:
            os._exit(0)
    os.close(writing)
    with scratch, os.fdopen(reading, "rb") as answer:

        def result() -> T:
            try:
                value, error = pickle.load(answer)
            except (EOFError, pickle.UnpicklingError):
                raise BuildError(DIED) from None
            if error:
                raise error
            return value  # type: ignore[no-any-return]

        try:
            yield result
        finally:
            os.kill(child, signal.SIGKILL)
            os.waitpid(child, 0)


@contextmanager
def spawning() -> Iterator[None]:
    """A new Python would look for its own modules in the working folder first, which may be an untrusted project."""
    os.environ[_SAFE_PATH] = os.environ.get(_SAFE_PATH) or _OURS
    try:
        yield
    finally:
        end_spawning()


def end_spawning() -> None:
    """The new process calls this too, so that its kernel starts as the command's does."""
    if os.environ.get(_SAFE_PATH) == _OURS:
        del os.environ[_SAFE_PATH]
