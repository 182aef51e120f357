"""The class of belt that the tensions, the width and the load need."""

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain
from typing import Any

from beltcalc.catalog import Need, Row
from beltcalc.catalog.sources import RULMECA
from beltcalc.conveyor.belt import snub
from beltcalc.conveyor.belt.construction import (
    classes_of,
    is_long,
    least_strength,
    load_column,
    m_c,
    m_cov,
    t_cov,
    t_low,
    t_top,
)
from beltcalc.conveyor.curves.asked import STRENGTH, k_curves
from beltcalc.conveyor.idlers import loading_zone
from beltcalc.conveyor.load.capacity import WIDTH_FLOOR
from beltcalc.conveyor.load.remedies import for_less_tension
from beltcalc.conveyor.loop.names import T_A, T_actual
from beltcalc.conveyor.names import B, L, belt_type, carcass, k_N, k_u, q_B, rolls, t_c, trough, v, v_a
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.conveyor.waves.names import T_peak
from beltcalc.drive.sizes import series_of
from beltcalc.machine import Enquiry, Entry, Group, Held, Part, When
from beltcalc.sheet import (
    FACTOR,
    HIGH,
    Amount,
    Expression,
    Text,
    Variable,
    Wording,
    _,
    constant,
    declare,
    maximum,
    minimum,
)
from beltcalc.sheet.solver import Request, reports

S = declare("belt.safety_factor", "S_B", _("Safety factor of the belt, running"), "", (1, 1000))
S_min = declare("belt.min_safety_factor", "S_min", _("Least safety factor of the belt"), "", (1, 1000))
k_start = declare("belt.start_allowance", "k_A", _("Allowed growth of tension out of steady running"), "", FACTOR)
k_trough = declare("belt.least_strength", "k_min", _("Least class for this width"), "N/mm", (0, 15_000))
B_min = declare("belt.least_width", "B_min", _("Least width for this class"), "mm", (100, 4000), HIGH)
B_most = Variable("belt.greatest_width", "B_max", _("Greatest width at which this class bears the load"), "mm")
B_class = Variable("belt.class_width", "B_cl", _("Least width that the maker lists for this class"), "mm")
k_req = Variable("belt.required_strength", "k_req", _("Required breaking strength"), "N/mm")
L_B = Variable("belt.net_length", "L_B", _("Length of belt, without pulleys and splices"), "m")

TYPE = Held(belt_type, carcass, k_N, "belt.stiffness belt.tension_member", details=[m_c, t_c])  # a light belt's too
L_order = Variable("belt.order_length", "L_B,ord", _("Length of belt to order"), "m")
m_order = Variable("belt.order_mass", "m_B,ord", _("Mass of the belt"), "kg")
BELT = Part(
    "belt",
    _("Belt"),
    model=belt_type,
    ratings=[B, k_N, When(t_top, [t_top, t_low], [t_cov]), L_order, "belt.splices"],
    weighs=m_order,
    variant=[B, When(t_top, [t_top, t_low], [t_cov])],
    incidental=[L_order, "belt.splices"],
    cut_to=L_order,
    priced_by="belt",
    held=[v, B, TYPE, Held(t_cov, t_top, t_low), m_cov],
    to_order=[L_order],
    enquiry=Enquiry([k_req, "tension.max drive_pulley.diameter"]),
    data_sheet=Entry(Group.BELT, 1, [belt_type, B, v, v_a, t_top, t_low, q_B, S, L_order]),
)
SAFETY = {"fabric": 10, "steel-cord": 6.7}
SHALLOWEST = constant(25, "deg")  # of the troughs that the least widths are listed for
CHARTS_END = constant(2000, "mm")
BRIEF_PEAK = 1.4
# The class with which the next pass starts. One that is too heavy may need itself for its own weight, and so stay.
NEXT_CLASS = Request(belt_type.name, "")


def _safety(sheet: ConveyorSheet, kind: str) -> Any:
    return sheet.stated(S_min, sheet.stated(S, SAFETY[kind]))


