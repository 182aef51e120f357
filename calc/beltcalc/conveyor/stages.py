"""The calculation as an ordered list of stages, and the loops around it."""

import gc
from collections.abc import Callable, Mapping
from functools import partial, wraps
from itertools import takewhile
from typing import ParamSpec, TypeVar

from beltcalc.catalog import Built, Catalog
from beltcalc.conveyor import driving, layout
from beltcalc.conveyor.accessories import accessories
from beltcalc.conveyor.belt.construction import construction
from beltcalc.conveyor.belt.strength import strength
from beltcalc.conveyor.curves.remedies import with_curves
from beltcalc.conveyor.curves.stage import transitions_and_curves
from beltcalc.conveyor.drives import choice
from beltcalc.conveyor.drives.arrangement import with_aliases
from beltcalc.conveyor.drives.fitting import fit_to_shafts
from beltcalc.conveyor.drives.names import FIRST
from beltcalc.conveyor.general_arrangement import general_arrangement
from beltcalc.conveyor.handover.chapter import loads_on_structure
from beltcalc.conveyor.idlers.supports import idlers
from beltcalc.conveyor.load import capacity, material
from beltcalc.conveyor.loop import take_up, tensions
from beltcalc.conveyor.method import Stage
from beltcalc.conveyor.modes.reading import refuse_without_a_loop
from beltcalc.conveyor.motion import actual_speed
from beltcalc.conveyor.motion.chapter import starting_and_stopping
from beltcalc.conveyor.names import g
from beltcalc.conveyor.options.method_comparison import compare_methods
from beltcalc.conveyor.pulleys.loads import pulleys
from beltcalc.conveyor.registry import DEFAULT, METHODS, method
from beltcalc.conveyor.resistance import power
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.conveyor.transfer.trajectory import trajectory
from beltcalc.conveyor.waves.chapter import waves
from beltcalc.conveyor.waves.sizing import with_waves
from beltcalc.drive.sizes import sizes
from beltcalc.machine.standing import existing, revision
from beltcalc.sheet import Given
from beltcalc.sheet.solver import Pass, Solver

P = ParamSpec("P")
T = TypeVar("T")


def _discharge_and_drawing(sheet: ConveyorSheet) -> None:
    """The general arrangement finds no value, and closes the chapter of the discharge."""
    trajectory(sheet)
    general_arrangement(sheet)


# The stages of the bulk methods, in their order. Another method names those that it has, in its own.
BULK: Mapping[str, Stage] = {
    "material": material.duty_and_material,
    "route": layout.route_and_arrangement,
    "capacity": capacity.speed_and_width,
    "belt": construction,
    "idlers": idlers,
    "resistance": power.resistance,
    "power": power.power,
    "drive": driving.drive,
    "actual_speed": actual_speed.recheck,
    "reducer": driving.reducer,
    "starting": starting_and_stopping,
    "tensions": tensions.tensions,
    "take_up": take_up.force_and_travel,
    "waves": waves,
    "strength": strength,
    "curves": transitions_and_curves,
    "pulleys": pulleys,
    "coupling": fit_to_shafts,
    "accessories": accessories,
    "trajectory": _discharge_and_drawing,
    "structure": loads_on_structure,
    "comparison": compare_methods,
}


def begin(given: Mapping[str, Given], catalog: Catalog, iteration: Pass, built: Built | None = None) -> ConveyorSheet:
    """A sheet for one pass, on which no stage has been worked."""
    sheet = ConveyorSheet(with_aliases(given), catalog, iteration, built)
    with sheet.tabulated():
        sheet.assume(method, DEFAULT)
        sheet.assume(g, 9.81)
        for each in (sizes, revision, existing):
            sheet.take(each)
    sheet.conveyor.method, sheet.conveyor.drives = METHODS[sheet.word(method)], [FIRST]
    if not sheet.conveyor.method.resistances:
        refuse_without_a_loop(given)
    sheet.notation = sheet.conveyor.method.notation
    return sheet


def stages_of(sheet: ConveyorSheet) -> Mapping[str, Stage]:
    """Return the stages of the sheet's method by name, in the order in which they are worked."""
    return BULK if sheet.conveyor.method.resistances else sheet.conveyor.method.stages


def without_collecting(work: Callable[P, T]) -> Callable[P, T]:
    """Pause the garbage collector while `work` runs.

    A pass makes many objects that all live until its end, and looking through them would double its time.
    """

    @wraps(work)
    def wrapped(*arguments: P.args, **options: P.kwargs) -> T:
        enabled = gc.isenabled()
        gc.disable()
        try:
            return work(*arguments, **options)
        finally:
            if enabled:
                gc.enable()

    return wrapped


@without_collecting
def settle(
    given: Mapping[str, Given], catalog: Catalog, built: Built | None = None, *, rigid: bool = False
) -> ConveyorSheet:
    """The final pass of the design, with the best layout of its drives where that is open.

    A `rigid` one is never simulated, which is for studies of many designs.
    """

    def worked(brief: Mapping[str, Given], iteration: Pass, before: str | None = None) -> ConveyorSheet:
        sheet = begin(brief, catalog, iteration, built)
        for name, stage in takewhile(lambda each: each[0] != before, stages_of(sheet).items()):
            start = len(sheet.steps)
            stage(sheet)
            sheet.conveyor.stages[name] = slice(start, len(sheet.steps))
        return sheet

    def finished(sheet: ConveyorSheet) -> ConveyorSheet:
        return sheet if rigid else with_waves(sheet, solver)

    solver = Solver(partial(worked, given))
    if not METHODS[str(given[method.name].value) if method.name in given else DEFAULT].resistances:
        return solver.solve()
    sheet = choice.best(given, worked) if choice.is_open(given) else solver.solve()
    return with_curves(finished(sheet), solver, finished)
