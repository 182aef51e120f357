"""The transitions between the trough and the end pulleys, after DIN 22101: edge stress, and buckling of the centre."""

import math

from beltcalc.catalog.sources import DIN_22101
from beltcalc.conveyor.curves import trough
from beltcalc.conveyor.curves.trough import E_c, b_s, h_t, w_t
from beltcalc.conveyor.load import capacity
from beltcalc.conveyor.load.cross_section import rounded_up
from beltcalc.conveyor.load.remedies import tension_name
from beltcalc.conveyor.loop.envelope import extremes_at
from beltcalc.conveyor.loop.names import FOR_TRANSITIONS, Point
from beltcalc.conveyor.loop.setting import is_fixed
from beltcalc.conveyor.names import B, L, T_tu, carcass
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.machine import Part
from beltcalc.sheet import HIGH, Condition, Family, Text, Variable, _, declare, maximum, minimum, round_up, sqrt
from beltcalc.sheet.solver import reports

L_t = declare("idlers.transition", "L_t", _("Transition distance"), "m", (0, 100), HIGH)
rise = declare("idlers.pulley_rise", "k_p", _("Rise of the end pulleys, over the depth of the trough"), "%", (0, 50))
h_e = Variable("transition.edge_height", "h_e", _("Height of the trough's edges above the end pulleys"), "mm")
L_usual = Variable("transition.usual_length", "L_t,0", _("Usual transition distance"), "m")
L_least = Variable("transition.least_length", "L_t,min", _("Least transition distance for the belt's tensions"), "m")
L_spread = Variable("transition.spread", "l_sp,t", _("Further length over which steel cords spread the strain"), "m")
s_e = Variable("transition.edge_offset", "s_e", _("Distance that each edge moves across the belt's line"), "mm")
strain = Variable("transition.allowed_strain", "ε_t", _("Allowed strain of the edges against the centre"), "%")
dk = Variable("transition.tension_difference", "Δk_t", _("Tension of the edges above that of the centre"), "N/mm")
dk_edge = Variable("transition.edge_rise", "Δk_e", _("Rise of tension at the edges"), "N/mm")
dk_centre = Variable("transition.centre_drop", "Δk_c", _("Drop of tension at the centre"), "N/mm")

TRANSITIONS = Part("transition", _("Transitions"), held=[L_t, rise])
RISES = (0, 33, 50)  # %: full-trough, one-third-trough and half-trough transitions


class End(Family):
    def __init__(self, name: str, mark: str, title: str) -> None:
        super().__init__(f"transition.{name}", mark, title)
        self.up = self.inner("reserve", "Δk_up", _("Allowed rise of the local tension"), "N/mm")
        self.down = self.inner("least_tension", "Δk_dn", _("Allowed drop of the local tension"), "N/mm")


TAIL, HEAD = End("tail", "T", _("tail transition")), End("head", "H", _("head transition"))


def transitions(sheet: ConveyorSheet) -> None:
    """Find the transitions' length, and check the edge stress, the centre's buckling and the room for them."""
    sheet.section("transitions", _("Transitions"))
    trough.shape(sheet)
    trough.limits(sheet)
    loop = sheet.conveyor.loop
    _room(sheet, TAIL, loop.tail)
    _room(sheet, HEAD, *dict.fromkeys([*loop.discharges, loop.at[loop.path.head][0]]))
    is_steel = sheet.word(carcass) == "steel-cord"
    _raise_pulleys(sheet, is_steel)
    _length(sheet, is_steel)
    _tensions(sheet, is_steel)
    for end in (TAIL, HEAD):
        advice = Text(_("Give a longer idlers.transition or leave it out, or choose a stronger belt.type."))
        _check(sheet, f"{end.prefix}.edge_stress", end.label(_("Edge stress")), dk_edge <= end.up, advice)
        advice = Text(
            _("Give a longer idlers.transition or leave it out, or raise {tension}."), tension=tension_name(sheet)
        )
        title = end.label(_("Buckling of the centre"))
        _check(sheet, f"{end.prefix}.centre_buckling", title, dk_centre <= end.down, advice)
    why = _("The belt must reach its full trough between the two transitions.")
    fits = sheet.check("transition.fit", _("Room for the transitions"), 2 * L_t <= L, why, advice=_for_room(sheet))
    if sheet.is_given(L_t):
        _tighten(sheet, sheet[L_t], is_steel)
    elif not fits and (angle := capacity.shallower_trough(sheet)):
        sheet.ask(capacity.TROUGH_CAP, angle)
    elif not fits and (longest := math.floor(sheet[L] / 2 * 10 + 1e-9) / 10) >= sheet[L_usual] - 1e-9:
        _tighten(sheet, longest, is_steel)


def _tensions(sheet: ConveyorSheet, is_steel: bool) -> None:
    longer = sqrt(L_t**2 + s_e**2) - L_t
    base = L_t + L_spread if is_steel else L_t if sheet[L_t] else s_e  # with none at all, the strain is 100 %
    why = _("Over that distance the edges are longer than the centre. They take tension from it, and the mean stays.")
    sheet.derive(dk, E_c * longer / base, why, DIN_22101)
    sheet.derive(dk_centre, dk * b_s / B)
    sheet.derive(dk_edge, dk - dk_centre)