def allowed_peak(sheet: ConveyorSheet) -> float:
    """Return the greatest tension that the belt may carry in a start or a stop, without recording a step."""
    return float(sheet.stated(k_start, BRIEF_PEAK) * sheet[k_N * B] / _safety(sheet, sheet.word(carcass)))


def _peak(sheet: ConveyorSheet) -> Expression:
    return maximum(T_A, T_peak) if sheet.has(T_peak) else T_A


def strength(sheet: ConveyorSheet) -> None:
    """Select the belt's class for its running and peak tensions, and check its strength and its width."""
    sheet.chapter(
        "belt",
        _("Strength of the belt"),
        _("The belt is chosen for its greatest running tension, and for its peak in any case and state."),
    )
    sheet.derive(k_u, T_actual / B, _("The running tension is spread over the width of the belt."))
    sheet.assume(k_start, BRIEF_PEAK, _("A start, a stop or a flood is brief, so a lower safety is accepted for it."))
    demand = maximum(k_u, _peak(sheet) / (k_start * B))
    kind = _kind(sheet, demand)
    if sheet.is_given(S):  # whoever gives a safety factor asks for it
        sheet.assume(S_min, sheet.stated(S), _("This is the safety factor that the brief gives."))
    sheet.assume(S_min, SAFETY[kind], _("It covers the splice, ageing and uneven tension across the belt."))
    if sheet[S_min] < SAFETY[kind]:
        text = _("The belt is held to a safety factor of {given}, where {usual} is usual for its carcass.")
        sheet.open_item("less-safe", S_min.name, Text(text, given=S_min, usual=Amount(SAFETY[kind], "")))
    why = _("The breaking strength must suit that tension, and the peak less its allowance.")
    sheet.derive(k_req, S_min * demand, why, RULMECA)
    if not sheet.is_given(belt_type):
        used = sheet.word(belt_type)
        _select(sheet, kind)
        if sheet.conveyor.take_up_moves:  # so these are not the tensions that the belt will have
            sheet.ask(NEXT_CLASS, used)
    advice = _for_strength(sheet)
    is_strong = sheet.check("belt.strength", _("Strength of the belt"), k_req <= k_N, advice=advice)
    if sheet.has(T_peak):
        sheet.check(T_peak.name, T_peak.meaning, T_peak <= k_start * k_N * B / S_min, advice=advice)
    sheet.derive(S, k_N / k_u, _("In steady running, the belt has the following safety against breaking."))
    troughs = True
    if sheet[rolls] > 1:
        why = _("A strong belt is stiff, and needs a certain width to lie in the trough.")
        if sheet.look_up(B_min, "belt_least_widths", trough, k_N, why=why, optional=True):
            advice = _for_troughing(sheet)
            troughs = sheet.check("belt.troughing", _("Width for troughing"), B_min <= B, advice=advice)
    troughs &= _check_widths(sheet)
    # A given class that is too weak is widened only if no stronger one would suit this width.
    is_narrow = not sheet.is_given(B) and not (
        troughs and (is_strong or (sheet.is_given(belt_type) and _fitting(sheet, kind, sheet[k_req])))
    )
    _remedies(sheet, kind, is_narrow=is_narrow)
    loading_zone.consider(sheet)
    sheet.tabulate(L_B, 2 * L)
    BELT.enter(sheet)


def _remedies(sheet: ConveyorSheet, kind: str, *, is_narrow: bool) -> None:
    """Ask for a wider belt, and for a snub pulley. The snub pulley is tried first, and may be enough."""
    wider = next((width for width in series_of(sheet).widths if width > sheet[B] + 1e-9), None)
    saved = snub.consider(sheet, partial(_is_lighter, sheet, kind))
    if saved and not sheet.is_given(belt_type) and (row := _fitting(sheet, kind, _strength_without(sheet, saved))):
        sheet.ask(NEXT_CLASS, row["designation"])
    if wider and is_narrow:
        sheet.ask(WIDTH_FLOOR, wider, last_resort=True)


@reports
def _for_strength(sheet: ConveyorSheet) -> Wording:
    if sheet.is_given(k_N):  # which stands, whatever the type
        return _("Give a higher belt.strength, or leave it out.")
    if not any(map(sheet.is_given, (belt_type, B, carcass))):  # the strongest class has been tried
        return for_less_tension(sheet)
    return _("Choose a stronger belt.type or a wider belt.")


