"""What a notebook has written so far: by itself, or in addition to a conveyor's design."""

import itertools
import math
from collections import ChainMap
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

from beltcalc import __version__
from beltcalc.disk import write_file
from beltcalc.dossier.writers import jupyter
from beltcalc.pipeline.own import host
from beltcalc.pipeline.own.formula import declared_in
from beltcalc.pipeline.own.inputs import Inputs
from beltcalc.pipeline.own.temperatures import KELVIN, Temperatures
from beltcalc.pipeline.own.turns import Turning
from beltcalc.record.additions import END, Place, with_additions
from beltcalc.record.results import Record, dump
from beltcalc.sheet import Condition, Expression, Sheet, Text, Variable, _
from beltcalc.sheet.expression import Binary, Call, DimensionError, Stored, Tree, with_names
from beltcalc.sheet.record import record_of
from beltcalc.sheet.steps import Step
from beltcalc.sheet.units import base_unit, in_base, unit

_NUMBERS = itertools.count(1)


@dataclass
class Notes:
    """What is kept beside the sheet. With the sheet's lists, it is all that a step changes."""

    variables: dict[str, Variable] = field(default_factory=dict)
    places: list[Place] = field(default_factory=list)  # of each step
    assumed: dict[str, float] = field(default_factory=dict)
    kelvin: dict[str, float] = field(default_factory=dict)  # 1 for a temperature, and 0 for a difference
    read: list[str] = field(default_factory=list)  # the values that Python has had as plain numbers
    warnings: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)  # the steps whose units have two readings


