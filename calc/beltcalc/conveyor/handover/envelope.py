"""The extremes of the loads on the structure, over all modes, cases and states, and the data of their diagram."""

from collections.abc import Iterator, Sequence
from typing import Any

from beltcalc.conveyor.handover.loads import Structure, Table
from beltcalc.conveyor.handover.supports import Support
from beltcalc.conveyor.handover.words import in_english
from beltcalc.conveyor.names import g
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.conveyor.waves import names as waves
from beltcalc.sheet import Amount, Text, _

MOST_LISTED = 8  # sections, and curves


def _force(newtons: float) -> Amount:
    return Amount(round(newtons, -1) + 0.0, "kN")


def _extremes(forces: Sequence[complex]) -> list[float]:
    xs, zs = [each.real for each in forces], [each.imag for each in forces]
    return [min(xs), max(xs), min(zs), max(zs)]


def _peak(sheet: ConveyorSheet, support: Support) -> float:
    """The resultant in a jam or in the dynamic analysis. Where its direction is not known, the weight is added."""
    tensions = {at: factor for (name, at), factor in support.terms.items() if name == "tension"}
    if drive := support.drive:
        pulley = drive.pulley
        if support.kind == "pulley":
            return sheet[pulley.peak_load - pulley.mass * g] + abs(support.fixed)
        force = max(2 * sheet[pulley.peak_torque / pulley.diameter], waves.greatest_catch(sheet, [drive.number]))
        return force * max(map(abs, tensions.values())) + abs(support.fixed)
    if not (tensions and waves.found(sheet)):
        return 0
    return abs(support.fixed + sum(each * waves.greatest_load(sheet, at, at) / 2 for at, each in tensions.items()))


def _main_curves(structure: Structure) -> list[int]:
    """The corners of those with the largest forces."""
    sizes: dict[int, float] = {}
    for table in structure.tables:
        for support, forces in zip(table.supports.all, table.forces, strict=True):
            if support.kind == "curve":
                sizes[support.index] = max(sizes.get(support.index, 0), *map(abs, forces))
    return sorted(sorted(sizes, key=sizes.__getitem__)[-MOST_LISTED:])


def at_supports(structure: Structure) -> list[list[Any]]:
    """A row for each support but the stringers, at its place in the first mode that has it."""
    found: dict[str, tuple[list[Support], list[complex]]] = {}
    curves = _main_curves(structure)
    for table in structure.tables:
        for support, forces in zip(table.supports.all, table.forces, strict=True):
            if support.kind not in ("carry", "return") and (support.kind != "curve" or support.index in curves):
                supports, own = found.setdefault(in_english(support.title), ([], []))
                supports.append(support)
                own += forces
    rows = []
    for supports, forces in found.values():
        peak = max(*map(abs, forces), *(_peak(structure.sheet, each) for each in supports))
        place = [Amount(round(each, 1) + 0.0, "m") for each in (supports[0].place.real, supports[0].place.imag)]
        rows.append([supports[0].title, *place, *map(_force, (*_extremes(forces), peak))])
    return rows


def _per_metre(table: Table) -> Iterator[tuple[int, list[complex]]]:
    """For each section, the load of both runs on a metre of it."""
    runs = {(each.kind, each.index): forces for each, forces in zip(table.supports.all, table.forces, strict=True)}
    for at, length in enumerate(table.supports.lengths):
        yield at, [(a + b) / length for a, b in zip(runs["carry", at], runs["return", at], strict=True)]


def along_stringers(structure: Structure) -> list[list[Any]]:
    """A row for each section, or one for them all; and one for each of the main curves that has a radius."""
    sheet = structure.sheet
    sections, found = sheet.conveyor.sections, dict[int, list[float]]()
    is_listed = len(sections) <= MOST_LISTED
    for table in structure.tables:
        for at, loads in _per_metre(table):
            found.setdefault(at * is_listed, []).extend(_extremes(loads))
    rows = [
        (Text(_("route section {number}"), number=sections[at].label), sheet[sections[at].length], each)
        if is_listed
        else (Text(_("all sections")), sum(structure.tables[0].supports.lengths), each)
        for at, each in found.items()
    ]
    main = _main_curves(structure)
    arcs = {each.bend.corner: each.radius * abs(each.bend.angle) for each in sheet.conveyor.curves if each.stands}
    for corner in (each for each in main if arcs.get(each)):
        own = [
            (support.title, _extremes(forces))
            for table in structure.tables
            for support, forces in zip(table.supports.all, table.forces, strict=True)
            if support.kind == "curve" and support.index == corner
        ]
        title = Text(_("{curve}, in addition"), curve=own[0][0])
        rows.append((title, arcs[corner], [each / arcs[corner] for _title, extremes in own for each in extremes]))
    return [
        [title, Amount(length, "m")]
        + [Amount(round(pick(values[at::4])) + 0.0, "N/m") for at, pick in enumerate((min, max, min, max))]
        for title, length, values in rows
    ]


def diagram(structure: Structure) -> dict[str, Any]:
    """At full load, running in the first mode. The forces at one place are added together."""
    table, curves = structure.tables[0], _main_curves(structure)
    corners, stations = table.supports.corners, dict[str, list[complex]]()
    for support, forces in zip(table.supports.all, table.forces, strict=True):
        if support.station and (support.kind != "curve" or support.index in curves):
            stations.setdefault(support.station, [support.place, 0j])[1] += forces[0]
    for name, corner in (("tail", 0), ("head", -1)):
        stations[name][0] = corners[corner]
    return {
        "corners": [[round(each.real, 2), round(each.imag, 2)] for each in corners],
        "stringers": [round(-loads[0].imag) for _at, loads in _per_metre(table)],
        "forces": [
            {"x": round(place.real, 2), "Fx": round(force.real), "Fz": round(force.imag)}
            for place, force in stations.values()
        ],
    }