@reports
def _for_troughing(sheet: ConveyorSheet) -> Wording:
    if (sheet.peek("belt_least_widths", SHALLOWEST, k_N) or 0) < sheet[B_min] - 1e-9:
        return _("Raise belt.width, or lower idlers.trough_angle.")
    return Text(_("Raise belt.width to {width}."), width=B_min)


def _support_needs(sheet: ConveyorSheet) -> list[Need]:
    need = Need(_("Width that bears the load"), load_column(sheet), ">=", minimum(B, CHARTS_END), if_known=True)
    return [need] if sheet[rolls] > 1 else []


def _width_needs(sheet: ConveyorSheet) -> list[Need]:
    """A belt that may still be widened is chosen for its strength first, and widened to trough."""
    need = Need(_("Width for troughing"), "least width", "<=", B, if_known=True)
    return _support_needs(sheet) + [need] * (sheet[rolls] > 1 and sheet.is_given(B))


def _listed(sheet: ConveyorSheet, rows: Iterable[Row]) -> Iterator[Row]:
    """Those classes that their makers list at this width."""
    return (row for row in sheet.meeting(rows, _width_needs(sheet)) if not _is_too_stiff(sheet, row))


def _may_trough(sheet: ConveyorSheet, row: Row) -> bool:
    """Whether the class troughs at this width by the general table, whatever one maker lists.

    A light belt whose width is open is widened instead. One that is stronger than any listed at its width is not,
    since its own weight and stiffness would take up what the width gives.
    """
    strength = row["breaking strength"]
    family = sheet.catalog["belts"].where("carcass", row["carcass"], "breaking strength")
    as_strong = (each for each in family if each["breaking strength"] >= strength)
    is_light = any(each["least width"] and each["least width"] <= sheet[B] + 1e-9 for each in as_strong)
    strongest = sheet.catalog["belt_least_widths"].ordered("breaking strength")[-1]["breaking strength"]
    if strength > strongest or (is_light and not sheet.is_given(B)):
        return False
    least = sheet.peek("belt_least_widths", trough, constant(k_N.scale.from_base(strength), k_N.unit))
    return least is not None and least <= sheet[B] + 1e-9


def _with_least_width(sheet: ConveyorSheet, row: Row) -> Row:
    """A class that lists no least width is no more supple than the strongest one below it that does."""
    family = sheet.catalog["belts"].where("carcass", row["carcass"], "breaking strength")
    weaker = [each for each in family if each["least width"] and each["breaking strength"] < row["breaking strength"]]
    return row if row["least width"] or not weaker else weaker[-1]


def _is_too_stiff(sheet: ConveyorSheet, row: Row) -> bool:
    """For a class with no width of its own listed, which is not worth widening the belt for."""
    least = None if row["least width"] else _with_least_width(sheet, row)["least width"]
    return sheet[rolls] > 1 and least is not None and least > sheet[B] + 1e-9


def _check_widths(sheet: ConveyorSheet) -> bool:
    """The listed widths of the class that this pass has used."""
    rows, passed = (
        sheet.catalog["belts"].where("designation", sheet.word(belt_type)) if sheet.has(belt_type) else [],
        True,
    )
    if not rows or sheet[rolls] == 1:
        return True
    if sheet.rating(B_class, "belts", _with_least_width(sheet, rows[0]), "least width", belt_type):
        if sheet[B_class] > sheet[B] + 1e-9 and _may_trough(sheet, rows[0]):
            text = _(
                "The makers' charts list this class from a width of {listed}. By its strength it troughs at {width}: "
                "the supplier is to confirm its troughability, with fewer plies if need be."
            )
            sheet.not_checked("belt.class_width", Text(text, listed=B_class, width=B))
        else:
            advice = _("Raise belt.width, or choose a belt with a thinner carcass.")
            passed = sheet.check("belt.class_width", _("Least width of the class"), B_class <= B, advice=advice)
    if sheet.rating(B_most, "belts", rows[0], load_column(sheet), belt_type):
        why = _("A thin carcass that is too wide for its load creases in the gaps between the rollers.")
        advice = _("Choose a belt.type with more plies, or a narrower belt.")
        width = B if sheet[B] <= sheet[CHARTS_END] else minimum(B, CHARTS_END)
        sheet.check("belt.load_support", _("Support of the load"), width <= B_most, why, advice=advice)
    if sheet[B] > sheet[CHARTS_END] and sheet.word(carcass) == "fabric":
        sheet.not_checked(
            "belt.wide", _("The makers' charts end at 2000 mm: have this belt's support of the load confirmed.")
        )
    return passed


