"""A project's own tables in `catalogs/`, which extend or replace the built-in ones."""

import difflib
import re
from contextlib import suppress
from dataclasses import replace
from pathlib import PurePosixPath

from beltcalc.catalog import Catalog, Table
from beltcalc.catalog.library import built_in, index
from beltcalc.catalog.table import PRICE, Column
from beltcalc.errors import InputError, Problem, shorten
from beltcalc.project.files import Files
from beltcalc.project.values.grid import Grid, read_grid
from beltcalc.project.values.number import Marks, has_decimal_point, has_doubtful_point, split
from beltcalc.project.values.quantity import read_choice, read_quantity, read_text
from beltcalc.project.values.thousands import warning
from beltcalc.project.values.tree import Node, normal_key, read_yaml
from beltcalc.sheet.text import fold
from beltcalc.sheet.units import pretty

INDEX = "catalogs/index.yaml"
READ, NOT_READ = (".csv", ".tsv", ".xlsx", ".xlsm"), (".xls", ".xlsb", ".ods", ".numbers")
MOST_PROBLEMS = 30
# Far beyond any real part, but within the thousandfold of a slip in a unit or a decimal mark.
PLAUSIBLE = {
    "t/m^3": (0.01, 12), "deg": (0, 90), "rpm": (20, 100_000), "m/s": (0.01, 15), "mm": (0.1, 30_000),
    "kW": (0, 20_000), "kN": (0.05, 100_000), "N*m": (0.1, 1e8), "N/mm": (0.05, 15_000), "kg/m^2": (0.1, 200),
    "degC": (-80, 250), "%": (0, 100), "daN": (5, 50_000), "": (0, 5000),
}  # fmt: skip
WHOLE_NUMBERS = ("poles", "plies", "rolls", "teeth", "pinion teeth", "wheel teeth")


def read_catalog(files: Files, folder: str = "", doubts: list[Problem] | None = None) -> Catalog:
    """`doubts` gets the first number of each table whose point may group thousands."""
    paths = [
        path
        for path in files
        if path.startswith("catalogs/")
        and (
            path.lower().endswith((*READ, *NOT_READ))
            or (path.lower().endswith(".txt") and normal_key(PurePosixPath(path).stem) in index())
        )
    ]
    problems = [
        Problem("would not be read under this name: rename it to index.yaml", file=folder + path)
        for path in files
        if path != INDEX and path.lower().startswith("catalogs/index.y")
    ]
    options = _options(files[INDEX], folder + INDEX, problems) if INDEX in files else {}
    tables: dict[str, Table] = {}
    for path in paths:
        name, file = normal_key(PurePosixPath(path).stem), folder + path
        try:
            if path.lower().endswith(NOT_READ):
                raise InputError(Problem("is in a format that is not read: save it as xlsx or CSV", file=file))
            if name not in index() or name in tables:
                near = difflib.get_close_matches(name, list(index()), 1)
                advice = f"did you mean {near[0]}?" if near else "`beltcalc catalog` lists their names"
                raise InputError(
                    Problem(
                        "is the second file for its table: keep one" if name in tables else f"names no table: {advice}",
                        file=file,
                    )
                )
            tables[name] = _table(built_in(name), files[path], file, path, options.get(name, {}), doubts)
        except InputError as error:
            problems += error.problems[:MOST_PROBLEMS]
    missing = options.keys() - {normal_key(PurePosixPath(path).stem) for path in paths}
    problems += [
        Problem(f"there is no file catalogs/{name}.csv or .xlsx", name, folder + INDEX) for name in sorted(missing)
    ]
    if problems:
        raise InputError(problems)
    return Catalog(tables)


