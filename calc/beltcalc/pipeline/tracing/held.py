"""The workings of a conveyor with its parts held, as `check --as-built` holds them."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from beltcalc.catalog import Catalog
from beltcalc.conveyor import stages
from beltcalc.conveyor.as_built import machine_of, replacing
from beltcalc.conveyor.curves.asked import T_curves
from beltcalc.conveyor.drives.arrangement import with_aliases
from beltcalc.conveyor.drives.names import ALL_DRIVES
from beltcalc.conveyor.loop.names import T_fit
from beltcalc.conveyor.loop.take_up import SETTING
from beltcalc.conveyor.options import method_comparison
from beltcalc.conveyor.waves import names as waves
from beltcalc.dossier.workbook.workings import (
    AHEAD,
    CHECK,
    SET_AGAIN,
    Cell,
    Guard,
    Waves,
    Workings,
    of_record,
    renamed,
    with_added,
)
from beltcalc.errors import BeltcalcError
from beltcalc.machine import all_held
from beltcalc.pipeline import direct
from beltcalc.pipeline.job import Job
from beltcalc.pipeline.tracing.export import Export, reached
from beltcalc.pipeline.tracing.numbers import Graph, Untraceable
from beltcalc.pipeline.tracing.replica import Replica
from beltcalc.pipeline.tracing.watch import Simulated, Watch
from beltcalc.record.additions import design_of
from beltcalc.record.results import Record
from beltcalc.sheet import Given
from beltcalc.sheet.expression import names_in
from beltcalc.sheet.record import record_of
from beltcalc.sheet.solver import EARLY_PASSES
from beltcalc.sheet.units import unit


def workings_of(job: Job, record: Record) -> Workings:
    """Where the design cannot be followed, the record's formulas alone."""
    if job.is_a_conveyor:
        brief, catalog = direct.validated(job)
        try:
            return with_added(followed(design_of(record), brief.given, catalog), record)
        except Untraceable as error:
            return replace(of_record(record), why_not=str(error))
        except (BeltcalcError, ArithmeticError, ValueError) as error:  # also of a branch that was not taken
            return replace(of_record(record), why_not=f"it cannot be worked with its parts held ({error})")
    return of_record(record)


@stages.without_collecting
def followed(record: Record, given: Mapping[str, Given], catalog: Catalog) -> Workings:
    tracing = Tracing(record, given, catalog)
    tracing.run()
    return tracing.workings()


