"""The case and state that govern each limit, read from the table of all and put on the sheet in full."""

from functools import cache

from beltcalc.conveyor.loop import steady
from beltcalc.conveyor.loop.cases import report
from beltcalc.conveyor.loop.marks import first_greatest, wording
from beltcalc.conveyor.loop.masses import m_drive
from beltcalc.conveyor.loop.model import TRANSIENT_SAG, Bound, Limit, Situation, TakeUp, slip_of
from beltcalc.conveyor.loop.states import title_of
from beltcalc.conveyor.names import T_tu, a_o, a_u, g, q_B, sag
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.sheet import Amount, Condition, Expression, Family, Text, Wording, _, constant
from beltcalc.sheet.solver import reports


class Governing(Family):
    def __init__(self, name: str, mark: str, title: Wording, lead: str, drive: int = 0) -> None:
        super().__init__(f"worst.{name}", mark, title)
        self.lead, self.drive = lead, drive
        self.force = self.inner("force", "F_d", _("Force of the drive, or of the brake"), "N")
        self.pull = self.inner("pull", "F_U", _("Pull"), "N")
        self.mass = self.inner("mass", "m", _("Moving mass"), "kg")
        self.turning = self.inner("turning_mass", "m_D", _("Mass that turns with the drive pulley"), "kg")
        self.acceleration = self.inner("acceleration", "a", _("Acceleration"), "m/s^2")
        self.resistance = self.inner("resistance", "ΔF", _("Friction and weight from the take-up to the point"), "N")
        self.moved = self.inner("moved_mass", "Δm", _("Mass from the take-up to the point"), "kg")
        self.rise = self.inner("rise", "ΔT", _("Tension at the point, above the take-up's"), "N")
        self.load = self.inner("line_mass", "q", _("Mass of the load per length"), "kg/m")
        self.eased = self.inner("eased", "T_sag,cl", _("Minimum tension against sag, at the loading point"), "N")
        self.demand = self.inner("demand", "T_lim", _("Least tension at the point"), "N")
        self.need = self.inner("need", "T_req", _("Take-up tension that is needed"), "N")

    def condition(self, sheet: ConveyorSheet) -> Condition:
        return self.demand <= (T_tu + self.rise if sheet[self.rise] else T_tu)


LIMITS: dict[Limit, Governing] = {
    "slip": Governing(
        "slip", "sl", _("slip"), _("The belt is nearest to slipping with: {case}. Its slack side is point {point}."), 1
    ),
    "sag_carry": Governing(
        "sag_carry",
        "so",
        _("carrying sag"),
        _("Running, the carrying strand sags most at point {point}, with: {case}."),
    ),
    "sag_return": Governing(
        "sag_return", "su", _("return sag"), _("Running, the return strand sags most at point {point}, with: {case}.")
    ),
    "sag_transient": Governing(
        "sag_transient",
        "st",
        _("transient sag"),
        _(
            "Out of steady running twice the sag is allowed. The belt comes nearest to that at point {point}, "
            "with: {case}."
        ),
    ),
}
PEAK = Governing("peak", "pk", _("peak"), _("The belt is tightest at point {point}, with: {case}."))


@cache
def _further_slip(number: int) -> Governing:
    title = Text(_("slip of drive {number}"), number=str(number))
    lead = _("The next drive is nearest to slipping with: {case}. Its slack side is point {point}.")
    return Governing(slip_of(number), f"sl{number}", title, lead, number)


def limits_of(sheet: ConveyorSheet) -> dict[Limit, Governing]:
    """List the limits on the take-up's setting by name: slip at each drive, and sag."""
    further = {slip_of(drive.number): _further_slip(drive.number) for drive in sheet.conveyor.drives[1:]}
    return {"slip": LIMITS["slip"]} | further | LIMITS


def limits(sheet: ConveyorSheet, steady_need: float) -> dict[Governing, Situation]:
    """Finds what each limit needs of the take-up. Sag in steady running is printed only where it governs."""
    take_up = sheet.conveyor.loop.take_up
    found: dict[Limit, list[tuple[float, Situation, Bound]]] = {name: [] for name in limits_of(sheet)}
    for situation in sheet.conveyor.states.table:
        held = take_up.held(situation)
        for name, bound in situation.bounds().items():
            found[name].append((bound.floor + held, situation, bound))
    worst = {name: first_greatest(each, [need for need, _situation, _bound in each]) for name, each in found.items()}
    highest = max(steady_need * (1 + 1e-9), *(need for need, _situation, _bound in worst.values()))
    for name, limit in limits_of(sheet).items():
        need, situation, bound = worst[name]
        with sheet.tabulated(not limit.drive and _is_minor(situation, need, highest)):
            _rise(sheet, limit, situation, bound.point, take_up, always_accelerated=bool(limit.drive))
            demand = _slip(sheet, limit, situation) if limit.drive else _sag(sheet, limit, situation, bound)
            sheet.derive(limit.demand, demand)
            sheet.derive(limit.need, limit.demand - limit.rise if sheet[limit.rise] else limit.demand)
    return {limit: worst[name][1] for name, limit in limits_of(sheet).items()}


