"""A value as a field of a form: what the file has, what the design took in its place, and what is wrong with it."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from beltcalc.dossier.language import Printer, capitalised
from beltcalc.errors import InputError, Problem
from beltcalc.project.files import PARAMETERS
from beltcalc.project.parameters import find
from beltcalc.project.values.number import Marks, beyond_doubt
from beltcalc.project.values.quantity import read_value
from beltcalc.sheet import Text, Variable, Wording, _, phrase
from beltcalc.workbench.saving.outline import Entry
from beltcalc.workbench.state import State
from beltcalc.workbench.views.refusals import located, readings, worded

_NUMBER = r"[-+−–]?\s?[.,]?\d(?:[\d\s.,]*\d)?(?:[eE][-+]?\d+|\s×\s10[⁻⁰¹²³⁴-⁹]+)?"
_FLAG = {"yes": _("yes"), "no": _("no")}
EXACT_DIGITS = 12
UNBOUNDED = 1e6  # a limit beyond this only keeps the arithmetic finite


def apart(text: str) -> tuple[str, str]:
    """A quantity's number and its unit. What is not so simple, such as `1:20` or `3 ft 6 in`, stays whole."""
    parts = re.fullmatch(rf"({_NUMBER})\s*((?:[^\W\d]|[°%√])(?:\S|\s(?!\d))*)", text.strip())
    return (parts[1], parts[2]) if parts else (text, "")


def with_unit(text: str, unit: str) -> str:
    text = text.strip()
    return " ".join(f"{text}{'' if unit == '°' else ' '}{unit}".split()) if re.fullmatch(_NUMBER, text) else text


def message(wording: Wording) -> dict[str, Any]:
    """A declaration's wording, as a record would hold it."""
    text = phrase(wording)
    arguments = {key: message(each) if isinstance(each, Text) else each for key, each in text.arguments.items()}
    return {"id": text.message, "args": arguments}


@dataclass(frozen=True)
class Field:
    name: str
    label: str
    file: str = PARAMETERS
    short: str = ""  # the label without the part that it belongs to
    text: str = ""
    unit: str = ""  # that of a bare number
    taken: str = ""  # what the design has
    exact: str = ""  # the same number unrounded, since a design may stand at a limit
    origin: str = ""
    because: str = ""
    options: Mapping[str, str] = field(default_factory=dict)
    is_number: bool = False
    is_given: bool = False
    is_refused: bool = False
    problem: str = ""
    readings: tuple[tuple[str, str], ...] = ()

    @property
    def shows_unit(self) -> bool:
        return not self.text or bool(re.fullmatch(_NUMBER, self.text))

    @property
    def proposal(self) -> str:
        """What fixes the value as it now is."""
        return self.text or (beyond_doubt(self.exact or self.taken) if self.is_number else self.taken)


class Fields:
    def __init__(self, state: State, printer: Printer) -> None:
        self._state, self._printer = state, printer
        self._is_a_conveyor = state.job.is_a_conveyor
        self.outline = state.outlines.get(PARAMETERS)

    def variable(self, name: str) -> Variable | None:
        """The declaration, if a brief may give this name. That of a project's own notebook is known by its record."""
        entry = self._printer.values.get(name)
        if self._is_a_conveyor and not (entry and entry.get("added")):
            return find(name)
        return Variable(name, entry["symbol"], entry["meaning"]["id"], entry["unit"]) if entry else None

    def entry(self, name: str) -> Entry:
        return self.outline.entry(name) if self.outline else Entry()

    def meaning(self, name: str) -> str:
        if name in self._printer.values:
            return capitalised(self._printer.meaning(name))
        return capitalised(self._printer.show(message(each.meaning))) if (each := self.variable(name)) else name

    def limits(self, name: str) -> list[str | None]:
        if (variable := self.variable(name)) is None or variable.kind in ("text", "flag"):
            return [None, None]
        bounds = (None if abs(each) >= UNBOUNDED or 0 < each <= 1e-9 else each for each in variable.limits)
        return [None if each is None else self._printer.quantity(each, variable.unit) for each in bounds]

    def __call__(self, name: str) -> Field:
        printer, variable, entry = self._printer, self.variable(name), self.entry(name)
        found = Field(name, self.meaning(name), text=entry.text, because=entry.because, is_given=bool(entry.text))
        if variable:
            taken = printer.value(name) if name in printer.values else ""
            short = capitalised(printer.short(message(variable.meaning)))
            found = replace(found, short=short, taken=taken, origin=taken and printer.origin(name))
            found = self._as_choice(found, variable) if variable.choices or variable.kind == "flag" else found
            found = self._as_number(found, variable) if variable.kind in ("number", "integer") else found
        return marked(found, self._state, printer, () if self._state.is_calculating else self._state.faults, entry.text)

    def _as_choice(self, found: Field, variable: Variable) -> Field:
        options = {word: self._printer.say(label) for word, label in (variable.choices or _FLAG).items()}
        try:
            value = read_value(found.text, variable, Marks())
            text = ("yes" if value else "no") if isinstance(value, bool) else str(value)
        except InputError:
            text = found.text
        return replace(found, text=text, options=options | ({text: text} if text and text not in options else {}))

    def _as_number(self, found: Field, variable: Variable) -> Field:
        (typed, typed_unit), (taken, taken_unit) = apart(found.text), apart(found.taken)
        usual = taken_unit or self._printer.unit_text(variable.unit)
        if any(problem.name == found.name for problem in self._state.faults):  # its unit may be what is wrong
            typed, typed_unit = found.text, ""
        entry = self._printer.values.get(found.name)
        exact = apart(self._printer.quantity(entry["value"], entry["unit"], EXACT_DIGITS))[0] if entry else ""
        return replace(found, text=typed, unit=typed_unit or usual, taken=taken, exact=exact, is_number=True)


def marked(found: Field, state: State, printer: Printer, faults: tuple[Problem, ...], in_file: str) -> Field:
    """With what was typed and refused in place of what the file has, or else with the file's own fault."""
    if (refusal := state.refused.get((found.file, found.name))) is None:
        own = [each for each in faults if each.name == found.name]
        problem = " ".join(worded(each.message, printer) for each in own)
        return replace(found, problem=problem, readings=readings(own, {found.name: Entry(in_file)}, state, printer))
    if not refusal.problems:
        text = _("Meanwhile the file was changed, and now has “{value}” here. Enter yours again to replace that.")
        problem = printer.say(text, value=in_file)
    elif (first := refusal.problems[0]).name.startswith(found.name):
        problem = worded(first.message, printer)
    else:
        problem = located(first, state, printer)
    typed = refusal.typed
    found = replace(found, problem=problem, readings=readings(refusal.problems, {found.name: typed}, state, printer))
    return replace(found, text=typed.text, because=typed.because or found.because, is_refused=True)