class Tracing:
    def __init__(self, record: Record, given: Mapping[str, Given], catalog: Catalog) -> None:
        given = {name: each for name, each in given.items() if name != method_comparison.wanted.name}
        self.record, self.graph, self.simulated = record, Graph(), 0
        self.replica = Replica(self.graph)
        self.catalog = self.replica["catalog"].Catalog.from_files(catalog.files(catalog.own))
        # A brief that sets the take-up has its own way, and there is no switch.
        is_set = any(name in given for name in (*SETTING.values, *SETTING.steered_by))
        self.watch = Watch(self.graph, record, set() if is_set else set(SETTING.values))
        self.machine = machine_of(record, given, set_again=True)
        held = self.machine if is_set else machine_of(record, given)
        self.settled = stages.settle(held.given, Catalog(catalog.own), held.built)
        # What is given, assumed or ordered to a figure may be changed. A chosen part stays a plain number.
        free = {name for each in all_held("ordered") for name in each.values}
        free |= {each.name for drive in ALL_DRIVES for each in (drive.share, drive.motors)}
        free |= {step["name"] for step in record["steps"] if step["kind"] == "input"}
        free |= {
            name for name, entry in record["values"].items() if entry["origin"] == "given" and "revision" not in entry
        }
        self.given = {
            name: self._input(name, each.value) if name in free and self.watch.stored(name) is not None else each
            for name, each in with_aliases(self.machine.given).items()
        }
        self.guesses = dict(self.settled.iteration.guesses)
        for asked in () if is_set else (T_curves, T_fit):
            if tension := self.watch.stored(asked.name):
                self.guesses[asked.name] = tension
        if findings := waves.found(self.settled):
            self.guesses[waves.FOUND.name] = Simulated(self.graph, findings)
            if not is_set:
                self.guesses[waves.T_ask.name] = self.graph.simulated(self.watch.stored(waves.T_ask.name) or 0.0)

    def _input(self, name: str, value: Any) -> Given:
        scale = unit(self.record["values"][name]["unit"])
        cell = self.watch.input(name, scale.to_base(value))
        traced: Any = self.graph.add("given", (cell, scale.offset, scale.factor), value, Waves.NEVER)
        return Given(traced)

    def run(self) -> None:
        """The first pass finds what the second uses in advance, so that a design loop follows a change too."""
        copy, watch = self.replica["conveyor.stages"], self.watch
        watched = watch.sheet_class(copy.ConveyorSheet)
        with self.graph.muted():
            self._pass(copy, watched, is_recorded=False)
        self.guesses |= watch.confirmed
        watch.cells.clear()
        self._pass(copy, watched, is_recorded=True)
        if revised := watch.sheet.iteration.revised:
            raise Untraceable(f"{', '.join(revised)} does not settle")
        if watch.sheet.conveyor.method.resistances:  # these are decided last, and bear on every step
            self.graph.position = 0
            self.replica["conveyor.waves.bound"].is_wanted(watch.sheet)
            self.replica["conveyor.curves.transitions"].is_too_slack(watch.sheet)

    def _pass(self, copy: Any, watched: Any, *, is_recorded: bool) -> None:
        def start(*arguments: Any) -> Any:
            sheet = watched(*arguments)
            self.watch.guesses, self.watch.sheet = sheet.iteration.guesses, sheet if is_recorded else None
            return sheet

        copy.ConveyorSheet = start
        iteration = copy.Pass(self.guesses, max(self.settled.iteration.number, EARLY_PASSES), reports=False)
        sheet = copy.begin(self.given, self.catalog, iteration, self.machine.built)
        for name, stage in copy.stages_of(sheet).items():
            stage(sheet)
            if name == "waves":
                self.simulated = self.graph.position

    def workings(self) -> Workings:
        watch, graph = self.watch, self.graph
        with graph.muted():
            held = self.replica["sheet.record"].record_of(watch.sheet)
        settled = record_of(self.settled)
        if wrong := _differing(settled, held) | (settled["values"].keys() - held["values"].keys()):
            raise Untraceable(f"{min(wrong)} does not come out as it does untraced")
        apart = _differing(self.record, held)
        export = Export(apart)
        cells = self._cells(held, export)
        # A take-up that is held has checks of its own.
        own = [step for step in settled["steps"] if step["kind"] == "check" and CHECK + step["name"] not in watch.cells]
        for step in own:
            tree = export.formula(["<=", step["demand"], step["capacity"]])
            cells[CHECK + step["name"]] = Cell("formula", max(cell.position for cell in cells.values()), tree)
        values = {export.name(name): entry for name, entry in held["values"].items()}
        checks = {export.name(CHECK + each["name"]): each for each in (*held["checks"], *settled["checks"])}
        listed = {CHECK + each["name"] for each in self.record["checks"]}
        guards = [
            Guard(export.tree(graph.nodes[index]), position, Waves(graph.nodes[index].waves))
            for index, position in graph.guards.items()
        ]
        nodes = export.nodes()
        cells |= {name: Cell("input", 1) for name in export.read() if name in watch.inputs and name not in cells}
        for name in replacing(self.machine.given) & cells.keys():  # no formula chooses the other part
            if cells[name].role == "input":
                cells[name] = cells[name]._replace(role="fixed", is_constant=True, limits=None)
        return Workings(
            cells,
            nodes,
            guards,
            {name: entry for name, entry in values.items() if name not in self.record["values"]},
            [each | {"name": name.removeprefix(CHECK)} for name, each in checks.items() if name not in listed],
            self._loop(),
            self.simulated,
        )

    def _cells(self, held: Record, export: Export) -> dict[str, Cell]:
        watch, ahead, cells = self.watch, set[str](), {}
        written = {id(step): entry for step, entry in zip(watch.sheet.steps, held["steps"], strict=True)}
        for name, cell in watch.cells.items():
            step, tree = written[id(watch.steps[name])], None
            if name.startswith(CHECK):
                tree = ["<=", step["demand"], step["capacity"]]
            elif "formula" in step and held["values"][name]["origin"] != "given":
                tree = None if name in names_in(step["formula"]) else step["formula"]
            if tree:
                tree = export.formula(renamed(tree, ahead))
                if name in watch.settings and (entry := self.record["values"].get(name)):
                    tree = ["if", ["var", SET_AGAIN], tree, ["num", entry["value"], entry["unit"]]]
            elif cell.role == "formula":
                tree = export.tree(watch.origins[name])
            cells[export.name(name)] = cell._replace(role="formula", tree=tree) if tree else cell
            ahead = ahead | {name.removesuffix(AHEAD)} if name.endswith(AHEAD) else ahead - {name}
        return cells

    def _loop(self) -> tuple[int, int] | None:
        """The steps between the first and the last of the values that feed back on themselves."""
        cells = self.watch.cells
        names = [name for name in cells if name + AHEAD in cells]
        looped = [
            name
            for name in names
            if any(node.name.endswith(AHEAD) for node in reached([self.watch.found[name]], through_cells=True))
        ]
        if not looped:
            return None
        return min(cells[name + AHEAD].position for name in looped), max(cells[name].position for name in looped)


def _differing(record: Record, other: Record) -> set[str]:
    """The values and checks that both have, and not alike."""

    def agree(first: Any, second: Any) -> bool:
        numbers = isinstance(first, int | float) and isinstance(second, int | float)
        return math.isclose(first, second, rel_tol=1e-7, abs_tol=1e-7) if numbers else bool(first == second)

    def sides(check: Mapping[str, Any]) -> list[float]:
        return [unit(check["unit"]).to_base(check[side]) for side in ("demand", "capacity")]

    values, checks = other["values"], {check["name"]: check for check in other["checks"]}
    return {
        name for name, entry in record["values"].items() if not agree(entry["value"], values.get(name, entry)["value"])
    } | {
        CHECK + check["name"]
        for check in record["checks"]
        if not all(map(agree, sides(check), sides(checks.get(check["name"], check))))
    }
