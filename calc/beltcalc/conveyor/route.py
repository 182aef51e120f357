"""The route, section by section from the tail."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import accumulate, pairwise
from string import ascii_lowercase

from beltcalc.conveyor import surveyed
from beltcalc.conveyor.load.feeds import SAME_PLACE, Q_all
from beltcalc.conveyor.modes.names import delta_min, incline
from beltcalc.conveyor.names import H, L, Q, delta
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.errors import InputError, Problem, Said
from beltcalc.sheet import Expression, Family, Text, Variable, _, asin, constant, cos, sin, total

MOST_SECTIONS = 200
SECTIONS = "route.sections"
LISTED = ("length", "lift", "slope", "radius", "hold_down")

L_h = Variable("route.horizontal_length", "L_h", _("Length in plan"), "m")
F_c = Variable("tension.carry_change", "F_c", _("Rise of tension along the carrying strand"), "N")
F_r = Variable("tension.return_change", "F_r", _("Rise of tension along the return strand"), "N")
F_at_tail = Variable("tension.tail_feed_change", "F_loc,T", _("Resistances at the tail's loading point"), "N")
F_at_head = Variable("tension.head_feed_change", "F_loc,H", _("Resistances at the head's loading point"), "N")


@dataclass(frozen=True, eq=False)
class Section:
    label: str
    length: Variable
    lift: Variable
    slope: Variable
    carry: Variable
    back: Variable
    # Only where further feeds divide the route.
    share: Variable | None = None  # of the whole flow, with all feeds on
    local: Variable | None = None  # the resistances of a feed at its start


STRAIGHT = Section("1", L, H, delta, F_c, F_r)


@cache
def numbered_section(number: int) -> Section:
    """Make the variables of a numbered section of the route."""
    return _section(Family(f"{SECTIONS}.{number}", f"s{number}", _titled(str(number))), str(number))


@cache
def radius_after(number: int) -> Variable:
    meaning = Text(_("Radius of the curve after section {number}"), number=str(number))
    return Variable(f"{SECTIONS}.{number}.radius", f"R_s{number}", meaning, "m", (0.5, 1e6))


@cache
def hold_down_after(number: int) -> Variable:
    meaning = Text(_("Hold-down wheels in the curve after section {number}"), number=str(number))
    return Variable(f"{SECTIONS}.{number}.hold_down", "", meaning, kind="flag")


OF_CURVE = {"radius": radius_after, "hold_down": hold_down_after}


def find(number: int, key: str) -> Variable | None:
    """Return the variable that a brief gives as `route.sections.<number>.<key>`, or None if there is none."""
    if number > MOST_SECTIONS or key not in LISTED:
        return None
    return OF_CURVE[key](number) if key in OF_CURVE else getattr(numbered_section(number), key)


@cache
def _part(number: int, label: str, has_share: bool, is_fed: bool) -> Section:
    family = Family(f"route.parts.{number}", f"p{label}", _titled(label))
    if not has_share:
        return _section(family, label)
    return replace(
        _section(family, label),
        share=family.inner("load_share", "s_G", _("Share of the whole flow")),
        local=family.inner("local_change", "F_loc", _("Resistances at its feed"), "N") if is_fed else None,
    )


def _titled(label: str) -> Text:
    return Text(_("section {number}"), number=label)


def _section(family: Family, label: str) -> Section:
    return Section(
        label,
        family.inner("length", "L", _("Length"), "m", L.limits),
        family.inner("lift", "H", _("Lift"), "m", H.limits),
        family.inner("slope", "δ", _("Slope"), "deg", delta.limits),
        family.inner("carry_change", "F_c", _("Rise of tension along the carrying strand"), "N"),
        family.inner("return_change", "F_r", _("Rise of tension along the return strand"), "N"),
    )


def steepest(sheet: ConveyorSheet) -> Expression:
    """Return the size of the steepest slope that the load meets in any mode, whether it rises or falls."""
    slopes = [*(section.slope for section in sheet.conveyor.sections), *filter(sheet.has, (delta_min, incline))]
    slope = max(slopes, key=lambda each: abs(sheet[each]))
    return abs(slope) if sheet[slope] < 0 else slope


def straights_in(names: Iterable[str]) -> list[str]:
    """The names that lay out a section. A radius only rounds the bend after one."""
    return [name for name in names if name.startswith(SECTIONS + ".") and name.rpartition(".")[2] not in OF_CURVE]


def geometry(sheet: ConveyorSheet, *, straight_only: bool = False) -> None:
    """Read the route as one straight or as sections, and find its length, lift and slope."""
    sheet.section("route", _("Route"))
    numbers = {int(name.split(".")[2]) for name in straights_in(sheet.given)}
    if not numbers:
        sheet.conveyor.sections = [STRAIGHT]
        _triangle(sheet, STRAIGHT, _("The length is measured along the belt, so the slope follows from the sine."))
        return
    if straight_only:
        raise InputError(Said("this method takes a straight route: give route.length and route.lift"), SECTIONS)
    if both := [each.name for each in (L, H, delta) if sheet.is_given(each)]:
        raise InputError(
            Problem(Said("follows from {name}: give the one or the other", name=SECTIONS), name) for name in both
        )
    sections = sheet.conveyor.sections = [numbered_section(number) for number in range(1, max(numbers) + 1)]
    sheet.note(_("The route is made of straight sections, numbered from the tail. Lengths are along the belt."))
    with sheet.tabulated():
        for section in sections:
            _triangle(sheet, section, None)
    header = [Text(_("Section")), Text(_("Length")), Text(_("Lift")), Text(_("Slope"))]
    rows = [[each.label, each.length, each.lift, each.slope] for each in sections]
    sheet.table("sections", _("Sections of the route"), header, rows)
    sheet.derive(
        L, total(each.length for each in sections), _("Together they give the length, the lift and the length in plan.")
    )
    sheet.derive(H, total(each.lift for each in sections))
    sheet.derive(L_h, total(each.length * cos(each.slope) for each in sections))
    sheet.tabulate(delta, asin(H / L))
    surveyed.describe(sheet)


def _triangle(sheet: ConveyorSheet, section: Section, why: str | None) -> None:
    """Any two of length, lift and slope give the third; a length alone is level."""
    length, lift, slope = section.length, section.lift, section.slope
    if not sheet.is_given(length) and sheet.is_given(lift) and sheet.is_given(slope):
        sheet.need(lift, slope)
        if sheet[lift] * sheet[slope] <= 0:
            raise InputError(Said("must have the sign of {name}, and neither may be zero", name=lift.name), slope.name)
        sheet.derive(length, lift / sin(slope), _("The lift and the slope give the length along the belt."))
        return
    sheet.need(length)
    if sheet.is_given(slope) and not sheet.is_given(lift):
        sheet.take(slope)
        sheet.derive(lift, length * sin(slope), _("The length and the slope give the lift."))
        return
    sheet.assume(lift, 0, _("The route is taken as level."))
    if abs(sheet[lift]) > sheet[length] * math.sin(math.radians(delta.limits[1])):
        most = sheet[length] * math.sin(math.radians(delta.limits[1]))
        message = Said(
            "{lift} m is too much for a length of {length} m: give from {least} to {most} m",
            lift=f"{sheet[lift]:g}",
            length=f"{sheet[length]:g}",
            least=f"{-most:.4g}",
            most=f"{most:.4g}",
        )
        raise InputError(message, lift.name)
    with sheet.tabulated(sheet[lift] == 0):
        sheet.derive(slope, asin(lift / length), why)
    if abs(sheet[slope] - sheet[asin(lift / length)]) > math.radians(0.3):
        raise InputError(
            Said("does not agree with {name} and {other}: give two of the three", name=length.name, other=lift.name),
            slope.name,
        )


def divide(sheet: ConveyorSheet, stations: Sequence[Variable] = ()) -> None:
    """Cut the sections at the further feeds and at the `stations`. From here on the parts are the sections."""
    feeds = sorted(sheet.conveyor.feeds, key=lambda feed: sheet[feed.at])
    places = sorted([*(feed.at for feed in feeds), *stations], key=sheet.__getitem__)
    corners = distances(sheet)[1:]
    if not feeds and all(any(abs(sheet[place] - each) <= SAME_PLACE for each in corners) for place in places):
        return
    parts: list[Section] = []
    start: Expression = constant(0, "m")
    with sheet.tabulated():
        if not sheet.has(L_h):
            sheet.derive(L_h, L * cos(delta))
        for whole in (sections := sheet.conveyor.sections):
            cuts, end = [start], total(each.length for each in sections[: sections.index(whole) + 1])
            for place in places:
                if sheet[cuts[-1]] + SAME_PLACE < sheet[place] < sheet[end] - SAME_PLACE:
                    cuts.append(place)
            for letter, (begins, ends) in zip(ascii_lowercase, pairwise([*cuts, end]), strict=False):
                before = [feed for feed in feeds if sheet[feed.at] <= sheet[begins] + SAME_PLACE]
                share = total([Q, *(feed.capacity for feed in before)]) / Q_all
                is_fed = bool(feeds) and (not parts or sheet[share] > share_of(sheet, parts[-1]))
                parts.append(part := _part(len(parts) + 1, whole.label + letter * (len(cuts) > 1), bool(feeds), is_fed))
                sheet.derive(part.length, whole.length if len(cuts) == 1 else ends - begins if sheet[begins] else ends)
                sheet.derive(part.slope, whole.slope)
                sheet.derive(part.lift, whole.lift * part.length / whole.length)
                if part.share:
                    sheet.derive(part.share, share)
            start = end
    sheet.conveyor.sections = parts
    titles = (_("Section"), _("Length"), _("Lift"), _("Share of the whole flow"))[: 3 + bool(feeds)]
    rows = [[each.label, each.length, each.lift, each.share][: len(titles)] for each in parts]
    caption = _("The sections between the stations") if stations else _("The sections between the feeds")
    sheet.table("parts", caption, list(map(Text, titles)), rows)


def share_of(sheet: ConveyorSheet, section: Section) -> float:
    """Return the share of the whole flow that a section carries."""
    return sheet[section.share] if section.share else 1


def laden(section: Section, term: Expression) -> Expression:
    """Scale a term that is proportional to the load by the section's share of the whole flow."""
    return section.share * term if section.share else term