def _fitting(sheet: ConveyorSheet, kind: str, strength: float) -> Row | None:
    """The lightest class that does: one that is listed at this width, or else one that may trough at it."""
    strong = [row for row in classes_of(sheet, kind) if row["breaking strength"] >= strength]
    bearing = sheet.meeting(strong, _support_needs(sheet))
    unlisted = (row for row in bearing if _may_trough(sheet, row))
    return next(chain(_listed(sheet, strong), unlisted), None)


def _strength_without(sheet: ConveyorSheet, saved: float) -> float:
    return sheet[S_min / B] * max(sheet[T_actual] - saved, (sheet[_peak(sheet)] - saved) / sheet[k_start])


def _is_lighter(sheet: ConveyorSheet, kind: str, saved: float) -> bool:
    strength = _strength_without(sheet, saved)
    if sheet.is_given(belt_type):
        return strength <= sheet[k_N] < sheet[k_req]
    before, after = (_fitting(sheet, kind, each) for each in (sheet[k_req], strength))
    return after is not None and (not before or after["breaking strength"] < before["breaking strength"])


def _kind(sheet: ConveyorSheet, demand: Expression) -> str:
    """Steel cord where the brief asks for it, where fabric would stretch too far, or where no fabric class serves."""
    if sheet.is_given(belt_type) or sheet.is_given(carcass):
        return sheet.word(carcass)
    if is_long(sheet) or sheet.kept(carcass) == "steel-cord":
        return "steel-cord"
    safety = _safety(sheet, "fabric")
    return "fabric" if _fitting(sheet, "fabric", safety * sheet[demand]) else "steel-cord"


def _select(sheet: ConveyorSheet, kind: str) -> None:
    rows = classes_of(sheet, kind) or sheet.catalog["belts"].ordered("breaking strength")
    strongest = k_N.scale.from_base(rows[-1]["breaking strength"])
    needs = [Need(_("Strength for the tension"), "breaking strength", ">=", k_req)]
    if not any(row[load_column(sheet)] for row in rows) or sheet[rolls] == 1:
        why = _("A lighter carcass would not support the load between the rollers.")
        sheet.assume(k_trough, min(least_strength(sheet), strongest), why)
    if sheet.take(k_trough):
        needs.append(Need(_("Least class for this width"), "breaking strength", ">=", k_trough))
    if for_curves := sheet.asked(STRENGTH):
        sheet.record(k_curves, for_curves, [L])
        needs.append(Need(_("Strength for the curves"), "breaking strength", ">=", k_curves))
    if sheet.is_given(k_N):
        needs = [Need(_("Strength that the brief gives"), "breaking strength", ">=", k_N)]
    if max(sheet[need.limit] for need in needs) > rows[-1]["breaking strength"]:
        needs = [Need(_("Strongest class of the catalogue"), "breaking strength", ">=", constant(strongest, "N/mm"))]
    last = [row for row in rows if row["designation"] == sheet.kept(belt_type)]
    stays = any(_may_trough(sheet, row) and not any(_listed(sheet, [row])) for row in last)
    if any(_listed(sheet, sheet.meeting(rows, needs))) and not stays:
        needs += _width_needs(sheet)
    elif any(sheet.meeting(rows, [*needs, *_support_needs(sheet)])):
        needs += _support_needs(sheet)
    why = _("The belt is the lightest class that meets these needs, which confirms the class used so far.")
    sheet.select(belt_type, "belts", rows, needs, why)
