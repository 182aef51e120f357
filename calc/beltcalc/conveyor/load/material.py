"""The duty and the properties of a bulk material."""

import math

from beltcalc.catalog import Row, material_names
from beltcalc.catalog.sources import ICONSMAT
from beltcalc.conveyor import surveyed
from beltcalc.conveyor.names import (
    Q_V,
    L,
    Q,
    aggressiveness,
    delta,
    dusty,
    hours,
    lump,
    material,
    q_G,
    rho,
    temperature,
    theta,
    v,
)
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.drive.transmission import service
from beltcalc.errors import InputError, Said, shorten
from beltcalc.sheet import HIGH, LOW, Amount, Expression, Text, _, declare
from beltcalc.sheet.solver import reports

repose = declare("material.repose_angle", "θ_r", _("Angle of repose"), "deg", (0, 70))
rho_max = declare("material.max_density", "ρ_max", _("Greatest bulk density"), "kg/m^3", (20, 8000), HIGH)
delta_max = declare("material.max_slope", "δ_max", _("Greatest slope that the material holds"), "deg", (0, 60), LOW)

GENTLE = math.radians(10)  # of the listed materials, only aerated powders hold less


def duty_and_material(sheet: ConveyorSheet) -> None:
    """Take the required capacity, the daily hours, the temperature and the material's properties."""
    sheet.chapter(
        "conveyor",
        _("Material and route"),
        _("A design starts from what is carried, how much of it, and over what route."),
    )
    sheet.section("material", _("Duty and material"))
    if not has_flow(sheet) and sheet.is_given(q_G) and sheet.take(v):
        sheet.take(q_G)
        sheet.derive(Q, q_G * v, _("The capacity follows from the load on the belt and its speed."))
    flow(sheet)
    service.daily(sheet, hours)
    sheet.assume(temperature, 20)
    properties(sheet)


def has_flow(sheet: ConveyorSheet) -> bool:
    return sheet.is_given(Q) or sheet.is_given(Q_V)


def flow(sheet: ConveyorSheet) -> None:
    """Take the brief's flow. A volume becomes a mass in `properties`, once the density is known."""
    if sheet.is_given(Q) and sheet.is_given(Q_V):
        raise InputError(Said("is given beside {name}: keep one", name=Q.name), Q_V.name)
    if not sheet.take(Q_V):
        sheet.need(Q)


def properties(sheet: ConveyorSheet) -> None:
    """Take the material's density, lump size, angles and other properties from the brief or the catalogue."""
    row = _catalogue_row(sheet)
    if row is not None:
        _density(sheet, row)
        sheet.rating(delta_max, "materials", row, "greatest slope", material)
        sheet.rating(lump, "materials", row, "lump size", material)
        sheet.rating(aggressiveness, "materials", row, "aggressiveness", material)
        sheet.rating(repose, "materials", row, "angle of repose", material)
        if row.get("dusty"):  # a table that an earlier version stored has no such column
            table, cells = sheet.catalog["materials"], [(row.index, "dusty")]
            sheet.put("rating", dusty, row["dusty"] == "yes", "table", table=table, cells=cells, uses=[material])
        sheet.conveyor.material = row
    if not sheet.take(rho):
        message = (
            Said("the catalogue has no density for this material: give it, such as `1.4 t/m3`")
            if row
            else Said("missing: give it, such as `1.4 t/m3`, or a material.name from `beltcalc catalog materials`")
        )
        raise InputError(message, rho.name)
    sheet.take(delta_max)
    sheet.assume(dusty, False)
    sheet.assume(lump, 5 if sheet[dusty] else 50)
    sheet.assume(aggressiveness, "mild")
    if sheet.take(repose) and not sheet.take(theta):
        why = _("On a moving belt the heap settles to an angle of surcharge that is flatter than the angle of repose.")
        sheet.look_up(theta, "surcharge_angles", "angle of surcharge", repose, why=why)
    sheet.assume(theta, 15, _("The angle of repose is not known."))
    if sheet.has(Q_V):
        _mass_flow(sheet, row)


def named(sheet: ConveyorSheet) -> material_names.Match | None:
    """Find the brief's material in the catalogue. Refuse an unknown name, unless the brief gives a density."""
    table, typed = sheet.catalog["materials"], sheet.stated(material)
    if (match := material_names.find(table, typed)) or sheet.is_given(rho):
        return match
    near = material_names.suggestions(table, typed)
    advice = (
        Said("choose one of: {choices}", choices="; ".join(near))
        if near
        else Said("`beltcalc catalog materials` lists them")
    )
    advice += Said("; or keep the name and give {name}", name=rho.name)
    raise InputError(
        Said("{value} is not in the catalogue: {advice}", value=shorten(typed), advice=advice), material.name
    )


def _catalogue_row(sheet: ConveyorSheet) -> Row | None:
    if not sheet.is_given(material):
        return None
    match = named(sheet)
    sheet.take(material)
    if match is None:
        return None
    if not match.is_sure:
        _advise_on_name(sheet, match)
        if sheet.is_given(rho):  # the brief describes a material of its own, which a guess must not alter
            return None
    sheet.values[material.name] = match.row["name"]
    return match.row


