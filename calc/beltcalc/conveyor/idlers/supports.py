"""What holds the rollers: a catalogue's transoms and brackets where they fit, and otherwise ones made to a drawing."""

import math

from beltcalc.catalog import Need, Row
from beltcalc.conveyor.idlers import rollers, sets
from beltcalc.conveyor.idlers.sets import C_a1, c_r, d_R, z_u
from beltcalc.conveyor.names import B, a_o, a_u, g, rolls, trough
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.machine import Fit, Held, Part, When
from beltcalc.sheet import LOW, Condition, Expression, Text, Variable, _, constant, declare
from beltcalc.sheet.solver import once_settled

transom = declare("idlers.transom", "", _("Transom"), kind="text")
m_tr = declare("idlers.transom_capacity", "m_tr", _("Capacity of the transom"), "kg", safe=LOW)
bracket = declare("idlers.bracket", "", _("Return bracket"), kind="text")
m_transom = Variable("idlers.transom_mass", "m_fr", _("Mass of the transom"), "kg")
m_bracket = Variable("idlers.bracket_mass", "m_bk", _("Mass of the bracket"), "kg")
TRANSOM = Part(
    "transom",
    _("Transom"),
    model=transom,
    weighs=m_transom,
    ratings=[B, trough, C_a1, a_o, sets.z_c, "curves.carry_sets"],
    variant=[B, trough, rolls, d_R],
    incidental=[a_o, sets.z_c, "curves.carry_sets"],
    priced_by="carrying idler",
    is_made=True,
    held=[Held(transom, m_tr, specified={m_tr: m_tr})],
)
BRACKET = Part(
    "bracket",
    _("Return bracket"),
    model=bracket,
    weighs=m_bracket,
    ratings=[d_R, a_u, When(bracket, (), [c_r]), "curves.return_sets"],
    incidental=[a_u, "curves.return_sets"],
    priced_by="return idler",
    is_made=True,
)
ROLLERS = Fit(d_R)
TAKES_ROLLERS = ROLLERS.need(_("Diameter of the rollers"), "greatest roller diameter")


def idlers(sheet: ConveyorSheet) -> None:
    """Design the idlers: their sets, their rollers, and the transoms and brackets that hold those."""
    sets.sets(sheet)
    sheet.section("rollers", _("Rollers, transoms and brackets"))
    rollers.rollers(sheet)
    _transoms(sheet)
    if sheet[z_u]:
        _brackets(sheet)


def _select(
    sheet: ConveyorSheet, model: Variable, table: str, rows: list[Row], needs: list[Need], why: str
) -> Row | None:
    if sheet.is_given(model) or any(sheet.meeting(rows, needs)):
        return sheet.select(model, table, rows, needs, why)
    return None


def _check_fit(sheet: ConveyorSheet, model: Variable, what: str, title: str, fits: Condition) -> None:
    """For a part that the brief names. A chosen one fits, or it would not have been taken."""
    if sheet.is_given(model):
        advice = Text(_("Leave {model} out to have it chosen."), model=model.name)
        sheet.check(f"{model.name}_{what}", title, fits, advice=advice)


def _listed(row: Row, column: str) -> Expression:
    return constant(round(row[column] * 1000), "mm")


@once_settled
def _transoms(sheet: ConveyorSheet) -> None:
    rows: list[Row] = []
    if sheet.is_given(transom):
        rows = sheet.named(transom, "transoms", unless=m_tr)
    elif sheet[rolls] == 3:
        same = sheet.catalog["transoms"].where("belt width", sheet[B], "capacity")
        rows = [row for row in same if math.isclose(row["trough angle"], sheet[trough], rel_tol=1e-3)]
    needs = [Need(_("Load capacity"), "capacity", ">=", C_a1 / g), TAKES_ROLLERS]
    why = _("The transom must suit the belt's width and trough, and carry the dynamic load of a set.")
    if row := _select(sheet, transom, "transoms", rows, needs, why):
        sheet.rating(m_tr, "transoms", row, "capacity", transom)
        sheet.weigh(m_transom, "transoms", row, transom)
        fits = abs(_listed(row, "belt width") - B) <= 0.03 * B  # 24 in counts as 600 mm
        _check_fit(sheet, transom, "width", _("Width of the transom"), fits)
        fits = abs(constant(round(math.degrees(row["trough angle"])), "deg") - trough) <= constant(1, "deg")
        _check_fit(sheet, transom, "trough", _("Trough angle of the transom"), fits)
        fits = ROLLERS.condition(sheet, _listed(row, TAKES_ROLLERS.column))
        _check_fit(sheet, transom, "rollers", _("Room for the rollers in the transom"), fits)
    if sheet.take(m_tr):
        advice = _("Shorten idlers.carry_pitch, or choose a stronger idlers.transom.")
        sheet.check("idlers.transom", _("Load on the transom"), C_a1 / g <= m_tr, advice=advice)
    if not sheet.has(transom):
        sheet.note(_("No listed transom fits, so it is made to a drawing for the dynamic load of a set."))
        if not sheet.has(m_tr):  # on the record, so that the transom as built is held to it
            sheet.tabulate(m_tr, C_a1 / g)
    TRANSOM.enter(sheet, sheet[sets.carrying_sets(sheet)])


@once_settled
def _brackets(sheet: ConveyorSheet) -> None:
    given = sheet.is_given(bracket)
    rows = sheet.named(bracket, "brackets") if given else sheet.catalog["brackets"].ordered("mass")
    needs = [Need(_("Belt width"), "greatest belt width", ">=", B), TAKES_ROLLERS]
    if row := _select(sheet, bracket, "brackets", rows, needs, _("Each return roller hangs in two brackets.")):
        sheet.weigh(m_bracket, "brackets", row, bracket)
        fits = B <= _listed(row, "greatest belt width")
        _check_fit(sheet, bracket, "width", _("Belt width for the bracket"), fits)
        fits = ROLLERS.condition(sheet, _listed(row, TAKES_ROLLERS.column))
        _check_fit(sheet, bracket, "rollers", _("Room for the rollers in the bracket"), fits)
    if not sheet.has(bracket):
        sheet.note(_("No listed bracket fits, so each pair is made to a drawing for the load of a return roller."))
    BRACKET.enter(sheet, 2 * sheet[z_u])
