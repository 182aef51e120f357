"""The chapter on elastic waves: the model, what each run found, and the checks."""

from functools import cache

from beltcalc.conveyor.drives.arrangement import TRIED
from beltcalc.conveyor.drives.names import DRIVES
from beltcalc.conveyor.loop import steady
from beltcalc.conveyor.loop.cases import Q_peak, report
from beltcalc.conveyor.loop.model import Limit, slip_of
from beltcalc.conveyor.loop.names import E_B
from beltcalc.conveyor.loop.setting import T_steady
from beltcalc.conveyor.loop.states import case_of
from beltcalc.conveyor.loop.stations import places
from beltcalc.conveyor.loop.take_up import permanent, splice, v_winch
from beltcalc.conveyor.motion.starting import t_1
from beltcalc.conveyor.names import B, L, T_tu, travel, v_a
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.conveyor.waves import bound, plan
from beltcalc.conveyor.waves.events import EVENTS, before_and_after, shortest
from beltcalc.conveyor.waves.model import MOMENT, Findings, Moment, Outcome
from beltcalc.conveyor.waves.names import (
    CONFIRMED,
    T_ask,
    T_peak,
    found,
    is_unconfirmed,
    mean_tensions,
    raised,
    wanted,
    zeta,
)
from beltcalc.drive.brake import t_on
from beltcalc.drive.starter import t_up
from beltcalc.sheet import Amount, Family, Text, Variable, _
from beltcalc.sheet.solver import reports

t_short = Variable("dynamics.shortest_time", "t_min", _("Shortest start or stop of any load case"), "s")
T_least = Variable("dynamics.least_tension", "T_least,w", _("Least tension of the elastic waves"), "N")
T_sagging = Variable("dynamics.sag_tension", "T_s,w", _("Tension where the waves let the belt sag most"), "N")
T_limit = Variable("dynamics.sag_limit", "T_lim,w", _("Least tension there, for twice the running sag"), "N")
T_loose = Variable("dynamics.slack_tension", "T_t,w", _("Tension where the belt comes nearest to slack"), "N")
T_taut = Variable("dynamics.slack_limit", "T_taut", _("Minimum tension there at any instant"), "N")
s_swing = Variable("dynamics.stroke", "s_w", _("Stroke of the counterweight in the simulated runs"), "mm")
s_winch = Variable("dynamics.winch_stroke", "s_w", _("Stroke of the winch in the simulated runs"), "mm")

COSTLY = 1.25  # times the take-up tension of the rigid belt


@cache
def _of_drive(number: int) -> tuple[Variable, Variable]:
    family = Family(f"dynamics.drive{number}", f"w{number}", Text(_("drive {number}"), number=str(number)))
    return (
        family.inner("force", "F", _("Force that the pulley passes at that moment"), "N"),
        family.inner("slack_tension", "T", _("Slack tension at that moment"), "N"),
    )


def waves(sheet: ConveyorSheet) -> None:
    """Report the simulated waves, and check sag, slip and the take-up's travel against them."""
    findings = found(sheet)
    with sheet.tabulated():
        if not sheet.take(wanted) and findings:
            sheet.put("rating", wanted, True, "selected", uses=[L, t_1])
    if not findings:
        _unsimulated(sheet)
        return
    if is_unconfirmed(sheet):
        report(sheet, T_peak, findings.tightest.peak.tension + raised(sheet, findings))
        return
    sheet.chapter(
        "waves",
        _("Elastic waves"),
        _(
            "A change of force at the drive runs round the belt as a wave, which the rigid walk does not see. The "
            "belt is therefore stepped through time as it starts and stops."
        ),
    )
    if sheet.is_given(wanted) or sheet.has(T_ask) or not bound.is_quick(sheet):
        sheet.section("wave-model", _("Model"))
        _model(sheet, findings)
        sheet.section("wave-runs", _("Starts and stops"))
        _runs(sheet, findings)
        _plots(sheet, findings)
        sheet.section("wave-tensions", _("Greatest and least tension"))
        _extremes(sheet, findings)
        _envelope(sheet, findings)
        sheet.section("wave-checks", _("Checks"))
    else:  # a short belt whose waves ask for nothing prints only their checks
        with sheet.tabulated():
            _model(sheet, findings)
            _extremes(sheet, findings)
    _cost(sheet, findings)
    _sag_and_slip(sheet, findings)
    _travel(sheet)