@wording
def _is_minor(situation: Situation, need: float, highest: float) -> bool:
    return situation.is_steady and need < highest


def peak(sheet: ConveyorSheet) -> Situation:
    """Find the case and state with the greatest tension, and record its rise above the take-up's tension."""
    take_up = sheet.conveyor.loop.take_up
    situation = max(sheet.conveyor.states.table, key=lambda each: round(take_up.peak(each), 6))
    _rise(sheet, PEAK, situation, situation.offsets.index(max(situation.offsets)), take_up)
    return situation


def _rise(
    sheet: ConveyorSheet,
    limit: Governing,
    situation: Situation,
    point: int,
    take_up: TakeUp,
    always_accelerated: bool = False,
) -> None:
    sheet.note(Text(limit.lead, case=title_of(situation), point=str(point + 1)))
    moved = situation.loading.way * (situation.masses[point] - take_up.moved(situation))
    rise = situation.offsets[point] - take_up.held(situation)
    accelerated = bool(situation.acceleration) and (always_accelerated or point != take_up.point_in(situation))
    if accelerated or always_accelerated:
        report(sheet, limit.force, situation.force)
    if accelerated:
        report(sheet, limit.pull, situation.loading.pull)
        report(sheet, limit.mass, situation.mass)
        sheet.derive(limit.acceleration, (limit.force - limit.pull) / limit.mass)
    if point == take_up.point_in(situation):
        sheet.tabulate(limit.rise, constant(0, "N"))
    elif accelerated:
        report(sheet, limit.resistance, rise - moved * situation.acceleration)
        report(sheet, limit.moved, moved)
        sheet.derive(limit.rise, limit.resistance + limit.moved * limit.acceleration)
    else:
        report(sheet, limit.rise, rise)


def _slip(sheet: ConveyorSheet, limit: Governing, situation: Situation) -> Expression:
    """What turns with the pulley takes its own share of the force, and the belt gets the rest."""
    drive, at = sheet.conveyor.drives[limit.drive - 1], limit.drive - 1
    force = drive.rated_fraction * limit.force if len(sheet.conveyor.drives) > 1 else limit.force
    if not situation.acceleration:
        return steady.grip_of(sheet, drive) * abs(force)
    turning: Expression = m_drive
    if (rotor_free := situation.mass != situation.loading.mass) or len(sheet.conveyor.drives) > 1:
        own = situation.loading.drives[at]
        report(sheet, turning := limit.turning, own.mass - rotor_free * own.rotor)
    return steady.grip_of(sheet, drive) * abs(force - turning * limit.acceleration)


def _sag(sheet: ConveyorSheet, limit: Governing, situation: Situation, bound: Bound) -> Expression:
    times = 8 if situation.is_steady else 8 * TRANSIENT_SAG
    if abs(sheet[returning := a_u * q_B * g / (times * sag)] - bound.demand) <= 1e-9 * bound.demand:
        return returning
    closer = sheet.conveyor.cases.closer
    if closer and situation.is_steady and bound.point in situation.loading.loading_points(closer[0]):
        report(sheet, limit.eased, bound.demand)
        return limit.eased
    report(sheet, limit.load, round(bound.demand * times * sheet[sag] / sheet[a_o * g] - sheet[q_B], 9))
    return a_o * (q_B + limit.load) * g / (times * sag)


@reports
def show_legs(sheet: ConveyorSheet, worst: dict[Governing, Situation]) -> None:
    """Tabulate the forces and tensions leg by leg, for the case and state that need the most take-up tension."""
    situation = worst[max(worst, key=lambda limit: sheet[limit.need])]
    loop, loading = sheet.conveyor.loop, situation.loading
    tensions = loop.take_up.tensions(situation, sheet[T_tu])
    driven = {drive.leg: -passed for drive, passed in zip(loading.drives, situation.passed, strict=True)}
    rows = [
        [
            "–".join(map(str, (index + 1, index + 2)[:: loading.way])),
            *(Amount(force, "N") for force in (situation.counted * leg.friction, leg.weight)),
            Amount(leg.mass, "kg"),
            Amount(leg.mass * situation.acceleration, "N"),
            *([Amount(driven[index], "N") if index in driven else None] * (len(driven) > 1)),
            *(Amount(force, "N") for force in tensions[index : index + 2][:: loading.way]),
        ]
        for index, leg in enumerate(loading.legs)
    ]
    header = [_("Points"), _("Friction"), _("Weight"), _("Mass"), _("Inertia"), *[_("Drive")] * (len(driven) > 1)]
    header += [_("Tension before"), _("Tension after")]
    caption = Text(_("The walk that asks most of the take-up: {case}"), case=title_of(situation))
    sheet.table("governing-walk", caption, list(map(Text, header)), rows[:: loading.way])