def distances(sheet: ConveyorSheet) -> list[float]:
    """Return the distance of each corner of the profile from the tail, along the belt."""
    return list(accumulate((sheet[section.length] for section in sheet.conveyor.sections), initial=0.0))


def bend_corners(sheet: ConveyorSheet) -> list[int]:
    """The corners at which the slope changes."""
    slopes = [sheet[section.slope] for section in sheet.conveyor.sections]
    return [at for at, (before, after) in enumerate(pairwise(slopes), 1) if abs(after - before) > 1e-9]


def profile(sheet: ConveyorSheet) -> list[list[float]]:
    """The corners of the elevation, in metres from the tail."""
    corners = [[0.0, 0.0]]
    for section in sheet.conveyor.sections:
        x, y = corners[-1]
        corners.append([x + sheet[section.length] * math.cos(sheet[section.slope]), y + sheet[section.lift]])
    return corners


def main_corners(sheet: ConveyorSheet, among: list[int], most: int) -> list[int]:
    """Pick up to `most` corners that shape the elevation, each the farthest from the outline of those before."""
    points = profile(sheet)

    def farthest(start: int, end: int) -> list[tuple[float, int, int, int]]:
        (x_0, y_0), (x_1, y_1) = points[start], points[end]
        slope = (y_1 - y_0) / (x_1 - x_0)
        offs = [(abs(points[at][1] - y_0 - slope * (points[at][0] - x_0)), at) for at in among if start < at < end]
        return [(*each, start, end) for each in sorted(offs)[-1:]]

    found: list[int] = []
    spans = farthest(0, len(points) - 1)
    while spans and len(found) < most:
        spans.sort()
        _off, corner, start, end = spans.pop()
        found.append(corner)
        spans += farthest(start, corner) + farthest(corner, end)
    return found