@reports
def _unsimulated(sheet: ConveyorSheet) -> None:
    if not (sheet.conveyor.loop.locks or bound.is_due(sheet, bound.swings(sheet))):
        if not (swings := list(bound.swings(sheet))):
            return
        sheet.section("wave-bound", _("Need for a dynamic analysis"))
        text = _(
            "The belt is elastic, so a sudden force swings its tension about the rigid value, by about as much as "
            "that value has changed. In every start and stop the tension then stays between {least} and {most}. The "
            "belt stays taut and within its strength, and needs no dynamic analysis."
        )
        least, most = (
            min(min(each.tensions) - each.size for each in swings),
            max(max(each.tensions) + each.size for each in swings),
        )
        sheet.note(Text(text, least=Amount(least, "N"), most=Amount(most, "N")))
    elif sheet.has(wanted) and not sheet[wanted]:
        text = _(
            "A start or a stop of {time} is short for this belt, whose elastic waves may slacken or overload it. "
            "They are not simulated, since the brief turns study.dynamics off."
        )
        sheet.open_item("not-checked", wanted.name, Text(text, time=Amount(shortest(sheet), "s")))


def _model(sheet: ConveyorSheet, findings: Findings) -> None:
    sheet.note(_("The waves matter most where a start or a stop takes less than three periods of the slowest one."))
    report(sheet, t_short, shortest(sheet))
    text = _(
        "The belt is a ring of {count} masses, joined by springs that cannot push. Each mass has the weight and the "
        "friction of its stretch, and sticks until that friction is overcome. The load moves with the belt."
    )
    sheet.note(Text(text, count=str(len(findings.plan.trials[0].run.cells))))
    plan.elasticity(sheet)
    sheet.conveyor.cases.depend_on(E_B, zeta, t_up, t_on)
    ramped = any(trial.run.ramp for trial in findings.plan.trials)
    sentences = [
        _("The start follows the drive's ramp from rest, rounded over {start} and within the torque limit.")
        if ramped
        else _("The starter's force builds up evenly over {start}, and lasts until the belt is at speed."),
        _("A power cut takes the drive's force away at once, and leaves what turns with it."),
    ]
    if any(trial.run.brake for trial in findings.plan.trials):
        sentences.append(_("An emergency stop also closes the brake, whose force builds up evenly over {stop}."))
    if findings.plan.belt.backstop:
        sentences.append(_("The backstop keeps the drive from turning back."))
    if len(sheet.conveyor.drives) > 1:
        sentences.append(_("The drives keep their shares of the force throughout."))
    if sheet.conveyor.loop.locks:
        sentences.append(_("The winch holds its tension in a start, at up to {speed}, and is locked in a stop."))
    elif sheet.conveyor.loop.held:
        sentences.append(_("The counterweight moves with its own mass, without friction, and meets no end stop."))
    times = {"start": t_up, "stop": t_on, "speed": v_winch}
    said, *more = (
        Text(each, **{key: time for key, time in times.items() if f"{{{key}}}" in each}) for each in sentences
    )
    for sentence in more:
        said = Text(_("{first} {second}"), first=said, second=sentence)
    sheet.note(said)


def _title(sheet: ConveyorSheet, outcome: Outcome) -> Text:
    case = case_of(sheet.conveyor.states.table[outcome.trial.row])
    return Text(_("{case}; {state}"), case=case.title, state=Text(EVENTS[outcome.trial.state]))


@reports
def _tell(sheet: ConveyorSheet, /, lead: str, outcome: Outcome, moment: Moment, **more: str) -> None:
    time, point = Amount(moment.time, "s"), str(moment.point + 1)
    sheet.note(Text(lead, case=_title(sheet, outcome), time=time, point=point, **more))


