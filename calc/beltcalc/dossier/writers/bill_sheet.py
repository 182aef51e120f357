"""Lays out `bill.xlsx`. Its totals are formulas, and follow the masses and prices that a buyer fills in."""

import datetime
import io
import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from xlsxwriter import Workbook
from xlsxwriter.utility import xl_rowcol_to_cell

from beltcalc.dossier.language import Printer, capitalised
from beltcalc.dossier.workbook.look import AMBER, GREY, INPUT, RULED, Look, as_text
from beltcalc.project.document import Document
from beltcalc.sheet.text import _

if TYPE_CHECKING:
    from beltcalc.dossier.writers.bill import Article, Totals

CREATED = datetime.datetime(2000, 1, 1)
MOST_COLUMNS = 12  # conveyors that have one each
HEADER = 7  # the line of the columns' titles, from zero
MONEY, MASS = "#,##0.00", "#,##0.0"


def bill_workbook(
    articles: Sequence["Article"], totals: "Totals", names: Sequence[str], printer: Printer, title: str
) -> bytes:
    output = io.BytesIO()
    file = Workbook(output, {"in_memory": True, "default_format_properties": {"font_size": 10}})
    file.set_properties({"title": title, "created": CREATED})
    sheet = _Sheet(file, names, printer)
    sheet.head(title, len(articles))
    for line, article in enumerate(articles, HEADER + 1):
        sheet.article(line, article)
    sheet.totals(totals, len(articles))
    file.close()
    return output.getvalue()


def _quoted(text: str) -> str:
    return '"' + text[:200].replace('"', '""') + '"'


