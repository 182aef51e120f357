"""The worst tensions at any place, and their tables and figures."""

from collections.abc import Callable
from itertools import accumulate
from typing import Any

from beltcalc.conveyor.drives.names import FIRST
from beltcalc.conveyor.loop.cases import report
from beltcalc.conveyor.loop.marks import first_greatest, wording
from beltcalc.conveyor.loop.model import Situation
from beltcalc.conveyor.loop.names import Point
from beltcalc.conveyor.loop.states import STATES, case_of, title_of
from beltcalc.conveyor.loop.stations import places
from beltcalc.conveyor.modes.loads import Load, by_mode
from beltcalc.conveyor.names import F_U, P_M, T_sag_o, T_sag_u, T_tu
from beltcalc.conveyor.pulleys.names import RETURN, Pulley
from beltcalc.conveyor.resistance.power import governing
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.sheet import Amount, Family, Text, Wording, _, phrase
from beltcalc.sheet.solver import reports

Among = Callable[[Situation], bool]
Walks = dict[Among, list[tuple[Situation, list[float]]]]


def steady(situation: Situation) -> bool:
    return situation.is_steady


def in_service(situation: Situation) -> bool:
    """Say whether a situation has a normal load, in any state, and so recurs in service."""
    return not situation.loading.upset


def ever(situation: Situation) -> bool:
    return True


def walk_all(sheet: ConveyorSheet) -> None:
    """Find the tension at every point in every situation, once the take-up is set."""
    take_up = sheet.conveyor.loop.take_up
    walks = [(each, take_up.tensions(each, sheet[T_tu])) for each in sheet.conveyor.states.table]
    sheet.conveyor.walks = {among: [walk for walk in walks if among(walk[0])] for among in (steady, in_service, ever)}


def tightest(sheet: ConveyorSheet, among: Among, first: Point, second: Point) -> tuple[Situation, float, float]:
    """The situation in which the tensions at two points add up to the most, and those tensions."""
    one, other, walks = first.index, second.index, sheet.conveyor.walks[among]
    best = first_greatest(walks, [tensions[one] + tensions[other] for _each, tensions in walks])
    return best[0], max(best[1][one], 0), max(best[1][other], 0)


@wording
def extremes_at(sheet: ConveyorSheet, point: Point) -> tuple[Text, Text]:
    """The case and state in which a point is tightest, and those in which it is slackest."""
    walks, at = sheet.conveyor.walks[ever], point.index
    tensions = [round(walk[at], 6) for _situation, walk in walks]
    return title_of(walks[tensions.index(max(tensions))][0]), title_of(walks[tensions.index(min(tensions))][0])


@reports
def show_needs(sheet: ConveyorSheet) -> None:
    """Tabulate the take-up tension that each load case needs in each state."""
    take_up = sheet.conveyor.loop.take_up
    rows: dict[str, tuple[Text, dict[str, float]]] = {}
    for situation in sheet.conveyor.states.table:
        title = case_of(situation).row
        _title, needs = rows.setdefault(_key(title), (title, {}))
        needs[situation.state] = max(needs.get(situation.state, -1e30), take_up.need(situation))
    states = [state for state in STATES if any(state in needs for _title, needs in rows.values())]
    sheet.table(
        "state-needs",
        _("Take-up tension that each load case needs in each state, against slip and sag"),
        [Text(_("Load case")), *(Text(STATES[state]) for state in states)],
        [
            [title, *(Amount(needs[state], "kN") if state in needs else None for state in states)]
            for title, needs in rows.values()
        ],
    )


def _key(title: Text) -> str:
    return title.message + "".join(_key(each) for each in title.arguments.values() if isinstance(each, Text))


@reports
def _figure(sheet: ConveyorSheet, /, name: str, caption: Wording, cases: list[dict[str, Any]], **more: Any) -> None:
    loop = sheet.conveyor.loop
    along = list(accumulate(loop.lengths, initial=0.0))
    first = next(leg.strand for leg in loop.legs if not leg.drive)
    if loop.path.driven[FIRST].at is not None:
        more["carrying_from"] = along[loop.tail.index]
    sheet.figure(
        name, "tensions", caption, along=along, first=first, sag_carry=T_sag_o, sag_return=T_sag_u, cases=cases, **more
    )


