"""The reader's messages as a page shows them: in its language, and with the ways out that take one click."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import replace

from beltcalc.dossier.language import Printer
from beltcalc.errors import Problem, Said
from beltcalc.project.values.number import Marks, split
from beltcalc.sheet import _
from beltcalc.workbench.saving.outline import Entry
from beltcalc.workbench.state import State


def worded(message: object, printer: Printer) -> str:
    if isinstance(message, Said):
        return printer.say(message.wording, **{key: worded(each, printer) for key, each in message.arguments.items()})
    return str(message)


def located(problem: Problem | str, state: State, printer: Printer) -> str:
    """With its place, and with files named as they are within the project."""
    if isinstance(problem, Problem):
        message = worded(problem.message, printer)
        if "--" in (problem.file[:2], problem.name[:2]):  # here a field, and no option
            return message
        file = problem.file
        file = printer.say(_("{file}, line {line}"), file=file, line=problem.line) if file and problem.line else file
        problem = str(replace(problem, message=message, file=file, line=0))
    return problem.replace(state.job.prefix, "") if state.job.prefix else problem


def readings(
    problems: Iterable[Problem | None], typed: Mapping[str, Entry], printer: Printer
) -> tuple[tuple[str, str], ...]:
    """For numbers such as 3,125: the words of a button for each way to read them, and the values that it gives.

    The number in doubt may be an earlier one, which a decimal comma that was just typed has made so.
    """
    doubts = {each.name: each.readings for each in problems if each and each.readings}
    found = []
    for way in range(2 if doubts else 0):
        texts = {name: entry.text for name, entry in typed.items()} | {name: each[way] for name, each in doubts.items()}
        values = [
            {"name": name, "text": text, "because": (name in typed and typed[name].because) or None}
            for name, text in texts.items()
        ]
        number, unit = split(next(iter(doubts.values()))[way], Marks())
        shown = f"{number:g}".replace(".", printer.mark)
        words = _("Take {value}") if len(doubts) == 1 else _("Take {value}, and the others alike")
        found.append((printer.say(words, value=f"{shown} {unit}".strip()), json.dumps(values)))
    return tuple(found)
