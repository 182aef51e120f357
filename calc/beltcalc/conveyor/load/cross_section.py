"""The cross-section of the load on flat, two-, three- and five-roll sets, and the capacity that it gives."""

import math

from beltcalc.catalog.sources import ANANTH, ISO_5048
from beltcalc.conveyor.load.feeds import flow_of
from beltcalc.conveyor.method import resistances_of
from beltcalc.conveyor.names import B, Q, Q_max, l_3, rho, rolls, theta, trough, v
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.conveyor.transfer.hopper import B_o, H_g, is_feeder
from beltcalc.drive.duty import SPEED_TOLERANCE
from beltcalc.errors import InputError, Said
from beltcalc.sheet import FRACTION, LOW, Amount, Expression, Text, Variable, _, constant, cos, declare, sin, tan
from beltcalc.sheet.solver import reports
from beltcalc.sheet.units import unit

heap = declare(
    "material.heap",
    "",
    _("Shape of the heap"),
    choices={"parabola": _("parabola"), "arc": _("circular arc"), "triangle": _("triangle")},
)
A = declare("material.cross_section", "A", _("Cross-section available to the load"), "m^2", (1e-5, 10), LOW)
k_slope = declare("belt.slope_factor", "k_δ", _("Slope factor"), "", FRACTION, LOW)
k_feed = declare("loading.feed_factor", "k_f", _("Feed factor"), "", FRACTION)
b = Variable("belt.usable_width", "b", _("Usable width of the belt"), "mm")
w = Variable("material.top_width", "w", _("Width of the load at the top of the trough"), "mm")
A_1 = Variable("material.heap_area", "A_1", _("Area of the heap"), "m^2")
A_2 = Variable("material.trough_area", "A_2", _("Area within the trough"), "m^2")
I_1 = Variable("material.unit_volume", "I_1", _("Volume carried at 1 m/s"), "m^3/h")

FASTEST_BUILT = 8.5  # m/s


def must_suit_a_width(sheet: ConveyorSheet) -> None:
    """Refuse a cross-section or a capacity that is given without a width: any belt would then seem wide enough."""
    for variable in (A, Q_max):
        if sheet.is_given(variable) and not sheet.is_given(B):
            raise InputError(Said("holds for one width only: give belt.width too, or leave both out"), variable.name)


def cross_section(sheet: ConveyorSheet) -> None:
    """Find the area of the load's cross-section, for the belt's width and its idler set."""
    if sheet[rolls] == 5:
        if not sheet.take(A):
            why = _("For five rollers the cross-section is taken from a table.")
            if not sheet.look_up(I_1, "five_roll_volumes", theta, B, why=why, optional=True):
                message = Said("no table has five rollers for this width and angle of surcharge: give 3")
                raise InputError(message, rolls.name)
            sheet.derive(A, I_1 / constant(1, "m/s"))
        return
    why = _("A margin at each edge of the belt stays free of material.")
    sheet.derive(b, 0.9 * B - constant(50, "mm") if sheet[B] <= 2 else B - constant(250, "mm"), why, ISO_5048)
    if sheet[rolls] == 1:
        sheet.derive(A, _heap(sheet, b), _("On a flat belt the load is a heap alone."))
        return
    why = _("The load fills the trough and forms a heap above it.")
    if sheet[rolls] == 2:
        sheet.derive(w, b * cos(trough), why)
        sheet.derive(A_2, w * b * sin(trough) / 4)
    else:
        centre_roll(sheet)
        sheet.derive(w, l_3 + (b - l_3) * cos(trough), why)
        sheet.derive(A_2, (l_3 + w) / 2 * ((b - l_3) / 2) * sin(trough))
    sheet.derive(A_1, _heap(sheet, w))
    sheet.derive(A, A_1 + A_2)


def centre_roll(sheet: ConveyorSheet) -> None:
    """Take the centre roller's length from the brief or the table, or else estimate it from the belt's width."""
    if not sheet.take(l_3) and not sheet.look_up(
        l_3, "roller_lengths", resistances_of(sheet).roll_length, B, optional=True
    ):
        sheet.estimate(
            l_3, 0.38 * B, _("No table has the centre roller for this width, so it is taken in the usual proportion.")
        )


