"""The table of a survey: its columns, and their cells in metres."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from beltcalc.errors import InputError, Problem, shorten
from beltcalc.project.survey.columns import DISTANCES, LEVELS, Column, Kind, columns_of, kind_of, without_datum
from beltcalc.project.values.grid import NO_HEADER, Grid, read_grid
from beltcalc.project.values.number import LONGEST, Marks, has_decimal_point, split, tidy
from beltcalc.project.values.quantity import is_in, read_quantity
from beltcalc.project.values.tree import Node

DASHES = ("-", "–", "—")
MOST_FAULTS = 20
HEADER = "name two columns `chainage [m]` and `level [m]`, or three `easting [m]`, `northing [m]` and `level [m]`"
_LABEL = re.compile(r"(?:ch(?:ainage)?|sta(?:tion)?|stn|pk|pm|kp|rl|el(?:ev)?)[.:= ]*(?=[-+]?\d)", re.IGNORECASE)
_STATION = re.compile(
    r"(?:[A-Za-z]{1,3}\.? ?)?(?P<sign>-?)(?P<whole>\d{1,4}) ?(?:\+|(?P<back>(?<=\b0)-)) ?"
    r"(?P<rest>(?P<digits>\d{2,3})(?:[.,]\d+)?) ?(?P<unit>m|ft|')?"
)
# By the digits after the sign: 1+250 is in kilometres and metres, and 12+50 in hundreds of feet and feet.
_STATION_UNITS = {3: ("m", "km", "metres", "meters"), 2: ("ft", "feet", "'")}
_THREE_DECIMALS = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}(?![\d.,eE])")
_HIGHEST, _LONGEST, _FARTHEST = 9000, 100_000, 10_000_000  # m: a level, a chainage, a coordinate


@dataclass(frozen=True)
class Table:
    file: str
    grid: Grid
    columns: list[Column]

    @classmethod
    def read(cls, content: bytes, file: str) -> "Table":
        """A header with a chainage and a level goes before any other, such as that of a sheet of control points."""

        def with_names_of(*kinds: Kind) -> "Table":
            def measures(name: str) -> bool:
                return kind_of(name) not in (Kind.NOT_THE_BELT, Kind.UNKNOWN)

            grid = read_grid(content, file, lambda name: kind_of(name) in kinds, measures, plain_unit=without_datum)
            return cls(file, grid, columns_of(grid))

        try:
            table = with_names_of(*DISTANCES, *LEVELS)
            if table.of(*DISTANCES) or (table.of(Kind.EASTING) and table.of(Kind.NORTHING)):
                return table
            return with_names_of(*DISTANCES, *LEVELS, Kind.EASTING, Kind.NORTHING)
        except InputError as error:
            raise InputError(
                replace(each, message=f"{NO_HEADER}: {HEADER}") if each.message == NO_HEADER else each
                for each in error.problems
            ) from None

    def of(self, *kinds: Kind) -> list[Column]:
        """The preferred first."""
        return sorted((each for each in self.columns if each.kind in kinds), key=lambda each: each.kind)

    def refusal(self, message: str) -> InputError:
        return InputError(Problem(message, file=self.file, line=self.grid.header_line))

    def lacks(self, what: str) -> InputError:
        return self.refusal(f"has no {what} among {listing(self.columns[:8])}: {HEADER}")

    def cells(self, column: Column) -> list[Node]:
        return [row[column.index] for row in self.grid.rows if row[column.index].content]

    def glance(self, column: Column, unit: str = "") -> dict[int, float]:
        """What can be read of a column, by line, to judge what it holds. `unit` stands in where it has none."""
        marks = Marks(self.grid.marks.declared or ("," if self.grid.marks.commas else "."))
        column, values = replace(column, unit=column.unit or unit), {}
        for cell in self.cells(column):
            try:
                values[cell.line] = _metres(cell, column, marks)
            except InputError:
                continue
        return values

    def values(self, columns: Sequence[Column]) -> dict[int, list[float]]:
        """By line, for each row that has more than dashes in these columns."""
        for column in columns:
            is_length = not column.unit or is_in("1", "m", Marks(), column.unit)
            if not is_length and any(str(cell.content)[-1].isdigit() for cell in self.cells(column)):
                raise self.refusal(
                    f"{shorten(column.unit)} in the header of {shorten(column.name)} is not a unit of length: "
                    f"write it as `{column.name} [m]`, or with mm, km or ft"
                )
        marks = self._marks(columns)
        found: dict[int, list[float]] = {}
        problems: dict[tuple[int, int], Problem] = {}
        for row in self.grid.rows:
            if all(row[each.index].content in (None, *DASHES) for each in columns):
                continue
            for column in columns:
                try:
                    found.setdefault(row[0].line, []).append(_metres(row[column.index], column, marks))
                except InputError as error:
                    message = error.problems[0].message
                    key = column.index, 0 if "has no unit" in message else row[0].line
                    problems.setdefault(key, Problem(message, column.name, self.file, row[0].line))
        if problems:
            raise InputError(list(problems.values())[:MOST_FAULTS])
        return found

    def _marks(self, columns: Sequence[Column]) -> Marks:
        """Levels of 1.200 and 1.250 are a flat route, or a rise of 50 m on a plateau. But no level is 102,400 m."""
        marks = self.grid.marks
        typed = [(column, cell) for column in columns for cell in self.cells(column) if not cell.exact]
        doubtful = [
            (match[1], column, cell)
            for column, cell in typed
            if (match := _THREE_DECIMALS.match(_bare(str(cell.content)[:LONGEST])))
        ]
        if marks.declared or not doubtful:
            return marks
        used = {mark for mark, _column, _cell in doubtful}
        if not marks.commas and any(has_decimal_point(_decimals(str(cell.content))) for _column, cell in typed):
            return marks
        try:
            is_beyond = any(
                abs(_metres(cell, column, Marks("." if mark == "," else ","))) > _most(column)
                for mark, column, cell in doubtful
            )
        except InputError:
            return marks
        if is_beyond and len(used) == 1:
            return replace(marks, declared=used.pop())
        _mark, column, cell = doubtful[0]
        low, high = sorted((split(_bare(str(cell.content)), Marks(mark))[0] for mark in ".,"), key=abs)
        advice = 'put `decimal_mark: "."` or `","` on a line above the header'
        message = f"{shorten(cell.content)} could be {low:g} or {high:g}: {advice}"
        raise InputError(Problem(message, column.name, self.file, cell.line))


def listing(columns: Iterable[Column]) -> str:
    return ", ".join(shorten(each.name) if each.name else f"column {each.index + 1}" for each in columns)


def _most(column: Column) -> float:
    return _HIGHEST if column.kind in LEVELS else _LONGEST if column.kind in DISTANCES else _FARTHEST


def _bare(text: str) -> str:
    """`RL 102.4 m AHD` as `102.4 m`."""
    plain = tidy(text)
    if re.search("[a-z]", plain, re.IGNORECASE):
        return without_datum(plain[label.end() :] if (label := _LABEL.match(plain)) else plain)
    return plain


def _decimals(text: str) -> str:
    """A station's last part groups no thousands, so its mark is the file's."""
    bare = _bare(text[:LONGEST])
    return f"0{station['rest']}" if (station := _STATION.fullmatch(bare)) else bare


def _metres(cell: Node, column: Column, marks: Marks) -> float:
    what = "level" if column.kind in LEVELS else "chainage" if column.kind in DISTANCES else "coordinate"
    if not cell.content:
        raise InputError(f"is empty: give the point's {what}, or remove the row")
    typed, marks = str(cell.content), Marks(".") if cell.exact else marks
    text = _bare(typed)
    if column.kind in DISTANCES and (station := _STATION.fullmatch(text)):
        return _station(station, typed, column)
    try:
        number, unit = split(text, marks)
    except InputError as error:
        if "start with a number" not in str(error):
            raise
        raise InputError(f"{shorten(typed)} is not a number: give the {what}, or remove the row") from None
    if unit.startswith("+"):
        raise _no_station(typed) if column.kind in DISTANCES else InputError(f"{shorten(typed)} is not one number")
    if number and not (unit or column.unit):
        if column.kind is Kind.STATION:
            raise InputError(
                f"{shorten(typed)} has no unit: if it is a distance, head the column `{column.name} [m]` or `[ft]`; "
                "if it is the point's number, add a column `chainage [m]`, or `easting [m]` and `northing [m]`"
            )
        raise InputError(f"{shorten(typed)} has no unit: put it in the header, as `{column.name} [m]`")
    return read_quantity(text, "m", marks, column.unit)


def _station(station: re.Match[str], typed: str, column: Column) -> float:
    digits, unit = len(station["digits"]), (station["unit"] or column.unit).lower()
    if digits == 2 and not unit:
        raise InputError(
            f"{shorten(typed)} has no unit: for stations of 100 ft, head the column `{column.name} [ft]`; "
            "in metres, write them as 1+250"
        )
    if unit and unit not in _STATION_UNITS[digits]:
        raise _no_station(typed)
    size = int(station["whole"]) * 10**digits + float(station["rest"].replace(",", "."))
    return float(-size if station["sign"] or station["back"] else size) * (1 if digits == 3 else 0.3048)


def _no_station(typed: str) -> InputError:
    return InputError(f"{shorten(typed)} is neither as 1+250 in m nor as 12+50 in ft: write one number")
