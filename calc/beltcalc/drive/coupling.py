"""The coupling between the reducer and the drive pulley."""

from typing import TYPE_CHECKING

from beltcalc.catalog import DesignSheet, Need
from beltcalc.drive.duty import Duty, d_out
from beltcalc.drive.enquiries import STARTS
from beltcalc.machine import Enquiry, Fit, Held, Part
from beltcalc.sheet import FACTOR, LOW, Variable, _, declare, maximum, minimum

if TYPE_CHECKING:
    from beltcalc.drive.unit import DriveUnit

K_C = declare("coupling.service_factor", "K_C", _("Service factor of the coupling"), "", FACTOR)
BRIEF_OVERLOAD = 2  # times its rated torque, which a coupling is taken to stand for a moment


class Coupling(Part):
    model: Variable = declare("coupling.model", "", _("Coupling"), kind="text")
    M_C = declare("coupling.torque", "M_C", _("Rated torque of the coupling"), "N*m", safe=LOW)
    M_req = Variable("coupling.required_torque", "M_C,req", _("Required torque of the coupling"), "N*m")
    d_min = Variable("coupling.least_bore", "d_C,min", _("Least bore of the coupling"), "mm")
    d_max = Variable("coupling.greatest_bore", "d_C,max", _("Greatest bore of the coupling"), "mm")
    M_pk = declare("coupling.peak_torque", "M_C,pk", _("Allowed peak torque of the coupling"), "N*m")
    weighs: Variable = Variable("coupling.mass", "m_cpl", _("Mass of the coupling"), "kg")

    ratings = (M_req, M_C, "drive.peak_torque drive_pulley.end_diameter", d_out)
    variant, priced_by = ("drive_pulley.end_diameter", d_out), "drive"
    held = (Held(model, M_C, details=[M_pk], steered_by=["gear_unit.mounting"], specified={M_C: M_req}),)
    enquiry = Enquiry(
        [K_C, "drive_pulley.speed drive_pulley.end_length"],
        [_("It joins the reducer to the drive pulley, and its torque includes the service factor.")],
        [STARTS],
    )


COUPLING = Coupling("coupling", _("Coupling"))


def design(sheet: DesignSheet, unit: "DriveUnit", duty: Duty, pulley_shaft: Variable) -> None:
    """Select and check a coupling for the motor's full torque and for the peak, with hubs that take both shafts."""
    coupling, M_N, i = unit.coupling, unit.motor.M_N, unit.i
    model, M_C, M_req = coupling.model, coupling.M_C, coupling.M_req
    sheet.section("coupling", _("Coupling"))
    sheet.assume(K_C, 1.5)
    why = _("The coupling between reducer and pulley must take the motor's full torque, with a service factor.")
    if duty.holds_back:
        why = _("The load drives the motor, so the coupling takes the motor's full torque and the losses on the way.")
    held_back = maximum(M_N * i / duty.efficiency, unit.M_unit if sheet.has(unit.M_unit) else duty.torque)
    sheet.derive(M_req, K_C * held_back if duty.holds_back else K_C * M_N * i, why)
    shafts = [each for each in (pulley_shaft, unit.gear_unit.d_out) if sheet.has(each)]
    fit = Fit(maximum(*shafts), minimum(*shafts)) if shafts else None
    needs = [Need(_("Rated torque"), "rated torque", ">=", M_req), Need(_("Speed"), "greatest speed", ">=", duty.speed)]
    needs.append(Need(_("Half the peak torque"), "rated torque", ">=", unit.M_peak / BRIEF_OVERLOAD))
    needs += [fit.need(_("Bore for the thicker shaft")), fit.grip(_("Bore for the thinner shaft"))] if fit else []
    if sheet.is_given(model):
        rows = sheet.named(model, "couplings", unless=M_C)
    else:  # bellows couplings are for servo drives, and are taken only by name
        rows = [row for row in sheet.catalog["couplings"].ordered("rated torque") if row["type"] != "bellows"]
    ratings = {M_C: "rated torque", coupling.d_min: "least bore", coupling.d_max: "greatest bore"}
    row = sheet.select(model, "couplings", rows, needs, _("Its hubs must also take the shafts that it joins."), ratings)
    advice = _("Give another coupling, or leave it out to have it chosen.")
    if sheet.take(M_C):
        sheet.check("coupling.torque", _("Torque of the coupling"), M_req <= M_C, advice=advice)
        why = _("A coupling is taken to stand twice its rating for a moment.")
        sheet.estimate(coupling.M_pk, BRIEF_OVERLOAD * M_C, why)
    if sheet.take(coupling.M_pk):
        sheet.check("coupling.peak", _("Peak torque of the coupling"), unit.M_peak <= coupling.M_pk, advice=advice)
    if row and fit:
        fits = fit.condition(sheet, coupling.d_max, coupling.d_min)
        sheet.check("coupling.bore", _("Bore of the coupling"), fits, advice=advice)
    sheet.weigh(coupling.weighs, "couplings", row, model)
    coupling.enter(sheet, unit.count(sheet))


def least_bore(sheet: DesignSheet, coupling: Coupling) -> float:
    """That of a listed coupling which the brief names, and for which the shaft's end must be thick enough."""
    rows = sheet.catalog["couplings"].where("designation", sheet.stated(coupling.model, ""))
    return float(rows[0]["least bore"]) if rows else 0
