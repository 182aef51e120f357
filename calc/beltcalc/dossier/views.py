"""Selections from the record that the templates lay out as tables."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Protocol

from markupsafe import Markup, escape

from beltcalc.dossier.dossier import Dossier
from beltcalc.dossier.language import Printer, capitalised
from beltcalc.dossier.pdf.measure import MM, Measure
from beltcalc.dossier.templating.columns import ROOM, bare_text, column_widths
from beltcalc.sheet.numbers import format_quantity
from beltcalc.sheet.text import _
from beltcalc.sheet.units import pretty

RIGHT_TO_LEFT = ("ar", "fa", "he", "ur")
ABSTRACT_TITLES = {
    "en": "Abstract",
    "fr": "Résumé",
    "ar": "ملخص",
    "de": "Zusammenfassung",
    "es": "Resumen",
    "cs": "Abstrakt",
}
KEYWORD_TITLES = {
    "en": "Keywords:",
    "fr": "Mots-clés :",
    "ar": "الكلمات المفتاحية:",
    "de": "Schlagwörter:",
    "es": "Palabras clave:",
}


SHEET_FRAME, SHEET_LINE = 44, 3.8  # mm, of the data sheet: its heading, verdict and legend, and one of its lines
MOST_CHECKS = 40  # that a summary lists, unless more fail


class Links(Protocol):
    def ref(self, key: str) -> Markup: ...
    def symbol(self, name: str) -> Markup: ...


class Views:
    """Templates know it as `view`."""

    def __init__(self, dossier: Dossier, printer: Printer, links: Links, measure: Measure) -> None:
        self._record, self._printer, self._links = dossier.record, printer, links
        self._height, self._is_full = measure.height / MM, dossier.document.detail == "full"
        self._room = measure.width / measure.table_size if measure.is_usual else 0  # em; other pages fit each table
        self._appendices: dict[str, dict[str, Any]] = {}
        self.is_draft, self.revision, self.revisions = dossier.is_draft, dossier.revision, dossier.revisions
        self.changes, self.comparison, self.plant = dossier.changes, dossier.comparison, dossier.plant
        self.date = printer.date(dossier.date)
        about = dossier.record["about"]
        self.subject = printer.show(about["subject"]) if "subject" in about else ""
        default = (
            printer.say(_("Design of {subject}"), subject=self.subject)
            if self.subject
            else printer.say(_("Calculation"))
        )
        self.title = dossier.document.title or default
        self.failed = [check for check in dossier.record["checks"] if not check["passed"]]

    def direction(self, language: str) -> str:
        return "rtl" if language in RIGHT_TO_LEFT else "ltr"

    def abstract_title(self, language: str) -> str:
        return ABSTRACT_TITLES.get(language) or self._printer.say(_("Abstract"))

    def keyword_title(self, language: str) -> str:
        return KEYWORD_TITLES.get(language, "")

    def with_origin(self, origin: str) -> list[str]:
        """The values of one origin, in the order in which they are used."""
        steps = [step for step in self._record["steps"] if "case" not in step and step["kind"] != "unsourced"]
        names = dict.fromkeys(step["name"] for step in steps if "name" in step and step["kind"] != "check")
        return [name for name in names if self._printer.values[name]["origin"] == origin and name != "gravity"]

    def decisions(self) -> list[Mapping[str, Any]]:
        """Each choice: the product's selections, and what the brief gives in place of one or with a reason."""
        values, chosen = self._printer.values, {}
        for step in self._record["steps"]:
            if step["kind"] in ("selection", "unsourced"):
                chosen[step["name"]] = step
            elif step["kind"] in ("input", "formula", "lookup", "rating") and "case" not in step:
                entry = values[step["name"]]
                if entry["origin"] == "given" or step["name"].endswith(".shaft_diameter"):
                    chosen[step["name"]] = step

        def says_more(step: Mapping[str, Any], entry: Mapping[str, Any]) -> bool:
            """Than the value itself, which stands elsewhere too."""
            if entry["origin"] != "given":
                return any(map(step.get, ("needs", "text", "rejected")))
            return "because" in entry or bool(entry.get("computed", entry["value"]) != entry["value"])

        return [step for name, step in chosen.items() if step["kind"] == "unsourced" or says_more(step, values[name])]

    def closing(self) -> list[str]:
        """The chapters that follow the calculation."""
        present = {"components": self._record.get("components"), "decisions": self.decisions(), "conclusion": True}
        return [name for name, has in present.items() if has]

    def tightest(self) -> list[Mapping[str, Any]]:
        """The checks that a summary lists, in their order: all that fail, and those with the least margin."""
        ranked = sorted(self._record["checks"], key=lambda check: (check["passed"], -check["utilisation"]))
        listed = {check["name"] for check in ranked[: max(MOST_CHECKS, len(self.failed))]}
        return [check for check in self._record["checks"] if check["name"] in listed]

    def sides(self, check: Mapping[str, Any]) -> list[str]:
        """A check's demand and limit, in one unit."""
        both = check["demand"], check["capacity"]
        return [self._printer.quantity(each, check["unit"], beside=max(map(abs, both))) for each in both]

    def drawing(self) -> Mapping[str, Any] | None:
        """The figure that shows the machine best."""
        figures = {step["id"]: step for step in self._record["steps"] if step["kind"] == "figure"}
        return figures.get("elevation") or figures.get("train")

    def _lines(self, groups: Sequence[Mapping[str, Any]]) -> float:
        """That the groups take in a column of the data sheet, roughly."""
        printer, names = self._printer, [each["var"] for group in groups for each in group["values"]]
        wrapped = sum(len(printer.meaning(name)) > 44 or len(printer.value(name)) > 20 for name in names)
        return len(names) + 0.8 * wrapped + 1.6 * len(groups)

    def halves(self, groups: Sequence[Mapping[str, Any]]) -> list[Sequence[Mapping[str, Any]]]:
        """The data sheet's groups as two columns that are as even as they can be."""
        ways: list[list[Sequence[Mapping[str, Any]]]] = []
        for cut in range(len(groups), 0, -1):
            ways += [[groups[:cut], groups[cut:]], [[*groups[:cut], *groups[cut:][-1:]], groups[cut:-1]]]
        return min(ways, key=lambda halves: max(map(self._lines, halves)))

    def room_beside(self, halves: Sequence[Sequence[Mapping[str, Any]]]) -> int:
        """The height in mm that the data sheet's page has left for the drawing."""
        failures = 4.5 * (min(len(self.failed), 10) + 1) / 2 if self.failed else 0
        left = self._height - SHEET_FRAME - failures - SHEET_LINE * max(map(self._lines, halves))
        return round(min(max(left, 30), 85))

    def filled(self, check: Mapping[str, Any]) -> int:
        """How much of a check's bar is filled, in per cent."""
        return round(100 * min(float(check["utilisation"]), 1))

    def bar(self, check: Mapping[str, Any]) -> str:
        return "█" * round(self.filled(check) / 20)

    def needs(self, step: Mapping[str, Any]) -> str:
        signs = {">=": "≥", "<=": "≤"}
        show = self._printer.show
        return "; ".join(
            f"{show(need['criterion'])} {signs[need['relation']]}\u00a0{show(need['limit'])}"
            for need in step.get("needs", ())
        )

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

    def among(self, value: Mapping[str, Any], others: Sequence[Mapping[str, Any]]) -> str:
        return self._cell(value, self._printer.largest(others))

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

    def is_paired(self, name: str, names: Iterable[str]) -> bool:
        """Whether a consulted table and its neighbour are narrow enough to stand side by side."""
        waiting = ""
        for each in names:
            if self.appendix(each)["size"] > 0.49 * self._room:
                waiting = ""
            elif waiting and name in (waiting, each):
                return True
            else:
                waiting = "" if waiting else each
        return False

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
        size, widths = column_widths(header, [[text for text, _marked in row] for row in rows if row])
        return {"header": header, "rows": rows, "align": align, "size": size, "widths": widths}
