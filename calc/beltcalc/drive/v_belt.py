"""A narrow V-belt stage between the motor and the reducer, by the maker's ratings."""

import math
from operator import itemgetter

from beltcalc.catalog import DesignSheet
from beltcalc.catalog.sources import OPTIBELT
from beltcalc.drive.duty import Duty
from beltcalc.drive.motor import MOTOR
from beltcalc.drive.transmission import service
from beltcalc.errors import DesignError, Said
from beltcalc.machine import Held, Part
from beltcalc.sheet import (
    FACTOR,
    FRACTION,
    HIGH,
    LOW,
    Expression,
    Variable,
    _,
    acos,
    ceil,
    constant,
    cos,
    declare,
    exp,
    maximum,
    pi,
    sqrt,
)

SECTIONS = ("SPZ", "SPA", "SPB", "SPC")
GROOVES = {"SPZ": 12, "SPA": 15, "SPB": 19, "SPC": 25.5}  # mm from one to the next
FASTEST = constant(42, "m/s")

ratio = declare("v_belt.ratio", "i_V,0", _("Ratio asked of the V-belt"), "", (1, 8))
efficiency = declare("v_belt.efficiency", "η_V", _("Efficiency of the V-belt"), "", FRACTION)
c_2 = declare("v_belt.service_factor", "c_2", _("Service factor of the V-belt"), "", FACTOR, HIGH)
section = declare("v_belt.section", "", _("Section of the V-belt"), choices={name: name for name in SECTIONS})
d_1 = declare("v_belt.small_diameter", "d_V", _("Datum diameter of the motor's pulley"), "mm", (40, 2000))
d_2 = declare("v_belt.large_diameter", "D_V", _("Datum diameter of the reducer's pulley"), "mm", (40, 5000))
length = declare("v_belt.length", "L_V", _("Datum length of the V-belt"), "mm", (300, 20_000))
P_1 = declare("v_belt.rated_power", "P_V", _("Rated power of one V-belt"), "kW", safe=LOW)
count = declare("v_belt.count", "z_V", _("Number of V-belts"), "", (1, 30), kind="integer")
most = declare("v_belt.most_belts", "z_V,max", _("Greatest number of V-belts"), "", (1, 30), kind="integer")
mu_V = declare("v_belt.friction", "μ_V", _("Apparent friction in the groove"), "", (0.1, 2))
load = declare("v_belt.shaft_load", "F_V", _("Load of the V-belts on the shaft"), "N", safe=HIGH)
overhang = declare("v_belt.overhang", "l_V", _("Overhang of the V-belt pulley beyond bearing A"), "mm", (5, 2000))
direction = declare("v_belt.direction", "ψ_V", _("Direction of the V-belts' pull"), "deg", (-360, 360))
d_min = declare("v_belt.least_diameter", "d_V,min", _("Smallest pulley that the motor allows"), "mm", (10, 2000), HIGH)
P_60 = Variable("v_belt.like_power", "P_60", _("Power of a motor of 60 Hz with the same torque"), "kW")
actual_ratio = Variable("v_belt.actual_ratio", "i_V", _("Ratio of the V-belt"))
P_B = Variable("v_belt.design_power", "P_B", _("Design power of the V-belt"), "kW")
P_2 = Variable("v_belt.ratio_power", "ΔP_V", _("Extra power for the speed ratio"), "kW")
speed = Variable("v_belt.speed", "v_V", _("Speed of the V-belt"), "m/s")
L_0 = Variable("v_belt.first_length", "L_V,0", _("Length for the preferred centre distance"), "mm")
free = Variable("v_belt.free_length", "L_V,f", _("Length beyond the two half turns"), "mm")
centres = Variable("v_belt.centre_distance", "a_V", _("Centre distance of the V-belt"), "mm")
arc = Variable("v_belt.arc", "β_V", _("Arc of contact on the small pulley"), "deg")
c_1 = Variable("v_belt.arc_factor", "c_1", _("Arc of contact factor"))
c_3 = Variable("v_belt.length_factor", "c_3", _("Length factor of the V-belt"))
needed = Variable("v_belt.needed", "z_V,req", _("V-belts needed"))
m = Variable("v_belt.tension_ratio", "m_V", _("Ratio of the tensions in the V-belt"))

