"""The brief's prices, and how much of each priced thing a design has."""

from typing import Any

from beltcalc.conveyor import names as n
from beltcalc.conveyor.belt.strength import L_B
from beltcalc.conveyor.drives.units import installed
from beltcalc.conveyor.idlers.sets import z_o, z_u
from beltcalc.conveyor.light.pull import L_g, m_B
from beltcalc.conveyor.pulleys.names import DRIVE, RETURN, Pulley
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.drive.motor import MOTOR
from beltcalc.sheet import NOT_NEGATIVE, Amount, _, declare

PRICES = {
    "belt": declare("prices.belt", "", _("Price of a kilogram of belt"), "", NOT_NEGATIVE),
    "idler_set": declare("prices.idler_set", "", _("Price of an idler set, per metre of belt width"), "", NOT_NEGATIVE),
    "pulleys": declare("prices.pulleys", "", _("Price of a kilogram of pulley"), "", NOT_NEGATIVE),
    "drive": declare("prices.drive", "", _("Price of a kilowatt of installed drive"), "", NOT_NEGATIVE),
    "energy": declare("prices.energy", "", _("Price of a kilowatt-hour"), "", NOT_NEGATIVE),
}
years = declare("prices.years", "", _("Years of energy that the cost includes"), "", (0, 100))
USUAL_HOURS, DAYS = 16, 365


def given_prices(sheet: ConveyorSheet) -> dict[str, float]:
    return {name: sheet.stated(price) for name, price in PRICES.items() if sheet.is_given(price)}


def belt_mass(sheet: ConveyorSheet) -> float | None:
    if not (sheet.has(L_B) or sheet.has(L_g)):
        return None
    return sheet[m_B] if sheet.has(m_B) else sheet[L_B * n.q_B]


def installed_power(sheet: ConveyorSheet) -> float:
    return sheet[installed(sheet)] if sheet.has(MOTOR.P_N) else sheet[n.P_max]


def pulley_masses(sheet: ConveyorSheet) -> dict[Pulley, float]:
    """Of all the pulleys of each kind."""
    if not sheet.has(z_o):
        return {each: sheet[each.mass] for each in (DRIVE, RETURN) if sheet.has(each.mass)}
    path = sheet.conveyor.path
    return {each: len(path.of(each)) * sheet[each.mass] for each in path.kinds if sheet.has(each.mass)}


def _hours(sheet: ConveyorSheet) -> float:
    return sheet[n.hours] if sheet.has(n.hours) else USUAL_HOURS


def _kilowatt_hours(sheet: ConveyorSheet) -> float:
    return max(sheet[n.P_M], 0) / 1000 * _hours(sheet) * DAYS


def yearly_energy(sheet: ConveyorSheet) -> dict[str, Any] | None:
    """At the motors' shafts and at full load. Nothing is credited for what a falling belt gives back."""
    if not sheet.has(n.P_M):
        return None
    energy, price = _kilowatt_hours(sheet), sheet.stated(PRICES["energy"])
    basis = {"power": Amount(max(sheet[n.P_M], 0), "kW"), "hours": _hours(sheet), "days": DAYS}
    return {"kwh": energy, "price": price, "cost": None if price is None else price * energy} | basis


def amounts(sheet: ConveyorSheet) -> dict[str, float]:
    """In the unit of each price."""
    return {
        "belt": belt_mass(sheet) or 0,
        "idler_set": sheet[(z_o + z_u) * n.B] if sheet.has(z_o) else 0,
        "pulleys": sum(pulley_masses(sheet).values()),
        "drive": installed_power(sheet) / 1000,
        "energy": _kilowatt_hours(sheet) * sheet.stated(years, 10),
    }
