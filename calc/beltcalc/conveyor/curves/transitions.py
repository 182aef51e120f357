"""The transitions between the trough and the end pulleys, after DIN 22101: edge stress, and buckling of the centre."""

from beltcalc.catalog import DesignSheet
from beltcalc.catalog.sources import DIN_22101
from beltcalc.conveyor.curves import trough
from beltcalc.conveyor.curves.trough import E_c, b_s, h_t, w_t
from beltcalc.conveyor.loop.envelope import extremes_at
from beltcalc.conveyor.loop.names import Point
from beltcalc.conveyor.loop.stations import loop_of
from beltcalc.conveyor.names import B, L, carcass
from beltcalc.sheet import HIGH, Condition, Family, Text, Variable, _, declare, maximum, minimum, round_up, sqrt

L_t = declare("idlers.transition", "L_t", _("Transition distance"), "m", (0, 100), HIGH)
L_usual = Variable("transition.usual_length", "L_t,0", _("Usual transition distance"), "m")
L_least = Variable("transition.least_length", "L_t,min", _("Least transition distance for the belt's tensions"), "m")
L_spread = Variable("transition.spread", "l_sp,t", _("Further length over which steel cords spread the strain"), "m")
s_e = Variable("transition.edge_offset", "s_e", _("Distance that each edge moves across the belt's line"), "mm")
strain = Variable("transition.allowed_strain", "ε_t", _("Allowed strain of the edges against the centre"), "%")
dk = Variable("transition.tension_difference", "Δk_t", _("Tension of the edges above that of the centre"), "N/mm")
dk_edge = Variable("transition.edge_rise", "Δk_e", _("Rise of tension at the edges"), "N/mm")
dk_centre = Variable("transition.centre_drop", "Δk_c", _("Drop of tension at the centre"), "N/mm")


class End(Family):
    def __init__(self, name: str, mark: str, title: str) -> None:
        super().__init__(f"transition.{name}", mark, title)
        self.up = self.inner("reserve", "Δk_up", _("Allowed rise of the local tension"), "N/mm")
        self.down = self.inner("least_tension", "Δk_dn", _("Allowed drop of the local tension"), "N/mm")


TAIL, HEAD = End("tail", "T", _("tail transition")), End("head", "H", _("head transition"))


def transitions(sheet: DesignSheet) -> None:
    sheet.section("transitions", _("Transitions"))
    trough.shape(sheet)
    trough.limits(sheet)
    loop = loop_of(sheet)
    _room(sheet, TAIL, loop.tail)
    _room(sheet, HEAD, next(leg.end for leg in reversed(loop.legs) if leg.strand == "carry"))
    is_steel = sheet.word(carcass) == "steel-cord"
    _length(sheet, is_steel)
    longer = sqrt(L_t**2 + s_e**2) - L_t
    base = L_t + L_spread if is_steel else L_t if sheet[L_t] else s_e  # with none at all, the strain is 100 %
    why = _("Over that distance the edges are longer than the centre. They take tension from it, and the mean stays.")
    sheet.derive(dk, E_c * longer / base, why, DIN_22101)
    sheet.derive(dk_centre, dk * b_s / B)
    sheet.derive(dk_edge, dk - dk_centre)
    for end in (TAIL, HEAD):
        advice = _("Give a longer idlers.transition or leave it out, or choose a stronger belt.type.")
        _check(sheet, f"{end.prefix}.edge_stress", end.label(_("Edge stress")), dk_edge <= end.up, advice)
        advice = _("Give a longer idlers.transition or leave it out, or raise take_up.tension.")
        title = end.label(_("Buckling of the centre"))
        _check(sheet, f"{end.prefix}.centre_buckling", title, dk_centre <= end.down, advice)
    if 2 * sheet[L_t] >= sheet[L]:
        text = _(
            "Two transitions of {transition} leave no troughed length: raise the end pulleys or flatten the trough."
        )
        sheet.open_item("advice", L_t.name, Text(text, transition=L_t))


def _check(sheet: DesignSheet, name: str, title: Text, condition: Condition, advice: str) -> None:
    causes = ("belt.strength", "tension.sag")
    if sheet[condition.capacity] <= 0 and any(
        each.name.startswith(causes) and not each.passed for each in sheet.checks
    ):
        text = _("{check}: no transition can serve while the belt fails in strength or in sag.")
        sheet.not_checked(name, Text(text, check=title))
    else:
        sheet.check(name, title, condition, advice=advice)


def _room(sheet: DesignSheet, end: End, point: Point) -> None:
    tightest, slackest = extremes_at(sheet, point)
    text = _("The {end} is at point {point}. It is tightest with: {tightest}. It is slackest with: {slackest}.")
    why = Text(text, end=end.title, point=str(point.number), tightest=tightest, slackest=slackest)
    sheet.derive(end.up, trough.reserve(point.running, point.greatest), why)
    sheet.derive(end.down, point.least / B)


def _length(sheet: DesignSheet, is_steel: bool) -> None:
    why = _("A transition is usually a multiple of the trough's depth, and no shorter than the belt is wide.")
    sheet.derive(L_usual, maximum((14 if is_steel else 8.5) * h_t, B), why, DIN_22101)
    sheet.derive(s_e, sqrt(h_t**2 + w_t**2), _("The end pulleys are taken as level with the bottom of the trough."))
    if is_steel:
        sheet.derive(L_spread, 90 * h_t)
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
