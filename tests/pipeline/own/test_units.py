"""Temperatures and their differences, revolutions and radians: each conversion is right, or refused with its fix."""

import math
import random
import re
import warnings

import numpy as np
import pint
import pytest

from beltcalc import InputError, Sheet, asin, atan, ceil, choose, constant, maximum, minimum, pi, sin, sqrt, variable

u = pint.UnitRegistry()
GIVEN = {
    "n": (120, "rpm"), "w": (50, "rad/s"), "f": (50, "Hz"), "P": (3, "kW"), "D": (400, "mm"), "M": (100, "N*m"),
    "t": (30, "s"), "v": (2, "m/s"), "a": (30, "deg"), "cold": (20, "degC"), "hot": (110, "degC"), "dT": (15, "K"),
    "dF": (18, "delta_degF"), "F": (212, "degF"), "alpha": (12e-6, "1/K"),
}  # fmt: skip
V = {name: variable(f"x.{name.lower()}_{at}", name, name, unit) for at, (name, (_, unit)) in enumerate(GIVEN.items())}
n, w, f, P, D, M, t, v, a, cold, hot, dT, dF, F, alpha = V.values()


def filled():
    sheet = Sheet({})
    for name, (number, _unit) in GIVEN.items():
        sheet.assume(V[name], number)
    return sheet


def worked(formula, unit):
    (sheet := filled()).derive(result := variable("x.result", "y", "Result", unit), formula)
    return sheet[result]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("formula", "unit", "expected"),
    [
        (w, "rpm", 477.4648),  # 50 × 60 / 2π
        (n, "rad/s", 4 * math.pi),
        (n + w, "rad/s", 50 + 4 * math.pi),
        (w - n, "rpm", 357.4648),
        (n + w / (2 * pi), "rpm", 597.4648),
        (2 * pi * n + w, "rad/s", 50 + 4 * math.pi),
        (maximum(n, w), "rpm", 477.4648),
        (n / w, "", 4 * math.pi / 50),
        (n * t, "deg", 21_600),
        (a / t, "rpm", 1 / 6),
        (sin(n * t / 240), "", 1),
        (P / w, "N*m", 60),
        (w.taken_in("rpm"), "", 477.4648),
        (P / (2 * pi * n) + P / w, "N*m", 298.7324),
        # As the manual has always had them.
        (2 * pi * n, "rad/s", 4 * math.pi),
        (2 * math.pi * n, "rad/s", 4 * math.pi),
        (P / (2 * pi * n), "N*m", 238.7324),
        (30 * P / (2 * pi * n), "N*m", 7161.972),
        (2 * pi * n * M, "kW", 0.4 * math.pi),
        (pi * D * n, "m/s", 0.8 * math.pi),
        (v / (pi * D), "rpm", 95.49297),
        (n / 30, "rpm", 4),
        (n / 60, "rpm", 2),
        (n * (pi * D**2 / 4) / D**2, "rpm", 30 * math.pi),
        (f / 2, "rpm", 1500),
        (17 * n, "Hz", 34),
        (n * 60, "Hz", 120),
        (pi * D * u.Quantity(2, "rps"), "m/s", 0.8 * math.pi),
        (pi * D * constant(120, "revolution/minute"), "m/s", 0.8 * math.pi),
        (constant(0, "degC") + ceil(hot - constant(0, "degC"), constant(25, "K")), "degC", 125),
        (n * t, "", 60),
        (1e6 / n, "h", 1e6 / 7200),
        (9550 * P.taken_in("kW") / n.taken_in("rpm"), "", 238.75),
        (w / (2 * pi), "Hz", 7.957747),
        (a * D, "mm", 400 * math.pi / 6),
        (asin(0.5), "deg", 30),
        (ceil(a + constant(1, "deg"), constant(5, "deg")), "deg", 35),
        (hot - cold, "K", 90),
        (hot - cold, "delta_degC", 90),
        (F - cold, "delta_degF", 144),
        (cold + dT, "degC", 35),
        (cold - dF, "degF", 50),
        ((hot + cold) / 2, "degC", 65),
        (cold, "K", 293.15),
        (cold + 0.25 * (hot - cold), "degC", 42.5),
        (alpha * D * (hot - cold), "mm", 0.432),
        (F.taken_in("degC"), "", 100),
        (minimum(hot, F), "degC", 100),
        (choose(hot > constant(100, "degC"), hot, cold), "degC", 110),
    ],
)
def test_a_conversion_is_right(formula, unit, expected):
    assert worked(formula, unit) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize(
    ("formula", "unit", "fix"),
    [
        (pi * n / 30, "rad/s", "leave it out"),
        (math.pi / 30 * n, "rad/s", "leave it out"),
        (30 * w / pi, "rpm", "leave it out"),
        (60 * P / (2 * pi * n), "N*m", "leave it out"),
        (9550 * P / n, "N*m", "leave it out"),
        (M + 9.55 * P / n, "N*m", "leave it out"),
        (pi * D * n / 60_000, "m/s", "leave it out"),
        (60 * v / (pi * D), "rpm", "leave it out"),
        (120 * f / 4, "rpm", "leave it out"),
        (P / n, "N*m", r"P / \(2 \* pi \* n\)"),
        (M * n, "kW", r"2 \* pi \* n \* T"),
        (P / M, "rpm", r"2 \* pi \* n \* T"),
        (P / (2 * pi * minimum(n, w)), "N*m", "derive each speed"),
        (pi * D * (w - n), "m/s", "derive each speed"),
        (pi * D * n * n / w, "m/s", "derive each speed"),
        (2 * pi * constant(2, "kg*m^2") * constant(300, "rpm/s"), "N*m", "only a plain rpm"),
        (ceil(hot, constant(5, "K")), "degC", "rounded in kelvin"),
        (cold + constant(273.15, "K"), "K", "leave out the 273.15 K"),
        ((hot - cold).taken_in("degC"), "", "is a difference"),
        (f, "rad/s", r"2 \* pi"),
        (w, "Hz", r"2 \* pi"),
        (atan(1) * 180 / pi, "deg", "leave it out"),
        (sin(a * pi / 180), "", "leave it out"),
        (pi * D * a / 360, "mm", r'constant\(360, "deg"\)'),
        (30, "deg", r'constant\(30, "deg"\)'),
        (ceil(a), "deg", "give a step"),
        (hot - cold, "degC", "declare a difference in 'K'"),
        (hot + cold, "degC", "sum of temperatures"),
        (dF, "degC", "declare a difference"),
        (hot, "delta_degC", "is a temperature"),
        (P / constant(100, "W/K"), "degC", "declare a difference"),
        (maximum(cold, 0), "degC", r'constant\(0, "degC"\)'),
        (maximum(cold, hot - cold), "degC", "declare a difference"),
    ],
)
def test_what_would_be_wrong_is_refused_with_its_fix(formula, unit, fix):
    with pytest.raises(TypeError, match=fix):
        worked(formula, unit)


