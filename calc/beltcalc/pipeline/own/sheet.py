"""The public `Sheet`. docs/python.md has worked examples."""

import difflib
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from beltcalc.pipeline.own import host
from beltcalc.pipeline.own.formula import Comparison, Formula, Term, Variable, node_of
from beltcalc.pipeline.own.inputs import value_in
from beltcalc.pipeline.own.quantities import is_pints, number_and_unit, plain_number
from beltcalc.pipeline.own.work import Work
from beltcalc.record.results import Results, results_of
from beltcalc.sheet import Amount, Source
from beltcalc.sheet import Variable as Declared
from beltcalc.sheet.expression import Stored
from beltcalc.sheet.units import unit


def _cited(citation: str) -> Source | None:
    return Source(re.sub(r"\W+", "-", citation.lower()).strip("-"), citation) if citation else None


def _declared(variable: Variable) -> Declared:
    if not isinstance(variable, Variable):
        raise TypeError(f"{variable!r} is not a variable: declare one with variable(name, symbol, meaning, unit)")
    return variable.node


class Sheet:
    """A calculation of your own. `parameters` is a mapping such as the notebook's `globals()`, which is the default.

    In a copy of the conveyor's notebook, every sheet adds to the conveyor's calculation.
    """

    def __init__(
        self, variables: Iterable[Variable] | Mapping[str, Any] = (), parameters: Mapping[str, Any] | None = None
    ) -> None:
        if isinstance(variables, Mapping) and parameters is None:
            parameters, variables = variables, []
        parameters = host.namespace() if parameters is None else parameters
        calculations = (each.get("calculation") for each in (parameters, host.namespace()))
        sheets = (getattr(each, "sheet", None) for each in calculations)
        self._work: Work = next((each._work for each in sheets if isinstance(each, Sheet)), None) or Work()
        self._work.inputs.offer(parameters)
        with self._work.writing():
            self._work.know(*(_declared(each) for each in variables))  # type: ignore[arg-type]

    @classmethod
    def _of(cls, work: Work) -> "Sheet":
        sheet = cls.__new__(cls)
        sheet._work = work
        return sheet

    # Reading

    def variable(self, name: str) -> Variable:
        """A value of the design, or a variable that this sheet has used, by its dotted name."""
        work = self._work
        if name in work.notes.variables:
            return Variable(work.notes.variables[name])
        if (entry := work.of_design.get(name)) is None:
            near = difflib.get_close_matches(name, [*work.of_design, *work.notes.variables], 3)
            hint = f"did you mean {' or '.join(near)}? " if near else ""
            raise LookupError(f"this calculation has no {name}: {hint}`{name!r} in sheet` says whether it has")
        kind = "text" if isinstance(entry["value"], str) else "number"
        return Variable(Declared(name, entry["symbol"], entry["meaning"]["id"], entry["unit"], kind=kind))  # type: ignore[arg-type]

    def __contains__(self, name: "str | Variable") -> bool:
        name = name.name if isinstance(name, Variable) else name
        if not self._has(name):  # another design may have it
            self._work.read(name)
        return self._has(name)

    def _has(self, name: str) -> bool:
        return name in self._work.sheet.values

    def __getitem__(self, variable: "Variable | str") -> Any:
        """A value in its own unit."""
        work = self._work
        declared = _declared(self.variable(variable) if isinstance(variable, str) else variable)
        if not self._has(declared.name):
            with work.writing(under_a_heading=True):
                work.take(declared)
        work.read(declared.name)
        value = work.sheet.values[declared.name]
        return value if isinstance(value, str | bool) else declared.scale.from_base(value)

    # Values

    def need(self, *variables: Variable) -> None:
        """Take values that the parameters must give."""
        with self._work.writing(under_a_heading=True):
            self._work.know(*(declared := [_declared(each) for each in variables]))
            self._work.sheet.need(*declared)

    def assume(self, variable: Variable, value: Term, why: str = "", *, source: str = "") -> None:
        """Use `value`, a number in the variable's unit or a pint quantity, unless the parameters give another."""
        work, declared = self._work, _declared(variable)
        if isinstance(value, Formula):
            raise TypeError(f"{declared.name} can be assumed to be a number or a quantity: use derive for a formula")
        number = value_in(value, declared) if is_pints(value) else plain_number(value)
        with work.writing(under_a_heading=True):
            work.must_be_own(declared)
            before = work.notes.assumed.setdefault(declared.name, number)
            is_found = self._has(declared.name) and declared.name not in work.sheet.given
            if is_found:
                before = declared.scale.from_base(work.sheet[declared])
            if not math.isclose(before, number, rel_tol=1e-12):
                raise ValueError(
                    f"{declared.name} is {before:g} already, and cannot be assumed to be {number:g} too: declare "
                    "another variable for the second value"
                )
            work.sheet.assume(declared, number, why or None, _cited(source))

    def derive(self, variable: Variable, formula: Term, why: str = "", *, source: str = "") -> None:
        """Compute a variable. If it has a value already, the earlier steps keep that one."""
        work, declared = self._work, _declared(variable)
        with work.writing(under_a_heading=True):
            work.must_be_own(declared)
            tree = work.tree_for(declared, node_of(formula))
            if self._has(declared.name) and declared.name not in work.sheet.given:
                tree = work.keep_earlier(declared, tree)
            work.sheet.derive(declared, Stored(tree, declared.dimension), why or None, _cited(source))
            if (share := work.temperatures(declared.name).derived(declared.name, tree)) is not None:
                work.notes.kelvin[declared.name] = share

    def check(
        self, name: str, title: str, condition: Comparison, why: str = "", *, source: str = "", advice: str = ""
    ) -> bool:
        """Record a comparison such as `stress <= allowed`, and say whether it holds."""
        work = self._work
        if not isinstance(condition, Comparison):
            raise TypeError(f"{name} needs a comparison of variables, such as `stress <= allowed`, and not of numbers")
        if condition.sign not in ("<", "<="):
            raise TypeError(f"{name} needs a limit, and no equality: write `abs(a - b) <= tolerance`")
        if work.design and any(check["name"] == name for check in work.design["checks"]):
            raise ValueError(f"{name} is a check of the design: give yours another name")
        with work.writing(under_a_heading=True):
            worked = work.condition(name, condition.left, condition.right, condition.sign == "<")
            return work.sheet.check(name, title, worked, why or None, _cited(source), advice or None)

    # The shape of the document

    def chapter(self, name: str, title: str, introduction: str = "") -> None:
        """Within a chapter of the conveyor's calculation, it opens a section."""
        self._heading(name, title, is_chapter=self._work.may_open_a_chapter)
        if introduction:
            self.note(introduction)

    def section(self, name: str, title: str) -> None:
        self._heading(name, title, is_chapter=False)

    def _heading(self, name: str, title: str, *, is_chapter: bool) -> None:
        work = self._work
        steps = work.design["steps"] if work.design else ()
        taken = {step["id"] for step in steps if step["kind"] in ("chapter", "section")}
        with work.writing():
            (work.sheet.chapter if is_chapter else work.sheet.section)(name + "-added" * (name in taken), title)

    def note(self, text: str, *, source: str = "") -> None:
        """A sentence or more, in Markdown."""
        with self._work.writing():
            self._work.sheet.note(text, _cited(source))

    def table(self, name: str, caption: str, header: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
        """A table, whose cells are variables, pint quantities, numbers, text or None."""
        work, rows = self._work, [list(row) for row in rows]
        if row := next((at for at, row in enumerate(rows, 1) if len(row) != len(header)), None):
            raise ValueError(f"row {row} of the table {name} has {len(rows[row - 1])} cells: give it {len(header)}")

        def cell(item: Any) -> Any:
            if item is None or isinstance(item, str | bool):
                return item
            if isinstance(item, Formula):
                if not self._has(_declared(item).name):  # type: ignore[arg-type]
                    work.take(item.node)
                return item.node
            number, text = number_and_unit(item) if is_pints(item) else (plain_number(item), "")
            return Amount(unit(text).to_base(number), text)

        with work.writing():
            work.sheet.table(name, caption, [str(each) for each in header], [list(map(cell, row)) for row in rows])

    # Output

    def show(self) -> None:
        """Display the steps made since the last call."""
        self._work.show()

    def save(self, results_file: str = "results.json") -> Results:
        """Write the results. Steps that follow are written too."""
        if not self._work.design and not host.build_folder():  # a build does so once the last cell has run
            self._work.inputs.refuse_unknown()
        return results_of(self._work.save(Path(results_file)))