def _advise_on_name(sheet: ConveyorSheet, match: material_names.Match) -> None:
    if sheet.is_given(rho):
        message = _(
            "“{typed}” comes with its own density and is no row's full name, so nothing is taken from the catalogue. "
            "For the slope, lumps and abrasiveness of “{row}”, give that as material.name."
        )
    elif match.others:
        message = _("“{typed}” is taken as “{row}”, the typical row. If it is another, give its name: {others}.")
    else:
        message = _("“{typed}” is taken as “{row}”, the nearest row. If it differs, give material.density.")
    others = [Text(_("“{name}”"), name=Text(row["name"])) for row in match.others]
    text = Text(message, typed=sheet.word(material), row=Text(match.row["name"]), others=others)
    sheet.note(text)
    sheet.open_item("advice", material.name, text)


def _density(sheet: ConveyorSheet, row: Row) -> None:
    """A mass is bulkiest at the least density, and a volume is heaviest at the greatest."""
    by_volume = sheet.has(Q_V) and not sheet.is_given(rho)
    if by_volume and sheet.rating(rho_max, "materials", row, "greatest density", material):
        why = _(
            "The volume sets the width whatever it weighs, so the design takes the greatest density, for the power."
        )
        sheet.derive(rho, rho_max, why)
    else:
        _say_lower_end(sheet)
        sheet.rating(rho, "materials", row, "least density", material)
        _accept_in_range(sheet, row)


@reports
def _accept_in_range(sheet: ConveyorSheet, row: Row) -> None:
    if sheet.is_given(rho) and _is_in_range(sheet, row):
        sheet.withdraw(rho.name, "less-safe")


def _is_in_range(sheet: ConveyorSheet, row: Row) -> bool:
    return bool((row["least density"] or math.inf) - 1e-6 <= sheet[rho] <= (row["greatest density"] or 0) + 1e-6)


@reports
def _say_lower_end(sheet: ConveyorSheet) -> None:
    if not (sheet.has(Q_V) or sheet.is_given(rho)):
        sheet.note(
            _("The lower end of the material's range of density sets the capacity, since it takes the most room.")
        )


def _mass_flow(sheet: ConveyorSheet, row: Row | None) -> None:
    heavier = sheet.take(rho_max) and sheet[rho_max] > sheet[rho]
    why = _("The capacity is the mass of the volume flow.")
    if heavier:
        why = _(
            "The capacity is the mass of the volume flow at the greatest density. The belt is sized to carry that "
            "mass at the lesser density too, so it has room to spare."
        )
    sheet.derive(Q, Q_V * (rho_max if heavier else rho), why)
    is_measured = row and sheet.is_given(rho) and sheet.given[rho.name].because and _is_in_range(sheet, row)
    if row and not (is_measured or sheet.has(rho_max)) and sheet[rho] < (row["greatest density"] or 0) - 1e-6:
        text = _(
            "The volume flow is weighed at {given}, but this material may reach {greatest}, which takes more power: "
            "give material.max_density."
        )
        greatest = Amount(row["greatest density"], rho.unit)
        sheet.open_item("less-safe", rho_max.name, Text(text, given=rho, greatest=greatest))


def greatest_density(sheet: ConveyorSheet) -> None:
    """Find the material's greatest density: the catalogue's, unless a given density is outside its range."""
    row = sheet.conveyor.material
    if row and _is_in_range(sheet, row) and not sheet.has(rho_max):
        sheet.rating(rho_max, "materials", row, "greatest density", material)
    if not sheet.has(rho_max):
        sheet.estimate(rho_max, rho, _("No greater density is known."))
    if sheet[rho_max] < sheet[rho]:
        raise InputError(Said("is below {name}: give at least that, or leave it out", name=rho.name), rho_max.name)


def _to_flatten(sheet: ConveyorSheet, limit: Expression) -> Text:
    if sheet.has(surveyed.steepest):
        text = _("The steepest stretch is in {file}, lines {lines}: correct its levels, or flatten it to {limit}.")
        return Text(text, file=surveyed.file, lines=surveyed.steepest, limit=limit)
    if sheet.is_given(delta):
        return Text(_("Reduce route.slope to at most {limit}."), limit=limit)
    if not sheet.is_given(L):
        return Text(_("Flatten the steepest section until its slope is at most {limit}."), limit=limit)
    return Text(_("Lower route.lift or lengthen route.length until the slope is at most {limit}."), limit=limit)


def slope_limit(sheet: ConveyorSheet, steepest: Expression, advice: str = "") -> None:
    """Check the steepest slope against the material's greatest slope on a belt and its angle of repose."""
    if sheet[steepest] == 0:
        return
    holds = True
    if limits := [each for each in (delta_max, repose) if sheet.has(each)]:
        least = min(limits, key=sheet.__getitem__)
        why = _("On too steep a smooth belt the load slides or rolls back.")
        title = _("Slope that the material holds")
        holds = sheet.check("route.slope", title, steepest <= least, why, ICONSMAT, advice or _to_flatten(sheet, least))
    if not sheet.has(delta_max) and holds and sheet[steepest] > GENTLE + 1e-9:
        text = _("The greatest slope that this material holds on a belt is not known: give material.max_slope.")
        sheet.not_checked("route.slope", text)
