"""The reader's messages as a page shows them: in its language, and with the ways out that take one click."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import replace

from beltcalc.dossier.language import Printer
from beltcalc.errors import Problem, Said
from beltcalc.project.files import PARAMETERS
from beltcalc.project.values.number import beyond_doubt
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
    problems: Iterable[Problem | None], typed: Mapping[str, Entry], state: State, printer: Printer
) -> tuple[tuple[str, str], ...]:
    """For numbers such as 3,125: the words of a button for each way to read them, and the values that it gives.

    A decimal comma that is typed may put a saved 1.125 in doubt. Every button keeps such a value what it has been.
    """
    doubts = {each.name: each.in_doubt for each in problems if each and each.in_doubt}
    if not doubts or not typed or PARAMETERS not in state.outlines:
        return ()
    texts = {name: state.outlines[PARAMETERS].entry(name).text for name in doubts}
    texts |= {name: entry.text for name, entry in typed.items()}
    own = [name for name in doubts if name in typed]
    if len({doubts[name][-4] for name in own}) > 1 or any(
        texts[name].count(each) != 1 for name, each in doubts.items()
    ):
        return ()
    found = []
    for as_thousands in (False, True) if own else (False,):
        sure = dict(texts)
        for name, digits in doubts.items():
            meant = digits[:-4] + digits[-3:] if as_thousands and name in own else beyond_doubt(digits)
            sure[name] = texts[name].replace(digits, meant)
        values = [
            {"name": name, "text": text, "because": (name in typed and typed[name].because) or None}
            for name, text in sure.items()
        ]
        words = _("Take {value}, and the others alike") if own[1:] else _("Take {value}")
        words = words if own else _("Save it, and keep {value}")
        found.append((printer.say(words, value=sure[(own or list(doubts))[0]]), json.dumps(values)))
    return tuple(found)
