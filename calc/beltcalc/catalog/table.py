"""A table of ratings or factors: its columns with their units, its rows, and how it is to be read."""

import csv
import io
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from beltcalc.catalog.sources import SOURCES
from beltcalc.sheet import Amount, Source, Text
from beltcalc.sheet.text import fold
from beltcalc.sheet.units import unit

WHOLE = 10  # a table with more rows is printed only around the rows that were used
AROUND = 2
MOST_SHOWN = 32


@dataclass(frozen=True)
class Column:
    """`unit` is None for a column of words, and empty for plain numbers."""

    name: str
    unit: str | None

    @classmethod
    def parse(cls, header: str) -> "Column":
        match = re.fullmatch(r"(.*) \[(.*)\]", header)
        return cls(match[1], "" if match[2] == "-" else match[2]) if match else cls(header, None)

    @property
    def header(self) -> str:
        return self.name if self.unit is None else f"{self.name} [{self.unit or '-'}]"


PRICE = Column("price", "")  # which only a project's own table of parts has


class Row(dict[str, Any]):
    """Cells by column name, numbers in base units. An empty cell is None."""

    index: int


@dataclass(eq=False)
class Table:
    """`entry` is the table's entry in the index; `cells` are its rows as text, in the units of the headers."""

    name: str
    entry: Mapping[str, Any]
    columns: Sequence[Column]
    cells: Sequence[Sequence[str]]
    memo: dict[Any, Any] = field(default_factory=dict, repr=False)

    @classmethod
    def from_csv(cls, name: str, entry: Mapping[str, Any], text: str) -> "Table":
        header, *cells = csv.reader(io.StringIO(text))
        return cls(name, entry, [Column.parse(each) for each in header], cells)

    @cached_property
    def csv(self) -> bytes:
        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerows([[column.header for column in self.columns], *self.cells])
        return text.getvalue().encode()

    @cached_property
    def units(self) -> dict[str, str | None]:
        return {column.name: column.unit for column in self.columns}

    @cached_property
    def rows(self) -> list[Row]:
        rows = []
        for index, cells in enumerate(self.cells):
            row = Row(
                (
                    column.name,
                    None if not cell else cell if column.unit is None else unit(column.unit).to_base(float(cell)),
                )
                for column, cell in zip(self.columns, cells, strict=True)
            )
            row.index = index
            rows.append(row)
        return rows

    @cached_property
    def across(self) -> list[tuple[float, str]]:
        """For a two-way table, the value that heads each of its columns."""
        if "across" not in self.entry:
            return []
        scale = unit(self.entry["across"]["unit"])
        return [(scale.to_base(float(each.name)), each.name) for each in self.columns if each.name[0].isdigit()]

    @cached_property
    def source(self) -> Source:
        if "citation" in self.entry:  # a project's own table
            return Source(f"table-{self.name}", self.entry["citation"])
        return SOURCES[self.entry["source"]]

    def with_prices(self) -> "Table":
        """The same table with a last column for prices, which is empty."""
        if PRICE in self.columns:
            return self
        return replace(self, columns=[*self.columns, PRICE], cells=[[*each, ""] for each in self.cells], memo={})

    def ordered(self, *columns: str) -> list[Row]:
        """The rows from the smallest to the largest."""
        if columns not in self.memo:
            self.memo[columns] = sorted(self.rows, key=lambda row: [(row[name] is None, row[name]) for name in columns])
        return self.memo[columns]  # type: ignore[no-any-return]

    def where(self, column: str, value: Any, *order: str) -> list[Row]:
        """The rows that hold `value` in `column`. Words match whatever their case, spacing and punctuation."""
        if (key := ("by", column, order)) not in self.memo:
            groups: dict[Any, list[Row]] = {}
            for row in self.ordered(*order):
                groups.setdefault(_comparable(row[column]), []).append(row)
            self.memo[key] = groups
        return self.memo[key].get(_comparable(value), [])  # type: ignore[no-any-return]

    def amount(self, row: Row, column: str) -> Amount | str:
        text = self.units[column]
        return str(row[column]) if text is None else Amount(row[column], text)

    def excerpt(self, cells: set[tuple[int, str]]) -> dict[str, Any]:
        """The table as the dossier's appendix prints it, with the cells that were read."""
        used = {index for index, _column in cells}
        # A catalogue of parts is cut sooner, and a plain list of factors later.
        whole = len(self.cells) <= (WHOLE // 2 if "key" in self.entry else WHOLE + 6 * (len(self.columns) == 2))
        shown = [
            index for index in range(len(self.cells)) if whole or any(abs(index - each) <= AROUND for each in used)
        ][:MOST_SHOWN]
        worded = self.entry.get("worded", ())
        heads = {name: Amount(value, self.entry["across"]["unit"]) for value, name in self.across}
        return {
            "title": Text(self.entry["title"]),
            "note": Text(self.entry["note"]) if "note" in self.entry else None,
            "source": self.source,
            "length": len(self.cells),
            "columns": [
                {"name": each.name, "title": heads.get(each.name) or Text(each.name), "unit": each.unit}
                for each in self.columns
                if each != PRICE
            ],
            "rows": [
                {
                    "index": index,
                    "cells": [
                        None
                        if not cell
                        else float(cell)
                        if each.unit is not None
                        else Text(cell)
                        if each.name in worded
                        else cell
                        for each, cell in zip(self.columns, self.cells[index], strict=True)
                        if each != PRICE
                    ],
                    "marked": sorted(column for row, column in cells if row == index),
                }
                for index in sorted(used.union(shown))
            ],
        }


def _comparable(value: Any) -> Any:
    return fold(value) if isinstance(value, str) else value and round(value, 9)