@reports
def _runs(sheet: ConveyorSheet, findings: Findings) -> None:
    text = _(
        "Of the {count} starts and stops that are simulated, those below are the worst: for slip, for sag, for the "
        "peak, for the pulleys and for the take-up's travel. Each run includes the state from which it sets out."
    )
    sheet.note(Text(text, count=str(sheet.asked(CONFIRMED))))
    if any(0 < max(trial.run.speed, trial.run.target) < sheet[v_a] for trial in findings.plan.trials):
        text = _("One that would last more than {count} periods is simulated with the same forces at a lower speed.")
        sheet.note(Text(text, count=str(plan.LONGEST)))
    take_up, setting = sheet.conveyor.loop.take_up, findings.plan.belt.setting
    rows = []
    for outcome in findings.outcomes:
        rigid = sheet.conveyor.states.table[outcome.trial.row]
        both = (rigid, before_and_after(rigid)[0])
        peaks = (setting + max(map(take_up.peak, both)), outcome.peak.tension)
        forces = (*peaks, max(map(take_up.need, both)), setting + outcome.worst.lack)
        rows.append([_title(sheet, outcome), *(Amount(each, "kN") for each in forces)])
    header = [
        _("Load case and state"),
        _("Peak, rigid"),
        _("Peak, elastic"),
        _("Take-up, rigid"),
        _("Take-up, elastic"),
    ]
    caption = _("The greatest tension of each run, and the take-up tension that it needs against slip and sag")
    sheet.table("wave-runs", caption, list(map(Text, header)), rows)


@reports
def _plots(sheet: ConveyorSheet, findings: Findings) -> None:
    named = [*(places(sheet)[point] for point in findings.plan.plotted), Text(_("Where the belt sags most"))]
    for state in EVENTS:
        if outcomes := [each for each in findings.outcomes if each.trial.state == state]:
            outcome = max(outcomes, key=lambda each: each.peak.tension if state == "starting" else each.worst.lack)
            caption = Text(_("Tension and speed against time: {case}"), case=_title(sheet, outcome))
            data = {"times": outcome.times, "places": named, "tensions": outcome.tensions, "speeds": outcome.speeds}
            sheet.figure(f"waves-{state}", "waves", caption, **data)


def _extremes(sheet: ConveyorSheet, findings: Findings) -> None:
    outcomes, tightest = findings.outcomes, findings.tightest
    lead = _("The belt is tightest near point {point}, after {time}, with: {case}. Its strength is checked for that.")
    _tell(sheet, lead, tightest, tightest.peak)
    report(sheet, T_peak, tightest.peak.tension)
    report(sheet, T_least, min(each.lowest for each in outcomes))
    sheet.note(_("No pulley's peak load is taken to be less than these tensions give."))
    if sheet.asked(TRIED):
        sheet.note(_("The layouts of the drives were compared with a rigid belt, before this was known."))


def _envelope(sheet: ConveyorSheet, findings: Findings) -> None:
    outcomes = findings.outcomes
    rows = [
        [
            str(point.number),
            place,
            Amount(min(each.least[point.index] for each in outcomes), "kN"),
            Amount(max(each.greatest[point.index] for each in outcomes), "kN"),
        ]
        for point, place in zip(sheet.conveyor.loop.points, places(sheet), strict=True)
    ]
    header = [Text(each) for each in (_("Point"), _("Place"), _("Least tension"), _("Greatest tension"))]
    sheet.table("wave-envelope", _("Envelope of the tension in the simulated runs"), header, rows)


def _worst(findings: Findings, limit: Limit) -> tuple[Outcome, Moment]:
    outcome = max(findings.outcomes, key=lambda each: each.limits[limit].lack)
    return outcome, outcome.limits[limit]


