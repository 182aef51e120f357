"""The brief of a conveyor: which names it takes, and the faults that can be found before calculating."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from beltcalc.catalog import Catalog
from beltcalc.conveyor import (
    clearance,
    names,
    route,
    stages,  # noqa: F401  (importing them declares their parameters)
    surveyed,
)
from beltcalc.conveyor.as_built import within
from beltcalc.conveyor.drives import names as drives
from beltcalc.conveyor.load import feeds, material
from beltcalc.conveyor.modes import names as modes
from beltcalc.conveyor.options import alternatives  # noqa: F401  (importing them declares their parameters)
from beltcalc.conveyor.resistance import measured
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.errors import InputError, Problem, Said
from beltcalc.project.brief import STANDARD, Brief, Listed, Vocabulary
from beltcalc.project.carried import carry_over
from beltcalc.project.survey.sections import lay_out
from beltcalc.project.survey.source import Source
from beltcalc.project.values.number import Marks, has_decimal_comma
from beltcalc.project.values.tree import Node, from_data, read_yaml
from beltcalc.record import accepted
from beltcalc.sheet import PARAMETERS, Variable

_BULK = [(names.Q, names.q_G, names.Q_V), (names.material, names.rho)]
_REQUIRED: dict[str, Sequence[tuple[Variable, ...]]] = {"given-pull": [(names.F_U,), (names.v,)], "light-belt": []}

LISTS = {
    route.SECTIONS: Listed(
        route.LISTED, route.MOST_SECTIONS, "The straight sections of the route, from the tail", route.find
    ),
    feeds.FEEDS: Listed(feeds.LISTED, feeds.MOST_FEEDS, "Further feeds, beside duty.capacity at the tail", feeds.find),
    drives.DRIVES: Listed(
        drives.LISTED,
        drives.MOST_DRIVES,
        "The driven pulleys, in the order in which the belt meets them from the head",
        drives.find,
    ),
    modes.FURTHER: Listed(modes.LISTED, modes.MOST_FURTHER, "Further bend pulleys", modes.find),
    measured.MEASUREMENTS: Listed(
        measured.LISTED, measured.MOST_MEASUREMENTS, "The electrical power of all motors at a flow", measured.find
    ),
    accepted.ACCEPTED: Listed(
        tuple(accepted.MEANINGS), accepted.MOST_ACCEPTED, "The open items that are accepted", accepted.find
    ),
}


def find(name: str) -> Variable | None:
    if (match := re.fullmatch(r"([a-z.]+)\.([1-9][0-9]{0,2})\.(.+)", name)) and match[1] in LISTS:
        return LISTS[match[1]].find(int(match[2]), match[3])
    return PARAMETERS.get(name) or surveyed.FACTS.get(name) or clearance.find(name)


CONVEYOR = Vocabulary(
    PARAMETERS, find, {names.Q.name: names.Q_V.name}, LISTS, [STANDARD], lambda section: within([section])
)


def is_section(name: str) -> bool:
    """Whether a brief may have this name at its top."""
    return name == "decimal_mark" or any(each.partition(".")[0] == name for each in (*PARAMETERS, *LISTS))


def required(method: str) -> Sequence[tuple[Variable, ...]]:
    """What a method needs beside its route: one of each group, and usually the first."""
    return _REQUIRED.get(method, _BULK)


def brief_from_yaml(
    content: bytes,
    file: str,
    catalog: Catalog,
    settings: Sequence[str] = (),
    *,
    whole: bool = True,
    source: Source | None = None,
    is_open: bool = False,
) -> Brief:
    problems: list[Problem] = []
    return _brief(read_yaml(content, file, problems), file, catalog, settings, problems, whole, source, is_open)


def brief_from_data(
    parameters: Mapping[str, Any], catalog: Catalog, source: Source | None = None, *, is_open: bool = False
) -> Brief:
    return _brief(from_data(parameters), "", catalog, (), [], True, source, is_open)


def _brief(
    root: Node,
    file: str,
    catalog: Catalog,
    settings: Sequence[str],
    problems: list[Problem],
    whole: bool,
    source: Source | None,
    is_open: bool,
) -> Brief:
    marks = Marks(commas=any(has_decimal_comma(each.partition("=")[2]) for each in settings))
    brief = Brief(CONVEYOR, marks=marks, is_open=is_open)
    brief.read(root, file, problems)
    brief.override(settings, problems)
    if whole:
        problems += lay_out(brief, source)
        problems += carry_over(brief, source)
        problems += faults(brief, catalog, lacking=not problems)
    if problems:
        raise InputError(sorted(problems, key=lambda problem: problem.line or 10**9))
    return brief


def faults(brief: Brief, catalog: Catalog, *, lacking: bool = True) -> list[Problem]:
    """Faults between values. What is `lacking` is not said beside other faults, which are usually its cause."""
    problems: list[Problem] = []
    sheet, given = ConveyorSheet(brief.given, catalog), brief.given
    has_route = any(name.startswith("route.") for name in given)
    try:
        if names.material.name in given:
            material.named(sheet)
    except InputError as error:
        problems += error.problems
    method = str(given["method"].value) if "method" in given else ""
    try:
        if names.L.name in given or (lacking and (has_route or method != "given-pull")):
            route.geometry(sheet)
    except InputError as error:
        problems += error.problems
    for choices in required(method) if lacking else ():
        if not any(each.name in given for each in choices):
            other = Said(", or {name}", name=choices[1].name) if len(choices) > 1 else ""
            problems.append(Problem(Said("missing: give it{other}", other=other), choices[0].name))
    if problems and lacking:  # a name that was left to the notebook may be the lacking one, misspelt
        problems += [each for each in brief.unknown() if "did you mean" in each.message]
    return [*map(brief.locate, problems), *(brief.warnings() if problems and lacking else ())]
