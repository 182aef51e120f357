"""The model of one conveyor, which the stages build in their order, and the sheet that carries it."""

from typing import TYPE_CHECKING, Any, Self

from beltcalc.catalog import Row
from beltcalc.conveyor.modes.names import ONLY, Further, Mode, Trip
from beltcalc.drive.duty import DriveSheet
from beltcalc.sheet import Text, Variable
from beltcalc.sheet.solver import Pass

if TYPE_CHECKING:
    from beltcalc.conveyor.curves.radii import Sized
    from beltcalc.conveyor.drives.names import Drive
    from beltcalc.conveyor.handover.loads import Structure
    from beltcalc.conveyor.load.feeds import Feed
    from beltcalc.conveyor.loop.cases import LoadCases
    from beltcalc.conveyor.loop.envelope import Walks
    from beltcalc.conveyor.loop.states import States
    from beltcalc.conveyor.loop.stations import Loop
    from beltcalc.conveyor.method import Method
    from beltcalc.conveyor.modes.loads import Load
    from beltcalc.conveyor.path import BeltPath
    from beltcalc.conveyor.route import Section


class Conveyor:
    """What the stages know beside the values on the sheet. An attribute exists once its stage has been worked."""

    method: "Method"
    sections: list["Section"]  # from the tail, divided at the further feeds and the stations
    drives: list["Drive"]  # in the order in which the belt meets them from the head
    path: "BeltPath"
    loop: "Loop"  # the belt as legs between numbered points
    cases: "LoadCases"  # of the loop
    states: "States"  # every load case running, starting and stopping
    walks: "Walks"  # their tensions, with the take-up set

    def __init__(self) -> None:
        self.material: Row | None = None  # in the catalogue
        self.feeds: list[Feed] = []  # beside that at the tail
        self.modes: list[Mode] = [ONLY]
        self.trips: list[Trip] = []  # the places of a tripper, from the tail
        self.further: list[Further] = []
        self.loads: list[Load] = []  # the ways of loading the sections, mode by mode, each with its full load first
        self.governs: dict[str, Text] = {}  # the load case that sizes a part, by the part's title
        self.fittings: list[Variable] = []  # the resistance of each fitting that the methods do not know
        self.take_up_moves = False  # to another place than the one for which the tensions were found
        self.curves: list[Sized] = []
        self.structure: Structure | None = None  # the loads on it, where the method has a loop
        self.stages: dict[str, slice] = {}  # where the steps of each are on the sheet

    @property
    def luffs(self) -> bool:
        return self.modes[-1].is_lowered

    @property
    def reverses(self) -> bool:
        return self.modes[-1].way < 0


class ConveyorSheet(DriveSheet):
    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.conveyor = Conveyor()

    def _blank(self, iteration: Pass) -> Self:
        blank = super()._blank(iteration)
        blank.conveyor = self.conveyor
        return blank