V_BELT = Part(
    "v_belt",
    _("V-belt"),
    model=section,
    ratings=[length, centres],
    variant=[length],
    priced_by="drive",
    held=[Held(section, d_1, d_2, length, count, overhang, steered_by=[ratio])],
)
PULLEYS = Part(
    "v_belt.pulleys", _("Pair of V-belt pulleys"), ratings=[d_1, d_2, count], is_made=True, priced_by="drive"
)


def is_used(sheet: DesignSheet) -> bool:
    return sheet.is_given(ratio) or (sheet.is_given(d_1) and sheet.is_given(d_2))


def design(sheet: DesignSheet, duty: Duty) -> None:
    """Size the V-belts between motor and reducer, and find their pull on the shafts."""
    sheet.section("v-belt", _("V-belt"))
    sheet.take(ratio)
    service.daily(sheet, duty.hours)
    why = _("A belt conveyor is taken as medium duty.")
    sheet.look_up(c_2, "v_belt_service_factors", duty.hours, "medium", why=why)
    sheet.derive(P_B, c_2 * MOTOR.P_N, source=OPTIBELT)
    sheet.assume(most, 5 if sheet[MOTOR.P_N] < 50e3 else 10)
    _least_pulley(sheet)
    _choose(sheet)
    _rate(sheet)
    sheet.assume(mu_V, 0.51)
    why = _("The belts pull on the shaft with both their strands, at the tensions that just carry the design power.")
    sheet.derive(m, exp(mu_V * arc.taken_in("rad")), why)
    sheet.derive(load, P_B / speed * (sqrt(m**2 + 1 - 2 * m * cos(arc)) / (m - 1)))
    V_BELT.enter(sheet, sheet[count])
    PULLEYS.enter(sheet)


def width(sheet: DesignSheet) -> Expression:
    """Of a pulley, about."""
    return (count + 0.5) * constant(GROOVES[sheet.word(section)], "mm")


def _least_pulley(sheet: DesignSheet) -> None:
    listed = 1750 if sheet[MOTOR.n_N] > 1200 / 60 else 1160
    why = _("A small pulley pulls hard on the motor's shaft. The table of least sizes is read at the same torque.")
    sheet.derive(P_60, MOTOR.P_N * maximum(constant(listed, "rpm") / MOTOR.n_N, 1), why)
    if not sheet.look_up(d_min, "motor_least_pulleys", f"at {listed} rpm", P_60, optional=True):
        text = _("The table ends below this motor, so its maker must allow the pulley and its pull.")
        sheet.not_checked("v_belt.motor_pulley", text)


def _large_pulley(sheet: DesignSheet, small: float) -> float:
    sizes: list[float] = [row["diameter"] for row in sheet.catalog["v_belt_pulleys"].rows]
    return min(sizes, key=lambda size: abs(size - small * sheet[ratio]))


def _off_ratio(sheet: DesignSheet, small: float) -> float:
    """By what share a small pulley misses the ratio that is asked, with the large one that it would get."""
    if sheet.is_given(d_1) and sheet.is_given(d_2):
        return 0
    given = sheet.is_given(d_2)
    large = d_2.scale.to_base(sheet.stated(d_2)) if given else _large_pulley(sheet, small)
    return abs(large / small / sheet[ratio] - 1)


