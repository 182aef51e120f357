"""What the two spare processes do: one prints, and one runs the notebook. Each gets ready, and then serves once.

Whatever fails while they get ready fails again in the build that needs it, which reports it.
"""

import gc
import json
import signal
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from importlib import import_module
from multiprocessing.connection import wait
from typing import Any

from beltcalc.errors import BeltcalcError, BuildError
from beltcalc.pipeline.build import CALCULATION
from beltcalc.pipeline.job import Job
from beltcalc.second_core import allow_forking, end_spawning, give_way
from beltcalc.workbench.building.orders import Files, MakingAhead

READY = "ready"
_WRITERS = (
    "archive.release", "dossier.manuscript.prose", "dossier.writers.word", "dossier.workbook.places",
    "dossier.workbook.writer", "pipeline.tracing.held", "dossier.pdf.writer",  # last, since it fails without Pango
)  # fmt: skip
DIED = "a process of the build died, perhaps for lack of memory: try again"


@contextmanager
def _as_a_spare() -> Iterator[None]:
    """It ends quietly when its pipe is closed, as it is when the workbench ends in any way."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the workbench, which then ends this process
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    end_spawning()
    gc.set_threshold(100_000)
    with suppress(EOFError, ConnectionError, KeyboardInterrupt):
        try:
            yield
        finally:
            signal.signal(signal.SIGTERM, signal.SIG_IGN)  # it is ending already


def _outcome(work: Callable[[], object]) -> object:
    try:
        return work()
    except BeltcalcError as error:
        return error
    except Exception as error:  # which may not survive the pipe
        return BuildError(f"the build failed ({type(error).__name__}: {error})")


def rehearse_printing() -> None:
    """Much is read or compiled on first use. No page is laid out, since a process that has done so cannot fork."""
    import pyphen

    from beltcalc.dossier.composer import compose
    from beltcalc.dossier.dossier import Dossier
    from beltcalc.dossier.fonts import lacking_glyphs
    from beltcalc.dossier.translation import built_in, languages
    from beltcalc.pipeline.direct import design
    from beltcalc.pipeline.notebook import EXAMPLE
    from beltcalc.project.document import Document
    from beltcalc.project.values.tree import read_yaml

    html, _maths = compose(Dossier(design(EXAMPLE).to_dict(), Document(), {}), "html")
    lacking_glyphs(html, {})
    for language in languages():
        built_in(language)
    read_yaml(b"a: 1", "", [])
    for language in languages():
        if known := pyphen.language_fallback(language):
            pyphen.Pyphen(lang=known)  # which keeps the patterns of hyphenation
    for name in _WRITERS:
        import_module(f"beltcalc.{name}")


def rehearse_notebook() -> None:
    from beltcalc.pipeline.kernel.html_export import export
    from beltcalc.pipeline.kernel.notebook_file import read_notebook
    from beltcalc.resources import NOTEBOOK

    export(json.dumps(read_notebook(NOTEBOOK.read_bytes(), NOTEBOOK.name)).encode())
    for name in ("injection", "papermill_run"):
        import_module(f"beltcalc.pipeline.kernel.{name}")


def printer(orders: Any, notebook: Any) -> None:
    """Sends each stage as it starts, and then what was made, or why nothing was."""

    def run(job: Job) -> Callable[[], Files]:
        notebook.send(job)
        return answer

    def answer() -> Files:
        try:
            while (files := notebook.recv()) == READY:
                pass
        except (EOFError, OSError):
            raise BuildError(DIED) from None
        if isinstance(files, BeltcalcError):
            raise files
        return files  # type: ignore[no-any-return]

    with _as_a_spare():
        allow_forking()
        if not orders.poll():
            with suppress(Exception):
                rehearse_printing()
            gc.freeze()
            wait([orders, notebook])
            orders.send(READY)
        order = orders.recv()
        orders.send(_outcome(partial(order.carry_out, orders.send, partial(MakingAhead, run))))


def notebook_runner(jobs: Any) -> None:
    """Sends the files of the calculation, or why there are none."""

    def calculated(job: Job) -> Files:
        from beltcalc.pipeline.kernel.html_export import export
        from beltcalc.pipeline.kernel.injection import in_kernel

        is_alive = spare is not None and spare.is_alive
        results, notebook = in_kernel(job, spare if is_alive else kernels.enter_context(Kernel()))
        return dict(zip(CALCULATION, (results, notebook, export(notebook)), strict=True))

    with _as_a_spare(), ExitStack() as kernels:
        from beltcalc.pipeline.kernel.process import Kernel

        give_way()
        spare = None
        with suppress(Exception):
            spare = kernels.enter_context(Kernel())
            if not jobs.poll():
                rehearse_notebook()
        try:
            jobs.send(READY)
            jobs.send(_outcome(partial(calculated, jobs.recv())))
        finally:
            signal.signal(signal.SIGTERM, signal.SIG_IGN)  # while the kernel is cleared away
