"""The command line. Each command imports what it needs when it runs, so that the quick ones stay quick."""

import atexit
import gc
import io
import os
import signal
import sys
from typing import Annotated

import typer

from beltcalc import __version__
from beltcalc.cli import archive, plant, projects, serve, shell, studies
from beltcalc.cli.terminal import FAILED, status_of, warn
from beltcalc.second_core import allow_forking

app = typer.Typer(
    help="Turns a short brief for a belt conveyor or its drive into a checked design and a calculation dossier.",
    epilog="Exit status: 0 every check passes; 1 a check fails; 2 input refused; 3 anything else.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for _command in (
    serve.serve, projects.new, projects.check, projects.build, projects.watch, plant.batch, studies.explore,
    archive.release, archive.verify, archive.diff, projects.catalog, projects.schema, projects.doctor,
):  # fmt: skip
    app.command()(_command)


def _show_version(asked: bool) -> None:
    if asked:
        print(f"beltcalc {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Print the version.")
    ] = False,
    debug: Annotated[bool, typer.Option("--debug", help="Show a traceback when something fails.")] = False,
) -> None:
    pass


def _leave_ascii() -> None:
    """In an ASCII locale Python can name no file with an accent, so it starts again with UTF-8 for names."""
    if sys.getfilesystemencoding() == "ascii" and os.environ.get("PYTHONUTF8") != "1" and sys.executable:
        printing = {"PYTHONIOENCODING": "ascii:replace"}
        os.execve(sys.executable, [sys.executable, *sys.orig_argv[1:]], printing | dict(os.environ, PYTHONUTF8="1"))


def main(arguments: list[str] | None = None) -> None:
    if arguments is None:  # this process is the command's own
        _leave_ascii()
        arguments = shell.expanded(sys.argv[1:])
        shell.allow_colours()
        allow_forking()
        gc.set_threshold(100_000)  # importing makes many objects and no garbage
        atexit.register(gc.freeze)  # nor is it worth collecting any on the way out
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that the kernel and staged files are cleared away
    try:
        app([each for each in arguments if each != "--debug"], prog_name=shell.program())
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(FAILED)
    except Exception as error:
        if "--debug" in arguments:
            raise
        sys.exit(status_of(error))
    except SystemExit as stop:
        if stop.code == 130:  # typer's status for an interrupt
            warn("stopped; the previous outputs are kept")
            sys.exit(FAILED)
        raise
