"""Puts the sections of a survey into the brief, in the place of its name. What is stored then needs no file."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from beltcalc.conveyor import route, surveyed
from beltcalc.conveyor.names import H, L, delta
from beltcalc.errors import InputError, Problem, shorten
from beltcalc.project.brief import Brief
from beltcalc.project.survey.ground import clearances
from beltcalc.project.survey.points import Point, read_survey
from beltcalc.project.survey.source import Source
from beltcalc.project.survey.thinning import corners, farthest
from beltcalc.sheet import Given, Variable
from beltcalc.sheet.variable import Value

SURVEY = surveyed.survey.name


def lay_out(brief: Brief, source: Source | None) -> list[Problem]:
    if SURVEY not in brief.given:
        return []
    try:
        values = _values(brief, source)
    except InputError as error:
        return [each if each.file else brief.locate(replace(each, name=each.name or SURVEY)) for each in error.problems]
    del brief.given[SURVEY]
    brief.given |= {variable.name: Given(value) for variable, value in values.items()}
    place = brief.places[SURVEY]
    brief.places |= dict.fromkeys((route.SECTIONS, *(variable.name for variable in values)), place)
    return []


def _values(brief: Brief, source: Source | None) -> dict[Variable, Value]:
    others = [name for name in (L.name, H.name, delta.name, *surveyed.FACTS) if name in brief.given]
    if others := others + route.straights_in(brief.given)[:1]:
        raise InputError(Problem(f"follows from {SURVEY}: give the one or the other", name) for name in others)
    if source is None:
        raise InputError("cannot be read without its project: give route.sections")
    name, content = source.read(str(brief.given[SURVEY].value))
    file = str(source.folder / name)
    tail = brief.given.get(surveyed.tail.name)
    survey = read_survey(content, file, str(tail.value) if tail else "")
    points, span = survey.points, survey.points[-1].chainage - survey.points[0].chainage
    if not L.limits[0] <= span <= L.limits[1]:
        message = f"the chainage covers {span:g} m: give from {L.limits[0]:g} to {L.limits[1]:g} m, or correct its unit"
        raise InputError(Problem(message, file=file, line=points[-1].line))
    given = brief.given.get(surveyed.tolerance.name)
    tolerance = float(given.value) if given else surveyed.usual_tolerance(span)
    kept = _thinned(points, tolerance, file)
    values: dict[Variable, Value] = {
        surveyed.file: name,
        surveyed.points: float(len(points)),
        surveyed.span: round(span, 6),
        surveyed.deviation: round(max(farthest(points, *ends)[0] for ends in pairwise(kept)), 6),
        surveyed.measured: "belt" if survey.along_belt else "plan",
        surveyed.columns: _listed(survey.read),
    }
    if not tail and survey.tail == "last":
        values[surveyed.tail] = survey.tail
    if survey.offset > tolerance:
        values[surveyed.offset] = round(min(survey.offset, surveyed.offset.limits[1]), 6)
    if survey.unread:
        values[surveyed.unread] = ", ".join(map(str, survey.unread[:20])) + ", …" * (len(survey.unread) > 20)
    if survey.ignored:
        values[surveyed.ignored] = _listed(survey.ignored)
    for number, (first, last) in enumerate(pairwise(kept), 1):
        section = route.numbered_section(number)
        values[section.length], values[section.lift] = _straight(points[first], points[last], survey.along_belt, file)
    lengths = [float(values[route.numbered_section(number).length]) for number in range(1, len(kept))]
    values.update(clearances(points, kept, lengths))
    stretches = [(points[first], points[last]) for first, last in pairwise(kept)]
    steepest = max(stretches, key=lambda ends: abs(ends[1].level - ends[0].level) / _run(*ends))
    values[surveyed.steepest] = "–".join(map(str, sorted(point.line for point in steepest)))
    return values


def _listed(names: Sequence[str]) -> str:
    return ", ".join(shorten(each, 30)[1:-1] for each in names[:12])


def _run(start: Point, end: Point) -> float:
    return end.chainage - start.chainage


def _thinned(points: Sequence[Point], tolerance: float, file: str) -> list[int]:
    if kept := corners(points, tolerance, route.MOST_SECTIONS):
        return kept
    enough = 2 * tolerance
    while not corners(points, enough, route.MOST_SECTIONS // 2):
        enough *= 2
    message = (
        f"needs more than {route.MOST_SECTIONS} sections to stay within {tolerance:g} m of its levels: give "
        f"{surveyed.tolerance.name}, such as {enough:g} m"
    )
    raise InputError(Problem(message, file=file))


def _straight(start: Point, end: Point, along_belt: bool, file: str) -> tuple[float, float]:
    """The length along the belt, and the lift."""
    run, lift = _run(start, end), end.level - start.level
    length = run if along_belt else math.hypot(run, lift)
    if abs(lift) > min(length * math.sin(math.radians(delta.limits[1])), H.limits[1]) or length < L.limits[0]:
        message = (
            f"the level {end.level:g} m is {abs(lift):g} m from that of line {start.line}, over {run:g} m of chainage, "
            "which no belt can follow: correct the point or the units, or remove it"
        )
        raise InputError(Problem(message, file=file, line=end.line))
    return round(length, 6), round(lift, 6)
