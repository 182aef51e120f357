"""The transitions, and then the curves: one of each kind in full, and all of them in a table."""

from beltcalc.catalog import DesignSheet
from beltcalc.conveyor.curves import limits, radii, trough, verdicts
from beltcalc.conveyor.curves.arcs import Envelope
from beltcalc.conveyor.curves.bends import bends_of
from beltcalc.conveyor.curves.radii import Sized
from beltcalc.conveyor.curves.transitions import transitions
from beltcalc.conveyor.drives.choice import is_trial
from beltcalc.conveyor.layout import add_to_elevation
from beltcalc.conveyor.loop.cases import report
from beltcalc.conveyor.loop.envelope import extremes_at
from beltcalc.conveyor.loop.states import title_of
from beltcalc.sheet import Text, _, maximum, round_up, tan
from beltcalc.sheet.marks import wording


def transitions_and_curves(sheet: DesignSheet) -> None:
    if trough.is_troughed(sheet):
        transitions(sheet)
    if not (bends := bends_of(sheet)):
        return
    sheet.section("curves", _("Vertical curves"))
    sheet.note(
        _(
            "Each bend of the route is rounded to an arc, which is worked at the greatest and the least tension "
            "anywhere along it, in any load case and state, and with the load beginning or ending at the bend."
        )
    )
    limits.allowances(sheet, bends)
    envelope = Envelope(sheet)
    for bend in () if is_trial(sheet) else bends:
        envelope.add_fronts(bend)
    curves = [radii.size(sheet, bend, envelope) for bend in bends]
    stretches = radii.fit(sheet, curves)
    for is_concave in (True, False):
        if alike := [each for each in curves if each.bend.is_concave == is_concave]:
            printed = max(alike, key=lambda each: (each.is_given, each.stands, each.radius))
            _introduce(sheet, printed, envelope)
            for sized in alike:
                with sheet.tabulated(sized is not printed):
                    _work(sheet, sized)
            _table(sheet, alike)
    verdicts.check(sheet, curves, stretches)
    verdicts.leave_open(sheet, curves)
    drawn = [
        {"corner": each.bend.corner}
        | ({"radius": each.bend.curve.radius, "tangent": each.tangent} if each.stands else {})
        for each in curves
    ]
    add_to_elevation(sheet, curves=drawn)


@wording
def _introduce(sheet: DesignSheet, sized: Sized, envelope: Envelope) -> None:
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


def _work(sheet: DesignSheet, sized: Sized) -> None:
    bend, curve = sized.bend, sized.bend.curve
    sheet.derive(curve.angle, bend.after[0].slope - bend.before[-1].slope)
    for variable, tension in radii.tensions_of(bend, sized.arc).items():
        report(sheet, variable, tension)
    for limit in sized.limits:
        why = limit.kind.why or None
        if limit.reserve:
            sheet.derive(limit.pressure, limit.reserve, why)
            why = None
        if limit not in sized.unmet:
            sheet.derive(limit.radius, limit.force / limit.pressure, why)
    if bend.is_concave:
        with sheet.tabulated():
            sheet.derive(curve.bare, bend.point.greatest / curve.weight)
    if sized.limits and not sized.unmet:
        needed = round_up(maximum(*(limit.radius for limit in sized.limits)), 1, "m")
        sheet.derive(curve.needed, needed, _("The greatest of these is the least radius of the curve."))
    if not sheet.take(curve.radius) and sized.stands:
        with sheet.tabulated():
            sheet.derive(curve.radius, curve.needed)
    if sized.radius:
        sheet.derive(curve.tangent, (curve.radius if sized.stands else curve.needed) * tan(abs(curve.angle) / 2))


@wording
def _table(sheet: DesignSheet, alike: list[Sized]) -> None:
    header = [_("After section"), _("Bend"), *(limit.kind.title for limit in alike[0].limits)]
    header += [_("Radius"), _("Tangent")]
    rows = []
    for sized in alike:
        curve = sized.bend.curve
        needs = [Text(_("none serves")) if limit in sized.unmet else limit.radius for limit in sized.limits]
        radius = curve.radius if sized.stands else Text(_("no room")) if sized.radius else None
        rows.append([str(curve.number), curve.angle, *needs, radius, curve.tangent if sized.radius else None])
    if alike[0].bend.is_concave:
        name, caption = "concave-curves", _("Concave curves: the least radius for each limit, and that to be built")
    else:
        name, caption = "convex-curves", _("Convex curves: the least radius for each limit, and that to be built")
    sheet.table(name, caption, list(map(Text, header)), rows)
