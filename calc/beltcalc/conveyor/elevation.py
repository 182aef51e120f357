"""The data of the elevation, from the belt's path. It stands with the route, and also shows what later stages find."""

from functools import partial
from typing import Any

from beltcalc.conveyor.loop.stations import Leg
from beltcalc.conveyor.modes.names import delta_min, h_trip, l_rise
from beltcalc.conveyor.names import H, L, position, take_up
from beltcalc.conveyor.path import Placed, Span
from beltcalc.conveyor.pulleys.names import DRIVE, FURTHER, HEAD, SNUB, TAKE_UP
from beltcalc.conveyor.route import F_at_head
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.sheet import Variable, _, cos, sin
from beltcalc.sheet.solver import reports


@reports
def elevation(sheet: ConveyorSheet) -> None:
    """Add the figure of the conveyor's elevation, whose data are read once the later stages have run."""
    sheet.later_figure("elevation", "elevation", _("Elevation of the conveyor"), partial(_data, sheet))


def _data(sheet: ConveyorSheet) -> dict[str, Any]:
    conveyor, path = sheet.conveyor, sheet.conveyor.path
    snubbed = {each.end for each in path.of(SNUB)}
    drives = [
        {"end": each.end, "inner": each.is_inner, "snub": each.end in snubbed and not each.is_inner}
        | {"motors": drive.count(sheet)}
        for drive, each in path.driven.items()
    ]
    data = {
        "corners": path.corners,
        "sections": [section.label for section in conveyor.sections],
        "feeds": [
            each.index + (each.change is F_at_head)
            for each in path.stations
            if isinstance(each, Span) and each.strand == "loading"
        ],
        "drive": sheet.word(position),
        "take_up": sheet.word(take_up),
        "loop": path.has_loop,
        "snub": bool(snubbed),
        "length": L,
        "lift": H,
        "drives": drives,
        "weight": path.take_up.end if sheet.word(take_up) != "screw" else None,
    } | _beyond_the_plain(sheet)
    if hasattr(conveyor, "loop"):  # a notebook displays each stage before the next is worked
        data["points"] = _spots(sheet)
    if conveyor.curves:
        data["curves"] = [
            {"corner": each.bend.corner}
            | ({"radius": each.bend.curve.radius, "tangent": each.tangent} if each.stands else {})
            for each in conveyor.curves
        ]
    return data


def _beyond_the_plain(sheet: ConveyorSheet) -> dict[str, Any]:
    """The stations between the ends, from the tail, and the modes."""
    conveyor, path = sheet.conveyor, sheet.conveyor.path
    kinds = {DRIVE: "drive", TAKE_UP: "take_up", FURTHER: "pulley"}
    stations = [
        {"kind": kinds[each.pulley.first], "corner": path.corner(sheet[each.at]), "strand": each.end.split()[0]}
        | ({"drive": each.drive.number} if each.drive else {})
        for each in reversed(path.pulleys)
        if each.at is not None and each.pulley.first in kinds
    ]
    modes: dict[str, Any] = {"reverses": True} if conveyor.reverses else {}
    if conveyor.luffs:
        modes |= {"lowered": [sheet[L * cos(delta_min)], sheet[L * sin(delta_min)]], "slope": delta_min}
    data = {"stations": stations, "trips": path.reaches, "modes": modes}
    data |= {"screws": path.take_up.end} if path.of(HEAD) else {}
    data |= {"tripper_lift": h_trip} if path.reaches else {}
    data |= {"approach": sheet[l_rise]} if sheet.has(l_rise) else {}
    return {name: each for name, each in data.items() if isinstance(each, Variable) or each}


def _spots(sheet: ConveyorSheet) -> list[tuple[str, int]]:
    """Where each point of the loop is: on a strand at a corner of the route, or just past a feed there.

    At an end of the return strand, `return` is beside the end pulley, and `inner` is beyond a tandem.
    """
    driven, head = sheet.conveyor.path.driven, len(sheet.conveyor.sections)

    loop = sheet.conveyor.loop
    between = {loop.at[each][0]: ("meets", drive.number) for drive, each in driven.items() if each.at is not None}
    between |= {leg.start: ("feeding", head) for leg in loop.legs if leg.own is F_at_head}
    if loop.held and loop.path.take_up.at is not None:
        between.setdefault(loop.held, ("held", 0))

    def leaving(pulley: Placed) -> tuple[str, int]:
        if pulley.drive and pulley.at is not None:
            return "leaves", pulley.drive.number
        if pulley.end == "head":
            return "inner" if pulley.is_inner else "return", head
        return "return" if pulley.is_inner else "carry", 0

    def end_of(leg: Leg) -> tuple[str, int]:
        if leg.drive:
            return leaving(driven[leg.drive])
        if leg.end in between:
            return between[leg.end]
        if leg.trip or leg.own is F_at_head:
            return leg.strand if leg.trip else "carry", leg.index + 1
        if leg.strand == "return":
            meets_tandem = not leg.index and any(each.is_inner and each.end == "tail" for each in driven.values())
            return "inner" if meets_tandem else "return", leg.index
        return ("carry", leg.index + 1) if leg.strand == "carry" else ("fed", leg.index)

    return [leaving(next(iter(driven.values()))), *map(end_of, sheet.conveyor.loop.legs)]
