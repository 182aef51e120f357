"""The dossier's chapter on the loads on the structure. No value of the design depends on it."""

from functools import partial

from beltcalc.conveyor.handover import envelope
from beltcalc.conveyor.handover.loads import Structure
from beltcalc.conveyor.handover.words import in_english, plain
from beltcalc.conveyor.names import m_cw
from beltcalc.conveyor.route import bend_corners
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.conveyor.waves import names as waves
from beltcalc.drive.gear_unit import is_hung
from beltcalc.machine.standing import is_existing
from beltcalc.sheet import Text, _
from beltcalc.sheet.solver import reports

EXTREMES = (_("Fx, minimum"), _("Fx, maximum"), _("Fz, minimum"), _("Fz, maximum"))


@reports
def loads_on_structure(sheet: ConveyorSheet) -> None:
    """Draw the loads at full load, and tabulate their envelope. Both are worked out when the record is written."""
    structure = sheet.conveyor.structure = Structure(sheet)
    sheet.chapter(
        "structure",
        _("Loads on the structure"),
        _(
            "These are the forces that the machine puts on its steelwork, unfactored, and for both sides together. "
            "The x axis is level and points to the head, and z points up, from the carrying run at the tail. The "
            "steelwork's own weight, wind, snow, walkways, spillage and blocked chutes are not covered."
        ),
    )
    sheet.note(
        _(
            "A pulley carries the tensions of its two spans, and its weight. In a curve each run pulls towards the "
            "centre, by its tension over the radius per unit length. The stringers carry the idlers, the idlers' drag, "
            "and the weight of belt and load across the slope."
        )
    )
    caption = _("Loads on the structure at full load, running. Those at one place are added together")
    sheet.later_figure("structure", "structure", caption, partial(envelope.diagram, structure))
    _introduce_the_envelope(sheet)
    header = [Text(each) for each in (_("Support"), _("At x"), _("At z"), *EXTREMES, _("Peak resultant"))]
    caption = _("Envelope of the loads on the supports")
    sheet.later_table("structure-supports", caption, header, partial(envelope.at_supports, structure))
    header = [Text(_("Stringers")), Text(_("Length")), *map(Text, EXTREMES)]
    caption = _("Envelope of the loads on the stringers, per unit length")
    sheet.later_table("structure-stringers", caption, header, partial(envelope.along_stringers, structure))
    _say_what_is_assumed(sheet)
    sheet.later_note(partial(_not_included, structure))


def _not_included(structure: Structure) -> Text:
    lacking = {in_english(title): title for part in structure.masses.lacking for title in [plain(part.heading)]}
    text = _(
        "The weights of these parts are not known, and are not included: {parts}. Nor are the belt round the pulleys "
        "and the impact of the falling load."
    )
    said = Text(text, parts=list(lacking.values()))
    more = Text(_("Where a roller's mass is not listed, only its rotating parts are included."))
    return Text(_("{first} {second}"), first=said, second=more) if structure.masses.lacks_spindles else said


def _introduce_the_envelope(sheet: ConveyorSheet) -> None:
    sheet.note(
        _(
            "The envelope is of every load case and state. Its extremes do not all act at the same time. The peak "
            "resultant of a drive and of its pulley includes a jam."
        )
    )
    sheet.note(
        _("The peaks of the dynamic analysis are in the peak resultants, and not in the other columns.")
        if waves.found(sheet)
        else _("No dynamic analysis was made, so the belt is taken as rigid.")
    )
    if len(sheet.conveyor.modes) > 1:
        sheet.note(_("It covers every operating mode. The diagram and the places are those of the first."))
    if sheet.conveyor.trips:
        sheet.note(_("The tripper's loads act on its carriage, and so wherever that stands."))
    if len(bend_corners(sheet)) > envelope.MOST_LISTED:
        sheet.note(_("Only the curves with the largest forces are listed."))


def _say_what_is_assumed(sheet: ConveyorSheet) -> None:
    conveyor = sheet.conveyor
    sheet.note(
        _(
            "The pulleys at one place are not laid out, so their places are approximate. The local resistances are all "
            "taken at the loading point, and a chute is taken to stop the discharged load."
        )
    )
    sheet.note(_("The torque of a drive, with its brake and its backstop, is given as two vertical forces."))
    if not all(is_hung(sheet, drive.gear_unit) for drive in conveyor.drives):
        sheet.note(_("On a base, the two are taken one metre apart."))
    if sheet.has(m_cw) and conveyor.path.has_loop:
        sheet.note(
            _(
                "The counterweight hangs from the take-up pulley, so the bend pulleys carry both. Its frame is to hold "
                "it too, while the belt is off."
            )
        )
    if conveyor.further:
        sheet.note(_("The belt is taken to run over each further pulley. Where it runs under, its force is reversed."))
    if is_existing(sheet):
        sheet.note(_("A part that is not known is taken with the size and the setting that it would have to have."))
