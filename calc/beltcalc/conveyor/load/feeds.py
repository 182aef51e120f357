"""Further feeds along the route, beside that at the tail."""

import math
from dataclasses import dataclass
from functools import cache

from beltcalc.conveyor.names import L, Q, count_in
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.errors import InputError, Said
from beltcalc.sheet import Family, Text, Variable, _, total

FEEDS = "feeds"
MOST_FEEDS = 8
LISTED = ("at", "capacity")
SAME_PLACE = 0.01  # m

Q_all = Variable("duty.total_capacity", "Q_tot", _("Capacity of all feeds together"), "t/h")


@dataclass(frozen=True, eq=False)
class Feed:
    number: int
    at: Variable
    capacity: Variable


@cache
def numbered_feed(number: int) -> Feed:
    """Make the variables of a further feed: its distance from the tail, and its capacity."""
    family = Family(f"{FEEDS}.{number}", f"f{number}", Text(_("feed {number}"), number=str(number)))
    return Feed(
        number,
        family.inner("at", "x", _("Distance from the tail, along the belt"), "m", (0, L.limits[1])),
        family.inner("capacity", "Q", _("Capacity"), "t/h", Q.limits),
    )


def find(number: int, rest: str) -> Variable | None:
    """Return the variable that a brief gives as `feeds.<number>.<rest>`, or None if there is none."""
    return getattr(numbered_feed(number), rest) if 1 <= number <= MOST_FEEDS and rest in LISTED else None


def flow_of(sheet: ConveyorSheet) -> Variable:
    """Return the variable that holds the belt's whole flow, after its last feed."""
    return Q_all if sheet.has(Q_all) else Q


def further_feeds(sheet: ConveyorSheet) -> None:
    """Read the further feeds from the brief, refuse one at or beyond the head, and add up the flow."""
    if not (count := count_in(sheet.given, FEEDS)):
        return
    feeds = sheet.conveyor.feeds = [numbered_feed(number) for number in range(1, count + 1)]
    sheet.section("feeds", _("Feeds"))
    with sheet.tabulated():
        sheet.need(*(each for feed in feeds for each in (feed.at, feed.capacity)))
    for feed in feeds:
        if sheet[feed.at] > sheet[L] - SAME_PLACE:
            message = Said(
                "{amount} m is at or beyond the head: give {other} m or less",
                amount=f"{sheet[feed.at]:g}",
                other=f"{math.floor((sheet[L] - 2 * SAME_PLACE) * 10) / 10:g}",
            )
            raise InputError(message, feed.at.name)
    why = _("The belt is sized for what it carries after the last feed, with all of them on.")
    sheet.derive(Q_all, total([Q, *(feed.capacity for feed in feeds)]), why)
    rows = [(Text(_("At the tail")), None, Q), *((str(feed.number), feed.at, feed.capacity) for feed in feeds)]
    sheet.table("feeds", _("The feeds"), [Text(_("Feed")), Text(_("From the tail")), Text(_("Capacity"))], rows)