@pytest.mark.parametrize(
    ("formula", "unit", "expected", "doubt"),
    [
        (n * D, "m/s", 0.8, "2 \\* pi \\* n"),
        (alpha * D * cold, "mm", 12e-6 * 400 * 293.15, "absolute zero"),
        (cold * 2**0.286, "degC", 293.15 * 2**0.286 - 273.15, "absolute zero"),
        (v / D, "rpm", 300, "divide an angular velocity"),
        (pi * D * w, "m/s", 20 * math.pi, "has a π besides"),
        (pi * D * n * 20 / 60, "m/s", 0.8 * math.pi / 3, "ratio or a count"),
        (alpha * D * constant(20, "degC"), "mm", 12e-6 * 400 * 293.15, "absolute zero"),
        (dT, "degC", -258.15, "if it is a difference"),
    ],
)
def test_what_has_two_readings_keeps_its_value_and_is_warned_of(formula, unit, expected, doubt):
    with pytest.warns(UserWarning, match=doubt):
        assert worked(formula, unit) == pytest.approx(expected)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("condition", "passed", "demand", "unit"),
    [
        (w <= n, False, 50, "rad/s"),  # 477 rpm against 120
        (3.9 * n <= 1.0 * w, True, 15.6 * math.pi, "rad/s"),
        (hot - cold <= constant(50, "K"), False, 90, "K"),
        (hot - cold <= 7 * dT, True, 90, "K"),
        (n * D <= constant(40_000, "mm*rpm"), False, 48_000, "mm*rpm"),
        (F <= hot, True, 100, "degC"),
        (hot < constant(230, "degF"), False, 110, "degC"),
        (M / D**2 / D <= 2 * u.kPa, True, 1.5625, "kPa"),
        (M * w <= 0.5 * M * w, False, 5000, "W"),
    ],
)
def test_a_check_compares_like_with_like(condition, passed, demand, unit, tmp_path):
    sheet = filled()
    assert sheet.check("x.check", "Check", condition) is passed
    (check,) = sheet.save(tmp_path / "results.json").checks
    assert (check["demand"], check["unit"]) == (pytest.approx(demand), unit)


def test_a_difference_is_not_compared_with_a_temperature():
    sheet, rise = filled(), variable("x.rise", "Δt", "Rise", "K")
    sheet.derive(rise, hot - cold)
    for condition in (rise <= cold, hot - cold <= constant(50, "degC"), dF <= hot, cold >= 0):
        with pytest.raises(TypeError, match="compares unlike things"):
            sheet.check("x.heat", "Heat", condition)


