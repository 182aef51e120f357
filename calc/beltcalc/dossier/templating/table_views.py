"""The cells and the column widths of the calculation's own tables, and of those that it consulted."""

from collections.abc import Iterable, Mapping
from typing import Any, Protocol

from markupsafe import Markup, escape

from beltcalc.dossier.dossier import Dossier
from beltcalc.dossier.language import Printer, capitalised
from beltcalc.dossier.pdf.measure import Measure
from beltcalc.dossier.templating.columns import ROOM, bare_text, column_widths
from beltcalc.sheet.numbers import format_quantity
from beltcalc.sheet.units import pretty

NARROW = 27.5  # em: half of the usual page. It is the same on any other, so that every format numbers the tables alike


class Links(Protocol):
    def ref(self, key: str) -> Markup: ...
    def symbol(self, name: str) -> Markup: ...


class TableViews:
    def __init__(self, dossier: Dossier, printer: Printer, links: Links, measure: Measure) -> None:
        self._record, self._printer, self._links = dossier.record, printer, links
        self._is_full = dossier.document.detail == "full"
        self._may_pair = measure.is_usual  # on another page, each table is fitted to the whole width
        self._appendices: dict[str, dict[str, Any]] = {}

    def cells(self, step: Mapping[str, Any]) -> dict[str, Any]:
        """The header, rows, alignment and widths of one of the calculation's own tables."""
        show = self._printer.show

        def is_numeric(cell: Any) -> bool:
            return isinstance(cell, Mapping) and not cell.keys().isdisjoint(("var", "value", "utilisation"))

        columns = zip(*step["rows"], strict=True) if step["rows"] else [()] * len(step["header"])
        numeric = [any(map(is_numeric, column)) for column in columns]
        header = [capitalised(show(cell)) if cell else "" for cell in step["header"]]
        largest = self._printer.largest([cell for row in step["rows"] for cell in row if is_numeric(cell)])
        rows = [[self._cell(cell, largest) for cell in row] for row in step["rows"]]
        bare = [[bare_text(str(cell)) if isinstance(cell, Markup) else cell for cell in row] for row in rows]
        size, widths = column_widths(header, bare)
        align = "".join("r" if each else "l" for each in numeric)
        return {"header": header, "rows": rows, "align": align, "size": size, "widths": widths}

    def _cell(self, cell: Any, largest: Mapping[str, float]) -> str:
        printer = self._printer
        match cell:
            case {"id": _message}:
                return capitalised(printer.show(cell))
            case {"symbol": name}:
                return self._links.symbol(name) if printer.values[name]["symbol"] else ""
            case {"var": name}:
                text = printer.value(name, largest.get(printer.values[name]["unit"], 0))
            case {"utilisation": share}:
                text = printer.percent(share)
            case {"value": int() | float() as number, "unit": unit} if not isinstance(number, bool):
                text = printer.quantity(number, unit, beside=largest[unit])
            case {"ref": label}:
                return self._links.ref(label)
            case _:
                return printer.show(cell)
        notes = [escape(f"({printer.show(cell['remark'])})")] if "remark" in cell else []
        notes += [self._links.ref(cell["ref"])] if "ref" in cell else []
        return Markup('{} <span class="origin">{}</span>').format(text, Markup(" ").join(notes)) if notes else text

    def appendix(self, name: str) -> dict[str, Any]:
        """A consulted table, in the units of its source. A row of None stands for rows left out."""
        if name not in self._appendices:
            self._appendices[name] = self._appendix(self._record["tables"][name])
        return self._appendices[name]

    def paired(self, names: Iterable[str]) -> dict[str, bool]:
        """The consulted tables, and whether each shares its line. A narrow one draws the next such up beside it."""
        lines: list[list[str]] = []
        waiting: list[str] = []
        for name in names:
            is_narrow = self.appendix(name)["size"] <= NARROW
            if is_narrow and len(waiting) == 1:
                waiting.append(name)
            else:
                lines.append([name])
                waiting = lines[-1] if is_narrow else waiting
        return {name: self._may_pair and len(line) > 1 for line in lines for name in line}

    def _appendix(self, table: Mapping[str, Any]) -> dict[str, Any]:
        show, columns = self._printer.show, table["columns"]

        def head(column: Mapping[str, Any]) -> str:
            title, unit = column["title"], self._printer.worded(pretty(column["unit"] or ""))
            if "id" not in title:
                return format_quantity(title["value"], title["unit"], 6, self._printer.mark) + (
                    f" ({unit})" if unit else ""
                )
            return (show(title) if len(title["id"]) == 1 else capitalised(show(title))) + (
                f"\n({unit})" if unit else ""
            )

        rows: list[Any] = []
        following = 0
        read = [row["index"] for row in table["rows"] if row["marked"]]
        is_whole = self._is_full or not read or (len(columns) == 2 and len(table["rows"]) == table["length"] <= 15)
        for row in table["rows"]:
            if not is_whole and len(table["rows"]) > 4 and all(abs(row["index"] - each) > 1 for each in read):
                continue
            rows += [None] * (row["index"] > following)
            rows.append(
                [
                    (show(cell), column["name"] in row["marked"])
                    for cell, column in zip(row["cells"], columns, strict=True)
                ]
            )
            following = row["index"] + 1
        rows += [None] * (following < table["length"])
        header = [head(column) for column in columns]
        align = "".join("l" if column["unit"] is None else "r" for column in columns)
        if align == "rr" and all(rows):  # a list of factors reads better on its side, where that fits
            across = [header[0].replace("\n", " "), *(row[0][0] for row in rows)]
            below = [(header[1].replace("\n", " "), False), *(row[1] for row in rows)]
            if column_widths(across, [[text for text, _marked in below]])[0] < ROOM * 1.1:
                header, rows, align = across, [below], "l" + "r" * len(rows)
        if not self._is_full and any(rows):  # the appendix says that a table goes on beyond the rows shown
            rows = rows[not rows[0] : len(rows) - (not rows[-1])]
        size, widths = column_widths(header, [[text for text, _marked in row] for row in rows if row])
        return {"header": header, "rows": rows, "align": align, "size": size, "widths": widths}