class _Sheet:
    def __init__(self, file: Any, names: Sequence[str], printer: Printer) -> None:
        self.printer, self.say, self.look = printer, printer.say, Look(file, Document())
        self.sheet = file.add_worksheet("BOM")
        self.apart = names if 1 < len(names) <= MOST_COLUMNS else []
        self.is_listing = len(names) > MOST_COLUMNS
        self.no_mass, self.no_price = self.say(_("not known")), self.say(_("not priced"))
        say = self.say
        self.columns: dict[str | int, tuple[str, float]] = {
            "item": (say(_("Item")), 6),
            "part": (say(_("Part")), 30),
            "description": (say(_("Description")), 62),
            **{at: (name, min(max(len(name) + 2, 8), 16)) for at, name in enumerate(self.apart)},
            **({"names": (say(_("Conveyors")), 40)} if self.is_listing else {}),
            "quantity": (say(_("Qty")), 9),
            "unit": (say(_("Unit")), 7),
            "unit mass": (self._weighed(_("Unit mass")), 14),
            "mass": (self._weighed(_("Mass")), 13),
            "price": (say(_("Unit price")), 13),
            "amount": (say(_("Amount")), 15),
            "remark": (say(_("Remarks")), 40),
        }
        self.at = {key: at for at, key in enumerate(self.columns)}

    def _weighed(self, title: str) -> str:
        return f"{self.say(title)} ({self.printer.unit_text('kg')})"

    def cell(self, line: int, column: str | int) -> str:
        return str(xl_rowcol_to_cell(line, self.at[column]))

    def head(self, title: str, count: int) -> None:
        look, heading = self.look, self.say(_("Bill of materials"))
        heading = self.say(_("{name}: {value}"), name=heading, value=title) if title else heading
        look.page(self.sheet, [width for _title, width in self.columns.values()], heading, is_wide=True)
        self.sheet.write_string(0, 0, as_text(heading), look.title)
        self.sheet.set_row(0, 26)
        note = _(
            "The totals leave out every line with no mass or no price: fill in the yellow cells to complete them. "
            "Steelwork, chutes, guards, electrical work and erection are not listed."
        )
        note = note if count else _("Nothing is to be bought.")
        self.sheet.write_string(5, 0, self.say(note), look(font_color=GREY))
        for key, (text, _width) in self.columns.items():
            is_number = isinstance(key, int) or key in ("quantity", "unit mass", "mass", "price", "amount")
            side = {"align": "right"} if is_number else {"indent": int(key not in ("item", "part"))}
            style = look(side, bold=True, font_color="#FFFFFF", bg_color=look.accent, text_wrap=True)
            self.sheet.write_string(HEADER, self.at[key], as_text(text), style)
        self.sheet.set_row(HEADER, 28)
        self.sheet.freeze_panes(HEADER + 1, 0)
        self.sheet.repeat_rows(HEADER)

    def _remark(self, article: "Article") -> str:
        show, remarks = self.printer.show, []
        if article.status in ("made", "to-be-sourced"):
            remarks.append(self.printer.status({"status": article.status}))
        if article.included:
            text = _("{count} of them are priced under: {line}") if article.to_pay else _("priced under: {line}")
            remarks.append(self.say(text, count=f"{article.included:g}", line=show(article.included_in)))
        if len(article.uses) > 1:
            remarks += [show(each) for each in article.uses[:6]] + ["…"] * (len(article.uses) > 6)
        return capitalised("; ".join(remarks))

    def article(self, line: int, article: "Article") -> None:
        printer, sheet, look, at = self.printer, self.sheet, self.look, self.at
        scale = printer.shown(1, article.unit)[0] if article.unit else 1  # feet in a metre
        texts = {
            "part": printer.show(article.title),
            "description": "; ".join(map(printer.show, article.description)),
            "unit": printer.unit_text(article.unit) if article.unit else "",
            "remark": self._remark(article),
        }
        if self.is_listing:
            counts = article.quantities.items()
            texts["names"] = "; ".join(f"{name} ({printer.show(round(scale * each, 1))})" for name, each in counts)
        sheet.write_number(line, 0, line - HEADER, look(RULED, align="left"))
        for key, text in texts.items():
            sheet.write_string(line, at[key], as_text(text), look(RULED, text_wrap=True, indent=int(key != "part")))
        rows = max(math.ceil(1.1 * len(text) / self.columns[key][1]) for key, text in texts.items())
        sheet.set_row(line, min(13 * rows + 4, 400))
        counted = look(RULED, num_format="#,##0")
        for column, name in enumerate(self.apart):
            sheet.write(line, at[column], scale * article.quantities.get(name, 0) or None, counted)
        if self.apart:
            whole = f"=SUM({self.cell(line, 0)}:{self.cell(line, len(self.apart) - 1)})"
            sheet.write_formula(line, at["quantity"], whole, counted, scale * article.quantity)
        else:
            sheet.write_number(line, at["quantity"], scale * article.quantity, counted)
        self._mass(line, article, scale)
        self._price(line, article, scale)

    def _product(
        self, line: int, columns: tuple[str, str], one: float | None, count: tuple[str, float], lacking: str, form: str
    ) -> None:
        """A cell to fill in, and the `count` times that. While the cell has no number, the product says so."""
        typed, found = columns
        self.sheet.write(line, self.at[typed], one, self.look(INPUT, num_format=MONEY))
        formula = f"=IF(ISNUMBER({(cell := self.cell(line, typed))}),{count[0]}*{cell},{_quoted(lacking)})"
        style = self.look(RULED, num_format=form, align="right")
        self.sheet.write_formula(line, self.at[found], formula, style, lacking if one is None else one * count[1])

    def _mass(self, line: int, article: "Article", scale: float) -> None:
        if article.mass == 0:  # as of a line that only has the price of others
            for key in ("unit mass", "mass"):
                self.sheet.write_blank(line, self.at[key], None, self.look.plain)
            return
        mass = None if article.mass is None else self.printer.shown(article.mass, "kg")[0] / scale
        count = self.cell(line, "quantity"), scale * article.quantity
        self._product(line, ("unit mass", "mass"), mass, count, self.no_mass, MASS)

    def _price(self, line: int, article: "Article", scale: float) -> None:
        if not article.to_pay:
            self.sheet.write_blank(line, self.at["price"], None, self.look.plain)
            style = self.look(RULED, align="right", font_color=GREY)
            self.sheet.write_string(line, self.at["amount"], self.say(_("included")), style)
            return
        count = self.cell(line, "quantity")
        count = f"({count}-{article.included:g})" if article.included else count
        price = None if article.price is None else article.price / scale
        self._product(line, ("price", "amount"), price, (count, scale * article.to_pay), self.no_price, MONEY)

    def totals(self, totals: "Totals", count: int) -> None:
        """A sum of no numbers says that there are none, and is not zero."""
        look, say = self.look, self.say
        mass = self.printer.shown(totals.mass, "kg")[0]
        sums = (
            ("amount", say(_("Total of the priced lines")), totals.price, totals.unpriced, self.no_price, MONEY),
            ("mass", self._weighed(_("Known mass")), mass, totals.unweighed, self.no_mass, MASS),
        )
        counts = say(_("Lines with no price")), say(_("Lines with no mass"))
        for line, (column, title, whole, missing, lacking, form), counted in zip((1, 3), sums, counts, strict=True):
            cells = f"{self.cell(HEADER + 1, column)}:{self.cell(HEADER + max(count, 1), column)}"
            self.sheet.write_string(line, 0, title, look(bold=True))
            formula = f"=IF(COUNT({cells}),SUM({cells}),{_quoted(lacking)})"
            self.sheet.write_formula(line, 2, formula, look(bold=True, num_format=form, align="left"), whole or lacking)
            self.sheet.write_string(line + 1, 0, counted, look())
            formula = f"=SUMPRODUCT(--({cells}={_quoted(lacking)}))"
            self.sheet.write_formula(line + 1, 2, formula, look(align="left"), missing)
            look.when(self.sheet, cells, f"={cells.partition(':')[0]}={_quoted(lacking)}", AMBER)
