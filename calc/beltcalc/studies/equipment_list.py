"""A plant's table as somebody's equipment list: which of its rows are conveyors, and what was passed over."""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from beltcalc.errors import InputError, Problem, shorten
from beltcalc.project.brief import Brief
from beltcalc.project.values.grid import NO_HEADER, Grid, read_grid
from beltcalc.project.values.number import Marks, has_decimal_point, split
from beltcalc.project.values.tree import Node
from beltcalc.studies.list_columns import ADVICE, Column, column_of, is_exact, listing, read_columns
from beltcalc.studies.list_kinds import of_another_machine, settings_in

_TOTAL = (
    r"(?:(?:grand|sub|sous|s/)[ -]?)?(?:totals?|totale|totaux|totaal|totalt|tot\.)|sum|somme|cumul|average|moyenne"
    r"|(?:zwischen|gesamt|teil|end)?summe|(?:ins)?gesamt|übertrag|suma|soma|somma|summa|razem|celkem|toplam|итого|всего"
)
_NOTE = (
    r"(?:notes?|nota|n\.?b\.?|remarks?|remarques?|legend|légende)(?:$|[ :].*)|(?:\*+ ?|# |\(\d+\) )[^\W\d].*"
    r"|(?:prepared|checked|approved|issued|drawn|établi|vérifié|approuvé)(?: by| par| le|\s*:|$).*"
    r"|(?:rev|rév|revision|révision|indice|date|source|page|sheet)(?:\.|\s*:.*|\.? \w{1,2}(?: of \d+)?)?"
)
_OTHER_MACHINES = (
    r"\b(?:crusher|screen|pump|hopper|silo|bin|elevator|fan|screw|chain|chute|magnet|mill|filter|apron|vibrating"
    r"|concasseur|broyeur|crible|pompe|trémie|élévateur|ventilateur|vis|chaîne|goulotte|filtre|vibrant)s?\b"
)
_BELT = (
    r"\b(?:belt|bande|tapis)\b"
    r"|^(?!.*\b(?:screw|chain|apron|vibra\w+|vis|chaîne)\b).*\b(?:conveyor|convoyeur|tripper|shuttle|navette|stacker)"
)


@dataclass(frozen=True)
class Row:
    line: int
    cells: dict[Column, Node]  # those that are filled
    fault: str = ""

    def texts(self, *roles: str) -> list[str]:
        return [" ".join(str(node.content).split()) for column, node in self.cells.items() if column.role in roles]

    @property
    def name(self) -> str:
        first = min((each for each in self.cells if each.role == "name"), key=lambda each: each.rank, default=None)
        return " ".join(str(self.cells[first].content).split())[:100] if first else ""

    @property
    def words(self) -> list[str]:
        return self.texts("kind", "name", "remark")

    @property
    def settings(self) -> dict[str, str]:
        """What its type says, where no column does."""
        own = {column.name for column in self.cells}
        return {name: value for name, value in settings_in(self.texts("kind")).items() if name not in own}

    @property
    def has_values(self) -> bool:
        return bool(self.texts("parameter", "document"))


@dataclass(frozen=True)
class EquipmentList:
    rows: list[Row]
    marks: Marks
    notes: list[str]
    doubts: list[Problem]


def _is(pattern: str, text: str) -> bool:
    return bool(re.fullmatch(pattern, " ".join(text[:500].split()).rstrip(" :"), re.IGNORECASE))


def _grid(content: bytes, file: str) -> Grid:
    """A table under beltcalc's own names goes before any other sheet or row that has people's words."""

    def measures(header: str) -> bool:
        return column_of(header).is_measured

    def is_note(text: str) -> bool:
        return _is(_NOTE, text)

    with suppress(InputError):
        grid = read_grid(content, file, is_exact, measures, is_note)
        if any("." in header and is_exact(header) for header, _unit in grid.header):
            return grid
    try:
        return read_grid(
            content, file, lambda each: is_exact(each) or column_of(each).role == "parameter", measures, is_note
        )
    except InputError as error:
        raise InputError(
            replace(each, message=f"{NO_HEADER}: {ADVICE}") if each.message == NO_HEADER else each
            for each in error.problems
        ) from None


