"""The chapter on tensions: steady running by the method, then every other state, and the setting that serves all."""

from beltcalc.conveyor import names
from beltcalc.conveyor.loop import envelope, governing, setting, steady
from beltcalc.conveyor.loop.cases import report
from beltcalc.conveyor.loop.marks import wording
from beltcalc.conveyor.loop.model import Situation
from beltcalc.conveyor.loop.names import T_A, Point, T_actual, T_least, T_set, T_top
from beltcalc.conveyor.loop.setting import T_steady
from beltcalc.conveyor.loop.states import title_of
from beltcalc.conveyor.loop.steady import T_ask, T_need, dT_ref
from beltcalc.conveyor.method import resistances_of
from beltcalc.conveyor.modes.loads import FALLS, Load
from beltcalc.conveyor.names import F_U, T_1, T_2, T_3, T_max, T_sag_o, T_sag_u, T_tu
from beltcalc.conveyor.resistance.power import by_case
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.conveyor.waves import names as waves
from beltcalc.sheet import Expression, Text, Variable, _, maximum
from beltcalc.sheet.solver import once_settled, reports

dT_run = Variable(
    "actual.running_rise", "ΔT_run", _("Greatest running tension at the actual speed, above the take-up's"), "N"
)


def tensions(sheet: ConveyorSheet) -> None:
    """Set the take-up for every load case and state, find the tensions round the belt, and check slip and sag."""
    sheet.chapter(
        "tensions",
        _("Belt tensions"),
        _(
            "The resistances fix how the tension changes around the belt, but not its level. The take-up sets that: "
            "just high enough that the belt neither slips on the drive pulley nor sags too far, anywhere, in any "
            "load case, and whether it runs, starts or stops."
        ),
    )
    loads = sheet.conveyor.loads
    _steady_needs(sheet, loads)
    sheet.section("transients", _("Starting, stopping and standing"))
    sheet.note(
        _(
            "Every load case is now walked at the actual speed: running, starting, coasting, braking and held. Along "
            "each leg the tension changes by its friction, its weight, and its mass times the acceleration."
        )
    )
    if sheet.word(names.take_up) == "screw":
        sheet.note(_("With screws, the take-up's place is the mean of the whole belt."))
    if sheet.conveyor.loop.locks:
        text = _(
            "The winch holds its tension before and during a start. When the power goes its brake closes, and the "
            "belt keeps the length, and so the mean tension, that it had while running."
        )
        sheet.note(text)
    if len(sheet.conveyor.drives) > 1:
        sheet.note(
            _(
                "The drives now share every force as their motors' ratings do, and so do their brakes and backstops. "
                "Where one lies between the take-up and a point, its force is counted with the friction and the weight."
            )
        )
    worst = governing.limits(sheet, sheet[T_steady])
    titles = {limit: title_of(situation) for limit, situation in worst.items()}
    envelope.show_needs(sheet)
    sheet.section("setting", _("Setting of the take-up"))
    asks_most = setting.set_take_up(sheet, titles)
    envelope.walk_all(sheet)
    governing.show_legs(sheet, worst)
    sheet.section("running-tensions", _("Tensions in steady running"))
    _level(sheet, asks_most)
    _running(sheet, loads)
    sheet.section("envelope", _("Greatest and least tension"))
    _extremes(sheet, asks_most)
    sheet.section("tension-checks", _("Checks"))
    setting.check(sheet, titles)


def _steady_needs(sheet: ConveyorSheet, loads: list[Load]) -> None:
    full, *others = loads
    sheet.section("walk", _("Change of tension around the belt"))
    setting.place_take_up(sheet)
    steady.walk(sheet, full)
    sheet.section("slip-and-sag", _("Slip and sag in steady running"))
    steady.grip(sheet)
    steady.least_tension(sheet, full)
    for load in others:
        with sheet.case(load.case):
            steady.walk(sheet, load)
            with sheet.printed(load.case is FALLS and sheet[F_U] < 0):
                sheet.note(
                    _(
                        "With only the falls loaded, the load drives the belt, and the tight and slack sides "
                        "change places."
                    )
                )
                steady.least_tension(sheet, load)
    sheet.note(_("The same steps give what each load case asks of the take-up."))
    variables = [
        *(drive.T_slip for drive in sheet.conveyor.drives),
        T_sag_o,
        steady.T_sag_c,
        T_sag_u,
        T_need,
        dT_ref,
        T_ask,
    ]
    by_case(sheet, "take-up-needs", _("Least tensions in each load case"), variables, loads)
    sheet.derive(T_steady, maximum(*(T_ask.at(load.case) for load in loads)))


