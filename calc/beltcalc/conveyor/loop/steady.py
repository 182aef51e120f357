"""Steady running as the methods have it, in full: the walk around the belt, and the limits of slip and sag."""

from operator import attrgetter

from beltcalc.catalog.sources import ANANTH, RULMECA
from beltcalc.conveyor.drives.arrangement import side_by_side
from beltcalc.conveyor.drives.names import DRIVES, FIRST, Drive, each_drive, is_shared
from beltcalc.conveyor.idlers.sets import L_c
from beltcalc.conveyor.loop.names import F_loc, Point
from beltcalc.conveyor.method import resistances_of
from beltcalc.conveyor.modes.loads import Load
from beltcalc.conveyor.modes.names import h_trip
from beltcalc.conveyor.names import F_U, L, T_sag_o, T_sag_u, a_o, a_u, g, lagging, q_B, q_G, sag, xi
from beltcalc.conveyor.path import is_inner
from beltcalc.conveyor.resistance.parts import F_trip
from beltcalc.conveyor.route import STRAIGHT, F_at_head, F_at_tail, laden, numbered_section, share_of
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.sheet import (
    Case,
    Condition,
    Expression,
    Text,
    Variable,
    Wording,
    _,
    constant,
    exp,
    maximum,
    minimum,
    total,
)

T_sag_e = Variable("tension.sag_empty", "T_sag,e", _("Least tension against sag, empty carrying strand"), "N")
T_sag_c = Variable("tension.sag_loading", "T_sag,cl", _("Minimum tension against sag, at the loading point"), "N")
T_need = Variable("tension.least_start_point", "T_0", _("Least tension at point 1"), "N")
dT_ref = Variable("tension.take_up_offset", "ΔT_tu", _("Tension that the take-up holds, above that at point 1"), "N")
T_ask = Variable("tension.take_up_need", "T_req", _("Take-up tension that the load case needs"), "N")

SAG_CHECKS = {T_sag_o: "sag_carry", T_sag_e: "sag_carry", T_sag_c: "sag_carry", T_sag_u: "sag_return"}


def walk(sheet: ConveyorSheet, load: Load) -> None:
    """Find each point's tension above that at point 1."""
    rules, loop, sections = resistances_of(sheet), sheet.conveyor.loop, sheet.conveyor.sections
    source = sheet.conveyor.method.source
    for index, section in enumerate(sections):
        moving = q_B + laden(section, q_G) if load.loaded[index] else q_B
        with sheet.tabulated(index > 0):
            why = _("Along a carrying section the tension rises by its friction, and by the weight that it lifts.")
            sheet.derive(section.carry, rules.carry(section, moving) + moving * g * section.lift, why, source)
            why = _("The return strand runs the other way, so its weight acts in the other sense.")
            sheet.derive(section.back, rules.back(section) - q_B * g * section.lift, why, source)
    if sections != [STRAIGHT] and not (sheet.conveyor.feeds or sheet.has(numbered_section(1).length)):
        sheet.tabulate(STRAIGHT.carry, total(section.carry for section in sections))  # which only stations divide
        sheet.tabulate(STRAIGHT.back, total(section.back for section in sections))
    _on_the_tripper(sheet, load)
    if any(leg.strand == "loading" for leg in loop.legs):
        changes = [each for section in sections for each in (section.carry, section.back)]
        along = total([*changes, *(each for trip in sheet.conveyor.trips for each in (trip.up, trip.down))])
        sheet.derive(F_loc, F_U - along, _("The rest of the pull is taken to act at the loading point."))
        _among_the_feeds(sheet)
        if sheet.conveyor.reverses:
            fed, idle = (F_at_tail, F_at_head)[:: load.mode.way]
            sheet.tabulate(fed, F_loc)
            sheet.tabulate(idle, constant(0, "N"))
    for drive in sheet.conveyor.drives if is_shared(sheet) else ():
        sheet.derive(drive.pull, drive.fraction * F_U, None if drive.owner else _("The drives share the pull."))
        sheet.tabulate(drive.dT, -drive.pull)
    sheet.tabulate(loop.leaving.offset, constant(0, "N"))
    with sheet.tabulated(len(sections) > 1):
        why = _(
            "Adding these in the direction of travel, from point 1 where the belt leaves the drive, gives each point."
        )
        is_forward = load.mode.way > 0
        sheet.derive(loop.points[1].offset, loop.legs[0].change if is_forward else -loop.legs[0].change, why)
        for leg in loop.legs[1:]:
            sheet.derive(leg.end.offset, leg.start.offset + leg.change if is_forward else leg.start.offset - leg.change)


