"""The checks of the curves, each at the one that comes nearest to failing, and what is left open."""

import math
from collections.abc import Iterable

from beltcalc.catalog import DesignSheet
from beltcalc.conveyor.curves import limits
from beltcalc.conveyor.curves.limits import Kind, Limit, closer
from beltcalc.conveyor.curves.radii import Sized, Stretch
from beltcalc.conveyor.idlers.sets import C_a1, K_m, K_s, K_v, c_r
from beltcalc.conveyor.load.feeds import feeds_of
from beltcalc.conveyor.names import B, T_tu, a_o, a_u
from beltcalc.sheet import Amount, Condition, Text, _, total
from beltcalc.sheet.marks import wording

BUCKLING = (limits.EDGE_BUCKLING, limits.CENTRE_BUCKLING)
STRESS = (limits.EDGE_STRESS, limits.CENTRE_STRESS)


def _severity(sheet: DesignSheet, condition: Condition) -> float:
    return sheet[condition.demand] / capacity if (capacity := sheet[condition.capacity]) > 0 else math.inf


def _condition(sized: Sized, limit: Limit) -> Condition:
    return limit.force / sized.bend.curve.radius <= limit.pressure


def check(sheet: DesignSheet, curves: list[Sized], stretches: list[Stretch]) -> None:
    by_kind: dict[Kind, list[tuple[Text, Condition]]] = {}
    for sized in curves:
        for limit in sized.limits if sized.stands else ():
            title = sized.bend.curve.label(limit.kind.title)
            by_kind.setdefault(limit.kind, []).append((title, _condition(sized, limit)))
    why: str | None = _("Each limit is checked at the curve that comes nearest to it.")
    for kind, found in by_kind.items():
        title, condition = max(found, key=lambda each: _severity(sheet, each[1]))
        sheet.check(f"curves.{kind.name}", title, condition, why, advice=kind.remedy)
        why = None
    fits = [
        (stretch, total([*tangents, *stretch.transitions]) <= total(each.length for each in stretch.sections))
        for stretch in stretches
        if (tangents := [each.bend.curve.tangent for each in stretch.curves if each.stands])
    ]
    if fits:
        stretch, condition = max(fits, key=lambda each: _severity(sheet, each[1]))
        title = Text(_("Room for the curves on section {number}"), number=stretch.sections[0].label)
        why = _("A straight stretch must hold the tangents of the curves at its ends, and any transition.")
        advice = _("Give a smaller radius, lengthen the section, or ease the bend.")
        sheet.check("curves.fit", title, condition, why, advice=advice)


def _open(sheet: DesignSheet, name: str, text: str, curves: Iterable[Sized], **more: Amount) -> None:
    if numbers := ", ".join(str(each.bend.curve.number) for each in curves):
        sheet.open_item("advice", f"curves.{name}", said := Text(text, numbers=numbers, **more))
        sheet.note(said)


@wording
def leave_open(sheet: DesignSheet, curves: list[Sized]) -> None:
    def unmet(*kinds: Kind) -> list[Sized]:
        return [each for each in curves if any(limit.kind in kinds for limit in each.unmet)]

    if slack := unmet(*BUCKLING):
        lacking = max(-sheet[each.bend.curve.down * B] for each in slack)
        text = _(
            "After section {numbers} the belt is so slack that it may buckle at any radius: raise take_up.tension "
            "well above {tension}, or have the belt's maker confirm a lower curves.least_tension."
        )
        _open(sheet, "buckling", text, slack, tension=Amount(sheet[T_tu] + lacking, "kN"))
    text = _("After section {numbers} the belt is overstressed at any radius: choose a stronger belt.type.")
    _open(sheet, "stress", text, unmet(*STRESS))
    text = _(
        "After section {numbers} the idlers are overloaded at any radius: lower curves.pitch_factor, or choose "
        "stronger rollers."
    )
    _open(sheet, "idler_load", text, unmet(limits.CARRY_LOAD, limits.RETURN_LOAD))
    text = _(
        "After section {numbers} the least curve does not fit, so the route cannot be built as it is: lengthen the "
        "sections beside the bend, ease it, or change what sets its radius in the table of curves."
    )
    _open(sheet, "room", text, (each for each in curves if each.radius and not each.stands))
    small = [
        each
        for each in curves
        if each.is_given and not each.unmet and any(sheet[limit.radius] > each.radius for limit in each.limits)
    ]
    _open(sheet, "radius", _("After section {numbers} the given radius is less than the least one."), small)
    fed = [each for each in curves if any(abs(sheet[f.at] - each.bend.along) < each.tangent for f in feeds_of(sheet))]
    _open(sheet, "feed", _("After section {numbers} a feed lies within the curve: move it to a straight stretch."), fed)
    if convex := [each for each in curves if each.radius and not each.bend.is_concave]:
        _further_idlers(sheet, convex)


def _further_idlers(sheet: DesignSheet, convex: list[Sized]) -> None:
    added = [each.radius * abs(sheet[each.bend.curve.angle]) * (1 / sheet[closer] - 1) for each in convex]
    carry, back = (sum(math.ceil(length / sheet[pitch] - 1e-9) for length in added) for pitch in (a_o, a_u))
    on_set = sheet[C_a1] + sheet[K_s * K_m * a_o] * max(each.arc.greatest / each.radius for each in convex)
    on_roller = sheet[c_r] + sheet[K_s * K_m * K_v * a_u] * max(each.arc.back / each.radius for each in convex)
    text = _(
        "The convex curves take {carry} carrying sets and {back} return sets beyond those listed. There a transom "
        "bears up to {on_set}, and a pair of brackets {on_roller}."
    )
    loads = {"on_set": Amount(sheet[closer] * on_set, "N"), "on_roller": Amount(sheet[closer] * on_roller, "N")}
    sheet.open_item("advice", closer.name, said := Text(text, carry=str(carry), back=str(back), **loads))
    sheet.note(said)
