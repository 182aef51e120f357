"""Builds several jobs at once, each in a worker process. One that fails does not stop the others."""

import gc
import multiprocessing
import os
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from dataclasses import dataclass
from pathlib import Path

from beltcalc.dossier.pdf.pango import NoPangoError
from beltcalc.errors import BeltcalcError, BuildError
from beltcalc.lifetime import end_with
from beltcalc.pipeline.build import Built, build_job
from beltcalc.pipeline.job import Job
from beltcalc.project.revisions import History
from beltcalc.second_core import end_spawning, spawning

BUILDS_A_WORKER = 25  # Pango and fontconfig keep a little of every document, so workers are renewed
MOST_WORKERS = 61  # Windows can wait for no more


@dataclass(frozen=True)
class Order:
    job: Job
    folder: Path
    formats: Sequence[str]
    history: History | None = None


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _begin(parent: int) -> None:
    end_spawning()
    end_with(parent)


def _work(order: Order) -> Built | BeltcalcError:
    try:
        return build_job(order.job, order.folder, order.formats, history=order.history)
    except NoPangoError:
        raise
    except BeltcalcError as error:
        return error
    finally:
        gc.collect()


def build_all(orders: Sequence[Order], jobs: int = 0) -> Iterator[tuple[int, Built | BeltcalcError]]:
    """Each order's index and outcome, as it finishes."""
    workers = max(1, min(jobs or cores(), len(orders), MOST_WORKERS))
    for start in range(0, len(orders), workers * BUILDS_A_WORKER):
        with spawning():
            pool = ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), _begin, (os.getpid(),))
        try:
            with spawning():
                futures = {
                    pool.submit(_work, order): index
                    for index, order in enumerate(orders[start : start + workers * BUILDS_A_WORKER], start)
                }
            for future in as_completed(futures):
                if isinstance(error := future.exception(), NoPangoError):  # as every other would
                    raise error
                yield futures[future], BuildError(f"its build failed: {error!r}") if error else future.result()
        finally:
            pool.shutdown(cancel_futures=True)
