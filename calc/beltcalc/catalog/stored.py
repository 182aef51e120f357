"""The tables that a revision kept, in the shape that this version's calculation reads."""

import csv
import json
from collections.abc import Mapping
from dataclasses import replace

from beltcalc.catalog.library import Catalog, index
from beltcalc.catalog.table import PRICE, Table
from beltcalc.sheet.text import fold
from beltcalc.sheet.units import convert

FACTS = ("materials",)  # listed by name as parts are, but a later version's figure is the better one


def restored(files: Mapping[str, bytes], today: Catalog, *, parts: bool, own: bool) -> tuple[Catalog, list[str]]:
    """`today` with a revision's rows brought in, and the names of its tables that can no longer be used.

    With `parts`, each part that was listed then keeps its row. With `own`, so do the tables that were the project's.
    A row that the project has today stays as it is. A built-in table of factors is a rule of the method, and is always
    today's.
    """
    tables, lost = dict(today.own), []
    try:
        entries = dict(json.loads(files.get("index.json", b"{}")))
    except (ValueError, TypeError):
        return Catalog(tables), ["index"]
    for name, entry in entries.items():
        try:
            is_own = own and "citation" in entry
            if not (is_own or (parts and "key" in entry and name in index())):
                continue
            then = Table.from_csv(name, entry, files[f"{name}.csv"].decode())
            if (table := _in_shape(then, today[name], is_own, name in today.own)).rows:  # whose cells must be readable
                tables[name] = table
        except (LookupError, TypeError, ValueError, csv.Error):
            lost.append(name)
    return Catalog(tables), lost


def of_parts(files: Mapping[str, bytes]) -> dict[str, str]:
    """Those of a revision's tables that list parts, and their index, as text."""
    try:
        entries = {name: entry for name, entry in json.loads(files.get("index.json", b"{}")).items() if "key" in entry}
        tables = {f"{name}.csv": files[f"{name}.csv"].decode() for name in entries if name not in FACTS}
    except (ValueError, TypeError, AttributeError, KeyError):
        return {}
    listed = {name: entry for name, entry in entries.items() if name not in FACTS}
    return tables and tables | {"index.json": json.dumps(listed, ensure_ascii=False)}


def _in_shape(then: Table, today: Table, is_own: bool, is_own_today: bool) -> Table:
    """A column that is new, or has a new name, is filled from today's row with the same key where there is one."""
    today = today.with_prices() if is_own and PRICE in then.columns else today
    keys = today.entry.get("key") or today.entry["read"]
    places = {column.name: at for at, column in enumerate(then.columns)}
    if not all(key in places for key in keys):
        raise LookupError("its key has changed")

    def key_of(cells: list[str]) -> tuple[str | float, ...]:
        return tuple(
            fold(cell) if column.unit is None else float(cell)
            for column, cell in zip(today.columns, cells, strict=True)
            if column.name in keys
        )

    def cell(cells: list[str], name: str, unit: str | None) -> str:
        text, stored = cells[places[name]], then.units[name]
        return repr(convert(float(text), stored, unit)) if text and stored != unit and stored and unit else text

    listed = {key_of(list(cells)): list(cells) for cells in today.cells}
    rows = {}
    for stored in map(list, then.cells):
        cells = [cell(stored, each.name, each.unit) if each.name in places else "" for each in today.columns]
        now = listed.get(key_of(cells))
        if now and (today.name in FACTS or is_own_today) and not is_own:
            cells = now
        elif now:
            cells = [
                old if each.name in places else new for each, old, new in zip(today.columns, cells, now, strict=True)
            ]
        rows[key_of(cells)] = cells
    if is_own:
        entry = {**today.entry, "citation": then.entry["citation"]}
        return replace(today, entry=entry, cells=list(rows.values()), memo={})
    return replace(today, cells=list((listed | rows).values()), memo={})
