"""The friction factor of a conveyor that runs, from the power that its motors take at one or more flows."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

from beltcalc.conveyor.load.feeds import flow_of
from beltcalc.conveyor.method import resistances_of
from beltcalc.conveyor.names import F_U, Q, count_in, q_G, temperature, v
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.errors import InputError, Said
from beltcalc.sheet import FRACTION, Amount, Expression, Family, Given, Text, Variable, _, declare, total
from beltcalc.sheet.solver import reports

MEASUREMENTS = "measurements"
MOST_MEASUREMENTS = 12
LISTED = ("capacity", "power", "speed")
eta_M = declare("motor.efficiency", "η_M", _("Efficiency of the motor"), "", FRACTION)
eta_m = Variable("resistance.measured_efficiency", "η_me", _("Efficiency from the motor's shaft to the pulley"))

MILD = 293.15  # K
FIRST_GUESS, ROUNDS, STEP = 0.02, 3, 0.0005  # the pull is straight in the friction, but for a kink or two
SMALLEST = 0.001
SCATTER = 0.1  # of the highest measured power: our own limit

# Works the method on a scratch sheet as far as the pull, and gives the efficiency of the drive.
Working = Callable[[ConveyorSheet], float]


@dataclass(frozen=True, eq=False)
class Measurement:
    capacity: Variable
    power: Variable
    speed: Variable
    pull: Variable
    fixed: Variable
    slope: Variable
    fitted: Variable


@cache
def _numbered(number: int) -> Measurement:
    title = Text(_("measurement {number}"), number=str(number))
    own = Family(f"{MEASUREMENTS}.{number}", f"me{number}", title).inner
    return Measurement(
        own("capacity", "Q", _("Flow"), "t/h", (0, Q.limits[1])),
        own("power", "P_el", _("Measured power"), "kW", (-1e5, 1e5)),
        own("speed", "v", _("Belt speed"), "m/s", v.limits),
        own("pull", "F_U", _("Effective tension"), "N"),
        own("fixed_pull", "F_0", _("Part independent of the friction factor"), "N"),
        own("pull_per_friction", "F_1", _("Part per unit of friction factor"), "N"),
        own("fitted_power", "P_fit", _("Power by the fit"), "kW"),
    )


def find(number: int, rest: str) -> Variable | None:
    """Return the variable that a brief gives as `measurements.<number>.<rest>`, or None if there is none."""
    return getattr(_numbered(number), rest) if 1 <= number <= MOST_MEASUREMENTS and rest in LISTED else None


def of_brief(sheet: ConveyorSheet) -> list[Measurement]:
    return [_numbered(number) for number in range(1, count_in(sheet.given, MEASUREMENTS) + 1)]


def factor_of(sheet: ConveyorSheet) -> Variable:
    """The method's friction factor, before any allowance for the cold."""
    rules = resistances_of(sheet)
    return rules.basic_friction or rules.friction


def _worked(
    sheet: ConveyorSheet, work: Working, flow: float, speed: float, factor: float | None
) -> tuple[float, float]:
    """The method's pull and the drive's efficiency, at this friction factor, or with None at the method's own."""
    scratch, names = sheet.fork(), (factor_of(sheet).name, resistances_of(sheet).friction.name)
    scratch.given = {name: each for name, each in sheet.given.items() if name not in names}
    scratch.values.pop(names[0], None)
    scratch.values |= {v.name: speed, q_G.name: flow / speed, temperature.name: max(sheet[temperature], MILD)}
    scratch.values |= {} if factor is None else {names[0]: factor}
    efficiency = work(scratch)
    return scratch[F_U], efficiency


def _pull(sheet: ConveyorSheet, each: Measurement) -> Expression:
    """A motor that generates gives the mains less than it gets."""
    if sheet[each.power] < 0:
        return each.power / (eta_M * eta_m * each.speed)
    return each.power * eta_M * eta_m / each.speed


def _lines(sheet: ConveyorSheet, work: Working, measured: list[Measurement]) -> list[tuple[float, float]]:
    """Each measurement's pull as a straight line in the friction factor, near the factor that fits best."""
    factor, lines = FIRST_GUESS, list[tuple[float, float]]()
    for _round in range(ROUNDS):
        lines = []
        for each in measured:
            low, high = (
                _worked(sheet, work, sheet[each.capacity], sheet[each.speed], at)[0] for at in (factor, factor + STEP)
            )
            lines.append((low - factor * (high - low) / STEP, (high - low) / STEP))
        weighted = sum(slope * (sheet[each.pull] - fixed) for each, (fixed, slope) in zip(measured, lines, strict=True))
        if (
            not SMALLEST
            <= (factor := weighted / sum(slope**2 for _fixed, slope in lines))
            <= factor_of(sheet).limits[1]
        ):
            message = Said(
                "the powers give a friction factor of {amount}, which no conveyor has: check their units, the flows, "
                "the lift and belt.speed",
                amount=f"{factor:.2g}",
            )
            raise InputError(message, measured[0].power.name)
    return lines


