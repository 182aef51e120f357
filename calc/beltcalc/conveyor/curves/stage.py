"""The transitions, and then the curves: one of each kind in full, and all of them in a table."""

from beltcalc.conveyor.clearance import check_clearance
from beltcalc.conveyor.curves import limits, radii, trough, verdicts
from beltcalc.conveyor.curves.arcs import Envelope
from beltcalc.conveyor.curves.bends import bends_of
from beltcalc.conveyor.curves.radii import Sized
from beltcalc.conveyor.curves.transitions import transitions
from beltcalc.conveyor.curves.tripper import tripper_curve
from beltcalc.conveyor.drives.arrangement import ROUGH
from beltcalc.conveyor.loop.cases import report
from beltcalc.conveyor.loop.envelope import extremes_at
from beltcalc.conveyor.loop.states import title_of
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.conveyor.waves import names as waves
from beltcalc.sheet import Text, _, maximum, round_up, tan
from beltcalc.sheet.solver import once_settled, reports
from beltcalc.sheet.variable import variables_in


@once_settled
def transitions_and_curves(sheet: ConveyorSheet) -> None:
    """Size and check the transitions of a troughed belt, and then the vertical curve at each bend."""
    if trough.is_troughed(sheet):
        transitions(sheet)
    _curves(sheet)
    if not waves.is_unconfirmed(sheet):
        check_clearance(sheet)
    if sheet.conveyor.trips:
        tripper_curve(sheet)


def _curves(sheet: ConveyorSheet) -> None:
    if not (bends := bends_of(sheet)) or waves.is_unconfirmed(sheet):
        return
    if sheet.asked(ROUGH) and not any(sheet.is_given(bend.curve.radius) for bend in bends):
        return  # the winner's curves are made to fit afterwards
    sheet.section("curves", _("Vertical curves"))
    sheet.note(
        _(
            "Each bend of the route is rounded to an arc, which is worked at the greatest and the least tension "
            "anywhere along it, in any load case and state, and with the load beginning or ending at the bend."
        )
    )
    limits.allowances(sheet, bends)
    if any(bend.is_concave for bend in bends):
        with sheet.tabulated():
            radii.skirts(sheet)
    envelope = Envelope(sheet, () if sheet.asked(ROUGH) else bends, may_lift=any(bend.is_concave for bend in bends))
    curves = sheet.conveyor.curves = [radii.size(sheet, bend, envelope) for bend in bends]
    stretches = radii.fit(sheet, curves)
    for is_concave in (True, False):
        if alike := [each for each in curves if each.bend.is_concave == is_concave]:
            printed = max(alike, key=lambda each: (not each.fits, len(each.limits), each.is_given, each.radius))
            _introduce(sheet, printed, envelope)
            for sized in alike:
                with sheet.tabulated(sized is not printed):
                    _work(sheet, sized)
            _table(sheet, alike)
    verdicts.check(sheet, curves, stretches)
    verdicts.further_parts(sheet, curves)


@reports
def _introduce(sheet: ConveyorSheet, sized: Sized, envelope: Envelope) -> None:
    bend = sized.bend
    text = (
        _("The concave {curve} is worked in full.") if bend.is_concave else _("The convex {curve} is worked in full.")
    )
    sheet.note(Text(text, curve=bend.curve.title))
    tightest, slackest = (
        title_of(worse[bend.point.index]) if bend.point.index in worse else listed
        for worse, listed in zip((envelope.tighter, envelope.slacker), extremes_at(sheet, bend.point), strict=True)
    )
    text = _("Its bend is at point {point}. It is tightest with: {tightest}. It is slackest with: {slackest}.")
    sheet.note(Text(text, point=str(bend.point.number), tightest=tightest, slackest=slackest))


def _work(sheet: ConveyorSheet, sized: Sized) -> None:
    bend, curve = sized.bend, sized.bend.curve
    sheet.derive(curve.angle, bend.after[0].slope - bend.before[-1].slope)
    if bend.is_concave:
        sheet.take(curve.hold_down)
    read = {each for limit in sized.limits for each in variables_in(limit.force, limit.reserve or limit.pressure)}
    for variable, tension in radii.tensions_of(bend, sized.arc).items():
        with sheet.tabulated(variable not in read):
            report(sheet, variable, tension)
    for limit in sized.limits:
        why = limit.kind.why or None
        if limit.reserve and not sheet.has(limit.pressure):
            sheet.derive(limit.pressure, limit.reserve, why)
            why = None
        if limit not in sized.unmet:
            sheet.derive(limit.radius, limit.force / limit.pressure, why)
    binding = [limit for limit in sized.limits if limit.binds]
    if bend.is_concave:
        with sheet.tabulated():
            sheet.derive(curve.bare, bend.point.greatest / curve.weight)
            sheet.derive(curve.by_lift, maximum(*(limit.radius for limit in binding if limit.kind in limits.LIFTS)))
    if binding and not sized.unmet:
        needed = round_up(maximum(*(limit.radius for limit in binding)), 1, "m")
        sheet.derive(curve.needed, needed, _("The largest radius that applies is the minimum for the curve."))
    if not sheet.take(curve.radius) and sized.stands:
        with sheet.tabulated():
            if sheet[curve.needed] < sized.radius:  # any less would have more load before it, and need more
                sheet.record(curve.radius, float(sized.radius), [curve.needed])
            else:
                sheet.derive(curve.radius, curve.needed)
    radius = curve.radius if sized.stands else curve.needed
    if sized.radius:
        sheet.derive(curve.tangent, radius * tan(abs(curve.angle) / 2))
    if sized.radius and limits.is_held_down(sheet, bend):
        lifting = limits.S_c * maximum(curve.lift_running, curve.lift_starting)
        why = _("The wheels take what the weight of the belt in the arc does not.")
        sheet.derive(curve.uplift, maximum(lifting - curve.weight * radius, 0) * (2 * tan(curve.angle / 2)), why)


@reports
def _table(sheet: ConveyorSheet, alike: list[Sized]) -> None:
    kinds = [limit.kind for limit in max((each.limits for each in alike), key=len)]
    header = [_("After section"), _("Bend"), *(kind.title for kind in kinds)]
    header += [_("Radius"), _("Tangent")]
    rows = []
    for sized in alike:
        curve = sized.bend.curve
        own = {each.kind: Text(_("none serves")) if each in sized.unmet else each.radius for each in sized.limits}
        needs = map(own.get, kinds)
        radius = curve.radius if sized.stands else Text(_("no room")) if sized.radius else None
        rows.append([str(curve.number), curve.angle, *needs, radius, curve.tangent if sized.radius else None])
    if alike[0].bend.is_concave:
        name, caption = "concave-curves", _("Concave curves: the least radius for each limit, and that to be built")
    else:
        name, caption = "convex-curves", _("Convex curves: the least radius for each limit, and that to be built")
    sheet.table(name, caption, list(map(Text, header)), rows)