@reports
def show_running(sheet: ConveyorSheet, loads: list[Load]) -> None:
    """Tabulate and plot the tension at each point in steady running, for each load case."""
    loop = sheet.conveyor.loop
    for mode, own in by_mode(loads):
        titles = [load.heading for load in own]
        if not mode.name and (len(sheet.conveyor.sections) > 1 or len(loop.sides) > 1 or sheet.conveyor.trips):
            rows = [
                [f"{leg.start.number}–{leg.end.number}", *(leg.change.at(load.case) for load in own), leg.end.offset]
                for leg in loop.legs
            ]
            header = [Text(_("Points")), *titles, Text(_("Sum at full load"))]
            sheet.table("changes", mode.titled(_("Rise of tension from point to point")), header, rows)
        rows = [
            [str(point.number), place, *(point.tension.at(load.case) for load in own)]
            for point, place in zip(loop.points, places(sheet), strict=True)
        ]
        header = [Text(_("Point")), Text(_("Place")), *titles]
        sheet.table(mode.named("tensions"), mode.titled(_("Tensions in each load case")), header, rows)
        cases = [
            {"title": load.heading, "tensions": [sheet[point.tension.at(load.case)] for point in loop.points]}
            for load in own
        ]
        _figure(sheet, mode.named("tensions"), mode.titled(_("Tension around the belt in each load case")), cases)


def show(sheet: ConveyorSheet, asks_most: Text, tightest_of_all: Text) -> None:
    """Record, tabulate and plot each point's least, running and greatest tension over all cases and states."""
    loop, walks = sheet.conveyor.loop, sheet.conveyor.walks[ever]
    ever_at = list(zip(*(tensions for _each, tensions in walks), strict=True))
    steady_at = list(zip(*(tensions for each, tensions in walks if each.is_steady), strict=True))
    with sheet.tabulated():
        for point in loop.points:
            report(sheet, point.least, min(ever_at[point.index]))
            report(sheet, point.running, max(steady_at[point.index]))
            report(sheet, point.greatest, max(ever_at[point.index]))
    columns = [(point.least, point.running, point.greatest) for point in loop.points]
    titles = list(map(Family.plain_meaning, columns[0]))
    rows = [
        [str(point.number), place, *cells]
        for point, place, cells in zip(loop.points, places(sheet), columns, strict=True)
    ]
    caption = _("Envelope of the tension in every load case and state")
    sheet.table("envelope", caption, [Text(_("Point")), Text(_("Place")), *titles], rows)
    least, running, greatest = (
        {"title": title, "tensions": [sheet[each] for each in column]}
        for title, column in zip(titles, zip(*columns, strict=True), strict=True)
    )
    _figure(sheet, "envelope", caption, [running, greatest, least], band=[least["tensions"], greatest["tensions"]])
    _show_governing(sheet, asks_most, tightest_of_all)


@reports
def _show_governing(sheet: ConveyorSheet, asks_most: Text, tightest_of_all: Text) -> None:
    loop, walks = sheet.conveyor.loop, sheet.conveyor.walks[ever]
    choices = {
        _("Motor"): governing(sheet, P_M).title,
        _("Take-up"): asks_most,
        _("Belt, running"): case_of(max(walks, key=lambda walk: walk[0].is_steady * max(walk[1]))[0]).title,
        _("Belt, at its peak"): tightest_of_all,
        _("Drive pulley"): title_of(tightest(sheet, in_service, loop.leaving, loop.meeting)[0]),
    }
    if loop.far:
        choices[_("Return pulley")] = title_of(tightest(sheet, in_service, loop.far, loop.far)[0])
    rows = [[Text(choice), title] for choice, title in choices.items()]
    if len(sheet.conveyor.modes) > 1:
        pairs: dict[Pulley, list[tuple[Point, Point]]]
        pairs = {drive.pulley: [sides] for drive, sides in loop.sides.items() if drive.owner}
        pairs |= {kind: [(at, at) for at in loop.places_of(kind)] for kind in loop.path.idle if kind is not RETURN}
        for pulley, points in pairs.items():
            worst = max((tightest(sheet, in_service, *pair) for pair in points), key=lambda each: each[1] + each[2])
            heading = pulley.owner.labelled(pulley.heading) if pulley.owner else pulley.heading
            rows.append([phrase(heading), title_of(worst[0])])
        rows.append([Text(_("Gear unit")), governing(sheet, F_U).title])
        rows += [[Text(choice), title] for choice, title in sheet.conveyor.governs.items()]
    header = [Text(_("Choice")), Text(_("Load case and state"))]
    sheet.table("governing", _("What governs each choice"), header, rows)