def fit(sheet: ConveyorSheet, work: Working) -> None:
    """Find the friction factor that best explains the brief's measurements, if it has any."""
    if not (measured := of_brief(sheet)):
        return
    sheet.section("measurements", _("Friction from the measured power"))
    with sheet.tabulated():
        sheet.need(*(variable for each in measured for variable in (each.capacity, each.power)))
        for each in measured:
            sheet.estimate(each.speed, v)
    sheet.assume(eta_M, 0.93, _("This is usual near the rated load."))
    sheet.record(eta_m, _worked(sheet, work, sheet[flow_of(sheet)], sheet[v], FIRST_GUESS)[1], [v])
    for each in measured:
        with sheet.tabulated(each is not measured[0]):
            why = _("The electrical power, less the losses of the motor and the drive, gives the effective tension.")
            sheet.derive(each.pull, _pull(sheet, each), why)
    with sheet.tabulated():
        for each, (fixed, slope) in zip(measured, _lines(sheet, work, measured), strict=True):
            sheet.record(each.fixed, fixed, [each.capacity, each.speed])
            sheet.record(each.slope, slope, [each.capacity, each.speed])
    why = _(
        "At each flow, the method's effective tension has a part that is independent of the friction factor, and a "
        "part in proportion to it. The factor is fitted by least squares, with no allowance for cold weather."
    )
    formula = total(each.slope * (each.pull - each.fixed) for each in measured) / total(e.slope**2 for e in measured)
    sheet.derive(factor := factor_of(sheet), formula, why)
    for each in measured:
        pull = each.fixed + factor * each.slope
        efficiency = eta_M * eta_m
        sheet.tabulate(
            each.fitted, pull * each.speed * efficiency if sheet[pull] < 0 else pull * each.speed / efficiency
        )
    _report(sheet, work, measured, sheet[formula])


@reports
def _report(sheet: ConveyorSheet, work: Working, measured: list[Measurement], found: float) -> None:
    factor = factor_of(sheet)
    rows = [list(vars(each).values()) for each in measured]
    sheet.table("measurements", _("The measurements and their fit"), [*map(Family.plain_meaning, rows[0])], rows)
    top = 1.1 * max(sheet[flow_of(sheet)], *(sheet[each.capacity] for each in measured))

    def curve(at: float | None) -> list[tuple[float, float]]:
        flows = [top * step / 8 for step in range(9)]
        powers = [
            _worked(sheet, work, flow, sheet[measured[0].speed], at)[0] * sheet[measured[0].speed] for flow in flows
        ]
        share = sheet[eta_M * eta_m]
        return [
            (flow, power * share if power < 0 else power / share) for flow, power in zip(flows, powers, strict=True)
        ]

    points = [(sheet[each.capacity], sheet[each.power]) for each in measured]
    caption = _("Electrical power against flow: as measured, and as calculated")
    sheet.figure("measurements", "power_fit", caption, points=points, used=curve(sheet[factor]), usual=curve(None))
    sheet.note(_("A measurement never raises the low friction on which stopping and holding are based."))
    if assumed := [each.speed for each in measured if not sheet.is_given(each.speed)]:
        text = _("The power is taken to have been measured at {speed}. The speed at that time is to be confirmed.")
        sheet.open_item("not-checked", assumed[0].name, Text(text, speed=assumed[0]))
    lowest, highest = resistances_of(sheet).usual_friction
    if not lowest <= round(found, 4) <= highest:
        text = _(
            "The measured powers give a friction factor of {found}, outside the usual {lowest} to {highest}. The "
            "readings, the flows and the efficiencies are to be confirmed, and the belt and idlers to be inspected."
        )
        amounts = {"found": Amount(found, ""), "lowest": Amount(lowest, ""), "highest": Amount(highest, "")}
        sheet.open_item("out-of-range", MEASUREMENTS, Text(text, **amounts))
    worst = max(measured, key=lambda each: abs(sheet[each.fitted - each.power]))
    largest = max(abs(sheet[each.power]) for each in measured)
    if not sheet.is_given(factor) and abs(sheet[worst.fitted - worst.power]) > SCATTER * largest:
        text = _("No one friction factor fits all the measurements: at {flow} the fit has {fitted} against {power}.")
        sheet.open_item(
            "advice", worst.power.name, Text(text, flow=worst.capacity, fitted=worst.fitted, power=worst.power)
        )


def frozen(sheet: ConveyorSheet) -> dict[str, Given]:
    """The fitted factor as a given value. It stays that of the measured machine when a part or the speed changes."""
    if not sheet.conveyor.method.resistances or not of_brief(sheet) or sheet.is_given(factor := factor_of(sheet)):
        return {}
    return {factor.name: Given(float(f"{sheet[factor]:.6g}"))}
