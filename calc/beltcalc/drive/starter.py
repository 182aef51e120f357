"""The ways of starting a motor, their settings, and the parts that give them."""

from beltcalc.drive.enquiries import HOLDING_TORQUE, POWER, REGENERATES, STARTS, TORQUE_LIMIT, VOLTAGE
from beltcalc.drive.motor import MOTOR
from beltcalc.machine import Enquiry, Entry, Group, Held, Part
from beltcalc.sheet import EXACT, LOW, Variable, _, declare

STARTERS = {
    "direct": _("direct on line"),
    "soft-starter": _("soft starter"),
    "fluid-coupling": _("fluid coupling"),
    "variable-speed": _("variable-speed drive"),
}
starter = declare("drive.starter", "", _("Way of starting"), choices=STARTERS)
t_A = declare("starting.time", "t_A", _("Starting time"), "s", (0.01, 3600), EXACT)
t_up = declare("starting.build_up", "t_b,A", _("Time in which the starting force builds up"), "s", (0, 120))
shape = declare("starting.ramp", "", _("Shape of the ramp"), choices={"linear": _("linear"), "s-curve": _("S-curve")})
M_lim = declare("starting.torque_limit", "M_lim", _("Greatest torque of the motor while starting"), "N*m")
M_hold = Variable("starting.holding_torque", "M_gen", _("Torque with which the motor holds the load back"), "N*m")


_RATINGS = (starter, MOTOR.P_N, TORQUE_LIMIT, t_up, t_A, shape, HOLDING_TORQUE)
_ENQUIRY = Enquiry(
    [MOTOR.n_N, MOTOR.M_N, "motor.frequency", MOTOR.J_M, POWER, "starting.mass drive.ratio"],
    [
        _("It must keep the motor within the starting torque below, whatever the load."),
        _("It must not reach that torque sooner than is listed."),
        REGENERATES,
    ],
    [VOLTAGE, STARTS],
)


class Starter(Part):
    """How the motor starts, and the fluid coupling if that is by one."""

    model: Variable = declare("starting.fluid_coupling", "", _("Fluid coupling"), kind="text")
    P_fluid = declare("starting.fluid_coupling_power", "P_fc", _("Rated power of the fluid coupling"), "kW", safe=LOW)
    bore = declare("starting.fluid_coupling_bore", "d_fc", _("Maximum bore of the fluid coupling"), "mm", safe=LOW)
    P_listed = Variable("starting.listed_power", "P_fc,0", _("Rated power at the listed speed"), "kW")
    P_lost = Variable("starting.slip_loss", "P_fc,l", _("Heat of the slip in steady running"), "kW")
    weighs: Variable = Variable("starting.fluid_coupling_mass", "m_fc", _("Mass of the fluid coupling"), "kg")
    # With several drives, each motor's own.
    M_1lim = Variable("drives.1.torque_limit", "M_1lim", M_lim.meaning, "N*m")
    M_1hold = Variable("drives.1.holding_torque", "M_1gen", M_hold.meaning, "N*m")

    ratings = (*_RATINGS, "starting.slip", MOTOR.d_M)
    variant = (starter, MOTOR.d_M)
    held = (
        Held(starter, M_lim, t_A, t_up, shape, model, P_fluid, bore, steered_by=["drive.start_factor"], role="ordered"),
    )
    enquiry = _ENQUIRY
    data_sheet = Entry(Group.DRIVE, 4, [starter, t_A])


class Electronics(Part):
    """A soft starter or a variable-speed drive."""

    model: Variable = declare("starting.model", "", _("Starter"), kind="text")
    P_rated = declare("starting.rated_power", "P_st", _("Motor power for which the starter is rated"), "kW", safe=LOW)
    P_site = Variable("starting.site_power", "P_st,s", _("Motor power, with the starter's derating"), "kW")
    P_req = Variable("starting.required_power", "P_st,req", _("Required rating of the starter"), "kW")
    P_start = Variable("starting.overload_power", "P_st,A", _("Rating that the starting torque takes"), "kW")
    P_lasting = Variable("starting.continuous_power", "P_st,c", _("Continuous rating, with no overload"), "kW")
    overload = declare("starting.overload", "k_st,A", _("Overload for one minute"), "%", (0, 200), LOW)
    voltage = Variable("starting.voltage", "U_st", _("Rated voltage of the starter"), "V")

    ratings = (*_RATINGS, P_req, P_rated, voltage)
    variant = (starter, voltage)
    held = (Held(model, P_rated, overload, steered_by=[starter]),)
    enquiry = _ENQUIRY


STARTER, ELECTRONICS = Starter("starter", _("Starter")), Electronics("starter", _("Starter"))