@pytest.mark.parametrize(
    ("typed", "unit", "expected"),
    [
        ("60 rpm", "rad/s", math.tau),
        ("50 rad/s", "rpm", 477.4648),
        ("18 °F", "delta_degC", 10),
        ("10 K", "delta_degF", 18),
        ("10 °C", "delta_degC", 10),
        (u.Quantity(68, "degF"), "degC", 20),
        (u.Quantity(60, "rpm"), "rad/s", math.tau),
        (u.Quantity(2, "rps"), "rpm", 120),
        (u.Quantity(2, "inch"), "mm", 50.8),
        ("50 Hz", "rad/s", None),
        ("20 °C", "K", None),
    ],
)
def test_a_given_value_is_converted_or_refused(typed, unit, expected):
    sheet, x = Sheet({"a": {"x": typed}}), variable("a.x", "x", "X", unit)
    if expected is None:
        with pytest.raises(InputError, match=r"a\.x"):
            sheet.need(x)
    else:
        assert sheet[x] == pytest.approx(expected)


def test_quantities_and_numpys_numbers_stand_on_either_side():
    own = pint.UnitRegistry()
    own.define("smoot = 1.7 * m")
    formulas = [3 * u.m + D, D + 3 * u.m, (2 * u.kN) * D / u.N, np.float64(2) * D, np.int64(2) * D, D + 1 * own.smoot]
    assert [worked(each, "m") for each in formulas] == pytest.approx([3.4, 3.4, 800, 0.8, 0.8, 2.1])
    assert filled().check("x.fit", "Fit", 0.3 * u.m <= D) and not filled().check(
        "x.fit", "Fit", np.float64(1) >= v / v + 1
    )
    with pytest.raises(TypeError, match="one is a temperature"):
        Sheet({}).assume(cold, u.Quantity(5, "delta_degC"))


# Random formulas. pint counts a revolution as 2π, so it is asked only where that is beltcalc's meaning too.
KINDS = {
    "length": ["m", "mm", "inch", "ft"], "force": ["N", "kN", "lbf"], "time": ["s", "min", "h"], "plain": ["", "%"],
    "stress": ["MPa", "psi", "bar"], "angle": ["deg", "rad"], "rate": ["rpm", "rad/s", "deg/s", "rad/min"],
    "level": ["degC", "degF"], "rise": ["delta_degC", "delta_degF"], "growth": ["1/K"],
}  # fmt: skip
RULES = {
    "length": ["length+length", "length*plain", "sqrt(length*length)", "length*growth*rise", "abs(length-length)"],
    "force": ["stress*length*length", "force-force", "force/plain", "most(force,force)"],
    "time": ["time+time", "angle/rate", "time*plain"],
    "plain": ["length/length", "rate/rate", "sin(angle)", "rise/rise", "plain*plain", "(force/force)**2"],
    "stress": ["force/length**2", "stress+stress"],
    "angle": ["rate*time", "angle-angle", "angle*plain"],
    "rate": ["rate+rate", "rate-rate", "angle/time", "rate*plain", "most(rate,rate)", "sqrt(rate*rate)"],
    "level": ["level+rise", "level-rise", "most(level,level)"],
    "rise": ["level-level", "rise+rise", "rise*plain"],
}


def random_formula(chance, kind, depth, leaves):
    if not depth or kind not in RULES or chance.random() < 0.2:
        leaves[name := f"x{len(leaves)}"] = (round(chance.uniform(1, 90), 2), chance.choice(KINDS[kind]))
        return name
    rule = chance.choice(RULES[kind])
    return "(" + re.sub("|".join(KINDS), lambda each: random_formula(chance, each[0], depth - 1, leaves), rule) + ")"


@pytest.mark.parametrize("seed", range(6))
def test_random_formulas_over_mixed_units_give_pints_answer(seed):
    chance, compared = random.Random(seed), 0
    for _round in range(100):
        kind, leaves = chance.choice(list(RULES)), {}
        text, unit = random_formula(chance, kind, 3, leaves), chance.choice(KINDS[kind])
        quantities = {name: u.Quantity(*leaf) for name, leaf in leaves.items()}
        with warnings.catch_warnings(action="ignore"):
            expected = eval(text, {"sqrt": np.sqrt, "sin": np.sin, "most": max} | quantities).m_as(unit)
        variables = {name: variable(f"a.{name}", name, name, leaf[1]) for name, leaf in leaves.items()}
        sheet, result = Sheet({}), variable("a.result", "y", "Result", unit)
        for name, each in variables.items():
            sheet.assume(each, quantities[name] if chance.random() < 0.5 else leaves[name][0])
        if math.isfinite(expected):
            with warnings.catch_warnings(action="error"):
                sheet.derive(result, eval(text, {"sqrt": sqrt, "sin": sin, "most": maximum} | variables))
            assert sheet[result] == pytest.approx(expected, rel=1e-7, abs=1e-7), (text, leaves, unit)
            compared += 1
    assert compared > 90


def test_a_doubt_is_an_open_item(tmp_path):
    with pytest.warns(UserWarning, match="no π"):
        (sheet := filled()).derive(variable("x.speed", "u", "Speed", "m/s"), n * D)
    for _again in range(2):
        items = sheet.save(tmp_path / "results.json").open_items
    assert [each["name"] for each in items if each["kind"] == "in-doubt"] == ["x.speed"]
