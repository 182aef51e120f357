"""Hands each build or release to spare processes, and has the next ones ready.

They serve until a build fails, and so keep what the next can use again. But every build has a kernel that has run
nothing, as the command's has. They are spawned, which every system can do.
"""

import multiprocessing
import shutil
import tempfile
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from beltcalc.errors import BuildError, Problem, Said
from beltcalc.pipeline.cache import installation
from beltcalc.second_core import spawning
from beltcalc.workbench.building.orders import Build, Made, Release
from beltcalc.workbench.building.spares import BREATHER, DIED, READY, layout_helper, notebook_runner, printer
from beltcalc.workbench.state import problems_of

PATIENCE = 5  # s, for a process to clear its kernel away


@dataclass(frozen=True)
class Task:
    number: int
    order: Build | Release
    page: str  # which asked for it
    stages: tuple[str, ...] = ()
    made: Made | None = None
    problems: tuple[Problem, ...] = ()

    @property
    def is_running(self) -> bool:
        return self.made is None and not self.problems


class _Spare:
    def __init__(self, installed: tuple[str, str]) -> None:
        context = multiprocessing.get_context("spawn")
        (self.pipe, orders), (asking, jobs), (helper, requests), (self._helper_says, is_ready) = (
            context.Pipe() for _each in range(4)
        )
        self._scratch = tempfile.mkdtemp(prefix="beltcalc-")
        self._processes = [
            context.Process(target=printer, args=[orders, asking, helper, self._scratch, installed], daemon=True),
            context.Process(target=layout_helper, args=[requests, is_ready, self._scratch], daemon=True),
            context.Process(target=notebook_runner, args=[jobs], daemon=True),
        ]
        with spawning():
            for process in self._processes:
                process.start()
        for theirs in (orders, asking, jobs, helper, requests, is_ready):
            theirs.close()

    @property
    def is_warm(self) -> bool:
        return self.is_alive and self.pipe.poll() and self._helper_says.poll()

    @property
    def is_alive(self) -> bool:
        return all(process.is_alive() for process in self._processes)

    def end(self) -> None:
        """Without the printer, the notebook's process finds its pipe closed, and so clears its kernel away."""
        printing, helping, running = self._processes
        printing.terminate()
        helping.terminate()
        for process, patience in ((printing, PATIENCE), (helping, PATIENCE), (running, 1)):
            process.join(patience)
            process.terminate()
            process.join(PATIENCE)
            process.kill()
        shutil.rmtree(self._scratch, ignore_errors=True)


class Builder:
    def __init__(self, on_change: Callable[[], None]) -> None:
        self.task: Task | None = None
        self._on_change, self._installed = on_change, installation()
        self._lock = threading.Lock()
        self._spare: _Spare | None = None
        self._busy: _Spare | None = None
        self._stays_warm = False
        self._followers: list[threading.Thread] = []

    def warm_up(self) -> None:
        with self._lock:
            self._stays_warm, self._spare = True, self._spare or _Spare(self._installed)

    @property
    def is_warm(self) -> bool:
        with self._lock:
            return self._spare is not None and self._spare.is_warm

    def close(self) -> None:
        with self._lock:
            spare, busy, self._spare, self._stays_warm = self._spare, self._busy, None, False
        for each in filter(None, (spare, busy)):
            each.end()
        for follower in self._followers:  # which may still be clearing away after a build
            follower.join(PATIENCE)

    def start(self, order: Build | Release, page: str) -> None:
        with self._lock:
            if self.task and self.task.is_running:
                raise BuildError(Said("a build is running: wait for it to end"))
            if self._spare and not self._spare.is_alive:
                self._spare.end()
                self._spare = None
            self._busy = self._spare or _Spare(self._installed)
            self._spare, self.task = None, Task(self.task.number + 1 if self.task else 1, order, page)
            (follower := threading.Thread(target=self._follow, args=[self._busy, self.task], daemon=True)).start()
            self._followers = [*filter(threading.Thread.is_alive, self._followers), follower]
        self._on_change()

    def _follow(self, worker: _Spare, task: Task) -> None:
        try:
            worker.pipe.send(task.order)
            while isinstance(answer := worker.pipe.recv(), str):
                if answer != READY:
                    self.task = task = replace(task, stages=(*task.stages, answer))
                    self._on_change()
        except (EOFError, OSError):
            answer = BuildError(DIED)
        outcome: dict[str, Any] = {"made": answer} if isinstance(answer, Made) else {"problems": problems_of(answer)}
        with self._lock:
            self.task, self._busy = replace(task, **outcome), None
            if is_kept := self._stays_warm and "made" in outcome and not self._spare:
                self._spare = worker
        self._on_change()
        if is_kept:
            return
        worker.end()
        worker.pipe.close()
        time.sleep(BREATHER)
        with self._lock:
            if self._stays_warm and not self._spare and not self._busy:
                self._spare = _Spare(self._installed)
