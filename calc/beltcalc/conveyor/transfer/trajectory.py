"""The path of the load from the head pulley, for the designer of the chute."""

import math
from dataclasses import dataclass

from beltcalc.conveyor.modes.names import top_slope
from beltcalc.conveyor.names import B, g, q_G, rho, t_B, v, v_a
from beltcalc.conveyor.pulleys.names import TRIPPER
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.conveyor.transfer import hopper
from beltcalc.sheet import Amount, Family, Text, Variable, _, acos, constant, cos, declare, minimum, sin, sqrt
from beltcalc.sheet.solver import once_settled, reports

r_b = declare("trajectory.radius", "r_b", _("Radius of the belt's surface on the head pulley"), "mm", (20, 3000))
drop = declare("trajectory.drop", "h_tr", _("Depth of the chute below the pulley's centre"), "m", (0.1, 100))
chord = Variable("trajectory.chord", "w_tr", _("Width of the load on the pulley"), "mm")
depth = Variable("trajectory.depth", "t_tr", _("Depth of the load on the pulley"), "mm")
LEVELS = 8  # rows of the table
SAMPLES = 24  # along each path of the figure


class Stream(Family):
    def __init__(self, name: str, mark: str, title: str, heading: str, height: float) -> None:
        """`height` is its place in the load, as a share of the depth."""
        super().__init__(f"trajectory.{name}", mark, title)
        self.heading, self.height = heading, height
        self.radius = self.inner("radius", "r", _("Radius"), "mm")
        self.ratio = self.inner("speed_ratio", "K", _("Centrifugal over gravitational acceleration"))
        self.angle = self.inner("angle", "θ", _("Angle from the top at which it leaves"), "deg")
        self.speed = self.inner("speed", "u", _("Speed at which it leaves"), "m/s")
        self.time = self.inner("time", "t", _("Time of the fall"), "s")
        self.throw = self.inner("throw", "x", _("Throw from the pulley's centre"), "m")


CENTRE = Stream("centre", "tc", _("centre of the stream"), _("Centre"), 0.4)
STREAMS = (
    Stream("underside", "tl", _("underside of the stream"), _("Underside"), 0),
    CENTRE,
    Stream("top", "tt", _("top of the stream"), _("Top"), 1),
)


@dataclass(frozen=True)
class Path:
    """A free fall, from the pulley's centre, with y upwards."""

    x: float
    y: float
    forward: float
    downward: float
    gravity: float

    def time_to(self, level: float) -> float:
        return (math.sqrt(self.downward**2 + 2 * self.gravity * (self.y - level)) - self.downward) / self.gravity

    def at(self, time: float) -> list[float]:
        return [self.x + self.forward * time, self.y - self.downward * time - self.gravity * time**2 / 2]


@once_settled
def trajectory(sheet: ConveyorSheet) -> None:
    """Find and draw the paths of the load's underside, centre and top as it leaves the head pulley."""
    head, title = sheet.conveyor.path.head.pulley, _("Discharge at the head")
    why = _("The load leaves the belt on the head pulley.")
    if sheet.conveyor.trips:
        head, title, why = (
            TRIPPER,
            _("Discharge at the tripper"),
            _("The load leaves the belt on the tripper's top pulley."),
        )
    sheet.section("trajectory", title)
    sheet.derive(r_b, head.diameter / 2 + t_B, why)
    if hopper.is_feeder(sheet):
        sheet.derive(
            chord, hopper.B_o, _("There it is as wide as the hopper's opening, and as deep as the gate is high.")
        )
        sheet.derive(depth, hopper.H_g)
    else:
        why = _("There it lies as a flat segment, whose centre is at 0.4 of its depth.")
        sheet.derive(chord, B - 2 * minimum(0.055 * B + constant(23, "mm"), constant(50, "mm")), why)
        sheet.derive(depth, 1.5 * q_G * v / (v_a * rho * chord))
    sheet.assume(drop, max(2, math.ceil(3 * sheet[r_b])))
    for stream in sorted(STREAMS, key=lambda each: each is not CENTRE):
        with sheet.tabulated(stream is not CENTRE):
            _fall(sheet, stream)
    sheet.note(
        _("The underside and the top are worked alike. Air drag and adhesion make fine or sticky loads fall short.")
    )
    _show(sheet, head.diameter)
    if sheet.conveyor.reverses or sheet.conveyor.luffs:
        text = _("The trajectory is worked for one mode only: {mode}. The chutes must also suit the others.")
        sheet.not_checked("trajectory.modes", Text(text, mode=sheet.conveyor.modes[0].title))


def _slope(sheet: ConveyorSheet) -> Variable:
    return top_slope if sheet.conveyor.trips else sheet.conveyor.sections[-1].slope


def _fall(sheet: ConveyorSheet, stream: Stream) -> None:
    r, theta, u, slope = stream.radius, stream.angle, stream.speed, _slope(sheet)
    sheet.derive(r, r_b + stream.height * depth if 0 < stream.height < 1 else r_b + depth if stream.height else r_b)
    sheet.derive(stream.ratio, v_a**2 * r / (g * r_b**2))
    if sheet[stream.ratio] >= sheet[cos(slope)]:
        sheet.derive(theta, -slope, _("The belt is so fast that the load leaves where it meets the pulley."))
        sheet.derive(u, v_a)
    else:
        sheet.derive(theta, acos(stream.ratio), _("The belt is so slow that the load rides part of the way round."))
        sheet.derive(u, v_a * r / r_b)
    fall = (sqrt((u * sin(theta)) ** 2 + 2 * g * (r * cos(theta) + drop)) - u * sin(theta)) / g
    sheet.derive(stream.time, fall, _("From there it falls freely to the depth of the chute."))
    sheet.derive(stream.throw, r * sin(theta) + u * stream.time * cos(theta))


def _path(sheet: ConveyorSheet, stream: Stream) -> Path:
    r, theta, u = sheet[stream.radius], sheet[stream.angle], sheet[stream.speed]
    return Path(r * math.sin(theta), r * math.cos(theta), u * math.cos(theta), u * math.sin(theta), sheet[g])


@reports
def _show(sheet: ConveyorSheet, diameter: Variable) -> None:
    paths, centre = [_path(sheet, stream) for stream in STREAMS], _path(sheet, CENTRE)
    rows = []
    for level in (-sheet[drop] * step / LEVELS for step in range(LEVELS + 1)):
        falling = centre.downward + centre.gravity * centre.time_to(level)
        rows.append(
            [
                Amount(abs(level), "m"),
                *(Amount(path.at(path.time_to(level))[0], "m") for path in paths),
                Amount(math.hypot(centre.forward, falling), "m/s"),
                Amount(math.atan2(falling, centre.forward), "deg"),
            ]
        )
    header = [_("Depth"), *(stream.heading for stream in STREAMS), _("Speed"), _("Angle of fall")]
    caption = _("Throw of the stream from the pulley's centre, and the speed and angle of its own centre")
    sheet.table("trajectory", caption, list(map(Text, header)), rows)
    sheet.figure(
        "trajectory",
        "trajectory",
        _("Discharge at the tripper, to scale") if sheet.conveyor.trips else _("Discharge at the head, to scale"),
        diameter=diameter,
        slope=sheet[_slope(sheet)],
        streams=[
            {"radius": sheet[stream.radius], "angle": sheet[stream.angle]}
            | {"path": [path.at(sheet[stream.time] * step / SAMPLES) for step in range(SAMPLES + 1)]}
            for stream, path in zip(STREAMS, paths, strict=True)
        ],
    )
