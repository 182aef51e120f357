"""The points of this conveyor's belt and the legs between them, as the dossier numbers them."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from beltcalc.conveyor.drives.names import FIRST, Drive
from beltcalc.conveyor.loop.model import TakeUp
from beltcalc.conveyor.loop.names import F_loc, Point, numbered_point
from beltcalc.conveyor.method import resistances_of
from beltcalc.conveyor.modes.names import Trip
from beltcalc.conveyor.names import F_H, F_U, F_St, take_up
from beltcalc.conveyor.path import BeltPath, Placed
from beltcalc.conveyor.pulleys.names import HEAD, RETURN, SNUB, TRIPPER, Pulley
from beltcalc.conveyor.route import F_at_head, Section
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.conveyor.transfer import hopper
from beltcalc.sheet import Text, Variable, _

Kind = Literal["return", "loading", "carry", "up", "down", "drive"]


@dataclass(frozen=True)
class Leg:
    strand: Kind
    index: int  # of its section
    section: Section
    drive: Drive | None
    start: Point
    end: Point
    own: Variable | None = None  # its rise of tension, where that is not its section's
    trip: Trip | None = None

    @property
    def is_stretch(self) -> bool:
        return self.strand in ("return", "carry")

    @property
    def change(self) -> Variable:
        if self.drive:
            return self.drive.dT
        if self.own is not None:
            return self.own
        section = self.section
        return {"return": section.back, "loading": section.local or F_loc, "carry": section.carry}[self.strand]


@dataclass(frozen=True)
class Loop:
    """The belt as a chain of legs, from where it leaves the first drive to where it meets it again."""

    path: BeltPath
    legs: list[Leg]
    points: list[Point]
    lengths: list[float]  # of the legs
    at: dict[Placed, tuple[Point, Point]]  # where the belt meets each pulley, and where it leaves it
    sides: dict[Drive, tuple[Point, Point]]  # the same of each drive
    tail: Point  # where the belt leaves the tail pulley
    ends: dict[str, Point]  # of the return strand, at the head and the tail
    far: Point | None  # at the end pulley that is not driven
    held: Point | None  # where a counterweight or a winch holds the tension; screws hold the mean
    locks: bool  # as a winch does

    @property
    def leaving(self) -> Point:
        return self.points[0]

    @property
    def meeting(self) -> Point:
        return self.points[-1]

    @property
    def first_carrying(self) -> int:
        """The leg that begins at the loading point."""
        return next(at for at, leg in enumerate(self.legs) if leg.strand == "carry")

    def slack(self, pull: float, drive: Drive | None = None) -> Point:
        """Of one drive, or else of all that stand at the first one's place. In reverse, negate the pull."""
        if drive:
            return self.sides[drive][pull >= 0]
        first, *further = self.path.driven.values()
        last = next((each for each in further if each.end == first.end), first)
        return self.at[last][1] if pull >= 0 else self.meeting

    def tight(self, pull: float) -> Point:
        return self.slack(-1 if pull >= 0 else 1)

    @cached_property
    def take_up(self) -> TakeUp:
        return TakeUp(self.lengths, self.held.index if self.held else None, locks=self.locks)

    def trip_points(self) -> list[tuple[Point, Point]]:
        """At the foot and at the top of the tripper, in each of its places."""
        return [(leg.start, leg.end) for leg in self.legs if leg.strand == "up"]

    @property
    def discharges(self) -> list[Point]:
        """Where the load may leave the belt, running forward."""
        return [top for _foot, top in self.trip_points()] or [self.at[self.path.head][0]]

    def places_of(self, kind: Pulley) -> list[Point]:
        """The points for which the idle pulleys of a kind are sized. A snub pulley is sized to suit either end."""
        if kind is SNUB:
            outer = (each for each in self.path.driven.values() if not each.is_inner and each.at is None)
            return [self.at[each][each.end == "head"] for each in outer]
        if kind is TRIPPER:
            return self.discharges
        return list(dict.fromkeys(self.at[each][0] for each in self.path.of(kind)))


