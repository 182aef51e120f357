"""Ties a helper process to its parent, so that none is left behind when a build is killed."""

import os
import signal
import sys
import threading
import time

PR_SET_PDEATHSIG = 1


def end_with(parent: int) -> None:
    if sys.platform == "linux":  # works even while a cell holds the interpreter
        import ctypes

        ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGKILL)

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.2)
        os._exit(1)

    def wait() -> None:
        """On Windows a process keeps the number of a parent that is gone. There, a kernel watches by itself."""
        import multiprocessing

        if owner := multiprocessing.parent_process():
            owner.join()
            os._exit(1)

    threading.Thread(target=wait if sys.platform == "win32" else watch, daemon=True).start()