@reports
def _cost(sheet: ConveyorSheet, findings: Findings) -> None:
    if not sheet.has(T_ask):
        return
    text = _("The waves need a take-up tension of {need}, with: {case}. With a margin, {tension} is chosen for them.")
    sheet.note(Text(text, tension=T_ask, need=Amount(findings.need, "N"), case=_title(sheet, findings.asks_most)))
    rigid = max(sheet[T_steady], *map(sheet.conveyor.loop.take_up.need, sheet.conveyor.states.table))
    if sheet[T_tu] > COSTLY * rigid:
        text = _(
            "The elastic waves raise the take-up's tension from {rigid} to {tension}. A flywheel, given with "
            "starting.drive_mass, or the take-up at the other end may save some of that."
        )
        said = Text(text, rigid=Amount(rigid, "N"), tension=T_tu)
        if sheet.conveyor.states.table[findings.asks_most.trial.row].loading.upset and not sheet.is_given(Q_peak):
            flood = Text(_("The flooded belt governs: if the feed cannot flood it, give duty.peak_capacity."))
            said = Text(_("{first} {second}"), first=said, second=flood)
        sheet.open_item("advice", T_ask.name, said)


def _for_tension(outcome: Outcome) -> str:
    """A flywheel draws a stop out. In a start it does not help."""
    if outcome.trial.state == "starting":
        return _("Raise the tension or the counterweight that the brief gives, or start and brake more gently.")
    return _(
        "Raise the tension or the counterweight that the brief gives, start and brake more gently, or add a flywheel "
        "with starting.drive_mass."
    )


def _sag_and_slip(sheet: ConveyorSheet, findings: Findings) -> None:
    outcome, moment = _worst(findings, "slack")
    lead = _(
        "The belt must stay taut at every instant, with a fifth of the tension that running needs against sag, "
        "and with 8 % of its fall in tension, by which the model may round off a sharp wave. It "
        "comes nearest to that near point {point}, after {time}, with: {case}."
    )
    _tell(sheet, lead, outcome, moment)
    report(sheet, T_loose, moment.tension)
    report(sheet, T_taut, moment.demand)
    sheet.check(
        "dynamics.slack", _("Taut belt in starting and stopping"), T_taut <= T_loose, advice=_for_tension(outcome)
    )
    text = _("Sag and slip are checked for what lasts {time} or longer. A shorter dip is assumed to do no harm.")
    sheet.note(Text(text, time=Amount(MOMENT, "s")))
    outcome, moment = _worst(findings, "sag_transient")
    _tell(sheet, _("The belt sags most near point {point}, after {time}, with: {case}."), outcome, moment)
    report(sheet, T_sagging, moment.tension)
    report(sheet, T_limit, moment.demand)
    sheet.check(
        T_least.name, _("Least tension of the elastic waves"), T_limit <= T_sagging, advice=_for_tension(outcome)
    )
    for drive in sheet.conveyor.drives:
        outcome, moment = _worst(findings, slip_of(drive.number))
        force, slack = _of_drive(drive.number)
        lead = _("Drive {number} is nearest to slipping after {time}, with: {case}. Its slack side is point {point}.")
        _tell(sheet, lead, outcome, moment, number=str(drive.number))
        report(sheet, force, moment.force)
        report(sheet, slack, moment.tension)
        name = f"{DRIVES}.{drive.number}.dynamic_slip" if drive.owner else "dynamics.slip"
        title = Text(_("Slip of drive {number} in the elastic waves"), number=str(drive.number))
        sheet.check(name, title, steady.grip_of(sheet, drive) * force <= slack, advice=_for_tension(outcome))


def _travel(sheet: ConveyorSheet) -> None:
    if sheet.conveyor.loop.held:
        means = mean_tensions(sheet)
        stroke = s_winch if sheet.conveyor.loop.locks else s_swing
        report(sheet, stroke, (max(means) - min(means)) * sheet[L / (E_B * B)])
        why = _("The travel must leave the counterweight's stroke free, beside the permanent stretch and a splice.")
        if sheet.conveyor.loop.locks:
            why = _("The travel must leave the winch's stroke free, beside the permanent stretch and a splice.")
        advice = _("Give a longer take_up.travel, or leave it out to have it found.")
        fits = stroke + permanent * L + splice / 2 <= travel
        sheet.check("dynamics.travel", _("Travel of the take-up in the elastic waves"), fits, why, advice=advice)
