"""The belt's path: its pulleys, feeds and spans, in the order in which the belt passes them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from beltcalc.conveyor.drives.names import Drive
from beltcalc.conveyor.modes.names import Trip, side, x_tu
from beltcalc.conveyor.names import take_up, take_up_position
from beltcalc.conveyor.pulleys.names import BEND, DRIVE, FURTHER, HEAD, RETURN, SNUB, TAKE_UP, TRIPPER, TURN, Pulley
from beltcalc.conveyor.route import F_at_head, F_at_tail, Section, distances, profile
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.sheet import Expression, Variable, constant

HALF_TURN, QUARTER_TURN = constant(180, "deg"), constant(90, "deg")
IDLE = (RETURN, HEAD, SNUB, TURN, BEND, TAKE_UP, TRIPPER, FURTHER)
_LOOP = ((BEND, QUARTER_TURN, -1), (TAKE_UP, HALF_TURN, 1), (BEND, QUARTER_TURN, -1))


@dataclass(frozen=True, eq=False)
class Span:
    """The belt along one section of the route, at the feed with which that section begins, or at its end on a tripper.

    A tripper has a span `up` to its discharge pulley and one `down` from it, at each place that it may have.
    """

    strand: Literal["carry", "return", "loading", "up", "down"]
    index: int
    section: Section
    change: Variable | None = None  # its rise of tension, where that is not the section's
    trip: Trip | None = None


@dataclass(frozen=True, eq=False)
class Placed:
    """One pulley. Those of a kind that are not driven are made alike, and so share the variables of `pulley`.

    The pulleys of one group, such as those near an end of the conveyor, are not laid out, and so have one place.
    """

    pulley: Pulley
    end: str  # head, tail, or another name for each group between them
    place: Sequence[float]  # x and z from the tail, in metres
    wrap: Expression
    drive: Drive | None = None
    is_inner: bool = False  # of a tandem: it stands in the return strand, on the dirty side of the belt
    sense: int = 1  # or -1, where it bends the belt the other way from the end pulleys; 0 where that is not known
    at: Variable | None = None  # its distance from the tail, if it stands between the ends
    laid: Expression | None = None  # its real wrap, where it is sized for the half turn that loads it most


class BeltPath:
    """`stations` run from the tail pulley along the carrying strand, and back."""

    def __init__(self, sheet: ConveyorSheet) -> None:
        conveyor, self.corners = sheet.conveyor, profile(sheet)
        self._along = distances(sheet)
        weight = sheet.word(take_up_position) if sheet.word(take_up) != "screw" else None
        (self.tail, *at_tail), (self.head, *at_head) = (self._end(sheet, end, weight) for end in ("tail", "head"))
        sections, reverses = list(enumerate(conveyor.sections)), conveyor.reverses
        self.reaches = [self.corner(sheet[trip.at]) for trip in conveyor.trips]
        self.stations: list[Span | Placed] = [self.tail]
        for index, section in sections:
            self.stations += [Span("loading", index, section, F_at_tail if reverses else None)] * bool(
                section.local or not index
            )
            self.stations += [Span("carry", index, section), *self._on_carrying_run(sheet, index)]
        self.stations += [Span("loading", *sections[-1], F_at_head)] * reverses + [self.head, *at_head]
        for index, section in reversed(sections):
            self.stations += [Span("return", index, section), *self._on_return_run(sheet, index, weight)]
        self.stations += at_tail[::-1]
        self.pulleys = [each for each in self.stations if isinstance(each, Placed)]
        self.driven = {drive: each for drive in conveyor.drives for each in self.pulleys if each.drive is drive}
        self.idle = {kind: placed for kind in IDLE if (placed := self.of(kind))}
        pulled = [self.head] * (weight == "head")
        self.take_up = (self.of(TAKE_UP) or pulled or self.of(RETURN))[0]  # which the weight, winch or screws move

    def corner(self, distance: float) -> int:
        """The corner of the profile at this distance from the tail."""
        return min(range(len(self._along)), key=lambda at: abs(self._along[at] - distance))

    def _end(self, sheet: ConveyorSheet, end: str, weight: str | None) -> list[Placed]:
        """The pulleys at one end, from the end pulley inwards.

        A counterweight by a drive hangs in a loop of its own; at an end that is not driven it pulls the end pulley.
        """
        place = self.corners[-1 if end == "head" else 0]
        if not (drives := drives_at(sheet, end)):
            return [Placed(HEAD if end == "head" and not drives_at(sheet, "tail") else RETURN, end, place, HALF_TURN)]
        outer, *inner = drives
        placed = [Placed(outer.pulley, end, place, outer.wrap, outer)]
        if sheet[outer.wrap] > math.pi + 1e-6:
            placed.append(Placed(SNUB, end, place, outer.wrap - HALF_TURN, sense=-1))
        for drive in inner:  # which has its wrap from the S
            placed += [
                Placed(drive.pulley, end, place, drive.wrap, drive, True, -1),
                Placed(TURN, end, place, HALF_TURN, laid=drive.wrap),
            ]
        return placed + [Placed(kind, end, place, wrap, sense=sense) for kind, wrap, sense in _LOOP if weight == end]

    def _further(self, sheet: ConveyorSheet, strand: str, corner: int) -> Iterator[Placed]:
        for each in sheet.conveyor.further:
            if sheet.word(each.strand) == strand and self.corner(sheet[each.at]) == corner:
                yield Placed(FURTHER, f"{strand} {corner}", self.corners[corner], each.wrap, sense=0, at=each.at)

    def _on_carrying_run(self, sheet: ConveyorSheet, index: int) -> Iterator[Span | Placed]:
        """At the end of a section. The tripper's pulleys are listed at its last place."""
        section, trips = sheet.conveyor.sections[index], sheet.conveyor.trips
        for trip in (trip for trip, reach in zip(trips, self.reaches, strict=True) if reach == index + 1):
            top, lower = (
                Placed(TRIPPER, "tripper", self.corners[index + 1], HALF_TURN, sense=each, at=trip.at)
                for each in (1, -1)
            )
            yield Span("up", index, section, trip.up, trip)
            yield from [top, lower] * (trip is trips[-1])
            yield Span("down", index, section, trip.down, trip)
        yield from self._further(sheet, "carry", index + 1)

    def _on_return_run(self, sheet: ConveyorSheet, corner: int, weight: str | None) -> list[Placed]:
        """A drive stands between two turning pulleys."""
        group, place, driven = f"return {corner}", self.corners[corner], list[Placed]()
        for drive in (each for each in drives_at(sheet, "return") if self.corner(sheet[each.at]) == corner):
            before, after = (Placed(TURN, group, place, drive.wrap / 2, sense=-1, at=drive.at) for _side in range(2))
            driven += [before, Placed(drive.pulley, group, place, drive.wrap, drive, at=drive.at), after]
        is_here = weight == "return" and self.corner(sheet[x_tu]) == corner
        loop = [Placed(kind, group, place, wrap, sense=sense, at=x_tu) for kind, wrap, sense in _LOOP if is_here]
        return [
            *self._further(sheet, "return", corner),
            *(loop + driven if sheet.has(side) and sheet.word(side) == "head" else driven + loop),
        ]

    def of(self, kind: Pulley) -> list[Placed]:
        return [each for each in self.pulleys if each.pulley.first is kind]

    @property
    def kinds(self) -> list[Pulley]:
        return [DRIVE, *self.idle]

    @property
    def usual(self) -> list[Placed]:
        """The pulleys that the methods allow for. A tripper's, and the further ones, have resistances of their own."""
        return [each for each in self.pulleys if each.pulley not in (TRIPPER, FURTHER)]

    @property
    def usual_kinds(self) -> list[Pulley]:
        return [each for each in self.kinds if each not in (TRIPPER, FURTHER)]

    @property
    def has_loop(self) -> bool:
        return self.take_up.pulley is TAKE_UP


def drives_at(sheet: ConveyorSheet, end: str) -> list[Drive]:
    """List the drives at one end, that of the end pulley first; or those in the return run, from the head."""
    drives = [drive for drive in sheet.conveyor.drives if sheet.word(drive.position) == end]
    return drives[::-1] if end == "tail" else drives


def is_inner(sheet: ConveyorSheet, drive: Drive) -> bool:
    """Say whether a drive is on the inner pulley of a tandem."""
    return (end := sheet.word(drive.position)) != "return" and drives_at(sheet, end)[0] is not drive
