"""The bends of the route, with the straight stretches between them, and the variables of their curves."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from string import ascii_lowercase

from beltcalc.conveyor.loop.names import Point
from beltcalc.conveyor.names import B
from beltcalc.conveyor.route import (
    MOST_SECTIONS,
    OF_CURVE,
    SECTIONS,
    Section,
    bend_corners,
    distances,
    hold_down_after,
    radius_after,
)
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.machine import Part
from beltcalc.sheet import Family, Text, _


class Curve(Family):
    """The variables of the curve after a section."""

    def __init__(self, number: int) -> None:
        title = Text(_("curve after section {number}"), number=str(number))
        super().__init__(f"{SECTIONS}.{number}", f"s{number}", title)
        self.number, self.radius, self.hold_down = number, radius_after(number), hold_down_after(number)
        self.angle = self.inner("bend", "Δδ", _("Change of slope"), "deg")
        self.least = self.inner("arc_least_tension", "T_arc,min", _("Least tension, carrying strand"), "N")
        self.running = self.inner(
            "arc_running_tension", "T_arc,run", _("Greatest running tension, carrying strand"), "N"
        )
        self.greatest = self.inner("arc_tension", "T_o", _("Greatest tension, carrying strand"), "N")
        self.back = self.inner("arc_return_tension", "T_u", _("Greatest tension, return strand"), "N")
        self.lift_running = self.inner("running_lift", "T_l,run", _("Tension that lifts the bare belt, running"), "N")
        self.lift_starting = self.inner(
            "starting_lift", "T_l,A", _("Tension that lifts the bare belt, starting or stopping"), "N"
        )
        self.lift_even = self.inner("even_lift", "T_l,ev", _("Tension that lifts the empty or evenly loaded belt"), "N")
        self.up = self.inner("reserve", "Δk_up", _("Allowed rise of the local tension"), "N/mm")
        self.down = self.inner("slack_reserve", "Δk_dn", _("Allowed drop of the local tension"), "N/mm")
        self.weight = self.inner("belt_weight", "p_B", _("Weight of the empty belt on its idlers"), "N/m")
        self.bare = self.inner("curve_radius", "R_c", _("Least radius against lift-off at the bend, no margin"), "m")
        self.by_running = self.inner("running_radius", "R_run", _("Minimum radius against lift-off, running"), "m")
        self.by_starting = self.inner(
            "starting_radius", "R_A", _("Minimum radius against lift-off, starting or stopping"), "m"
        )
        self.by_even = self.inner("hold_down_radius", "R_ev", _("Minimum radius with hold-down wheels"), "m")
        self.uplift = self.inner("hold_down_force", "F_hd", _("Force on the hold-down wheels of each run"), "N")
        self.by_lift = self.inner("lift_off_radius", "R_lift", _("Least radius against lift-off"), "m")
        self.by_stress = self.inner("stress_radius", "R_str", _("Least radius against overstress"), "m")
        self.by_buckling = self.inner("buckling_radius", "R_buc", _("Least radius against buckling"), "m")
        self.by_carry = self.inner("carry_idler_radius", "R_o", _("Least radius for the carrying sets"), "m")
        self.by_return = self.inner("return_idler_radius", "R_u", _("Least radius for the return rollers"), "m")
        self.needed = self.inner("least_radius", "R_min", _("Least radius"), "m")
        self.to_feed = self.inner(
            "feed_distance", "l_feed", _("Distance from the bend to the skirts of the nearest feed"), "m"
        )
        self.tangent = self.inner("tangent", "l_tan", _("Length of each tangent"), "m")
        ratings = [B, self.radius, self.uplift]
        self.wheels = Part(f"{self.prefix}.wheels", self.label(_("Hold-down wheels")), ratings=ratings)


curve_after = cache(Curve)
_GIVEN = [f"{SECTIONS}.{number}.{name}" for number in range(1, MOST_SECTIONS) for name in OF_CURVE]
CURVES = Part("curves", _("Vertical curves"), held=["curves.pitch_factor", *_GIVEN])


@dataclass(frozen=True, eq=False)
class Bend:
    curve: Curve
    corner: int  # of the route's profile
    along: float  # from the tail
    before: Sequence[Section]  # the straight stretch on each side, as far as the next bend or the end
    after: Sequence[Section]
    angle: float  # by which the slope rises
    is_concave: bool
    point: Point  # on the carrying strand


def bends_of(sheet: ConveyorSheet) -> list[Bend]:
    """List the bends of the route, where the slope changes, each with the straight sections on either side."""
    sections = sheet.conveyor.sections
    slopes = [sheet[section.slope] for section in sections]
    corners = bend_corners(sheet)
    ends = {leg.index + 1: leg.end for leg in sheet.conveyor.loop.legs if leg.strand == "carry"}
    along, cuts = distances(sheet), [0, *corners, len(sections)]
    return [
        Bend(
            curve_after(int(sections[at - 1].label.rstrip(ascii_lowercase))),
            at,
            along[at],
            sections[first:at],
            sections[at:last],
            slopes[at] - slopes[at - 1],
            slopes[at] > slopes[at - 1],
            ends[at],
        )
        for first, at, last in zip(cuts, corners, cuts[2:], strict=False)
    ]