def read_list(content: bytes, file: str, base: Brief) -> EquipmentList:
    grid = _grid(content, file)
    columns = read_columns(grid, file, base)
    rows = [
        Row(row[0].line, {each: row[each.index] for each in columns if row[each.index].content}) for row in grid.rows
    ]
    shapes = {_shape(row.name) for row in rows if row.has_values and not _is_total(row)}
    tags = {tag for shape in shapes if "0" in shape for tag in (shape, shape.removesuffix(" ..."))}
    gives_values = any(column.role in ("parameter", "document") for column in columns)
    has_names = any(row.name for row in rows)
    in_own_names = all(is_exact(column.typed) for column in columns)
    in_words = [column for column in columns if column.role == "parameter" and not is_exact(column.typed)]
    said = {node.line: f"{shorten(node.content)} is skipped, as a note" for node in grid.aside}
    conveyors: list[Row] = []
    block = 0  # the first conveyor since the last heading or subtotal
    for row in rows:
        label = shorten(row.name or next(iter(row.cells.values())).content)
        if _is_total(row) or (has_names and not row.name and _adds_up(row, conveyors[block:], conveyors)):
            skipped = "a total"
        elif any(_is_other_machine(text) for text in row.texts("kind")):
            skipped = f"its type is {shorten(row.texts('kind')[0])}"
        elif not row.has_values and gives_values and _shape(row.name) not in tags:
            skipped = "a heading or a note: if it is a conveyor, give it a value"
        elif has_names and not row.name and _is_lone_text(row):
            skipped = "a heading or a note: if it is a conveyor, give it a name"
        else:
            if not row.has_values and gives_values:
                said[row.line] = f"{label} has no value of its own, so it is the project's conveyor"
            elif gaps := [each for each in in_words if each.name in base.given and each not in row.cells]:
                said[row.line] = f"{label} has nothing under {listing(gaps)}, so the project's value stands"
            nameless = has_names and not row.name and not in_own_names
            fault = "has values and no name: name it, or remove it" * nameless
            if any(_may_be_their_total(row, group) for group in (conveyors[block:], conveyors)):
                fault = (
                    f"{label} adds up the rows above it: call it `Total` if it is one, or else put a number in its name"
                )
            conveyors.append(replace(row, fault=fault))
            continue
        said[row.line], block = f"{label} is skipped, as {skipped}", len(conveyors)
    numbers = [node for row in conveyors for column, node in row.cells.items() if column.is_measured]
    marks = replace(grid.marks, points=any(has_decimal_point(str(each.content)) for each in numbers if not each.exact))
    notes = [
        *_said_of(columns, in_words, conveyors, file),
        *(f"{file}, row {line}: {said[line]}" for line in sorted(said)),
        *(f"{file}, row {row.line}: {each}" for row in conveyors for each in _read_from_words(row)),
    ]
    return EquipmentList(conveyors, marks, notes, grid.doubts)


def _read_from_words(row: Row) -> Iterator[str]:
    yield from (f"its type gives {name}: {value}" for name, value in row.settings.items())
    if text := of_another_machine(row.words):
        yield f"{shorten(text)} is taken to name another machine, which this conveyor only serves"


def _said_of(columns: Sequence[Column], worded: Sequence[Column], conveyors: Sequence[Row], file: str) -> list[str]:
    naming = {
        min(named, key=lambda each: each.rank)
        for row in conveyors
        if (named := [each for each in row.cells if each.role == "name"])
    }
    used = ("parameter", "document", *["kind"] * any(row.settings for row in conveyors))
    ignored = [each for each in columns if each.role not in used and each not in naming]
    read = ", ".join(f"{shorten(each.typed)} as {each.name}" for each in worded)
    return [
        f"{file}: columns {what}: {which}" for what, which in (("read", read), ("ignored", listing(ignored))) if which
    ]


def _shape(name: str) -> str:
    """What the tags of one list share: `CV-03` and `CV-12A` are `cv-0`, and `CV-3 fines return` is `cv-0 ...`."""
    first, *more = words = re.sub(r"\d+(?:[a-z]\b)?", "0", name.lower()).split() or [""]
    is_titled = "0" in first and re.search("[a-z]", first) and 0 < len(more) <= 3
    return f"{first} ..." if is_titled else " ".join(words)


def _is_total(row: Row) -> bool:
    """`Total`, `Subtotal area 1` and `Crushing total`, but not `CV-3 total feed`, nor a remark on a named conveyor."""
    labels = [row.name] if row.name else row.texts("remark", "kind", "ignored", "parameter")
    if row.name.replace(".", "").isdigit():  # a running number names nothing
        labels = row.texts("name", "remark")
        return any(_is(_TOTAL, each) for each in labels)
    tagged = r"\S*[^\W\d]\S*\d\S* .*"
    return any(
        _is(rf"(?:.*\W)?(?:{_TOTAL})(?: ?\(.*\))?", each)
        or (_is(rf"(?:.*\W)?(?:{_TOTAL})(?!-\d)\W.*", each) and not _is(tagged, each))
        for each in labels
    )


def _may_be_their_total(row: Row, above: Sequence[Row]) -> bool:
    """In any language: a word for a name, and nothing but sums. A collecting conveyor's capacity is a sum as well."""
    if not row.name or "0" in _shape(row.name) or row.texts("kind"):
        return False
    above = [each for each in above if not each.fault]
    given = {column for column in row.cells if column.role == "parameter"}
    if not above or not all(column.is_measured for column in given) or not _adds_up(row, above):
        return False
    has_gaps = any(column.role == "parameter" and column not in given for column in above[-1].cells)
    are_tagged = all("0" in _shape(each.name) for each in above)
    return (len(above) > 1 and len(given) > 1) or (are_tagged and (has_gaps or len(above) > 1))


def _is_other_machine(kind: str) -> bool:
    return bool(re.search(_OTHER_MACHINES, kind, re.IGNORECASE)) and not re.search(_BELT, kind[:200], re.IGNORECASE)


def _is_lone_text(row: Row) -> bool:
    return len(row.cells) == 1 and not re.match(r"[-+.,]?\d", str(next(iter(row.cells.values())).content))


def _number(node: Node | None, marks: Marks) -> float:
    try:
        return split(str(node.content), Marks(".") if node.exact else marks)[0] if node else 0.0
    except InputError:
        return math.nan


def _adds_up(row: Row, *groups: Sequence[Row]) -> bool:
    """Whether each of a row's numbers is the sum of those above it."""
    measured = [column for column in row.cells if column.is_measured]
    return bool(measured) and any(
        all(
            math.isclose(
                _number(row.cells[column], marks),
                sum(_number(each.cells.get(column), marks) for each in group),
                rel_tol=1e-3,
            )
            for column in measured
        )
        for group in groups
        for marks in (Marks("."), Marks(","))
        if group
    )
