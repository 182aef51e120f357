"""The concave curve in which the belt rises to a tripper, and the room for it at the start of the tripper's travel."""

import math
from typing import Any

from beltcalc.conveyor.curves import radii, trough
from beltcalc.conveyor.curves.asked import TENSION
from beltcalc.conveyor.curves.limits import S_c, k_min
from beltcalc.conveyor.curves.radii import l_feed, l_tail
from beltcalc.conveyor.curves.trough import E_c, y_c, y_e
from beltcalc.conveyor.load.remedies import tension_name
from beltcalc.conveyor.loop import envelope
from beltcalc.conveyor.loop.cases import report
from beltcalc.conveyor.loop.names import Point
from beltcalc.conveyor.loop.setting import is_fixed
from beltcalc.conveyor.loop.states import title_of
from beltcalc.conveyor.modes.names import delta_trip, h_trip, incline, l_rise, top_slope, x_end, x_start
from beltcalc.conveyor.names import B, T_tu, g, q_B
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.machine import Held, Part
from beltcalc.sheet import (
    Amount,
    Expression,
    Family,
    Text,
    Variable,
    _,
    asin,
    cos,
    maximum,
    minimum,
    round_up,
    sin,
    sqrt,
    tan,
)

_CURVE = Family("tripper", "tr", _("tripper's curve"))
R = _CURVE.declare("radius", "R", _("Radius"), "m", (0.5, 1e6))
hold_down = _CURVE.declare("hold_down", "", _("Hold-down wheels"), kind="flag")
T_lift = _CURVE.inner("lifting_tension", "T_l", _("Maximum tension in service"), "N")
R_lift = _CURVE.inner("lift_off_radius", "R_lift", _("Minimum radius against lift-off"), "m")
R_stress = _CURVE.inner("stress_radius", "R_str", _("Minimum radius against overstress"), "m")
R_buckling = _CURVE.inner("buckling_radius", "R_buc", _("Minimum radius against buckling"), "m")
R_min = _CURVE.inner("least_radius", "R_min", _("Minimum radius"), "m")
dk_up = _CURVE.inner("reserve", "Δk_up", _("Allowed rise of the local tension"), "N/mm")
dk_down = _CURVE.inner("slack_reserve", "Δk_dn", _("Allowed drop of the local tension"), "N/mm")
l_free = _CURVE.inner("room", "l_free", _("Straight run before the tripper, clear of skirts and curves"), "m")
F_wheels = _CURVE.inner("hold_down_force", "F_hd", _("Force on the hold-down wheels"), "N")
x_curve = Variable("tripper.next_curve", "x_c", _("Start of the next curve, from the tail"), "m")

TRIPPER = Part(
    "tripper",
    _("Tripper"),
    ratings=[B, x_start, x_end, h_trip, top_slope, R, l_rise, hold_down, F_wheels],
    is_made=True,
    held=[Held(R, hold_down, delta_trip, steered_by=[h_trip])],
)
LONGEST = 40  # m of free curve that a travelling tripper's frame can carry with it: our own limit
SHORTEST = 6  # belt widths: the radius where nothing else bounds it


def tripper_curve(sheet: ConveyorSheet) -> None:
    """Find the curve's radius, fit hold-down wheels where a free curve has no room, and list the tripper."""
    sheet.section("tripper-curve", _("Curve before the tripper"))
    _keep_clear(sheet)
    if not sheet[h_trip]:
        sheet.derive(top_slope, incline, _("A tripper with no lift needs no curve."))
    else:
        _room(sheet)
        needs = [SHORTEST * B, *_by_the_trough(sheet)]
        _by_lift_off(sheet)
        _choose(sheet, needs)
    TRIPPER.enter(sheet)


def _keep_clear(sheet: ConveyorSheet) -> None:
    first, last = (sheet.conveyor.trips[at].at for at in (0, -1))
    if ahead := [each for each in sheet.conveyor.curves if each.bend.along >= sheet[first]]:
        sheet.record(x_curve, ahead[0].bend.along - ahead[0].tangent, [last])
        advice = Text(_("Keep the tripper within {place} of the tail."), place=x_curve)
        sheet.check("tripper.clear", _("Tripper clear of the next curve"), last <= x_curve, advice=advice)


def _feet(sheet: ConveyorSheet) -> list[Point]:
    return [foot for foot, _top in sheet.conveyor.loop.trip_points()]


def _room(sheet: ConveyorSheet) -> None:
    conveyor = sheet.conveyor
    place = conveyor.trips[0].at
    if not sheet.has(l_tail):
        with sheet.tabulated():
            radii.skirts(sheet)
    taken = [sheet[l_tail], *(sheet[feed.at + l_feed] for feed in conveyor.feeds)]
    taken += [each.bend.along + each.tangent for each in conveyor.curves if each.bend.along < sheet[place]]
    sheet.note(_("The belt leaves its idlers well ahead of the tripper, and must do so clear of the skirts."))
    sheet.record(l_free, sheet[place] - max(taken), [place, l_tail])