def _tighten(sheet: ConveyorSheet, length: float, is_steel: bool) -> None:
    """Ask for the take-up tension at which the centre holds in transitions of `length`, if the edges stand it."""
    scratch = sheet.fork()
    scratch.values[L_t.name] = length
    _tensions(scratch, is_steel)
    lacking = scratch[dk_centre - minimum(TAIL.down, HEAD.down)]
    if not is_fixed(sheet) and 0 < lacking < scratch[minimum(TAIL.up, HEAD.up) - dk_edge]:
        sheet.ask(FOR_TRANSITIONS, math.ceil((sheet[T_tu] + lacking * sheet[B]) / 100 + 1) * 100)


def is_too_slack(sheet: ConveyorSheet) -> bool:
    """Say whether the belt's centre buckles in a transition, which a tighter take-up would prevent."""
    return sheet.has(dk_centre) and sheet[dk_centre * B] > sheet[minimum(TAIL.down, HEAD.down) * B]


def _raise_pulleys(sheet: ConveyorSheet, is_steel: bool) -> None:
    """A raised pulley may lift the belt off its first idlers, so it is raised only as far as the room demands."""
    if sheet.take(rise):
        return

    def fits(share: float) -> bool:
        scratch = sheet.fork()
        scratch.assume(rise, share)
        _length(scratch, is_steel)
        return 2 * scratch[L_t] <= sheet[L] + 1e-9

    if sheet.is_given(L_t) or not (share := next(filter(fits, RISES), RISES[-1])):
        sheet.assume(rise, 0, _("The end pulleys are taken as level with the bottom of the trough."))
        return
    why = _("Full-trough transitions would not fit, so the tops of the end pulleys stand above the trough's bottom.")
    sheet.decide(rise, share / 100, why, [L, h_t])


@reports
def _for_room(sheet: ConveyorSheet) -> Text:
    length = rounded_up(2.1 * sheet[L_t], 0.5, "m")
    if sheet.is_given(L_t):
        text = _("Leave idlers.transition out to have it chosen, or lengthen route.length to {length}.")
    elif sheet.has(L_least) and sheet[L_least] > sheet[L_usual] and _is_slack(sheet):
        text = _("Lengthen route.length to {length}, or raise {tension}, or lower idlers.trough_angle.")
        return Text(text, length=length, tension=tension_name(sheet))
    else:
        text = _("Lengthen route.length to {length}, or lower idlers.trough_angle.")
    return Text(text, length=length)


def _is_slack(sheet: ConveyorSheet) -> bool:
    """Whether the centre's buckling sets the length, and not the stress of the edges."""
    return sheet[minimum(TAIL.down, HEAD.down) / b_s] < sheet[minimum(TAIL.up, HEAD.up) / (B - b_s)]


def _check(sheet: ConveyorSheet, name: str, title: Text, condition: Condition, advice: Text) -> None:
    causes = ("belt.strength", "tension.sag")
    if sheet[condition.capacity] <= 0 and any(
        each.name.startswith(causes) and not each.passed for each in sheet.checks
    ):
        text = _("{check}: no transition can serve while the belt fails in strength or in sag.")
        sheet.not_checked(name, Text(text, check=title))
    else:
        sheet.check(name, title, condition, advice=advice)


def _room(sheet: ConveyorSheet, end: End, *points: Point) -> None:
    """The belt flattens for a tripper's pulleys as it does for the head's."""
    if len(points) > 1:
        lead = _("The transitions at the tripper are made as that at the head, and so all are worked together.")
        running, greatest = maximum(*(each.running for each in points)), maximum(*(each.greatest for each in points))
        sheet.derive(end.up, trough.reserve(running, greatest), lead)
        sheet.derive(end.down, minimum(*(each.least for each in points)) / B)
        return
    (point,) = points
    tightest, slackest = extremes_at(sheet, point)
    text = _("The {end} is at point {point}. It is tightest with: {tightest}. It is slackest with: {slackest}.")
    why = Text(text, end=end.title, point=str(point.number), tightest=tightest, slackest=slackest)
    sheet.derive(end.up, trough.reserve(point.running, point.greatest), why)
    sheet.derive(end.down, point.least / B)


def _length(sheet: ConveyorSheet, is_steel: bool) -> None:
    why = _("A transition is usually a multiple of the trough's depth, and no shorter than the belt is wide.")
    height = h_e if sheet[rise] else h_t
    if sheet[rise]:
        sheet.derive(h_e, (1 - rise) * h_t)
    sheet.derive(L_usual, maximum((14 if is_steel else 8.5) * height, B), why, DIN_22101)
    sheet.derive(s_e, sqrt(height**2 + w_t**2))
    if is_steel:
        sheet.derive(L_spread, 90 * height)
    rooms = [
        minimum(*left) / width
        for both, width in (((TAIL.up, HEAD.up), B - b_s), ((TAIL.down, HEAD.down), b_s))
        if (left := [each for each in both if sheet[each] > 0])  # where none is left, no length helps
    ]
    if not rooms:
        sheet.derive(L_t, round_up(L_usual, 0.1, "m"))
        return
    why = _("It must also be so long that at neither end the edges are overstressed or the centre goes slack.")
    sheet.derive(strain, B / E_c * minimum(*rooms), why)
    growth = strain * (2 + strain)
    if is_steel:
        spread = strain * L_spread
        sheet.derive(L_least, maximum((sqrt(spread**2 + s_e**2 * growth) - (1 + strain) * spread) / growth, 0))
    else:
        sheet.derive(L_least, s_e / sqrt(growth))
    sheet.derive(L_t, round_up(maximum(L_usual, L_least), 0.1, "m"))