def _on_the_tripper(sheet: ConveyorSheet, load: Load) -> None:
    for at, trip in enumerate(sheet.conveyor.trips):
        if at == load.mode.trip:
            why = _("The belt carries the load up the tripper, and comes down again empty.")
            sheet.derive(trip.up, (q_B + q_G if load.lifted else q_B) * g * h_trip, why)
            sheet.derive(trip.down, F_trip - q_B * g * h_trip)
        else:
            sheet.tabulate(trip.up, constant(0, "N"))
            sheet.tabulate(trip.down, constant(0, "N"))


def _among_the_feeds(sheet: ConveyorSheet) -> None:
    """Each has as much of the local resistances as it has of the flow."""
    before: Variable | None = None
    with sheet.tabulated():
        for section in sheet.conveyor.sections:
            if section.local and section.share:
                sheet.derive(section.local, F_loc * (section.share - before if before else section.share))
            before = section.share


def start_factor(sheet: ConveyorSheet) -> None:
    """Assume the ratio of the starting pull to the running pull, unless the brief gives it."""
    sheet.assume(xi, 1.5, _("The drive starts with this multiple of the running pull."))


def grip_of(sheet: ConveyorSheet, drive: Drive) -> Variable:
    """Return a drive's wrap factor without any allowance for screws, whose effect the loop finds for itself."""
    return drive.C_0 if sheet.has(drive.C_0) else drive.C_w


def limits_ahead(sheet: ConveyorSheet) -> tuple[list[float], float]:
    """Return each drive's wrap factor and the allowed sag for earlier stages, without recording a step."""
    grip(scratch := sheet.fork())
    sag_limits(scratch, carry=False, back=False)
    return [scratch[grip_of(scratch, drive)] for drive in sheet.conveyor.drives], scratch[sag]


def grip(sheet: ConveyorSheet) -> None:
    """Find the start factor and each drive's wrap factor, which are the same in every load case."""
    start_factor(sheet)
    for drive in each_drive(sheet):
        _grip(sheet, drive)
    side_by_side(sheet, "grips", _("The grip of each drive"), attrgetter("wrap", "condition", "mu", "C_w"))


def _grip(sheet: ConveyorSheet, drive: Drive) -> None:
    rules, mu, condition, wrap = sheet.conveyor.method.resistances, drive.mu, drive.condition, drive.wrap
    if rules and rules.slip:
        rules.slip(sheet, drive)
        return
    if not sheet.take(mu):
        sheet.assume(lagging, "rubber")
        if is_inner(sheet, drive):
            sheet.assume(condition, "dirty", _("The inner pulley of a tandem touches the carrying side of the belt."))
        sheet.assume(condition, sheet.stated(FIRST.condition, "wet"), _("The conveyor may stand out of doors."))
        sheet.look_up(mu, "pulley_friction", sheet.word(lagging), condition)
    why = _("By the capstan equation, each unit of force at the drive pulley needs this much slack tension.")
    sheet.derive(drive.C_w, 1 / (exp(mu * wrap.taken_in("rad")) - 1), why, ANANTH)


def slip(sheet: ConveyorSheet) -> None:
    """Find the least slack-side tension at which the belt does not slip, for each drive."""
    rules = sheet.conveyor.method.resistances
    handbook = rules is not None and rules.slip is not None
    for drive in sheet.conveyor.drives:
        grips, force = drive.C_w, drive.pull if is_shared(sheet) else F_U
        if sheet[F_U] < 0:
            least, why = grips * xi * abs(force), _("The belt must not slip while the drive holds it back.")
        elif handbook:
            least, why = grips * force, _("The belt must not slip on the drive pulley.")
        else:
            least, why = grips * xi * force, _("The belt must not slip, even while it starts.")
        sheet.derive(
            drive.T_slip, least, None if drive.owner else why, RULMECA if handbook and sheet[F_U] >= 0 else None
        )


def sag_limits(sheet: ConveyorSheet, *, carry: bool = True, back: bool = True) -> None:
    """Find the least tensions that keep the sag of the carrying and return strands within the limit."""
    sheet.assume(sag, 1.5, _("More sag spills material and adds friction."))
    if carry:
        sheet.derive(
            T_sag_o,
            a_o * (q_B + q_G) * g / (8 * sag),
            _("Between two sets the belt hangs in a shallow curve, whose sag the tension limits."),
        )
    if back:
        sheet.derive(T_sag_u, a_u * q_B * g / (8 * sag))