def _largest(sheet: ConveyorSheet, longest: float = 1e9) -> float:
    """The radius that just has room."""
    free, lift, slope = min(sheet[l_free], longest), sheet[h_trip], sheet[delta_trip]
    if free * math.tan(slope / 2) >= lift:
        return (free**2 + lift**2) / (2 * lift)
    return (free - lift / math.tan(slope)) / math.tan(slope / 2)


def _by_the_trough(sheet: ConveyorSheet) -> list[Expression]:
    if not trough.is_troughed(sheet):
        return []
    if not sheet.has(y_c):
        trough.neutral_axis(sheet)
    sheet.assume(k_min, 5, _("With less, the belt may buckle."))
    feet, needs = _feet(sheet), list[Expression]()
    running, greatest = maximum(*(each.running for each in feet)), maximum(*(each.greatest for each in feet))
    sheet.derive(dk_up, trough.reserve(running, greatest), _("The curve stretches the belt's centre."))
    if sheet[dk_up] > 0:  # or else the belt fails in strength
        sheet.derive(R_stress, E_c * y_c / dk_up)
        needs.append(R_stress)
    least = minimum(*(each.least for each in feet))
    sheet.derive(dk_down, least / B - k_min, _("It slackens the edges."))
    if sheet[dk_down] > 0:
        sheet.derive(R_buckling, E_c * y_e / dk_down)
        needs.append(R_buckling)
    else:
        advice = Text(_("Raise {tension}."), tension=tension_name(sheet))
        sheet.check("tripper.buckling", _CURVE.label(_("Buckling of the edges")), k_min <= least / B, advice=advice)
    _tighten(sheet)
    return needs


def _tighten(sheet: ConveyorSheet) -> None:
    """Ask for the take-up tension at which the edges hold in a curve that has room, if the centre stands it."""
    radius = sheet.stated(R) or 0.95 * _largest(sheet) - 1
    if radius > 0 and not is_fixed(sheet):
        lacking = sheet[E_c * y_e] / radius - sheet[dk_down]
        if 0 < lacking < sheet[dk_up] - sheet[E_c * y_c] / radius:
            sheet.ask(TENSION, math.ceil((sheet[T_tu] + lacking * sheet[B]) / 100 + 1) * 100)


def _by_lift_off(sheet: ConveyorSheet) -> None:
    feet = _feet(sheet)
    situation, tension, _same = max(
        (envelope.tightest(sheet, envelope.in_service, at, at) for at in feet), key=lambda each: each[1]
    )
    text = _(
        "The bare belt must not lift off its idlers as the load comes up to the curve. It is tightest with: {case}."
    )
    sheet.note(Text(text, case=title_of(situation)))
    sheet.assume(S_c, 1.4, _("It is the usual one, and covers the mass that a belt loses as it wears."))
    report(sheet, T_lift, tension)
    sheet.derive(R_lift, S_c * T_lift / (q_B * g))


def _choose(sheet: ConveyorSheet, needs: list[Expression]) -> None:
    if not sheet.take(hold_down):
        room = sheet.stated(R) or (_largest(sheet, LONGEST) if len(sheet.conveyor.trips) > 1 else _largest(sheet))
        is_free = sheet[round_up(R_lift, 1, "m")] <= room
        lost: dict[str, Any] = {"candidate": [Text(_("a free curve"))], "criterion": Text(_("Radius"))}
        lost |= {"offered": Amount(max(room, 0), "m"), "required": Amount(sheet[R_lift], "m")}
        why = _("Wheels hold the belt down where a curve that it follows by its own weight has no room.")
        sheet.decide(hold_down, not is_free, why, [R_lift, l_free], [] if is_free else [lost])
    sheet.derive(R_min, maximum(*needs, *[R_lift] * (not sheet[hold_down])))
    if not sheet.take(R):
        sheet.derive(R, round_up(R_min, 1, "m"))
    advice = _("Give a larger tripper.radius, or leave it out.")
    sheet.check("tripper.radius", _CURVE.label(_("Radius")), R_min <= R, advice=advice)
    if is_all_curve := sheet[R * (1 - cos(delta_trip))] >= sheet[h_trip]:
        sheet.derive(
            l_rise, sqrt(h_trip * (2 * R - h_trip)), _("The belt reaches the tripper's height within the curve.")
        )
    else:
        why = _("The belt runs through the curve, and then straight up the tripper.")
        sheet.derive(l_rise, h_trip / tan(delta_trip) + R * tan(delta_trip / 2), why)
    sheet.derive(top_slope, incline - delta_trip + asin(l_rise / R) if is_all_curve else incline)
    advice = _("Give a greater tripper.start or a lower tripper.lift.")
    sheet.check("tripper.room", _("Room before the tripper"), l_rise <= l_free, advice=advice)
    if sheet[hold_down]:
        why = _("The wheels take what the weight of the belt in the arc does not.")
        turn = l_rise / R if is_all_curve else sin(delta_trip)
        sheet.derive(F_wheels, maximum(S_c * T_lift - q_B * g * R, 0) * turn, why)
