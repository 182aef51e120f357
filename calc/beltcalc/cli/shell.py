"""What differs between the shells of Windows and the others: who expands an argument, and how one is quoted."""

import os
import re
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

TEXT_OPTIONS = ("--note", "--set", "--vary")  # whose values are never paths


def program() -> str:
    """As the user would type it. `run` says where it is, since it leaves no `beltcalc` on the PATH."""
    return _quoted(os.environ.get("BELTCALC_COMMAND") or "beltcalc")


def command_line(*arguments: str | Path) -> str:
    """A command of beltcalc that can be pasted into this system's shell."""
    return " ".join([program(), *(_quoted(str(each)) for each in arguments)])


def with_program(text: str) -> str:
    """A message whose `beltcalc ...` commands can be typed as they stand."""
    return text.replace("`beltcalc ", f"`{program()} ") if "`beltcalc " in text else text


def _quoted(argument: str) -> str:
    if sys.platform != "win32":
        import shlex

        return shlex.quote(argument)
    if re.fullmatch(r"[\w.:=+/\\-]+", argument):
        return argument
    # Double quotes are the only ones that cmd.exe and PowerShell share. Backslashes are doubled before one.
    return '"' + re.sub(r'(\\+)(?="|$)', r"\1\1", argument).replace('"', '""') + '"'


def expanded(arguments: Sequence[str]) -> list[str]:
    """Windows leaves `~`, `*` and `?` to the program."""
    if sys.platform != "win32":
        return list(arguments)
    return [
        each
        for before, argument in zip(["", *arguments], arguments, strict=False)
        for each in ([argument] if before in TEXT_OPTIONS or argument.startswith("-") else _paths(argument))
    ]


def _paths(argument: str) -> Iterator[str]:
    import glob

    path = argument.removesuffix('"')  # what Windows makes of the end of "my conveyor\", as Tab completes it
    if re.match(r"~($|[/\\])", path):
        path = str(Path.home()) + path[1:]
    pattern = path.replace("[", "[[]")  # brackets are ordinary letters there
    yield from (sorted(glob.glob(pattern)) if re.search(r"[*?]", path) else []) or [path]  # noqa: PTH207


def allow_colours() -> None:
    """The older console of Windows prints their codes as text, until it is told otherwise."""
    if sys.platform == "win32":
        import colorama

        colorama.just_fix_windows_console()
