"""The radius of each curve, on plain floats. It sets the arc's length, and the tensions along that set the radius."""

import math
from collections import ChainMap
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from beltcalc.conveyor.curves.arcs import Arc, Envelope
from beltcalc.conveyor.curves.bends import Bend
from beltcalc.conveyor.curves.limits import Limit, limits_of
from beltcalc.conveyor.curves.transitions import L_t
from beltcalc.conveyor.resistance.parts import l_s, loading_points, skirt_length
from beltcalc.conveyor.route import Section
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.conveyor.transfer.hopper import L_o
from beltcalc.sheet import Variable, _, maximum, total

l_tail = Variable("curves.tail_skirts", "l_s,0", _("Length of the skirts at the tail"), "m")
l_feed = Variable("curves.feed_skirts", "l_s,f", _("Length of the skirts at each further feed"), "m")

FAR = 1e9  # m; a workbook has no infinity


@dataclass(eq=False)
class Sized:
    bend: Bend
    limits: list[Limit]
    is_given: bool
    radius: float = 0  # none, where no radius serves or no limit is known
    tangent: float = 0
    arc: Arc = field(default_factory=Arc)
    needs: dict[Limit, float] = field(default_factory=dict)  # the radius for each
    unmet: list[Limit] = field(default_factory=list)  # at any radius
    longest: float = FAR  # the tangent that has room
    to_feed: float = FAR  # of a concave curve, whose belt would rise into the skirts

    @property
    def half(self) -> float:
        return math.tan(abs(self.bend.angle) / 2)

    @property
    def room(self) -> float:
        """The largest radius that fits."""
        return min(self.longest, self.to_feed) / self.half

    @property
    def fits(self) -> bool:
        return not self.unmet and self.tangent <= min(self.longest, self.to_feed)

    @property
    def stands(self) -> bool:
        """Whether it has a radius to build to."""
        return self.is_given or (self.radius > 0 and self.fits)


@dataclass(frozen=True)
class Stretch:
    """A straight part of the route, with the curves at its two ends. At a pulley there is a transition instead."""

    sections: list[Section]
    curves: list[Sized]
    transitions: list[Variable]  # and the skirts, between the tail and a concave curve


def skirts(sheet: ConveyorSheet) -> None:
    """Find the length of the skirts at each feed, into which a belt that lifts in a concave curve would rise."""
    skirt_length(sheet)
    along = [L_o] if sheet.has(L_o) else []
    if (count := loading_points(sheet)) > 1:
        sheet.derive(l_feed, (maximum(l_s - L_o, 0) if along else l_s) / count)
    sheet.derive(l_tail, total([l_feed, *along]) if count > 1 else l_s)


def tensions_of(bend: Bend, arc: Arc) -> dict[Variable, float]:
    """Pair each of a curve's tension variables with its value on an arc."""
    curve = bend.curve
    lifts = (curve.lift_running, curve.lift_starting, curve.lift_even) * bend.is_concave
    return dict(zip((curve.least, curve.running, curve.greatest, curve.back, *lifts), arc, strict=False))


def size(sheet: ConveyorSheet, bend: Bend, envelope: Envelope) -> Sized:
    """Find the smallest radius that meets a curve's limits, to a whole metre, or try the given radius.

    This takes iteration, since a longer arc reaches other tensions, and has less load before it.
    """
    sized = Sized(bend, limits_of(sheet, bend), sheet.is_given(bend.curve.radius))
    if bend.is_concave:
        skirted = ((sheet[feed.at], sheet[feed.at + l_feed]) for feed in sheet.conveyor.feeds)
        sized.to_feed = min((max(start - bend.along, bend.along - end, 0) for start, end in skirted), default=FAR)
    if sized.is_given:
        _try(sheet, sized, envelope, sheet.stated(bend.curve.radius))
        return sized
    too_small, radius = -1, 0
    while (needed := _try(sheet, sized, envelope, radius)) > radius:
        too_small, radius = radius, needed
    if sized.unmet:
        sized.radius = sized.tangent = 0
    elif needed < radius:
        while radius - too_small > 1:
            middle = needed if too_small < needed < radius else (too_small + radius) // 2
            needed = _try(sheet, sized, envelope, middle)
            too_small, radius = (middle, radius) if needed > middle else (too_small, middle)
        _try(sheet, sized, envelope, radius)
    return sized


def _try(sheet: ConveyorSheet, sized: Sized, envelope: Envelope, radius: float) -> int:
    """Gives the radius that the tensions along this arc ask for, or zero where that is given or none serves."""
    sized.radius, sized.tangent = radius, radius * sized.half
    sized.arc = envelope.over(sized.bend, sized.tangent)
    own: dict[str, Any] = {each.name: value for each, value in tensions_of(sized.bend, sized.arc).items()}
    values = ChainMap(own, sheet.values)
    pressures = {limit: (limit.reserve or limit.pressure).value(values) for limit in sized.limits}
    sized.unmet = [limit for limit, pressure in pressures.items() if pressure <= 0]
    if sized.unmet or sized.is_given:
        return 0
    sized.needs = {limit: limit.force.value(values) / pressure for limit, pressure in pressures.items()}
    return math.ceil(max((need for limit, need in sized.needs.items() if limit.binds), default=0) - 1e-9)


def fit(sheet: ConveyorSheet, curves: list[Sized]) -> list[Stretch]:
    """Gives each curve the room that its two stretches leave. Two that do not fit together share it as they ask."""
    ends = [L_t] * sheet.has(L_t)
    is_fed = sheet.conveyor.reverses and curves[-1].bend.is_concave  # at the head too
    stretches = [
        Stretch(list(curves[0].bend.before), curves[:1], ends + [l_tail] * curves[0].bend.is_concave),
        *(Stretch(list(first.bend.after), [first, second], []) for first, second in pairwise(curves)),
        Stretch(list(curves[-1].bend.after), curves[-1:], ends + [l_feed] * is_fed),
    ]
    for stretch in stretches:
        free = sum(sheet[each.length] for each in stretch.sections) - sum(sheet[each] for each in stretch.transitions)
        taken = sum(each.tangent for each in stretch.curves)
        for each in stretch.curves:
            share = each.tangent / taken if each.tangent else 1 / len(stretch.curves)
            each.longest = min(each.longest, max(free - taken + each.tangent, free * share))
    return stretches
