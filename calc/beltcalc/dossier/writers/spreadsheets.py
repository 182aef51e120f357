"""The components and the loads as CSV, and a plant's summary as a workbook. A user's text is never a formula."""

import csv
import io
import re
from collections.abc import Mapping, Sequence
from typing import Any

from beltcalc.dossier.language import Printer
from beltcalc.sheet.text import _


def components_csv(record: Mapping[str, Any], printer: Printer) -> bytes:
    header = _("Part"), _("Qty"), _("Designation"), _("Status"), _("Ratings"), _("Unit mass"), _("Catalogue")
    rows = [list(map(printer.say, header))]
    for part in record["components"]:
        ratings = "; ".join(printer.rating(rating["var"]) for rating in part["ratings"])
        rows.append(
            [
                printer.show(part["title"]),
                str(part["quantity"]),
                printer.show(part["designation"] or ""),
                printer.status(part),
                ratings,
                printer.show(part.get("mass", "")),
                re.sub(r"\\(\*)|\*", r"\1", record["sources"].get(printer.catalogue(part), "")),  # without italics
            ]
        )
    text = io.StringIO()
    # CSV has no type for text: an apostrophe is what tells a spreadsheet not to evaluate a cell.
    safe = [["'" + cell if cell.startswith(("=", "+", "-", "@")) else cell for cell in row] for row in rows]
    csv.writer(text, delimiter=";" if printer.mark == "," else ",").writerows(safe)
    return text.getvalue().encode("utf-8-sig")


def loads_csv(record: Mapping[str, Any]) -> bytes:
    """For a program to read, so it is the same in every language and system of units."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(["support", "x [m]", "z [m]", "case", "state", "Fx [kN]", "Fz [kN]"])
    for mode in record["loads"]:
        for at, situation in enumerate(mode["situations"]):
            writer.writerows(
                [each["name"], each["x"], each["z"], *situation, each["Fx"][at] / 1000, each["Fz"][at] / 1000]
                for each in mode["supports"]
            )
    return text.getvalue().encode()


def workbook(sheets: Mapping[str, Sequence[Sequence[Any]]]) -> bytes:
    """Each sheet's first row is its header."""
    from openpyxl import Workbook
    from openpyxl.styles import Alignment, Font
    from openpyxl.utils import get_column_letter

    book = Workbook()
    book.remove(book.worksheets[0])
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for line, row in enumerate(rows, 1):
            for column, value in enumerate(row, 1):
                cell = sheet.cell(line, column, value)
                cell.alignment, cell.font = Alignment(vertical="top", wrap_text=True), Font(bold=line == 1)
                if isinstance(value, str):
                    cell.data_type = "s"
        for column, cells in enumerate(zip(*rows, strict=True), 1):
            sheet.column_dimensions[get_column_letter(column)].width = min(
                60, max(len(str(each or "")) for each in cells) + 3
            )
        sheet.freeze_panes = "A2"
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()
