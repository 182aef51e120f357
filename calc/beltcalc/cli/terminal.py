"""What the commands print. A user's text is only ever printed as text."""

import os
import sys
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from beltcalc.cli.shell import with_program
from beltcalc.errors import BeltcalcError, InputError, shorten

PASSED, CHECK_FAILED, REFUSED, FAILED = range(4)
HELD = "To leave a held part out and have it chosen, give it as auto, such as `coupling: auto`."
_CODES = {"bold": 1, "dim": 2, "red": 31, "green": 32, "yellow": 33}
_CONTROL = {code: " " for code in (*range(32), *range(127, 160), 0x202F) if code != 10}


def styled(text: str, style: str = "", stream: Any = None) -> str:
    text = with_program(text).translate(_CONTROL)
    coloured = style and (stream or sys.stdout).isatty() and "NO_COLOR" not in os.environ
    return f"\x1b[{_CODES[style]}m{text}\x1b[0m" if coloured else text


def say(text: str = "", style: str = "") -> None:
    print(styled(text, style), flush=True)


def warn(text: str, word: str = "warning") -> None:
    print(
        styled(f"{word}:", "red" if word == "error" else "yellow", sys.stderr),
        styled(text),
        file=sys.stderr,
        flush=True,
    )


def status_of(error: Exception) -> int:
    """Print an error, and give its exit status."""
    if isinstance(error, InputError):
        for problem in error.problems:
            warn(str(problem), "error")
        return REFUSED
    if isinstance(error, BeltcalcError | OSError):
        warn(str(error), "error")
    elif isinstance(error, UnicodeEncodeError) and sys.getfilesystemencoding() != "utf-8":
        name = shorten(error.object[-60:])
        warn(f"{name} cannot be written in this locale ({error.encoding}): set PYTHONUTF8=1", "error")
    else:
        warn(
            f"beltcalc itself failed ({type(error).__name__}: {error}). Run it again with --debug, and report that.",
            "error",
        )
    return FAILED


def table(rows: Sequence[Sequence[str]], align: str, styles: Sequence[str] = ()) -> None:
    """`align` has l or r for each column."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for index, row in enumerate(rows):
        cells = (
            cell.rjust(width) if side == "r" else cell.ljust(width)
            for cell, width, side in zip(row, widths, align, strict=True)
        )
        say("  " + "  ".join(cells).rstrip(), styles[index] if index < len(styles) else "")


def print_json(content: bytes) -> None:
    sys.stdout.flush()
    sys.stdout.buffer.write(content)
    sys.stdout.buffer.flush()


def report(summary: Mapping[str, Any]) -> int:
    """Print a design and its checks, and give the exit status that goes with them."""
    if summary["results"]:
        say("Design", "bold")
        table(summary["results"], "lrl")
    if checks := summary["checks"]:
        say("Checks", "bold")
        rows = [
            [title, "#" * round(10 * min(share, 1)), percent, "ok" if passed else "FAILS", name]
            for title, percent, share, passed, name in checks
        ]
        table(rows, "llrll", ["" if check[3] else "red" for check in checks])
    if summary["revision"]:
        say(
            f"The parts are those of revision {summary['revision']}{', except:' if summary['replaced'] else '.'}",
            "bold",
        )
        table([[line] for line in summary["replaced"]], "l")
    for heading, lines, style in (
        ("Not known, and the names that would give it", summary["unknown"], ""),
        ("Accepted", summary["accepted"], ""),
        ("To mend", summary["advice"] + [HELD] * bool(summary["revision"] and summary["advice"]), "red"),
        ("Open items", summary["open_items"], "yellow"),
    ):
        if lines:
            say(heading, "bold")
            table([[line] for line in lines], "l", [style] * len(lines))
    say(summary["verdict"], ("green" if checks else "") if summary["passed"] else "red")
    return PASSED if summary["passed"] else CHECK_FAILED


def stages() -> Callable[[str], None]:
    """Says each stage of a build as it starts."""
    start = time.monotonic()
    return lambda stage: print(
        styled(f"[{time.monotonic() - start:4.1f} s] {stage}", "dim", sys.stderr), file=sys.stderr, flush=True
    )


@contextmanager
def progress_bar(title: str) -> Iterator[Callable[[int, int], None]]:
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    with Progress(
        *Progress.get_default_columns(),
        MofNCompleteColumn(),
        console=Console(stderr=True),
        redirect_stdout=sys.stdout.isatty(),
    ) as bar:
        task = bar.add_task(title, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
