"""What the spare processes do: one prints, one helps it to lay out, and one runs the notebook.

Each gets ready, and then serves until it is ended. What fails meanwhile fails again in the build that needs it, which
reports it.
"""

import gc
import json
import signal
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache, partial
from importlib import import_module
from multiprocessing.connection import wait
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from beltcalc.errors import BeltcalcError, BuildError, Said
from beltcalc.pipeline.build import CALCULATION
from beltcalc.pipeline.cache import installation
from beltcalc.pipeline.job import Job
from beltcalc.second_core import end_spawning, give_way
from beltcalc.workbench.building.orders import Build, Files, Made, MakingAhead, Release

if TYPE_CHECKING:
    from beltcalc.dossier.dossier import Dossier

READY = "ready"
BREATHER = 0.3  # s, in which the page fetches what was built, before anything gets ready for the next build
_WRITERS = (
    "archive.release", "dossier.manuscript.prose", "dossier.writers.word", "dossier.workbook.places",
    "dossier.workbook.writer", "pipeline.tracing.held",
)  # fmt: skip
DIED = "a process of the build died, perhaps for lack of memory: try again"


def _unless_told_to_end(unraisable: "sys.UnraisableHookArgs") -> None:
    """A finaliser that the signal interrupts would print a traceback. The workbench signals again if it must."""
    if unraisable.exc_type is not KeyboardInterrupt:
        sys.__unraisablehook__(unraisable)


def _pass_over(*_signal: object) -> None:
    """With SIG_IGN, Python would print a traceback for a signal that had just arrived."""


@contextmanager
def _as_a_spare() -> Iterator[None]:
    """It ends quietly when its pipe is closed, as it is when the workbench ends in any way."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the workbench, which then ends this process
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    sys.unraisablehook = _unless_told_to_end
    end_spawning()
    gc.set_threshold(100_000)
    with suppress(EOFError, ConnectionError, KeyboardInterrupt):
        try:
            yield
        except Exception as error:  # interrupted code may fail as it unwinds: rmtree closes a file twice
            if not isinstance(error.__context__, KeyboardInterrupt):
                raise
        finally:
            signal.signal(signal.SIGTERM, _pass_over)  # it is ending already


@contextmanager
def _within(scratch: str) -> Iterator[None]:
    """Temporary files go to a folder that the workbench clears too, since this process may be killed."""
    tempfile.tempdir = scratch
    try:
        yield
    finally:
        with suppress(OSError):  # the last to leave removes it
            Path(scratch).rmdir()


def _outcome(work: Callable[[], object]) -> object:
    try:
        return work()
    except BeltcalcError as error:
        return error
    except Exception as error:  # which may not survive the pipe
        return BuildError(f"the build failed ({type(error).__name__}: {error})")


def rehearse_printing() -> None:
    """Much is read or compiled on first use."""
    from beltcalc.dossier.composer import compose
    from beltcalc.dossier.language import Printer
    from beltcalc.dossier.translation import languages
    from beltcalc.project.values.tree import read_yaml

    compose(dossier := _example("standard"), "html")
    read_yaml(b"a: 1", "", [])
    for language in languages():
        Printer(dossier.record, language).date("2000-01-01")
    for name in _WRITERS:
        import_module(f"beltcalc.{name}")


def _example(detail: Literal["summary", "standard"]) -> "Dossier":
    from beltcalc.dossier.dossier import Dossier
    from beltcalc.pipeline.direct import design
    from beltcalc.pipeline.notebook import EXAMPLE
    from beltcalc.project.document import Document

    return Dossier(design(EXAMPLE).to_dict(), Document(detail=detail), {})


@contextmanager
def rehearsed_layout(is_awaited: Callable[[], bool]) -> Iterator[None]:
    """A few pages load the fonts, which then stay loaded."""
    import pyphen

    from beltcalc.dossier.pdf.layout import keeping_fonts
    from beltcalc.dossier.pdf.writer import write_pdf
    from beltcalc.dossier.translation import languages

    with keeping_fonts():
        if not is_awaited():
            for known in filter(None, map(pyphen.language_fallback, languages())):
                pyphen.Pyphen(lang=known)  # which keeps the patterns of hyphenation
            write_pdf(_example("summary"), {}, [])
        yield


def rehearse_notebook() -> None:
    from beltcalc.pipeline.direct import design
    from beltcalc.pipeline.kernel.html_export import export
    from beltcalc.pipeline.kernel.notebook_file import read_notebook
    from beltcalc.pipeline.notebook import EXAMPLE
    from beltcalc.project.values.tree import read_yaml
    from beltcalc.resources import NOTEBOOK

    design(EXAMPLE)
    read_yaml(b"a: 1", "", [])
    notebook = read_notebook(NOTEBOOK.read_bytes(), NOTEBOOK.name)
    notebook["metadata"]["language_info"] = {"name": "python", "pygments_lexer": "ipython3"}  # as a kernel leaves it
    export(json.dumps(notebook).encode())
    for name in ("injection", "papermill_run"):
        import_module(f"beltcalc.pipeline.kernel.{name}")


class _Runner:
    """The printer's end of the pipe to `notebook_runner`."""

    def __init__(self, pipe: Any) -> None:
        self._pipe = pipe
        self._answer: Callable[[], Any] | None = None

    def run(self, job: Job) -> Callable[[], Files]:
        self._pipe.send(job)
        self._answer = cache(self._received)
        return partial(_files_of, self._answer)

    def _received(self) -> Any:
        while (files := self._pipe.recv()) == READY:
            pass
        return files

    def end_build(self) -> None:
        if self._answer:
            self._answer()  # a release that is refused leaves it unread
            self._answer = None
            self._pipe.send(READY)