def _level(sheet: ConveyorSheet, asks_most: Text) -> None:
    """A handbook's own tensions are kept for the conveyors that it is meant for, though the take-up may need more."""
    slopes = [sheet[section.slope] for section in sheet.conveyor.sections]
    is_plain = (
        len(sheet.conveyor.drives) == len(sheet.conveyor.modes) == 1
        and not sheet.conveyor.trips
        and max(slopes) - min(slopes) < 1e-9
        and not any(each.state == "braking" for each in sheet.conveyor.states.table)
    )
    handbook = resistances_of(sheet).own_tensions and is_plain and not setting.is_fixed(sheet)
    if not handbook or not sheet.counts(sheet[T_tu] - sheet[T_steady] * (1 + 1e-9)):
        sheet.tabulate(T_set, T_tu)
        return
    sheet.derive(T_set, T_steady, _("The method sets the take-up for steady running at the design speed alone."))
    _say_too_little(sheet, asks_most)


@reports
def _say_too_little(sheet: ConveyorSheet, asks_most: Text) -> None:
    text = _(
        "The running tensions are the method's own, for a take-up at {steady}. That is too little for: {case}. Set "
        "it to {tension}, for which every part is sized."
    )
    sheet.note(said := Text(text, steady=T_set, case=asks_most, tension=T_tu))
    if sheet[T_tu] > sheet[maximum(*(governing.LIMITS[name].need for name in ("sag_carry", "sag_return")))] * (
        1 + 1e-9
    ):
        sheet.open_item("advice", T_tu.name, said)


def _raise(sheet: ConveyorSheet) -> None:
    first, *rest = sheet.conveyor.loop.points
    sheet.derive(
        first.tension, T_set - dT_ref, _("The setting gives the tension at point 1, and with it all the others.")
    )
    with sheet.tabulated():
        for point in rest:
            sheet.derive(point.tension, first.tension + point.offset)


def _running(sheet: ConveyorSheet, loads: list[Load]) -> None:
    loop = sheet.conveyor.loop
    _raise(sheet)

    def at(point: Point) -> Expression:
        return point.tension if point is loop.leaving else loop.leaving.tension + point.offset

    why = _(
        "At full load these are the tensions on the two sides of the drive, at the tail, and where the belt "
        "is tightest."
    )
    sheet.derive(T_2, at(loop.slack(sheet[F_U])), why)
    sheet.derive(T_1, at(loop.tight(sheet[F_U])))
    sheet.derive(T_3, at(loop.tail))
    sheet.derive(T_max, at(max(loop.points, key=lambda point: sheet[point.offset])))
    for load in loads[1:]:
        with sheet.case(load.case):
            _raise(sheet)
    envelope.show_running(sheet, loads)
    peaks = [max((point.tension.at(load.case) for point in loop.points), key=sheet.__getitem__) for load in loads[1:]]
    sheet.derive(T_top, maximum(T_max, *peaks), _("The belt must stand the greatest tension of any load case."))


def _extremes(sheet: ConveyorSheet, asks_most: Text) -> None:
    loop, table = sheet.conveyor.loop, sheet.conveyor.states.table
    take_up = loop.take_up
    report(sheet, dT_run, max(take_up.peak(each) for each in table if each.is_steady))
    designed = T_top if sheet[T_tu] == sheet[T_set] else T_top + T_tu - T_set
    sheet.derive(T_actual, maximum(designed, T_tu + dT_run), _("In steady running, the greater of both speeds counts."))
    tightest = governing.peak(sheet)
    sheet.derive(T_A, T_tu + governing.PEAK.rise)
    sheet.conveyor.cases.depend_on(T_tu)
    _least(sheet, asks_most, tightest)


@once_settled
def _least(sheet: ConveyorSheet, asks_most: Text, tightest: Situation) -> None:
    take_up = sheet.conveyor.loop.take_up
    report(
        sheet,
        T_least,
        sheet[T_tu] + min(min(each.offsets) - take_up.held(each) for each in sheet.conveyor.states.table),
    )
    envelope.show(sheet, asks_most, _tightest_of_all(sheet, title_of(tightest)))


@wording
def _tightest_of_all(sheet: ConveyorSheet, rigid: Text) -> Text:
    findings = waves.found(sheet)
    return Text(_("the elastic waves")) if findings and findings.tightest.peak.tension > sheet[T_A] + 1 else rigid
