"""The points of a survey, from the tail to the head."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from beltcalc.conveyor import surveyed
from beltcalc.errors import InputError, Problem, shorten
from beltcalc.project.survey.columns import Column, Kind
from beltcalc.project.survey.levels import level_column
from beltcalc.project.survey.plan import chainages_of, distance_columns, offset_of, places_of
from beltcalc.project.survey.table import DASHES, Table
from beltcalc.sheet.text import fold

_TAIL = r"tail(?:pulley|end|drum)?|(?:tambourde)?(?:queue|pied)"
_HEAD = r"head(?:pulley|end|drum)?|(?:tambourde)?tete"


class Point(NamedTuple):
    chainage: float
    level: float
    line: int
    ground: float | None = None


@dataclass(frozen=True)
class Survey:
    points: list[Point]  # from the tail, with the chainage rising
    along_belt: bool
    tail: str  # the row that it is in: the first or the last
    offset: float  # of the farthest point from a straight line in plan, where coordinates show it
    read: list[str]
    ignored: list[str]
    unread: list[int]  # the lines whose ground level is no number


def read_survey(content: bytes, file: str, tail: str = "") -> Survey:
    table = Table.read(content, file)
    distances, level = distance_columns(table), level_column(table)
    rows = list(table.values([*distances, level]).items())
    rows = rows[:1] + [row for before, row in pairwise(rows) if row[1] != before[1]]
    if len(rows) < 2:
        raise InputError(Problem("has fewer than two points: give at least the tail and the head", file=file))
    if len(distances) == 2:
        places = {line: (values[0], values[1]) for line, values in rows}
        chainages = chainages_of(places, file)
    else:
        places, chainages = places_of(table), [values[0] for _line, values in rows]
        places = {line: places[line] for line, _values in rows if line in places}
    ground = table.of(Kind.GROUND) if level.kind is not Kind.GROUND else []
    below = table.glance(ground[0], level.unit) if len(ground) == 1 else {}
    read = [*distances, level, *(ground if below else ())]
    points = [Point(x, values[-1], line, below.get(line)) for x, (line, values) in zip(chainages, rows, strict=True)]
    _must_be_in_order(table, points, distances[0])
    tail = tail or _tail(table, points, distances[0])
    points = points[::-1] if tail == "last" else points
    if points[0].chainage > points[-1].chainage:
        points = [each._replace(chainage=-each.chainage) for each in points]
    ignored = [each for each in table.columns if each not in read and (each.name or table.cells(each))]
    return Survey(
        points,
        distances[0].kind is Kind.ALONG_BELT,
        tail,
        offset_of(places) if len(places) > 2 else 0.0,
        [each.name for each in read],
        [each.name or f"#{each.index + 1}" for each in ignored],
        [
            cell.line
            for cell in (table.cells(ground[0]) if below else ())
            if cell.line not in below and cell.content not in DASHES
        ],
    )


def _must_be_in_order(table: Table, points: Sequence[Point], column: Column) -> None:
    steps = [after.chainage - before.chainage for before, after in pairwise(points)]
    sign = -1 if sum(step < 0 for step in steps) > sum(step > 0 for step in steps) else 1
    for (before, point), step in zip(pairwise(points), steps, strict=True):
        if step * sign <= 0:
            typed = next(cell.content for cell in table.cells(column) if cell.line == point.line)
            message = (
                f"{shorten(typed)} is not beyond the {before.chainage:g} m of line {before.line}: list each point "
                "once, in order along the belt, with its distance from one end"
            )
            raise InputError(Problem(message, column.name, table.file, point.line))


def _tail(table: Table, points: Sequence[Point], column: Column) -> str:
    """A falling chainage may be counted from the head, or the points listed from there. The lift's sign hangs on it."""
    first, last = points[0], points[-1]
    rises = last.chainage > first.chainage
    labels = {row[0].line: row for row in table.grid.rows if row[0].line in (first.line, last.line)}

    def is_named(point: Point, end: str) -> bool:
        return any(re.fullmatch(end, fold(str(cell.content or "")[:50])) for cell in labels[point.line])

    said = [
        row
        for row, tail, head in (("first", first, last), ("last", last, first))
        for is_so in (is_named(tail, _TAIL), is_named(head, _HEAD))
        if is_so
    ]
    if origin := re.search("from(tail|head)", fold(column.name)):
        said += 2 * ["first" if rises == (origin[1] == "tail") else "last"]
    if rises and "last" not in said:
        return "first"
    if len(set(said)) == 1 and len(said) > 1:  # one label alone may be that of the next conveyor's end
        return said[0]
    lift, name = last.level - first.level, surveyed.tail.name
    doubt = "a label suggests that it starts at the head" if rises else "the chainage falls"
    message = (
        f"either end could be the tail, since {doubt}: "
        f"give `{name}: first` for line {first.line} and a lift of {lift:.6g} m, or `{name}: last` for line "
        f"{last.line} and a lift of {0 - lift:.6g} m"
    )
    raise InputError(Problem(message, file=table.file))
