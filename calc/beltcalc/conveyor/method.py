"""What a method is: its name, its standing, and the function it offers for each stage."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from beltcalc.conveyor.drives.names import Drive
from beltcalc.conveyor.modes.loads import Load
from beltcalc.conveyor.route import Section
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.sheet import Expression, Source, Variable

Stage = Callable[[ConveyorSheet], None]


@dataclass(frozen=True)
class Margins:
    """What a chosen motor and a chosen belt have in hand."""

    motor_reserve: float
    fill: float  # %


@dataclass(frozen=True)
class Resistances:
    """What a bulk method gives to the stages that all bulk methods share."""

    coefficients: Stage  # once, at full load and design speed
    pull: Callable[[ConveyorSheet, Load], None]  # finds the effective pull; worked again in each load case
    carry: Callable[[Section, Expression], Expression]  # friction of a carrying section, given its moving mass
    back: Callable[[Section], Expression]  # friction of a return section
    friction: Variable  # the coefficient that the low friction replaces
    per_pulley: Callable[[ConveyorSheet], Expression]  # the resistance of a pulley that the method does not count
    low_friction: float = 0.012
    basic_friction: Variable | None = None  # from which `friction` is derived, with an allowance for the cold
    usual_friction: tuple[float, float] = (0.016, 0.03)  # ISO 5048's range
    lower: Stage | None = None  # takes back what else the method adds for hard conditions
    in_mode: Callable[[ConveyorSheet, Load], None] | None = None  # finds the coefficients that follow the slopes
    own_tensions: bool = False  # whether the source's running tensions are kept, though a start or a stop needs more
    margins: Margins | None = None
    heap: str = "parabola"
    fabric: str = "EP"
    roll_length: str = "centre roll"
    local: bool = True  # whether some resistances act at the loading point and not along the route
    slip: Callable[[ConveyorSheet, Drive], None] | None = None  # finds a wrap factor, if not by the capstan equation


@dataclass(frozen=True)
class Method:
    name: str
    title: str
    scope: str
    source: Source | None
    notation: Mapping[str, str] = field(default_factory=dict)
    resistances: Resistances | None = None
    lengths: tuple[float, float] = (0, math.inf)  # the range of the method, in metres
    undulating: bool = True  # whether that range includes routes that both rise and fall
    stages: Mapping[str, Stage] = field(default_factory=dict)  # a bulk method leaves this empty


def resistances_of(sheet: ConveyorSheet) -> Resistances:
    resistances = sheet.conveyor.method.resistances
    assert resistances is not None
    return resistances
