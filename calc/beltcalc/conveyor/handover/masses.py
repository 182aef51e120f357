"""The masses that the structure carries, as far as they are known, and the parts whose mass is not."""

from collections.abc import Iterable

from beltcalc.conveyor.drives.names import Drive
from beltcalc.conveyor.idlers import rollers
from beltcalc.conveyor.idlers.supports import BRACKET, TRANSOM
from beltcalc.conveyor.names import L, m_cw, q_RO, q_RU
from beltcalc.conveyor.pulleys.names import TAKE_UP, Pulley
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.drive.gear_unit import is_hung
from beltcalc.machine import Part


class Masses:
    """In kilograms. An idler's is spread evenly along the conveyor, for each metre."""

    def __init__(self, sheet: ConveyorSheet) -> None:
        conveyor, self._sheet = sheet.conveyor, sheet
        # A belt is weighed by the metre, and a starter's cabinet stands elsewhere.
        self._counted = {part for part in sheet.components if part.priced_by == "belt"}
        self._counted |= {drive.electronics for drive in conveyor.drives}
        self.idlers = {
            "carry": (self._whole([rollers.CARRY]) or sheet[q_RO * L]) / sheet[L] + self._whole([TRANSOM]) / sheet[L],
            "return": (self._whole([rollers.RETURN]) or sheet[q_RU * L]) / sheet[L] + self._whole([BRACKET]) / sheet[L],
        }
        self.pulleys = {each.pulley: self._of_pulley(each.pulley) for each in conveyor.path.pulleys}
        self.drives = {drive: self._of_drive(drive) for drive in conveyor.drives}
        self.counterweight = sheet[m_cw] if sheet.has(m_cw) else None
        lacking = [part for part in sheet.components if part not in self._counted]
        self.lacking = [part for part in lacking if part not in (rollers.CARRY, rollers.RETURN)]
        self.lacks_spindles = lacking != self.lacking  # a roller of unknown mass counts with what turns of it

    def _whole(self, parts: Iterable[Part]) -> float:
        sheet, whole = self._sheet, 0.0
        for part in parts:
            if part in sheet.components and part.weighs and sheet.has(part.weighs):
                self._counted.add(part)
                whole += sheet.components[part]["quantity"] * sheet[part.weighs]
        return whole

    def _of_pulley(self, pulley: Pulley) -> float:
        """With its shaft and bearings. One that hangs in the belt has the mass for which its counterweight is found."""
        sheet, whole = self._sheet, self._whole([pulley, pulley.seat, pulley.seat.housing, pulley.locking])
        if pulley not in self._counted or (pulley is TAKE_UP and sheet.has(m_cw)):
            return sheet[pulley.mass]
        return whole / int(sheet.components[pulley]["quantity"])

    def _of_drive(self, drive: Drive) -> float:
        sheet = self._sheet
        mass = self._whole([drive.starter, drive.coupling, drive.brake, drive.backstop])
        if is_hung(sheet, drive.gear_unit) and sheet.has(drive.gear_unit.m_hung):
            self._counted |= {drive.motor, drive.gear_unit}
            return mass + drive.count(sheet) * sheet[drive.gear_unit.m_hung]
        return mass + self._whole([drive.motor])
