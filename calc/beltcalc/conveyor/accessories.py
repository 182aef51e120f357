"""What a buyer needs beside the sized parts: the belt's length, impact idlers, skirts, cleaners and ploughs."""

from beltcalc.conveyor.belt.length import belt_length
from beltcalc.conveyor.idlers.rollers import CARRY
from beltcalc.conveyor.idlers.sets import C_a1, a_i, d_R
from beltcalc.conveyor.names import B, L, a_o, lump, rolls, trough, v_a
from beltcalc.conveyor.resistance import parts
from beltcalc.conveyor.resistance.parts import SKIRTS, z_cl, z_pl
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.conveyor.transfer import hopper
from beltcalc.machine import Part, When
from beltcalc.sheet import Variable, _, ceil, declare, maximum, minimum
from beltcalc.sheet.solver import once_settled

l_i = declare("idlers.impact_length", "l_i", _("Length of the impact zone at each feed"), "m", (0, 100))
z_i = Variable("idlers.impact_sets", "z_i", _("Number of impact idlers"), kind="integer")
C_h = Variable("idlers.hopper_load", "C_a,h", _("Load on an idler under the hopper, after filling"), "N")

IMPACT = Part(
    "impact_idler",
    _("Impact idler"),
    ratings=[B, rolls, trough, d_R, CARRY.length, a_i, When.first_of(C_h, C_a1), lump],
    is_made=True,
    held=[l_i],
    incidental=[a_i, C_a1, lump],
)
CLEANER = Part("cleaner", _("Belt cleaner"), ratings=[B, v_a, "cleaners.pressure"], is_made=True, incidental=[v_a])
PLOUGH = Part("plough", _("Discharge plough"), ratings=[B, v_a, lump], is_made=True, incidental=[v_a])


@once_settled
def accessories(sheet: ConveyorSheet) -> None:
    """Count and list them. They are made to the belt's sizes, so none is taken from a catalogue."""
    sheet.chapter(
        "accessories",
        _("Belt length, loading and discharge"),
        _("With the pulleys known, the belt can be cut to length, and both ends of the conveyor can be fitted out."),
    )
    belt_length(sheet)
    sheet.section("loading-point", _("Loading point and cleaning"))
    _impact_idlers(sheet)
    for size, find in ((parts.l_s, parts.skirt_length), (parts.b_1, parts.skirt_width)):
        if not sheet.has(size):  # as where the method needs neither
            find(sheet)
    if sheet[parts.l_s]:
        if sheet.conveyor.reverses:
            sheet.tabulate(parts.l_end, parts.l_s / 2)
        SKIRTS.enter(sheet, 4 if sheet.conveyor.reverses else 2)
    parts.cleaners(sheet)
    for part, count in ((CLEANER, z_cl), (PLOUGH, z_pl)):
        if sheet.has(count) and sheet[count]:
            part.enter(sheet, sheet[count])


def _impact_idlers(sheet: ConveyorSheet) -> None:
    if sheet.has(hopper.L_o):
        sheet.estimate(l_i, hopper.L_o, _("The impact idlers carry the belt under the whole of the hopper's opening."))
    else:
        why = _("The load is taken to fall on one belt width, and on one pitch at least.")
        sheet.estimate(l_i, minimum(maximum(B, a_o), L / 2), why)
    count, feeds = ceil(l_i / a_i), parts.loading_points(sheet)
    why = _("They have rubber rings on the carrying rolls' spindles. The idlers that they displace are left as spares.")
    sheet.derive(z_i, feeds * count if feeds > 1 else count, why)
    if sheet[z_i] and sheet.has(hopper.V_start):
        sheet.derive(C_h, maximum(hopper.V_start / count, C_a1) if sheet.has(C_a1) else hopper.V_start / count)
    if sheet[z_i]:
        IMPACT.enter(sheet, sheet[z_i])
