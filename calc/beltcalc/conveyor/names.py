"""The variables that several stages or methods share. One that a single file needs is declared there."""

from collections.abc import Iterable

from beltcalc.sheet import EXACT, FRACTION, HIGH, LOW, NOT_NEGATIVE, SIGNED, Variable, _, declare

g = Variable("gravity", "g", _("Acceleration of gravity"), "m/s^2")

Q = declare("duty.capacity", "Q", _("Required capacity"), "t/h", (0.001, 100_000))
Q_V = declare("duty.volume_flow", "Q_V", _("Required volume flow"), "m^3/h", (0.001, 100_000))
hours = declare("duty.hours_per_day", "t_d", _("Hours of work a day"), "", (0.1, 24))
temperature = declare("duty.temperature", "ϑ", _("Ambient temperature"), "degC", (-60, 80))

material = declare("material.name", "", _("Material"), kind="text")
rho = declare("material.density", "ρ", _("Bulk density"), "kg/m^3", (20, 8000), LOW)
lump = declare("material.lump_size", "s_L", _("Lump size"), "mm", (0, 2000), HIGH)
theta = declare("material.surcharge_angle", "θ", _("Angle of surcharge"), "deg", (0, 45), LOW)
q_G = declare("material.line_mass", "q_G", _("Mass of the load per length"), "kg/m", (0, 20_000), HIGH)
aggressiveness = declare(
    "material.aggressiveness",
    "",
    _("Abrasiveness or corrosiveness"),
    choices={"none": _("none"), "mild": _("mild"), "very": _("severe")},
)
dusty = declare("material.dusty", "", _("Fine, dry and dusty"), kind="flag")

L = declare("route.length", "L", _("Length between pulley centres, along the belt"), "m", (0.2, 50_000))
H = declare("route.lift", "H", _("Lift from tail to head"), "m", (-5000, 5000))
delta = declare("route.slope", "δ", _("Slope"), "deg", (-60, 60))

v = declare("belt.speed", "v", _("Design speed of the belt"), "m/s", (0.01, 15))
v_a = declare("belt.actual_speed", "v_a", _("Belt speed with the chosen drive"), "m/s", (0.01, 15), EXACT)
B = declare("belt.width", "B", _("Belt width"), "mm", (100, 4000))
belt_type = declare("belt.type", "", _("Belt type"), kind="text")
carcass = declare("belt.carcass", "", _("Carcass"), choices={"fabric": _("fabric"), "steel-cord": _("steel cord")})
k_N = declare("belt.strength", "k_N", _("Breaking strength of the belt"), "N/mm", (20, 15_000), LOW)
t_c = declare("belt.carcass_thickness", "t_c", _("Thickness of the carcass"), "mm", (0.1, 50), HIGH)
t_B = declare("belt.thickness", "t_B", _("Thickness of the belt"), "mm", (0.1, 100), HIGH)
q_B = declare("belt.line_mass", "q_B", _("Mass of the belt per length"), "kg/m", (0.01, 1000), HIGH)
Q_max = declare("belt.capacity", "Q_max", _("Capacity of the belt"), "t/h", safe=LOW)
fill = declare("belt.max_fill", "k_fill", _("Greatest fill of a chosen belt"), "%", (10, 100))
k_u = declare("belt.unit_tension", "k_B", _("Greatest tension per width"), "N/mm", safe=HIGH)

rolls = declare("idlers.rolls", "n_R", _("Rollers in a carrying set"), "", (1, 5), kind="integer")
trough = declare("idlers.trough_angle", "λ", _("Trough angle"), "deg", (0, 60))
l_3 = declare("idlers.centre_roll", "l_3", _("Length of the centre roller"), "mm", (0, 2000))
a_o = declare("idlers.carry_pitch", "a_o", _("Pitch of the carrying sets"), "m", (0.05, 6), LOW)
a_u = declare("idlers.return_pitch", "a_u", _("Pitch of the return sets"), "m", (0.05, 12), LOW)
q_RO = declare(
    "idlers.carry_line_mass", "q_RO", _("Rotating mass per length, carrying strand"), "kg/m", (0, 1000), HIGH
)
q_RU = declare("idlers.return_line_mass", "q_RU", _("Rotating mass per length, return strand"), "kg/m", (0, 1000), HIGH)
sag = declare("idlers.sag", "h_rel", _("Allowed sag, as a share of the pitch"), "%", (0.1, 10), LOW)

