"""The loads, starts and stops that are simulated, as plain floats."""

from collections.abc import Collection

from beltcalc.conveyor.drives.names import FIRST
from beltcalc.conveyor.loop import setting
from beltcalc.conveyor.loop.loadings import q_F
from beltcalc.conveyor.loop.model import Situation
from beltcalc.conveyor.loop.names import E_B
from beltcalc.conveyor.loop.patterns import FEW_FRONTS
from beltcalc.conveyor.loop.states import case_of
from beltcalc.conveyor.loop.take_up import v_winch
from beltcalc.conveyor.motion import starting
from beltcalc.conveyor.motion.starting import F_A, F_pk, t_1
from beltcalc.conveyor.names import B, T_tu, g, v_a
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.conveyor.waves.events import EVENTS, NEVER, before_and_after, build_up, events_of, is_ramped, time_of
from beltcalc.conveyor.waves.model import Belt, Grip, Plan, Ramp, Run, Trial
from beltcalc.conveyor.waves.names import zeta
from beltcalc.conveyor.waves.ring import Ring
from beltcalc.sheet import Variable, _, pi

tau = Variable("dynamics.retardation", "τ", _("Retardation time of the belt"), "s")

LONGEST = 10  # periods of a start or a stop; a longer one is simulated with the same forces at a lower speed
READINGS = 10  # in a period, for each cell of a strand
AFTER = 2  # periods for which the belt is followed after the rigid one has ended its start or its stop


def elasticity(sheet: ConveyorSheet) -> None:
    """Find the retardation time of the belt's dampers, which is the same in every load case."""
    sheet.assume(zeta, 0.02, _("It is the low end of what is usual, and is not confirmed for this belt."))
    why = _("Each spring has a damper beside it, which gives that damping with the belt half full.")
    sheet.derive(tau, zeta * starting.period_with(q_F / 2) / pi, why)


def _chosen(sheet: ConveyorSheet, rows: Collection[int] | None) -> list[tuple[int, Situation]]:
    """The front of the load is tried at a few bends only, unless the rigid walk finds another to be the worst."""
    row_of, table = events_of(sheet), sheet.conveyor.states.table
    events = sorted(row_of, key=lambda each: list(EVENTS).index(each.state))
    if rows is not None:
        return [(row_of[each], each) for each in events if row_of[each] in rows]
    take_up = sheet.conveyor.loop.take_up
    kinds = [kind for state in EVENTS if (kind := [each for each in events if each.state == state])]
    worst = {max(kind, key=measure) for kind in kinds for measure in (take_up.need, take_up.peak)}
    return [
        (row_of[each], each) for each in events if case_of(table[row_of[each]]).front <= FEW_FRONTS or each in worst
    ]


def plan_of(sheet: ConveyorSheet, cells: int, rows: Collection[int] | None = None) -> Plan:
    """Plan a simulation with `cells` to each strand, of some `rows` of the rigid walk or else the starts and stops."""
    elasticity(scratch := sheet.fork())
    loop, period, table = sheet.conveyor.loop, sheet[t_1], sheet.conveyor.states.table
    ring = Ring(table[0].loading, loop.lengths, cells, loop.take_up.point)
    belt = Belt(
        sheet[E_B * B],
        scratch[tau],
        sheet[T_tu],
        ring.link_at(loop.held.index) if loop.held else None,
        0 if loop.locks else sheet[2 * T_tu / g],
        backstop=sheet.conveyor.states.stop.backstop,
        may_slacken=setting.is_fixed(sheet),  # any other take-up is raised until the belt never does
        winch=sheet[2 * v_winch] if loop.locks else 0,
    )
    drives = table[0].loading.drives
    grips = [Grip(drive.leg, (drive.leg + 1) % len(loop.points), drive.grip) for drive in drives]
    at_head = loop.path.driven[FIRST].end == "head"
    plotted = (loop.meeting, loop.slack(1), loop.ends["tail" if at_head else "head"])
    between = (loop.at[each][0] for each in loop.path.pulleys if each.at is not None)
    elsewhere = [*between, *(top for _foot, top in loop.trip_points())]
    ends = tuple(dict.fromkeys(point.index for point in (*loop.ends.values(), *elsewhere)))
    trials = tuple(_trial(sheet, ring, row, each) for row, each in _chosen(sheet, rows))
    return Plan(
        belt,
        period,
        READINGS * cells,
        tuple(grips),
        len(loop.points),
        ends,
        tuple(point.index for point in plotted),
        trials,
    )


def _trial(sheet: ConveyorSheet, ring: Ring, row: int, event: Situation) -> Trial:
    loading, starts, period = event.loading, event.state == "starting", sheet[t_1]
    take_up = sheet.conveyor.loop.take_up
    before, _after = before_and_after(event)
    tensions = ring.tensions(take_up.tensions(before, sheet[T_tu]))
    cells, gauges = ring.cut(event)
    whole = time_of(sheet, event)
    time = min(whole, LONGEST * period) if whole < NEVER else period
    speed = sheet[v_a] * (time / whole if whole < NEVER else 1)
    rise = min(build_up(sheet, event), LONGEST * period)  # a slower one would only take more steps
    ramp = Ramp(time, starting.is_curved(sheet), rise) if starts and is_ramped(sheet) else None
    if ramp:  # the torque limit may keep a flooded belt behind it
        time = min(max(time, speed / event.acceleration), LONGEST * period)
    else:  # the speed must leave room for the first wave
        speed = min(max(speed, max(abs(event.force), abs(loading.pull)) * period / event.mass), sheet[v_a])
    run = Run(cells, tensions, rise + time + AFTER * period, build_up=0 if ramp else rise, way=loading.way)
    if starts:
        run = run._replace(target=speed, limits=(-sheet[F_pk], sheet[F_A]), ramp=ramp)
    else:
        run = run._replace(speed=speed, brake=-event.force, is_locked=take_up.locks)
    mean = take_up.mean(before) - take_up.held(before)
    return Trial(event.state, row, run, gauges, mean)
