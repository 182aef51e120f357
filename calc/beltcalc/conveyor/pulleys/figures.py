"""The figures of a pulley: the loads on its shaft, and its drawing."""

from typing import Any

from beltcalc.conveyor.pulleys import ends, overhung
from beltcalc.conveyor.pulleys.names import DRIVE, DrivePulley, Pulley
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.drive.pulley_bearing import housing_row
from beltcalc.sheet import Amount, Text, Wording, _
from beltcalc.sheet.solver import reports


@reports
def loads(sheet: ConveyorSheet, pulley: Pulley) -> None:
    """Draw the running loads, the bending moment and any torque along the shaft."""
    a, span, half = sheet[pulley.hub_offset], sheet[pulley.span], sheet[pulley.load] / 2
    M = sheet[pulley.moment]
    torque = {"torque": DRIVE.torque, "torque_between": [-0.15 * span, span - a]} if pulley is DRIVE else {}
    diagram = {
        "loads": [{"at": a, "force": half}, {"at": span - a, "force": half}],
        "reactions": [Amount(half, "N")] * 2,
        "moments": [[0, 0, 0], [a, M, 0], [span - a, M, 0], [span, 0, 0]],
    }
    sheet.figure(
        pulley.prefix,
        "shaft",
        Text(_("Loads and moments on the shaft of the {pulley}"), pulley=pulley.title),
        span=span,
        moment=pulley.moment,
        **(diagram | torque | overhung.diagram(sheet, pulley)),
    )


@reports
def drawings(sheet: ConveyorSheet, pulleys: list[Pulley]) -> None:
    """Draw each kind of pulley to scale."""
    sheet.section("pulley-drawings", _("Drawings of the pulleys"))
    sheet.note(
        _(
            "The pulley's maker designs the shell, the end discs and the hubs, which are only sketched. Their loads "
            "are in the enquiry sheet for the pulleys. The list of components has each pulley's mass with its real "
            "shaft, where the calculation has kept the first estimate."
        )
    )
    sheet.note(
        _(
            "The drive's side is on the left. Its bearing is located by rings in its housing, and the other floats. "
            "Each housing is ordered with seals, and with an end cover where the shaft ends in it."
        )
    )
    for pulley in pulleys:
        title: Wording = pulley.owner.labelled(pulley.title) if pulley.owner else pulley.title
        caption = Text(_("The {pulley}, with its shaft and housings"), pulley=title)
        sheet.figure(f"{pulley.prefix}-drawing", "pulley", caption, **_outline(sheet, pulley))


def _outline(sheet: ConveyorSheet, pulley: Pulley) -> dict[str, Any]:
    """In metres, with x from the middle of the bearing at the drive's side."""
    span, x_j, x_e, d_j = (
        sheet[each] for each in (pulley.span, pulley.journal_length, pulley.journal_end, pulley.journal)
    )
    steps = [
        ["journal", -x_e, x_j, d_j],
        ["body", x_j, span - x_j, sheet[pulley.shaft]],
        ["journal", span - x_j, span + x_e, d_j],
    ]
    if isinstance(pulley, DrivePulley):
        drive = overhung.drive_of(sheet, pulley)
        near, *far = ends.ends_of(sheet, drive) * drive.count(sheet)
        steps.insert(0, ["end", -x_e - sheet[near.length], -x_e, sheet[near.diameter]])
        steps += [["end", span + x_e, span + x_e + sheet[end.length], sheet[end.diameter]] for end in far]
    housing, locking = pulley.seat.housing, pulley.locking
    row = housing_row(sheet, sheet.word(housing.model)) if sheet.has(housing.model) else None
    below, height = (
        (row and row[column]) or usual for column, usual in (("centre height", 1.2 * d_j), ("height", 2.4 * d_j))
    )
    sizes = {"face": pulley.face, "ring": locking.outside, "ring_length": locking.length, "hub": locking.hub}
    sizes |= {"diameter": pulley.diameter, "hub_offset": pulley.hub_offset, "fillet": pulley.fillet}
    return {name: sheet[each] for name, each in sizes.items() if sheet.has(each)} | {
        "span": span,
        "steps": steps,
        "housing": [sheet[housing.width], below, height - below],
        "housing_is_known": bool(row and row["centre height"] and row["height"]),
        "labels": [each for each in (pulley.seat.model, housing.model, locking.model) if sheet.has(each)],
    }