def _options(content: bytes, file: str, problems: list[Problem]) -> dict[str, dict[str, str]]:
    root, options = read_yaml(content, file, problems), {}
    for name, node in root.content.items() if isinstance(root.content, dict) else [("", root)]:
        parts = (
            {normal_key(key): child.content for key, child in node.content.items()}
            if isinstance(node.content, dict)
            else {"": None}
        )
        try:
            if parts.keys() - {"mode", "source", "decimal_mark"} or not all(
                isinstance(each, str) for each in parts.values()
            ):
                raise InputError(
                    "takes `mode` (extend or replace), `source` and `decimal_mark` under each table's name"
                )
            if parts.get("decimal_mark", ".") not in (",", "."):
                raise InputError('decimal_mark must be "," or ".", in quotes')
            options[normal_key(name)] = {key: read_text(str(value)) for key, value in parts.items()}
            options[normal_key(name)]["mode"] = read_choice(str(parts.get("mode", "extend")), ["extend", "replace"])
        except InputError as error:
            problems.append(Problem(error.problems[0].message, name, file, node.line))
    return options


def key_columns(table: Table) -> list[str]:
    return list(table.entry.get("key") or table.entry["read"])


def required_columns(table: Table) -> list[str]:
    """A catalogue of parts needs every column that its index does not call optional; a table of factors, its keys."""
    if "key" not in table.entry:
        return key_columns(table)
    return table.entry.get("required") or [
        each.name for each in table.columns if each != PRICE and each.name not in table.entry.get("optional", ())
    ]


def _table(
    base: Table, content: bytes, file: str, path: str, options: dict[str, str], doubts: list[Problem] | None
) -> Table:
    known = {_column_key(column.name): column for column in base.columns}
    measured = {key for key, column in known.items() if column.unit is not None}
    grid = read_grid(content, file, lambda name: _column_key(name) in known, lambda name: _column_key(name) in measured)
    if base.entry.get("priced") and any(_column_key(name) == PRICE.name for name, _unit in grid.header):
        base, known = base.with_prices(), known | {PRICE.name: PRICE}
    marks = Marks(options["decimal_mark"]) if "decimal_mark" in options else grid.marks
    places = _places(base, grid, known, file)
    problems: list[Problem] = []
    unread: dict[str, Problem] = {}
    required = set(required_columns(base))
    keys = [at for at, column in enumerate(base.columns) if column.name in key_columns(base)]
    own: dict[tuple[str, ...], list[str]] = {}
    for row in grid.rows:
        cells, before = [], len(problems)
        for column in base.columns:
            node, unit = (row[places[column][0]], places[column][1]) if column in places else (Node(None), "")
            try:
                cells.append(_cell(base, column, node, unit, marks, column.name in required))
            except InputError as error:
                problem = Problem(error.problems[0].message, column.name, file, row[0].line)
                if column == PRICE or column.name in base.entry.get("incidental", ()):
                    cells.append("")
                    unread.setdefault(column.name, replace(problem, message=f"is passed over: {problem.message}"))
                else:
                    problems.append(problem)
        if len(problems) == before:
            problems += [
                Problem(f"is above the {other}: exchange them", name, file, row[0].line)
                for name, other in _crossed(base, cells)
            ]
        if len(problems) == before and own.setdefault(_key(base, cells, keys), cells) != cells:
            problems.append(
                Problem(
                    f"{shorten(cells[keys[0]])} is listed twice with different values: keep one",
                    file=file,
                    line=row[0].line,
                )
            )
        if len(problems) >= MOST_PROBLEMS:
            break
    if problems or not own:
        raise InputError(problems or Problem("has no rows below its header", file=file))
    if doubts is not None:
        doubts += [*unread.values(), *([] if marks.declared else _in_doubt(base, grid, places, file)[:1])]
    citation = (options.get("source") or path).replace("*", "\\*")
    entry = dict(base.entry)
    if options.get("mode") == "replace":
        entry.pop("note", None)
        return Table(base.name, entry | {"citation": citation}, base.columns, list(own.values()))
    kept = [row for row in base.cells if _key(base, list(row), keys) not in own]
    # A project's rows come first, so that they win where two parts are of one size.
    return replace(
        base, entry=entry | {"citation": f"{citation}; {base.source.citation}"}, cells=[*own.values(), *kept], memo={}
    )


def _in_doubt(base: Table, grid: Grid, places: dict[Column, tuple[int, str]], file: str) -> list[Problem]:
    cells = [
        (column, row[at], unit)
        for row in grid.rows
        for column, (at, unit) in places.items()
        if column.unit is not None and row[at].content and not row[at].exact
    ]
    if any(has_decimal_point(str(node.content)) for _column, node, _unit in cells):
        return []
    doubts = []
    for column, node, unit in cells:
        if has_doubtful_point(text := str(node.content)) and not text.endswith(("in", '"')) and unit != "in":
            with suppress(InputError):  # a thousand would be out of range
                _cell(base, column, node, unit, Marks(","), required=False)
                doubts.append(Problem(warning(text), column.name, file, node.line))
    return doubts


