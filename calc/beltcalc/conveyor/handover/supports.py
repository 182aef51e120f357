"""The supports of the belt in one mode: where each is, and how the force on it follows from the loop.

Places and forces are complex numbers, x + iz. The carrying run lies on the route's line. The return run is parallel to
it, as far below as the pulleys put it, and bends about the same corners.
"""

import cmath
import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from typing import Literal

from beltcalc.conveyor.drives.names import Drive
from beltcalc.conveyor.handover.groups import Group, Laid, Run, lay, lay_to
from beltcalc.conveyor.handover.masses import Masses
from beltcalc.conveyor.modes.names import Mode, delta_min, delta_trip, h_trip
from beltcalc.conveyor.names import g, q_B
from beltcalc.conveyor.path import Placed, Span
from beltcalc.conveyor.pulleys.names import FURTHER, RETURN, TAKE_UP, TRIPPER
from beltcalc.conveyor.route import F_at_head
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.conveyor.transfer import hopper
from beltcalc.drive.gear_unit import is_hung
from beltcalc.sheet import Text, Wording, _, phrase

# What varies from one situation to another: the tension at a point; the drag and the lift of a leg; the load on a
# section and the momentum that it carries each second; a hopper's load.
Quantity = tuple[Literal["tension", "drag", "lift", "load", "momentum", "hopper"], int]
Kind = Literal["pulley", "drive", "curve", "carry", "return", "other"]
BASE = 1.0  # m between the two forces that stand for the torque on a drive's base


@dataclass
class Support:
    """The force on it is `fixed`, plus each quantity times its factor in `terms`."""

    title: Text
    kind: Kind
    place: complex
    station: str  # which those at one place have in common
    fixed: complex = 0j
    terms: dict[Quantity, complex] = field(default_factory=dict)
    index: int = 0  # of a stringer's section, or of a curve's corner
    drive: Drive | None = None

    def add(self, quantity: Quantity, factor: complex) -> None:
        self.terms[quantity] = self.terms.get(quantity, 0) + factor

    def bend(self, meets: complex, before: int, leaves: complex, after: int) -> None:
        """The belt pulls along both of its spans, with the tensions at two points."""
        self.add(("tension", before), -meets)
        self.add(("tension", after), leaves)