f = declare("resistance.friction", "f", _("Friction coefficient of the idlers, belt and load"), "", (0, 0.2), HIGH)
C = declare("resistance.length_factor", "C", _("Length coefficient"), "", (1, 200), HIGH)
C_t = declare("resistance.temperature_factor", "C_t", _("Temperature coefficient"), "", (0.5, 5), HIGH)
F_H = declare("resistance.main", "F_H", _("Main resistance"), "N", NOT_NEGATIVE, HIGH)
F_N = declare("resistance.secondary", "F_N", _("Secondary resistances"), "N", NOT_NEGATIVE, HIGH)
F_S = declare("resistance.special", "F_S", _("Special resistances"), "N", NOT_NEGATIVE, HIGH)
F_St = declare("resistance.slope", "F_St", _("Slope resistance"), "N", SIGNED, HIGH)
F_U = declare("resistance.effective_pull", "F_U", _("Effective pull at the drive pulley"), "N", (-1e8, 1e8), HIGH)
F_max = Variable("resistance.governing_pull", "F_max", _("Greatest pull of any load case"), "N")

position = declare(
    "drive.position",
    "",
    _("Position of the drive"),
    choices={"head": _("at the head"), "tail": _("at the tail"), "return": _("on the return strand")},
)
x_drive = declare("drive.at", "x_D", _("Distance of the drive from the tail"), "m", (0, L.limits[1]))
take_up = declare(
    "drive.take_up", "", _("Take-up"), choices={"screw": _("screw"), "gravity": _("gravity"), "winch": _("winch")}
)
lagging = declare(
    "drive.lagging",
    "",
    _("Surface of the drive pulley"),
    choices={"bare": _("bare steel"), "rubber": _("rubber lagging"), "ceramic": _("ceramic lagging")},
)
condition = declare(
    "drive.condition",
    "",
    _("Condition of the drive pulley"),
    choices={"dry": _("dry"), "wet": _("wet"), "dirty": _("wet and dirty")},
)
wrap = declare("drive.wrap", "φ", _("Angle of wrap on the drive pulley"), "deg", (90, 270))
mu = declare("drive.friction", "μ", _("Friction between belt and drive pulley"), "", (0.01, 1.2), LOW)
xi = declare("drive.start_factor", "ξ", _("Start factor"), "", (1, 4))
eta = declare("drive.efficiency", "η", _("Efficiency of the drive"), "", FRACTION, LOW)

P_A = declare("power.pulley", "P_A", _("Power at the drive pulley"), "kW", (-1e5, 1e5), HIGH)
P_M = declare("power.required", "P_M", _("Power at the motor's shaft"), "kW", (-1e5, 1e5), HIGH)
P_max = Variable("power.governing", "P_max", _("Greatest power at the motor's shaft in any load case"), "kW")
P_actual = Variable("actual.governing_power", "P_max,a", _("Greatest power at the actual speed"), "kW")

T_1 = declare("tension.tight", "T_1", _("Tension on the tight side of the drive"), "N", safe=EXACT)
T_2 = declare("tension.slack", "T_2", _("Tension on the slack side of the drive"), "N", safe=EXACT)
T_3 = declare("tension.tail", "T_3", _("Tension where the belt leaves the tail pulley"), "N", safe=EXACT)
T_max = declare("tension.max", "T_max", _("Greatest tension at full load"), "N", safe=HIGH)
T_slip = declare("tension.slip_minimum", "T_slip", _("Least slack tension against slip"), "N", NOT_NEGATIVE, HIGH)
T_sag_o = declare(
    "tension.sag_carry", "T_sag,o", _("Least tension against sag, carrying strand"), "N", NOT_NEGATIVE, HIGH
)
T_sag_u = declare(
    "tension.sag_return", "T_sag,u", _("Least tension against sag, return strand"), "N", NOT_NEGATIVE, HIGH
)

take_up_position = declare(
    "take_up.position",
    "",
    _("Position of the take-up"),
    choices=position.choices,
)
T_tu = declare("take_up.tension", "T_tu", _("Belt tension that the take-up holds"), "N")
travel = declare("take_up.travel", "s_tu", _("Travel of the take-up"), "mm", (1, 1e6), HIGH)
m_cw = declare("take_up.counterweight", "m_cw", _("Mass of the counterweight"), "kg", (-1e6, 1e6), EXACT)


def count_in(given: Iterable[str], listed: str) -> int:
    """Count the entries of a list, such as `feeds`, by the names that the brief gives."""
    return max((int(name.split(".")[1]) for name in given if name.startswith(listed + ".")), default=0)