def _choose(sheet: DesignSheet) -> None:
    """The smallest section, and in it the smallest pulley. A pair that gives the ratio exactly is preferred."""
    if sheet.is_given(section) and sheet.is_given(d_1):
        sheet.need(section, d_1)
        return
    pairs = []
    for name in [sheet.word(section)] if sheet.take(section) else SECTIONS:
        rows = sheet.catalog["v_belt_powers"].where("section", name)
        sizes = [sheet[d_1]] if sheet.take(d_1) else sorted({row["pulley diameter"] for row in rows})
        pairs += [
            (name, size) for size in sizes if sheet.peek("v_belt_powers", "power", name, constant(size, "m"), MOTOR.n_N)
        ]

    def trial(scratch: DesignSheet, pair: tuple[str, float]) -> None:
        scratch.values.update({section.name: pair[0], d_1.name: pair[1]})
        _rate(scratch)

    why = _("The belt is the smallest section, on the smallest pulley, that carries the power with few enough belts.")
    for tolerance in (0.003, 0.03, *[math.inf] * sheet.is_given(d_2)):
        close = [pair for pair in pairs if _off_ratio(sheet, pair[1]) <= tolerance]
        variable, part = (section, 0) if sheet.is_given(d_1) else (d_1, 1)
        if pair := sheet.choose(variable, close, trial, why, value_of=itemgetter(part)):
            if not sheet.has(section):
                sheet.put("rating", section, pair[0], "selected", uses=[d_1])
            return
    advice = Said("raise v_belt.most_belts, change v_belt.ratio, or give v_belt.section and v_belt.small_diameter")
    raise DesignError(
        Said(
            "no listed belt carries {amount} kW at this speed and ratio: {advice}",
            amount=f"{sheet[P_B] / 1000:.3g}",
            advice=advice,
        ),
        ratio.name,
    )


def _rate(sheet: DesignSheet) -> None:
    name = sheet.word(section)
    if not sheet.take(d_2):
        why = _("The large pulley is the standard size nearest to the ratio.")
        sheet.decide(d_2, _large_pulley(sheet, sheet[d_1]), why, [d_1, ratio])
    if sheet[d_2] < sheet[d_1]:
        raise DesignError(Said("is below {name}: give at least that", name=d_1.name), d_2.name)
    sheet.derive(actual_ratio, d_2 / d_1)
    sheet.derive(speed, pi * d_1 * MOTOR.n_N)
    sheet.check(
        "v_belt.speed", _("Speed of the V-belt"), speed <= FASTEST, advice=_("Give a smaller v_belt.small_diameter.")
    )
    if sheet.has(d_min):
        advice = _("Give a larger v_belt.small_diameter.")
        sheet.check("v_belt.motor_pulley", _("Pulley on the motor"), d_min <= d_1, advice=advice)
    if not sheet.take(length):
        why = _(
            "The pulleys should stand about 1.2 times their summed diameters apart. The belt is the next standard "
            "length."
        )
        sheet.derive(L_0, (2.4 + pi / 2) * (d_1 + d_2) + (d_2 - d_1) ** 2 / (4.8 * (d_1 + d_2)), why)
        shortest = sheet.catalog["v_belt_length_factors"].where("section", name, "length")[0]["length"]
        lengths = [row["length"] for row in sheet.catalog["v_belt_lengths"].where("section", name, "length")]
        standard = next((each for each in lengths if each >= max(sheet[L_0], shortest)), lengths[-1])
        sheet.put("selection", length, standard, "selected", uses=[L_0], rejected=[])
    sheet.derive(
        free, length - pi / 2 * (d_1 + d_2), _("That length gives the centre distance and the arc of contact.")
    )
    sheet.derive(centres, (free + sqrt(free**2 - 2 * (d_2 - d_1) ** 2)) / 4)
    if sheet[centres] <= sheet[(d_1 + d_2) / 2]:
        raise DesignError(Said("is so short that the pulleys would touch: give a longer one"), length.name)
    sheet.derive(arc, 2 * acos((d_2 - d_1) / (2 * centres)))
    sheet.look_up(
        P_1,
        "v_belt_powers",
        "power",
        name,
        d_1,
        MOTOR.n_N,
        why=_("The maker rates one belt, and corrects that for ratio, arc and length."),
    )
    if not sheet.look_up(P_2, "v_belt_supplements", actual_ratio, name, MOTOR.n_N, optional=True):
        sheet.assume(P_2, 0)
    sheet.look_up(c_1, "v_belt_arc_factors", "factor", (d_2 - d_1) / centres)
    sheet.look_up(c_3, "v_belt_length_factors", "factor", name, length)
    sheet.derive(
        needed,
        P_B / ((P_1 + P_2) * c_1 * c_3),
        _("The design power then takes the following number of belts."),
        OPTIBELT,
    )
    sheet.derive(count, ceil(needed))
    advice = _("Give more belts, a larger section or larger pulleys.")
    sheet.check(
        "v_belt.power", _("Number of V-belts"), needed <= (count if sheet.is_given(count) else most), advice=advice
    )