def _heap(sheet: ConveyorSheet, base: Variable) -> Expression:
    if sheet.word(heap) == "arc" and sheet[theta] > 1e-4:  # at no surcharge the arc's formula is 0/0
        return base**2 / 4 * (theta.taken_in("rad") / sin(theta) ** 2 - 1 / tan(theta))
    return base**2 * tan(theta) / (4 if sheet.word(heap) == "triangle" else 6)


def capacity(sheet: ConveyorSheet) -> None:
    """Find the belt's capacity from its cross-section and speed, and check it against the required flow."""
    why = _("The belt carries this cross-section at its speed, less the allowances for slope and feed.")
    sheet.derive(Q_max, A * v * rho * k_slope * k_feed, why, ANANTH)
    check_capacity(sheet)


def check_capacity(sheet: ConveyorSheet) -> None:
    sheet.check("belt.capacity", _("Capacity of the belt"), flow_of(sheet) <= Q_max, advice=_for_capacity(sheet))


@reports
def _for_capacity(sheet: ConveyorSheet) -> Text | None:
    """The values allow for a drive that runs slow."""
    flow, carried = sheet[flow_of(sheet)], sheet[Q_max] * (1 - SPEED_TOLERANCE)
    if flow <= sheet[Q_max]:
        return None
    first = Text(_("Give a wider belt.width, or share the flow between two conveyors."))
    if (most := math.floor(Q.scale.from_base(sheet[Q] - (flow - carried)))) >= 1:
        text = _("Give a wider belt.width, or lower duty.capacity to {capacity} and put the rest on another conveyor.")
        first = Text(text, capacity=Amount(Q.scale.to_base(most), Q.unit))
    return with_speed(first, sheet[v] * flow / carried) if carried > 0 else first


def with_speed(advice: Text, speed: float) -> Text:
    """Add the speed that would serve as well, unless no belt runs so fast."""
    if speed > FASTEST_BUILT:
        return advice
    text = _("{advice} Or raise belt.speed to {speed}.")
    return Text(text, advice=advice, speed=rounded_up(speed, 0.05, "m/s"))


def rounded_up(value: float, step: float, shown_in: str) -> Amount:
    """Round a minimum up for a piece of advice, so that the printed value is enough. `step` is in `shown_in`."""
    size = unit(shown_in).to_base(step)
    return Amount(math.ceil(value / size - 1e-9) * size, shown_in)


@reports
def draw(sheet: ConveyorSheet) -> None:
    """Add the figure of the loaded belt's cross-section."""
    sheet.figure("cross-section", "cross_section", _("Cross-section of the loaded belt"), **figure_data(sheet))


def figure_data(sheet: ConveyorSheet) -> dict[str, object]:
    """The belt's half outline and the load's reach, in metres."""
    half, angle = sheet[B] / 2, sheet[trough]
    legs = {
        1: [(half, 0.0)],
        2: [(half, angle)],
        5: [(half * 0.2, 0.0), (half * 0.4, math.radians(30)), (half * 0.4, math.radians(60))],
    }.get(int(sheet[rolls])) or [(sheet[l_3] / 2, 0.0), (half - sheet[l_3] / 2, angle)]
    outline = [[0.0, 0.0]]
    for length, slope in legs:
        outline.append([outline[-1][0] + length * math.cos(slope), outline[-1][1] + length * math.sin(slope)])
    margin = (sheet[B] - sheet[b]) / 2 if sheet.has(b) else 0.05 * sheet[B] + 0.025
    reach = [outline[-1][0] - margin * math.cos(legs[-1][1]), outline[-1][1] - margin * math.sin(legs[-1][1])]
    load: dict[str, object] = {"reach": reach, "heap": sheet.word(heap)}
    if is_feeder(sheet):
        edge = min(sheet[B_o] / 2, outline[-1][0])
        load = {"reach": [edge, max(edge - outline[-2][0], 0) * math.tan(angle)], "heap": "bed", "depth": sheet[H_g]}
    return {"outline": outline, **load, "surcharge": theta, "trough": trough, "width": B, "area": A}