class Supports:
    """`all` are in the order in which the belt meets them, from the tail."""

    def __init__(self, sheet: ConveyorSheet, mode: Mode, masses: Masses) -> None:
        conveyor = sheet.conveyor
        self._sheet, self._mode, self._masses, self._loop = sheet, mode, masses, conveyor.loop
        self._g, self._path = sheet[g], conveyor.path
        self.lengths = [sheet[each.length] for each in conveyor.sections]
        sines = [sheet[each.lift] / length for each, length in zip(conveyor.sections, self.lengths, strict=True)]
        slopes = [sheet[delta_min] if mode.is_lowered else math.asin(each) for each in sines]
        self.along = [cmath.exp(1j * each) for each in slopes]
        self.corners = list(accumulate((a * b for a, b in zip(self.along, self.lengths, strict=True)), initial=0j))
        self.all: list[Support] = []
        self._curves: dict[int, Support] = {}
        self._legs = {(leg.strand, leg.index, leg.own, leg.trip): leg for leg in self._loop.legs if not leg.drive}
        self._titles = _titles(self._path.pulleys)
        self._walk()

    def _new(self, title: Wording, kind: Kind, place: complex, station: str, mass: float = 0) -> Support:
        self.all.append(support := Support(phrase(title), kind, place, station, -1j * self._g * mass))
        return support

    def _at(self, station: str) -> list[Placed]:
        return [each for each in self._path.pulleys if each.end == station and each.pulley is not FURTHER]

    def _ends(self) -> tuple[Group, Group]:
        """Each is laid from its end pulley inwards. Their return runs must meet, unless a loop lies between."""
        sheet, (first, *more) = self._sheet, self._at("tail")
        tail = [first, *reversed(more)], Run(self.corners[0], -self.along[0], self.along[0], -1)
        head = self._at("head"), Run(self.corners[-1], self.along[-1], -self.along[-1])
        at_tail, at_head = lay(sheet, *tail), lay(sheet, *head)
        loop = self._path.take_up.end if self._path.has_loop else None
        if loop == "head" or (not loop and first.drive):
            at_head = lay_to(sheet, *head, self.corners[-1], at_tail.depth(self.corners[0], self.along[0]))
        elif loop in ("tail", None):
            at_tail = lay_to(sheet, *tail, self.corners[0], at_head.depth(self.corners[-1], self.along[-1]))
        return at_tail, at_head

    def _walk(self) -> None:
        at_tail, at_head = self._ends()
        self._depth = at_head.depth(self.corners[-1], self.along[-1])
        self._last_depth = at_tail.depth(self.corners[0], self.along[0])
        self._group(at_tail, self.along[0], -1)
        self._point, self._section = self._loop.tail.index, 0
        for station in self._path.stations:
            if isinstance(station, Span):
                self._span(station)
                continue
            if station is self._path.head:
                self._discharge_at_an_end()
                self._group(at_head, -self.along[-1])
            elif station.pulley is FURTHER:
                self._further(station)
            elif station.end.startswith("return") and station is self._at(station.end)[0]:
                self._in_return_run(self._at(station.end))
            self._point = self._loop.at[station][1].index

    # Along the runs

    def _span(self, span: Span) -> None:
        if span.index != self._section:
            self._curve(span)
        leg = self._legs.get((span.strand, span.index, span.change, span.trip))
        if span.strand == "loading":
            self._feed(span, leg.start.index if leg else None)
        elif leg and leg.is_stretch:
            self._stringers(span, leg.start.index)
        elif leg and span.strand == "up" and span.trip is self._sheet.conveyor.trips[self._mode.trip or 0]:
            self._tripper(span.index, leg.start.index)
        self._point, self._section = leg.end.index if leg else self._point, span.index

    def _curve(self, span: Span) -> None:
        """Both runs pull towards its centre. The load, which has to be turned, pushes the other way."""
        corner = max(span.index, self._section)
        turn = self.along[corner] - self.along[corner - 1]
        if abs(turn) < 1e-9:
            return
        if corner not in self._curves:
            number = self._sheet.conveyor.sections[corner - 1].label
            title = Text(_("curve after section {number}"), number=number)
            self._curves[corner] = self._new(title, "curve", self.corners[corner], f"curve {corner}")
            self._curves[corner].index = corner
            self._curves[corner].add(("momentum", corner - 1), -turn)
        self._curves[corner].add(("tension", self._point), turn)

    def _stringers(self, span: Span, leg: int) -> None:
        """The idlers take the weight across the slope, and their drag. The belt's tension takes the rest."""
        along, length, is_carrying = self.along[span.index], self.lengths[span.index], span.strand == "carry"
        kind: Kind = "carry" if is_carrying else "return"
        text = _("carrying idlers, section {number}") if is_carrying else _("return idlers, section {number}")
        middle = self.corners[span.index] + along * (length / 2 - (0 if is_carrying else 1j * self._depth))
        support = self._new(Text(text, number=span.section.label), kind, middle, "", self._masses.idlers[kind] * length)
        across = -1j * along * along.real * self._g * length
        support.index, support.fixed = span.index, support.fixed + across * self._sheet[q_B]
        support.add(("drag", leg), along if is_carrying else -along)
        if is_carrying:
            support.add(("load", span.index), across)

    def _feed(self, span: Span, leg: int | None) -> None:
        """It has the loop's local resistances, less the force that brings the load up to speed."""
        sheet, at, along, is_at_head = self._sheet, span.index, self.along[span.index], span.change is F_at_head
        title = Text(_("loading point of section {number}"), number=span.section.label) if at else _("loading point")
        station = "head" if is_at_head else f"feed {at}" if at else "tail"
        support = self._new(
            _("loading point at the head") if is_at_head else title, "other", self.corners[at + is_at_head], station
        )
        if leg is not None:
            support.add(("drag", leg), along)
        if is_at_head == (self._mode.way < 0):
            support.add(("momentum", at), -self._mode.way * along)
            if at and not is_at_head:
                support.add(("momentum", at - 1), along)
        if not at and sheet.has(hopper.V_run, hopper.L_o):
            place = along * sheet[hopper.L_o] / 2
            self._new(_("idlers under the hopper"), "other", place, "hopper").add(("hopper", 0), -1j)

    def _discharge(self, place: complex, station: str, section: int, heading: complex) -> None:
        """A chute is taken to stop the load."""
        self._new(_("discharge chute"), "other", place, station).add(("momentum", section), heading)

    def _discharge_at_an_end(self) -> None:
        if self._mode.way < 0:
            self._discharge(self.corners[0], "tail", 0, -self.along[0])
        elif self._mode.trip is None:
            self._discharge(self.corners[-1], "head", len(self.along) - 1, self.along[-1])

    def _tripper(self, section: int, foot: int) -> None:
        """The weight on its incline stays with the stringers below, so the incline has only the force along it."""
        sheet, along, corner = self._sheet, self.along[section], self.corners[section + 1]
        height, mass = sheet[h_trip], self._masses.pulleys[TRIPPER]
        run = height / math.tan(sheet[delta_trip]) if height else 0
        start, top, lower = corner - along * run, corner + 1j * along * height, corner - along * run / 2
        up, down = ((b - a) / abs(b - a) for a, b in ((start, top), (top, lower))) if height else (along, -along)
        curve = self._new(_("tripper's curve"), "other", start, "tripper")
        curve.bend(along, foot, up, foot)
        curve.add(("momentum", section), along - up)
        self._new(_("tripper's incline"), "other", (start + top) / 2, "tripper").add(("lift", foot), up)
        self._discharge(top, "tripper", section, up)
        self._new(_("tripper's top pulley"), "pulley", top, "tripper", mass).bend(up, foot + 1, down, foot + 1)
        self._new(_("tripper's lower pulley"), "pulley", lower, "tripper", mass).bend(down, foot + 1, along, foot + 2)

    # At the pulleys

    def _further(self, placed: Placed) -> None:
        """Its side is not known. The belt is taken to run over it, and to be brought back to its line beside it."""
        is_carrying, along = placed.end.startswith("carry"), self.along[self._section]
        place = self.corners[self._section + is_carrying] - (0 if is_carrying else 1j * along * self._depth)
        push = -2j * along * math.sin(self._sheet[placed.wrap] / 2)
        title = self._titles[placed]
        tension: Quantity = "tension", self._loop.at[placed][0].index
        self._new(title, "pulley", place, placed.end, self._masses.pulleys[FURTHER]).add(tension, push)
        self._new(Text(_("idlers beside the {pulley}"), pulley=title), "other", place, placed.end).add(tension, -push)

    def _in_return_run(self, pulleys: Sequence[Placed]) -> None:
        along, corner = self.along[self._section], self.corners[self._section]
        run = Run(corner - 1j * along * self._depth, -along, -along)
        if any(each.pulley is TAKE_UP for each in pulleys):
            group, self._depth = lay_to(self._sheet, pulleys, run, corner, self._last_depth), self._last_depth
        else:
            group = lay(self._sheet, pulleys, run)
        main = next(each for each in group.pulleys if each.placed.drive or each.placed.pulley is TAKE_UP)
        back = along * ((corner - main.centre) / along).real  # along the run, to where the brief has it
        self._group(
            Group([each._replace(centre=each.centre + back) for each in group.pulleys], group.end + back), -along
        )

    def _group(self, group: Group, onwards: complex, way: int = 1) -> None:
        for laid in group.pulleys:
            placed = laid.placed
            before, after = (point.index for point in self._loop.at[placed][::way])
            title, mass = self._titles[placed], self._masses.pulleys[placed.pulley]
            support = self._new(title, "pulley", laid.centre, placed.end, mass)
            support.bend(laid.meets, before, laid.leaves, after)
            if placed.drive:
                support.drive = placed.drive
                self._drive(laid, placed.drive, before, after)
            if placed is self._path.take_up and self._masses.counterweight is not None:
                self._new(_("counterweight"), "other", laid.centre, placed.end, self._masses.counterweight)
        if abs(laid.leaves - onwards) > 1e-6:  # as after a wrap of less than half a turn
            beside = self._new(Text(_("idlers beside the {pulley}"), pulley=title), "other", group.end, placed.end)
            beside.bend(laid.leaves, after, onwards, after)

    def _drive(self, laid: Laid, drive: Drive, before: int, after: int) -> None:
        """The torque on the pulley, whether a motor, a brake or a backstop holds it, as two vertical forces."""
        sheet, gears, station = self._sheet, drive.gear_unit, laid.placed.end
        has_arm = is_hung(sheet, gears) and sheet.has(gears.l_arm)
        arm = (sheet[gears.l_arm] if has_arm else BASE) * (1 if station == "tail" else -1)
        name = drive.owner.title if drive.owner else Text(_("drive"))
        texts = _("{drive}, on the shaft"), _("{drive}, torque arm")
        near, far = texts if has_arm else (_("{drive}, base at the shaft"), _("{drive}, base beyond the shaft"))
        for text, offset, mass, sign in ((near, 0, self._masses.drives[drive], -1), (far, arm, 0, 1)):
            support = self._new(Text(text, drive=name), "drive", laid.centre + offset, station, mass)
            support.drive, factor = drive, sign * 1j * laid.radius / arm
            support.add(("tension", before), factor)
            support.add(("tension", after), -factor)


def _titles(pulleys: Sequence[Placed]) -> dict[Placed, Text]:
    """Those of a kind are numbered in the order in which the belt meets them, and drive pulleys as their drives are."""
    counts, seen, titles = Counter(each.pulley for each in pulleys), Counter[object](), {}
    for each in pulleys:
        seen[each.pulley] += 1
        title, number = each.pulley.first.title, seen[each.pulley] * (counts[each.pulley] > 1)
        if each.pulley is RETURN:
            title = Text(_("tail pulley") if each.end == "tail" else _("head pulley"))
        if each.drive and each.drive.owner:
            number = each.drive.number
        titles[each] = Text(_("{name} {number}"), name=title, number=str(number)) if number else title
    return titles