def _column_key(name: str) -> str:
    return name.strip().replace(",", ".") if name.strip()[:1].isdigit() else fold(name)


def _key(table: Table, cells: list[str], keys: list[int]) -> tuple[str, ...]:
    return tuple(fold(cells[at]) if table.columns[at].unit is None else f"{float(cells[at]):.9g}" for at in keys)


def _places(base: Table, grid: Grid, known: dict[str, Column], file: str) -> dict[Column, tuple[int, str]]:
    places: dict[Column, tuple[int, str]] = {}
    problems, incidental = [], base.entry.get("incidental", ())
    for at, (name, unit) in enumerate(grid.header):
        column = known.get(_column_key(name))
        if column in places and column.name not in incidental:
            problems.append(f"has the column {shorten(name)} twice: keep one")
        elif column is not None:
            places.setdefault(column, (at, unit))
    absent = {key: column for key, column in known.items() if column not in places and column.name not in incidental}
    for name, _unit in grid.header:  # a supplier's other columns are passed over, but a misspelt one is not
        if _column_key(name) not in known and (near := difflib.get_close_matches(_column_key(name), absent, 1, 0.8)):
            problems.append(f"has the unknown column {shorten(name)}: did you mean `{absent.pop(near[0]).header}`?")
    problems += [
        f"lacks the column `{column.header}`" for column in absent.values() if column.name in required_columns(base)
    ]
    if problems:
        raise InputError(Problem(message, file=file, line=grid.header_line) for message in problems)
    return places


def _cell(base: Table, column: Column, node: Node, unit: str, marks: Marks, required: bool) -> str:
    if not isinstance(node.content, str) or node.content.lower() in ("-", "–", "—", "n/a", "na"):
        if required:
            raise InputError("is empty: give a value")
        return ""
    if column.unit is None:
        words = base.entry.get("words", {}).get(column.name)
        return read_choice(node.content, words) if words else read_text(node.content)
    if column == PRICE:
        return _price(node.content, Marks(".") if node.exact else marks)
    value = read_quantity(node.content, column.unit, Marks(".") if node.exact else marks, unit)
    if ("range", column.name) not in base.memo:
        known = [float(cell) for cells in base.cells if (cell := cells[base.columns.index(column)])]
        base.memo["range", column.name] = min(known), max(known)
    least, greatest = base.memo["range", column.name]
    low, high = PLAUSIBLE.get(column.unit, (0, 1e9))
    low, high = min(low, least), max(high, 2 * greatest if greatest > high else 0)
    if not low <= value <= high or (value == 0 and least > 0):
        allowed = f"{'above' if low == 0 < least else 'from'} {low:g} up to {high:g} {pretty(column.unit)}".strip()
        raise InputError(f"{shorten(node.content)} is out of range: check its unit, and give a value {allowed}")
    if column.name in WHOLE_NUMBERS and value != round(value):
        raise InputError(f"{shorten(node.content)} is not a whole number")
    return f"{value:.12g}"


def _price(text: str, marks: Marks) -> str:
    """Any sign or code of a currency is passed over. A supplier's zero means that there is no price."""
    value, rest = split(text.lstrip("$€£¥ "), marks)
    if not 0 <= value < 1e12 or not re.fullmatch(r"[$€£¥]?|[A-Z]{3}", rest):
        raise InputError(f"{shorten(text)} is not the price of one")
    return f"{value:.12g}" if value else ""


def _crossed(table: Table, cells: list[str]) -> list[tuple[str, str]]:
    """The pairs of a least and a greatest value that are the wrong way round."""
    values = {column.name: cell for column, cell in zip(table.columns, cells, strict=True) if cell}
    pairs = [(name, name.replace("least", "greatest")) for name in values if name.startswith("least ")]
    return [(low, high) for low, high in pairs if high in values and float(values[low]) > float(values[high])]
