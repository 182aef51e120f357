"""Listens on the loopback address, and nowhere else."""

import secrets
import socket
from pathlib import Path
from typing import Self

import uvicorn

from beltcalc.errors import InputError, Problem
from beltcalc.workbench.bench import Bench
from beltcalc.workbench.building.builder import Builder
from beltcalc.workbench.guard import Guard
from beltcalc.workbench.routes import application

LOOPBACK = "127.0.0.1"


class Server:
    """A browser may connect as soon as this exists, and is answered once it runs."""

    def __init__(self, folder: Path, port: int = 0, *, trust: bool = False) -> None:
        self.bench = Bench(folder, trust=trust)
        try:
            self.socket = socket.create_server((LOOPBACK, port))
        except OSError as error:
            self.bench.close()
            message = f"{port} cannot be used ({error.strerror}): give another, or none to have a free one taken"
            raise InputError(Problem(message, "--port")) from None
        # Without it, an answer's body waits 40 ms for its head to be acknowledged.
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        port, token = self.socket.getsockname()[1], secrets.token_urlsafe(24)
        self.address = f"http://{LOOPBACK}:{port}/?token={token}"
        self.builder = Builder(self.bench.touch)
        guarded = Guard(application(self.bench, self.builder, token), token, (LOOPBACK, "localhost"), port)
        self._uvicorn = uvicorn.Server(
            uvicorn.Config(
                guarded,
                log_config=None,
                access_log=False,  # which would hold the token
                lifespan="off",
                ws="none",
                proxy_headers=False,
                server_header=False,
                timeout_graceful_shutdown=2,
            )
        )

    def run(self) -> None:
        self._uvicorn.run([self.socket])

    def stop(self) -> None:
        self._uvicorn.should_exit = True

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_error: object) -> None:
        self.builder.close()
        self.bench.close()
        self.socket.close()
