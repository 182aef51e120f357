"""The data of the general arrangement, from the belt's path. Lengths are in metres, and angles in radians."""

from functools import partial
from typing import Any

from beltcalc.conveyor.accessories import l_i
from beltcalc.conveyor.curves import tripper
from beltcalc.conveyor.curves.limits import closer
from beltcalc.conveyor.drives.names import Drive
from beltcalc.conveyor.idlers import rollers
from beltcalc.conveyor.idlers.sets import L_c, a_i, d_R
from beltcalc.conveyor.load.cross_section import figure_data
from beltcalc.conveyor.modes.names import delta_min, delta_trip, h_trip, incline, l_rise, top_slope
from beltcalc.conveyor.names import B, a_o, a_u, t_B, take_up, travel, v_a
from beltcalc.conveyor.path import Placed, Span
from beltcalc.conveyor.pulleys.names import BEND, DRIVE, SNUB, TAKE_UP, TRIPPER, TURN, Pulley
from beltcalc.conveyor.resistance.parts import b_1, l_s
from beltcalc.conveyor.route import F_at_head, bend_corners
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.conveyor.transfer.hopper import L_o
from beltcalc.sheet import Text, Variable, _, phrase
from beltcalc.sheet.solver import reports

_ROLES = {SNUB: "snub", BEND: "bend", TAKE_UP: "take-up", TURN: "turn"}
_TAKE_UPS = {"screw": _("Screw take-up"), "gravity": _("Gravity take-up"), "winch": _("Winch take-up")}
_SIZES = {
    "width": B, "thickness": t_B, "travel": travel, "skirt_width": b_1,
    "roll": d_R, "carry_roll": rollers.CARRY.length, "return_roll": rollers.RETURN.length,
    "carry_pitch": a_o, "return_pitch": a_u, "impact_pitch": a_i, "impact_zone": l_i, "closer_zone": L_c,
}  # fmt: skip


@reports
def general_arrangement(sheet: ConveyorSheet) -> None:
    """Add the sheet, whose data are read only if the design is recorded."""
    title = _("General arrangement")
    sheet.section("general-arrangement", title)
    sheet.note(
        _(
            "The next sheet shows the conveyor to scale, with the same scale horizontally and vertically. The "
            "calculation places the end pulleys and the stations along the belt. It gives the other pulleys only "
            "their order and their wrap, so they are dashed."
        )
    )
    sheet.later_figure("arrangement-drawing", "arrangement", title, partial(_data, sheet))


def _data(sheet: ConveyorSheet) -> dict[str, Any]:
    conveyor, path = sheet.conveyor, sheet.conveyor.path
    kinds = [*(drive.pulley for drive in path.driven), *path.idle]
    radii = {each.bend.corner: {"radius": each.radius} for each in conveyor.curves if each.stands}
    data = {
        "corners": path.corners,
        "bends": [{"corner": corner} | radii.get(corner, {}) for corner in bend_corners(sheet)],
        "kinds": [_kind(sheet, each) for each in kinds],
        "pulleys": [{"kind": kinds.index(each.pulley)} | _pulley(sheet, each) for each in path.pulleys],
        "feeds": _feeds(sheet),
        "trips": path.reaches,
        "reverses": conveyor.reverses,
        "speed": v_a,
        "curve_pitch": _or(sheet, closer, 1),
        "sizes": {name: sheet[each] for name, each in _SIZES.items() if sheet.has(each)},
        "section": figure_data(sheet),
    }
    if conveyor.trips:
        slope = sheet[top_slope - incline + delta_trip] if sheet.has(l_rise) else 0  # above the route's
        sizes = {"lift": h_trip, "radius": tripper.R, "approach": l_rise}
        data["tripper"] = {name: _or(sheet, each, 0) for name, each in sizes.items()} | {"slope": slope}
    return data | ({"min_slope": sheet[delta_min]} if conveyor.luffs else {})


def _or(sheet: ConveyorSheet, variable: Variable, otherwise: float) -> float:
    return sheet[variable] if sheet.has(variable) else otherwise


def _kind(sheet: ConveyorSheet, pulley: Pulley) -> dict[str, Any]:
    sizes = {"diameter": pulley.diameter, "face": pulley.face, "span": pulley.span, "shaft": pulley.shaft}
    title = pulley.owner.labelled(pulley.title) if pulley.owner else phrase(pulley.title)
    return {"title": title} | {name: sheet[each] for name, each in sizes.items()}


def _pulley(sheet: ConveyorSheet, placed: Placed) -> dict[str, Any]:
    path = sheet.conveyor.path
    role = _ROLES.get(placed.pulley, "other")
    if placed is path.head or placed is path.tail:
        role = "end"
    elif placed.pulley.first is DRIVE:
        role = "inner" if placed.is_inner else "drive"
    elif placed.pulley is TRIPPER and placed.sense > 0:
        role = "discharge"
    corner = next(index for index, each in enumerate(path.corners) if each is placed.place)
    wrap = sheet[placed.wrap if placed.laid is None else placed.laid]
    data = {"role": role, "group": placed.end, "corner": corner, "sense": placed.sense, "wrap": wrap}
    data |= {"takes_up": Text(_TAKE_UPS[sheet.word(take_up)])} if placed is path.take_up else {}
    return data | (_drive(sheet, placed.drive) if placed.drive else {})


def _drive(sheet: ConveyorSheet, drive: Drive) -> dict[str, Any]:
    count, power = drive.count(sheet), drive.motor.P_N
    name = Text(_("drive {number}"), number=str(drive.number)) if len(sheet.conveyor.drives) > 1 else Text(_("Drive"))
    if sheet.has(power):
        wording = _("{drive} ({count} × {power})") if count > 1 else _("{drive} ({power})")
        name = Text(wording, drive=name, count=str(count), power=power)
    return {"drive": name, "number": drive.number, "motors": count}


def _feeds(sheet: ConveyorSheet) -> list[dict[str, float]]:
    """The skirts are shared equally between the feeds, beyond those along a hopper at the tail."""
    spans = [each for each in sheet.conveyor.path.stations if isinstance(each, Span) and each.strand == "loading"]
    hopper = _or(sheet, L_o, 0)
    share = (_or(sheet, l_s, hopper) - hopper) / len(spans)
    return [
        {"corner": span.index + (span.change is F_at_head), "skirts": share + hopper * (span is spans[0])}
        for span in spans
    ]
