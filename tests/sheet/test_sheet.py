import math

import pytest

from beltcalc import DesignError
from beltcalc.project import parameters  # noqa: F401
from beltcalc.sheet import (
    HIGH,
    PARAMETERS,
    Case,
    Given,
    Sheet,
    Variable,
    arcinv,
    constant,
    inv,
    pi,
    round_up,
    sin,
    sqrt,
)
from beltcalc.sheet.expression import DimensionError, evaluate
from beltcalc.sheet.numbers import format_number, format_quantity
from beltcalc.sheet.record import record_of
from beltcalc.sheet.units import US_UNITS, convert
from support.briefs import UNITS

P = Variable("a.power", "P", "Power", "kW")
n = Variable("a.speed", "n", "Speed", "rpm")
T = Variable("a.torque", "T", "Torque", "N*m", safe=HIGH)


def sheet_with(**given):
    sheet = Sheet({f"a.{name}": Given(value) for name, value in given.items()})
    sheet.assume(P, 1)
    sheet.assume(n, 1000)
    return sheet


def test_a_kilowatt_at_a_thousand_rpm_is_9_549_newton_metres():
    sheet = sheet_with()
    sheet.derive(T, P / (2 * pi * n))
    assert sheet[T] == pytest.approx(9.549, abs=5e-4)


@pytest.mark.parametrize(
    "formula", [lambda: P + n, lambda: sin(P), lambda: P <= T, lambda: P.taken_in("m"), lambda: P**0.137]
)
def test_a_formula_of_unlike_dimensions_is_refused(formula):
    with pytest.raises(DimensionError):
        formula()


def test_a_formula_must_give_its_variables_dimension():
    with pytest.raises(DimensionError, match=r"a\.torque"):
        sheet_with().derive(T, P * n)


@pytest.mark.parametrize(("typed", "is_open"), [(5.0, True), (20.0, False)])
def test_a_given_value_wins_and_is_open_only_if_less_safe(typed, is_open):
    sheet = sheet_with(torque=typed)
    sheet.derive(T, P / (2 * pi * n))
    record = record_of(sheet)
    entry = record["values"]["a.torque"]
    assert (entry["value"], entry["origin"], round(entry["computed"], 3)) == (typed, "given", 9.549)
    assert bool(record["open_items"]) == is_open


def test_a_case_leaves_the_main_values_alone_and_stores_its_own_names():
    sheet, slow = sheet_with(), Case("slow", "s", "slow")
    with sheet.case(slow):
        sheet.derive(n, n / 2)
        sheet.derive(T, P / (2 * pi * n))
    assert (sheet[n] * 60, sheet[n.at(slow)] * 60) == pytest.approx((1000, 500))
    assert [step["depends"] for step in record_of(sheet)["steps"][-2:]] == [["a.speed"], ["a.power", "slow.a.speed"]]


def test_an_impossible_formula_names_the_input_to_change():
    with pytest.raises(DesignError, match=r"a\.torque.*change one of: a\.speed"):
        sheet_with(speed=0.0).derive(T, P / (2 * pi * n))


def test_a_stored_tree_gives_the_value_that_was_computed():
    sheet = sheet_with()
    formula = sqrt((P / n) ** 2 + constant(3, "N*m") ** 2)
    assert evaluate(formula.tree(str), sheet.values.get) == sheet[formula] == pytest.approx(math.hypot(60, 3))


def test_rounding_up_leaves_an_exact_multiple_alone():
    assert Sheet()[round_up(constant(0.1, "m") + constant(0.2, "m"), 0.1, "m")] == 0.3


def test_the_involute_is_inverted():
    angles = [thousandths / 1000 for thousandths in range(50, 1201)]
    assert [Sheet()[arcinv(inv(angle))] for angle in angles] == pytest.approx(angles)


@pytest.mark.parametrize(
    ("value", "printed"),
    [
        (800, "800"),
        (0.017, "0.017"),
        (1232.79, "1233"),
        (12345.6, "12 346"),
        (-2.5, "−2.5"),
        (1.234e9, "1.234 × 10⁹"),
        (9999.7, "10 000"),
    ],
)
def test_numbers_print_to_significant_figures(value, printed):
    assert format_number(value).split() == printed.split()


def test_units_print_in_their_declared_order():
    assert format_quantity(2.5, "N*m", mark=",").split() == ["2,5", "N·m"]


def test_stock_pint_reads_every_declared_unit_and_agrees_on_its_us_twin():
    for variable in PARAMETERS.values():
        assert UNITS.Quantity(1, variable.unit).magnitude == 1
    for metric, customary in US_UNITS.items():
        assert convert(7, metric, customary) == pytest.approx(UNITS.Quantity(7, metric).to(customary).magnitude)