def loop_round(sheet: ConveyorSheet) -> Loop:
    """Build the loop's numbered points and legs from the belt's path, starting at the first drive.

    Each span and further drive of the path is a leg. So is each feed, unless the method spreads its resistances.
    """
    path = sheet.conveyor.path
    lumped = resistances_of(sheet).local or hopper.is_used(sheet) or any(map(sheet.is_given, (F_H, F_St, F_U)))
    start = path.stations.index(first := path.driven[FIRST])
    legs: list[Leg] = []
    at: dict[Placed, tuple[Point, Point]] = {}
    for station in path.stations[start + 1 :] + path.stations[:start]:
        before, after = numbered_point(len(legs) + 1), numbered_point(len(legs) + 2)
        if isinstance(station, Placed):
            at[station] = before, after if station.drive else before
            legs += [Leg("drive", 0, sheet.conveyor.sections[0], station.drive, before, after)] if station.drive else []
        elif station.strand != "loading" or lumped or sheet.conveyor.fittings:
            legs.append(
                Leg(station.strand, station.index, station.section, None, before, after, station.change, station.trip)
            )
    points = [legs[0].start, *(leg.end for leg in legs)]
    at[first] = points[-1], points[0]
    returning = sorted((leg for leg in legs if leg.strand == "return"), key=lambda leg: -leg.index)
    return Loop(
        path,
        legs,
        points,
        [sheet[leg.section.length] if leg.is_stretch else 0 for leg in legs],
        at,
        {drive: at[placed] for drive, placed in path.driven.items()},
        tail=at[path.tail][1],
        ends={"head": returning[0].start, "tail": returning[-1].end},
        far=next((at[placed][0] for placed in path.of(RETURN)), None),
        held=at[path.take_up][0] if sheet.word(take_up) != "screw" else None,
        locks=sheet.word(take_up) == "winch",
    )


def places(sheet: ConveyorSheet) -> list[Text]:
    """Where each point is, in words."""
    loop = sheet.conveyor.loop
    named: dict[Point, Text] = {}
    before_feed = [leg.start for leg in loop.legs if leg.own is F_at_head]
    for drive, (before, after) in loop.sides.items():
        number, alone = str(drive.number), len(loop.sides) == 1
        named[after] = (
            Text(_("Leaving the drive pulley")) if alone else Text(_("Leaving drive {number}"), number=number)
        )
        meets = Text(_("Meeting the drive pulley")) if alone else Text(_("Meeting drive {number}"), number=number)
        named.setdefault(before, meets)
    if loop.far:
        named[loop.far] = Text(_("At the tail pulley") if loop.far is loop.tail else _("At the head pulley"))
    for placed in loop.path.of(HEAD):
        named[loop.at[placed][0]] = Text(_("At the head pulley"))
    if loop.held and loop.path.take_up.at is not None:
        named.setdefault(loop.held, Text(_("At the take-up")))

    def end_of(leg: Leg) -> Text:
        if leg.trip:
            text = _("Top of the tripper at {place}") if leg.strand == "up" else _("Past the tripper at {place}")
            return Text(text, place=leg.trip.at)
        if leg.own is F_at_head:
            return Text(_("At the head pulley"))
        if leg.end in before_feed:
            return Text(_("Before the head's loading point"))
        if leg.strand == "loading" and leg.index:
            return Text(_("Past the feed of section {number}"), number=leg.section.label)
        if leg.strand == "loading":
            return Text(_("Past the loading point"))
        carrying = leg.strand == "carry"
        text = _("Carrying, after section {number}") if carrying else _("Returning, after section {number}")
        return Text(text, number=leg.section.label)

    return [named[loop.leaving], *(named.get(leg.end) or end_of(leg) for leg in loop.legs)]
