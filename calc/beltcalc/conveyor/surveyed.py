"""A route that came as a survey. Its reader has put sections in the brief, and with them these facts of the file."""

from beltcalc.conveyor.names import L
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.sheet import Text, Variable, _, constant, declare

survey = declare("route.survey", "", _("File of the route's survey, with chainage and level"), kind="text")
tolerance = declare("route.survey_tolerance", "e_sv", _("Tolerance of the survey's levels"), "m", (0.001, 50))
tail = declare(
    "route.survey_tail",
    "",
    _("Point of the survey that is the tail"),
    choices={"first": _("first point"), "last": _("last point")},
)

file = Variable("route.survey_file", "", _("Survey that the sections come from"), kind="text")
points = Variable("route.survey_points", "z_sv", _("Points of the survey"), "", (2, 1e6), kind="integer")
span = Variable("route.survey_span", "L_sv", _("Range of the survey's chainage"), "m", L.limits)
deviation = Variable("route.survey_deviation", "Δh_sv", _("Maximum departure from a surveyed level"), "m", (0, 50))
measured = Variable(
    "route.survey_chainage", "", _("Chainage"), choices={"plan": _("in plan"), "belt": _("along the belt")}
)
ignored = Variable("route.survey_ignored", "", _("Columns of the survey that are ignored"), kind="text")
columns = Variable("route.survey_columns", "", _("Columns of the survey that are read"), kind="text")
offset = Variable("route.survey_offset", "Δy_sv", _("Maximum offset from a straight line in plan"), "m", (0, 50_000))
steepest = Variable("route.survey_steepest", "", _("Lines of the survey with its steepest stretch"), kind="text")
unread = Variable("route.survey_unread", "", _("Lines of the survey whose ground level cannot be read"), kind="text")
TIGHTEST = constant(100, "m")  # our own limit, far below the horizontal curves that are built
FACTS = {
    each.name: each for each in (file, points, span, deviation, measured, ignored, columns, offset, steepest, unread)
}


def usual_tolerance(chainage: float) -> float:
    """Return the tolerance for thinning a survey, in metres, by beltcalc's own rule.

    It is what the legs of the structure take up, and less on a short route.
    """
    return round(min(max(chainage / 400, 0.1), 0.5), 2)


def describe(sheet: ConveyorSheet) -> None:
    """Say how the route's sections came from a survey, and check that the survey is straight in plan."""
    if not sheet.is_given(file):
        return
    with sheet.tabulated():
        sheet.need(file, points, span, deviation, measured)
        sheet.assume(tolerance, usual_tolerance(sheet[span]))
        for each in (columns, tail, offset, ignored, steepest):
            sheet.take(each)
        if sheet.has(columns):  # the record of an earlier release has neither
            sheet.assume(tail, "first")
    text = _(
        "The sections come from the {points} points of the survey {file}, whose chainage is {measured} and whose "
        "levels are taken as the belt's. It is thinned to straight lines within a tolerance of {tolerance}, and no "
        "point lies more than {deviation} above or below them."
    )
    sheet.note(Text(text, points=points, file=file, measured=measured, tolerance=tolerance, deviation=deviation))
    if sheet.has(columns):
        text = _("The columns read are: {columns}. The tail is at the survey's {tail}.")
        sheet.note(Text(text, columns=columns, tail=tail))
    if sheet.has(offset):
        text = _(
            "In plan, the surveyed points lie up to {offset} off the straight line from tail to head. The conveyor is "
            "calculated as straight: a horizontal curve is not checked, and a corner needs a transfer point."
        )
        sheet.not_checked(offset.name, Text(text, offset=offset))
        why = _("No troughed belt is taken to follow a curve in plan of less than 100 m in radius.")
        advice = _("Divide the route at its corner into two conveyors.")
        reach = span**2 / (8 * TIGHTEST) + constant(0.5, "m")
        sheet.check("route.plan", _("Straightness in plan"), offset <= reach, why, advice=advice)
    if sheet.has(ignored):
        text = _("These columns of {file} are ignored: {columns}.")
        sheet.open_item("unused", survey.name, Text(text, file=file, columns=ignored))