def sag_points(sheet: ConveyorSheet, load: Load, case: Case | None = None) -> dict[Variable, Point]:
    """For each limit of sag, the point of least tension among those to which it applies.

    Before the last feed the belt counts as empty here. The walk through every state has its true load.
    """
    lowest: dict[Variable, Point] = {}
    for leg in sheet.conveyor.loop.legs:
        if leg.drive or leg.trip:
            continue
        is_light = load.partial and not (load.loaded[leg.index] and share_of(sheet, leg.section) > 1 - 1e-9)
        limit = T_sag_u if leg.strand == "return" else T_sag_e if is_light else T_sag_o
        is_closer = limit is T_sag_o and not leg.index and bool(sheet.conveyor.cases.closer)
        groups = {limit: [leg.start, leg.end]}
        if is_closer:
            groups = (
                {T_sag_c: [leg.start, leg.end]} if leg.strand == "loading" else {T_sag_c: [leg.start], limit: [leg.end]}
            )
        for own, points in groups.items():
            candidates = [*points, *([lowest[own]] if own in lowest else [])]
            lowest[own] = min(candidates, key=lambda point: sheet[point.offset.at(case)])
    return lowest


def zone_share(sheet: ConveyorSheet) -> Expression:
    """How much of the first section has idlers at half the pitch."""
    return minimum(L_c / sheet.conveyor.sections[0].length, 1)


def least_tension(sheet: ConveyorSheet, load: Load) -> None:
    """The least take-up tension at which neither slip nor sag fails anywhere, for one load."""
    loop = sheet.conveyor.loop
    slip(sheet)
    sag_limits(sheet)
    if load.partial:
        sheet.derive(T_sag_e, a_o * q_B * g / (8 * sag))
    if sheet.conveyor.cases.closer:
        why = _(
            "At the loading point half of that will do, if the tension has risen enough where the closer idlers end."
        )
        rise = zone_share(sheet) * sheet.conveyor.sections[0].carry
        sheet.derive(T_sag_c, maximum(T_sag_o / 2, T_sag_o - rise), why)
    limits = [(drive.T_slip, loop.slack(load.mode.way * sheet[F_U], drive)) for drive in sheet.conveyor.drives]
    limits += sag_points(sheet, load).items()
    why = _("Each limit applies where its strand is slackest. Referred to point 1, the highest of them governs.")
    sheet.derive(T_need, maximum(*(limit if at is loop.leaving else limit - at.offset for limit, at in limits)), why)
    take_up_offset(sheet)
    sheet.derive(T_ask, T_need + dT_ref)


def take_up_offset(sheet: ConveyorSheet) -> None:
    """Find how far the take-up's tension lies above point 1: at the counterweight, or as a mean for screws."""
    loop = sheet.conveyor.loop
    if loop.held is None:
        stretches = [leg for leg in loop.legs if leg.is_stretch]
        summed = total(leg.section.length * (leg.start.offset + leg.end.offset) for leg in stretches)
        why = _("Screws fix the length of the belt, so its mean tension is the same whatever the load.")
        sheet.derive(dT_ref, summed / (4 * L), why)
    else:
        why = _("The counterweight keeps the tension at point {point} the same whatever the load.")
        if loop.locks:
            why = _("While the belt runs, the winch keeps the tension at point {point} the same whatever the load.")
        sheet.derive(dT_ref, loop.held.offset, Text(why, point=str(loop.held.number)))


def check_tension(sheet: ConveyorSheet, name: str, holds: Condition, why: Text | None = None) -> None:
    """Record a check of slip or sag, with the title and the advice that go with its name."""
    titles: dict[str, Wording] = {
        "slip": _("Slip on the drive pulley"),
        "sag_carry": _("Sag of the carrying strand"),
        "sag_return": _("Sag of the return strand"),
        "sag_transient": _("Sag out of steady running"),
    }
    advice = _("Raise the tension or the counterweight that the brief gives, or leave it out to have it chosen.")
    if name not in ("sag_carry", "sag_return") and sheet.conveyor.method.resistances:
        advice = _("Raise the tension or the counterweight that the brief gives, or start and brake more gently.")
    number = name.removeprefix("slip")
    title = titles.get(name) or Text(_("Slip on the pulley of drive {number}"), number=number)
    sheet.check(f"tension.{name}" if name in titles else f"{DRIVES}.{number}.slip", title, holds, why, advice=advice)