def _files_of(answer: Callable[[], Any]) -> Files:
    try:
        files = answer()
    except (EOFError, OSError):
        raise BuildError(DIED) from None
    if isinstance(files, BeltcalcError):
        raise files
    return files  # type: ignore[no-any-return]


def printer(orders: Any, notebook: Any, helper: Any, scratch: str, installed: tuple[str, str]) -> None:
    """For each order it sends each stage as it starts, and then what was made, or why nothing was."""
    runner = _Runner(notebook)

    def carried_out(order: Build | Release) -> Made:
        if installation() != installed:  # or pages by the old code would pass for the new one's
            raise BuildError(Said("beltcalc has changed since the workbench was started: start it again"))
        return order.carry_out(orders.send, partial(MakingAhead, runner.run))

    with _as_a_spare(), _within(scratch), ExitStack() as stack:
        with suppress(Exception):
            if not orders.poll():
                rehearse_printing()
            from beltcalc.dossier.pdf.volumes import helped_through  # which fails without Pango

            stack.enter_context(rehearsed_layout(orders.poll))
            stack.enter_context(helped_through(helper))
        gc.collect()
        gc.freeze()
        while True:
            wait([orders, notebook])
            orders.send(READY)
            orders.send(_outcome(partial(carried_out, orders.recv())))
            orders.poll(BREATHER)
            runner.end_build()
            gc.collect()


def layout_helper(requests: Any, is_ready: Any, scratch: str) -> None:
    """Without Pango it is never asked."""
    with _as_a_spare(), _within(scratch), ExitStack() as stack, suppress(BeltcalcError):
        give_way()
        with suppress(Exception):
            stack.enter_context(rehearsed_layout(requests.poll))
        gc.collect()
        gc.disable()
        is_ready.send(READY)
        requests.poll(None)
        from beltcalc.dossier.pdf.volumes import help_through

        while True:
            help_through(requests)
            if not requests.poll(3 * BREATHER):  # the printer has yet to put the pages together
                gc.collect()


def notebook_runner(jobs: Any) -> None:
    """For each job it sends the files of the calculation, or why there are none. Each has a kernel of its own."""

    def calculated(job: Job) -> Files:
        from beltcalc.pipeline.kernel.html_export import export
        from beltcalc.pipeline.kernel.injection import in_kernel

        is_alive = spare is not None and spare.is_alive
        results, notebook = in_kernel(job, spare if is_alive else kernels.enter_context(Kernel()))
        return dict(zip(CALCULATION, (results, notebook, export(notebook)), strict=True))

    with _as_a_spare(), ExitStack() as kernels:
        from beltcalc.pipeline.kernel.process import Kernel

        give_way()
        rehearse = cache(rehearse_notebook)
        while True:
            spare = None
            try:
                with suppress(Exception):
                    spare = None if jobs.poll() else kernels.enter_context(Kernel())
                    if spare and not jobs.poll():
                        rehearse()
                        spare.wait_until_started()
                jobs.send(READY)
                jobs.send(_outcome(partial(calculated, jobs.recv())))
                jobs.recv()  # the build has ended, so the next kernel takes no time from it
            finally:
                signal.signal(signal.SIGTERM, _pass_over)  # while the kernel is cleared away
            kernels.close()
            signal.signal(signal.SIGTERM, signal.default_int_handler)