class Work:
    def __init__(self, design: Record | None = None) -> None:
        self.design, self.inputs, self.notes, self.sheet = design, Inputs(), Notes(), Sheet()
        self.of_design: dict[str, Any] = design["values"] if design else {}
        self.sheet.given = self.inputs.brief.given
        self.sheet.values.update(
            (name, entry["value"] if isinstance(entry["value"], str | bool) else in_base(entry))
            for name, entry in self.of_design.items()
        )
        self.after = 0  # the number of the design's steps that stand before the next one
        self.file: Path | None = None  # once it is saved, every further step is saved too
        self._number, self._shown, self._is_taken = next(_NUMBERS), 0, False
        self._before: dict[str, tuple[int, Notes, list[Any]]] = {}

    # Variables

    def know(self, *variables: Variable) -> None:
        """Read what the brief gives for each new variable."""
        known, new = self.notes.variables, []
        for each in variables:
            if each.name in self.of_design:
                self._must_be_the_designs(each)
            elif (first := known.get(each.name)) is None:
                self._must_have_its_own_symbol(each)
                new.append(known.setdefault(each.name, each))
            elif (first.unit, first.symbol) != (each.unit, each.symbol):
                raise ValueError(f"{each.name} is declared twice, and not alike: give each variable its own name")
        self.inputs.read(*new)

    def _must_be_the_designs(self, variable: Variable) -> None:
        if unit(self.of_design[variable.name]["unit"]).dimension != variable.dimension:
            raise ValueError(
                f"{variable.name} is a value of the design: use sheet.variable, or give yours another name"
            )
        if variable.symbol != self.of_design[variable.name]["symbol"]:
            self.warn(f"{variable.name} is read from the design: if you mean another value, give it another name")

    def _must_have_its_own_symbol(self, variable: Variable) -> None:
        if twin := next((each for each in self.notes.variables.values() if each.symbol == variable.symbol), None):
            raise ValueError(f"two variables share a symbol ({twin.name} and {variable.name}): give each its own")
        if name := next((name for name, entry in self.of_design.items() if entry["symbol"] == variable.symbol), None):
            self.warn(f"{variable.name} has the symbol {variable.symbol}, as {name} has: give it its own")

    def must_be_own(self, variable: Variable) -> None:
        if variable.name in self.of_design:
            raise ValueError(
                f"{variable.name} is a value of the design, which added steps do not change: give it in "
                "parameters.yaml, or give your variable another name"
            )
        self.know(variable)

    def keep_earlier(self, variable: Variable, tree: Tree) -> Tree:
        """Give a value that is about to be replaced another name, so that the steps which read it still hold."""
        sheet, name = self.sheet, variable.name
        count = next(each for each in itertools.count(1) if f"{name}.earlier_{each}" not in sheet.values)
        letters, bar, subscript = variable.symbol.partition("_")
        symbol = f"{letters}_{subscript}{',' * bool(bar)}({count})"
        meaning = Text(_("{meaning}, earlier value"), meaning=Text(str(variable.meaning)))
        earlier = Variable(f"{name}.earlier_{count}", symbol, meaning, variable.unit)
        self.notes.variables[earlier.name], sheet.values[earlier.name] = earlier, sheet.values[name]
        if name in self.notes.kelvin:
            self.notes.kelvin[earlier.name] = self.notes.kelvin.pop(name)
        sheet.steps[:] = [_renamed(step, earlier, name) for step in sheet.steps]
        return with_names(tree, lambda each: earlier.name if each == name else each)

    # Formulas

    def warn(self, warning: str) -> None:
        if warning not in self.notes.warnings:
            self.notes.warnings.append(warning)
            if not host.build_folder():
                import warnings

                warnings.warn(warning, stacklevel=2)

    def _doubt(self, name: str, warning: str) -> None:
        self.warn(warning)
        if name not in self.notes.doubts:
            self.notes.doubts.append(name)

    def _units(self) -> ChainMap[str, str]:
        own = {name: each.unit for name, each in self.notes.variables.items()}
        return ChainMap(own, {name: entry["unit"] for name, entry in self.of_design.items()})

    def temperatures(self, name: str) -> Temperatures:
        return Temperatures(self._units(), self.sheet.values, self.notes.kelvin, partial(self._doubt, name))

    def _turning(self, name: str) -> Turning:
        return Turning(self._units(), partial(self._doubt, name))

    def read(self, name: str) -> None:
        """Note that Python has had a value, or has found none, and may decide something by it."""
        if name not in self.notes.read:
            self.notes.read.append(name)
            if self.file:
                self.save(self.file)

    def take(self, *nodes: Expression) -> None:
        """Put on the sheet the inputs that these formulas read."""
        variables = list({each.name: each for each in declared_in(*nodes)}.values())
        self.know(*variables)
        if lacking := [each for each in variables if not self.sheet.take(each)]:
            raise LookupError(
                f"{', '.join(each.name for each in lacking)} has no value yet: give it in parameters.yaml, or "
                "assume or derive it first"
            )

    def tree_for(self, variable: Variable, node: Expression) -> Tree:
        self.take(node)
        if node.dimension != variable.dimension and node.tree(str)[:2] != ["num", 0]:
            gives = base_unit(node.dimension) or "a plain number"
            raise DimensionError(f"the formula for {variable.name} does not give {variable.unit!r}, but {gives}")
        return self._turning(variable.name).into(node.tree(str), variable.unit)

    def condition(self, name: str, demand: Expression, capacity: Expression, is_strict: bool) -> Condition:
        self.take(demand, capacity)
        dimension = demand.dimension or capacity.dimension
        trees, can_show = self._turning(name).compared([demand.tree(str), capacity.tree(str)])
        sides = [Stored(tree, dimension) for tree in trees]
        for side in sides:
            if not math.isfinite(self.sheet[side]):
                raise ValueError(f"a side of {name} is not a finite number")
        is_level = self.temperatures(name).compared(name, trees, dimension)
        # In the unit of a side that is one value, or else of any value in it that fits.
        leaves = [each for each in (capacity, demand) if not isinstance(each, Binary | Call)]
        leaves.sort(key=lambda each: not isinstance(each, Variable))
        leaves += sorted(_leaves(capacity, demand), key=lambda each: not isinstance(each, Variable)) * bool(dimension)
        units = (each.unit for each in leaves if each.dimension == dimension and hasattr(each, "unit"))
        fitting = (
            each for each in units if can_show(each) and (dimension != KELVIN or is_level or not unit(each).offset)
        )
        return Condition(sides[0], sides[1], is_strict, next(fitting, base_unit(dimension)))

    # Steps

    @contextmanager
    def writing(self, *, under_a_heading: bool = False) -> Iterator[None]:
        """Round whatever adds steps. If it fails, it has added none."""
        self._forget_an_earlier_run()
        before, sheet = self._state(), self.sheet
        try:
            if under_a_heading and self.design and not self._has_a_heading():
                name = f"added-{1 + sum('implied' in step.detail for step in sheet.steps)}"
                (sheet.chapter if self.after in (0, END) else sheet.section)(name, _("Additional calculation"))
                sheet.steps[-1].detail["implied"] = True
            yield
        except BaseException:
            self._restore(*before)
            raise
        places = self.notes.places
        places += [Place(self.after, tuple(filter(sheet.values.__contains__, self.notes.read)))] * (
            len(sheet.steps) - len(places)
        )
        self.mark()
        if self.file:
            self.save(self.file)

    def _has_a_heading(self) -> bool:
        here = (
            step for step, place in zip(self.sheet.steps, self.notes.places, strict=True) if place.after == self.after
        )
        return any(step.kind in ("chapter", "section") for step in here)

    def mark(self, **more: bool) -> None:
        fails = not all(check.passed for check in self.sheet.checks)
        host.mark(sheet=self._number, place=[self.after, len(self.sheet.steps)], fails=fails, **more)

    def _state(self) -> tuple[Notes, list[Any]]:
        sheet = self.sheet
        kept = (sheet.steps, sheet.checks, sheet.open_items, sheet.values, sheet.used)
        return Notes(**{name: each.copy() for name, each in vars(self.notes).items()}), [each.copy() for each in kept]

    def _restore(self, notes: Notes, kept: list[Any]) -> None:
        sheet, self.notes = self.sheet, notes
        sheet.steps, sheet.checks, sheet.open_items, values, sheet.used = kept
        sheet.values.clear()
        sheet.values.update(values)
        self._shown = min(self._shown, len(sheet.steps))

    def _forget_an_earlier_run(self) -> None:
        """A cell that is run again in Jupyter takes back what it wrote, and what the cells after it wrote."""
        if (run := host.cell_run()) is None:
            return
        cell, count = run
        if cell in self._before and self._before[cell][0] != count:
            self.take_back(cell)
        if cell not in self._before:
            self._before[cell] = (count, *self._state())

    def take_back(self, cell: str) -> None:
        if cell in self._before:
            self._restore(*self._before[cell][1:])
            self._before = dict(itertools.takewhile(lambda each: each[0] != cell, self._before.items()))

    # The record

    def record(self) -> Record:
        sheet, brief = self.sheet, self.inputs.brief
        sheet.open_items = [item for item in sheet.open_items if item[0] not in ("unused", "in-doubt")]
        stored = self.design["parameters"] if self.design else {}
        for name in [*brief.given, *(self.inputs.unread if self.design else ())]:
            if name not in sheet.used and name not in stored:
                text = _("The brief gives {name}, which this design does not use.")
                sheet.open_item("unused", name, Text(text, name=name))
        brief.open_doubts(sheet)
        for name in self.notes.doubts:
            text = _("The units in the formula for {name} can be read in two ways. Confirm its result.")
            sheet.open_item("in-doubt", name, Text(text, name=name))
        own = record_of(sheet) | {"version": __version__, "parameters": brief.stored(), "table_hashes": {}}
        own |= {"warnings": list(self.notes.warnings)} if self.notes.warnings else {}
        own |= {"read": list(self.notes.read)} if self.design and self.notes.read else {}
        return with_additions(self.design, own, self.notes.places) if self.design else own

    def save(self, file: Path) -> Record:
        record, self.file = self.record(), file
        write_file(file, content := dump(record))
        # A notebook may name a file of its own. The build then takes the first sheet that is saved.
        awaited = (folder := host.build_folder()) and folder / host.RESULTS
        if awaited and (file == awaited or self._is_taken or not awaited.exists()):
            write_file(awaited, content)
            self._is_taken = True
            self.mark(is_saved=True)
        return record

    def show(self) -> None:
        """Display the steps made since the last call."""
        if self._shown < len(self.sheet.steps):
            record = self.record()
            steps = [step for step in record["steps"] if step.get("added") or not self.design]
            host.show(jupyter.displays(record, steps[self._shown :]))
            self._shown = len(steps)

    def move_to(self, after: int) -> None:
        """Let the next steps follow that many of the design's."""
        self.after = after if host.cell_run() else max(self.after, after)
        self.mark()

    @property
    def may_open_a_chapter(self) -> bool:
        """Not where the design's next steps go on with their own chapter."""
        steps = self.design["steps"] if self.design and self.after != END else []
        return next((each["kind"] for each in steps[self.after :] if each.get("shown", True)), "chapter") == "chapter"


def _leaves(*nodes: Expression) -> Iterator[Expression]:
    for node in nodes:
        yield from _leaves(*node.arguments) if isinstance(node, Binary | Call) else [node]


def _renamed(step: Step, earlier: Variable, name: str) -> Step:
    def again(item: Any) -> Any:
        if isinstance(item, Variable):
            return earlier if item.name == name else item
        if isinstance(item, Stored):
            return Stored(item.tree(lambda each: earlier.name if each == name else each), item.dimension)
        if isinstance(item, Sequence) and not isinstance(item, str):
            return list(map(again, item))
        if (condition := getattr(item, "condition", None)) is not None:
            sides = {"demand": again(condition.demand), "capacity": again(condition.capacity)}
            return replace(item, condition=replace(condition, **sides))
        return item

    return step._replace(variable=again(step.variable), detail={key: again(each) for key, each in step.detail.items()})
