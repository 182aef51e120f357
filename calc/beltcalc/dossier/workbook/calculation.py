"""The sheet with a row for each step, and the two behind it: the workings, and the conditions."""

import math
from typing import Any

from beltcalc.dossier.workbook.book import FIRST_ROW, FIRST_WORKING, Book
from beltcalc.dossier.workbook.formulas import cell
from beltcalc.dossier.workbook.look import AMBER, FIXED, GREY, INPUT, RED, RULED, as_text, number_format
from beltcalc.dossier.workbook.rows import Heading, Row
from beltcalc.dossier.workbook.states import ASIDE, MET, NEVER, UNKNOWN, UNMET
from beltcalc.sheet.numbers import DIGITS, rounded
from beltcalc.sheet.text import _
from beltcalc.sheet.units import convert, unit

HEADER = (
    _("Meaning"), _("Symbol"), _("Value"), _("Unit"), _("Equation"), _("Kind"), _("As designed"), _("State"),
    _("Name of the cell"),
)  # fmt: skip
WIDTHS = (62, 12, 17, 15, 12, 23, 17, 42, 40)
MOVED = len(HEADER)  # the hidden column J; K has the step's position


def format_of(book: Book, row: Row) -> str:
    value = book.shown(row)[0]
    if not row.is_number or (not row.cell.tree and rounded(value, 6) == value):
        return "General"
    return number_format(value, row.entry.get("digits", DIGITS))


def write_calculation(book: Book) -> None:
    sheet, look, last = book.sheets["calculation"], book.look, FIRST_ROW + len(book.lines) - 1
    look.page(sheet, WIDTHS, book.title, is_wide=True)
    sheet.set_column(MOVED, MOVED + 1, None, None, {"hidden": True})
    book.banner(sheet, 0, 1, len(HEADER), f"={book.names['verdict']}")
    look.header(sheet, FIRST_ROW - 1, [book.say(each) for each in HEADER], right=(2, 6))
    sheet.freeze_panes(FIRST_ROW, 0)
    sheet.repeat_rows(0, FIRST_ROW - 1)
    sheet.print_area(0, 0, last, len(HEADER) - 2)
    for line, row in enumerate(book.lines, FIRST_ROW):
        if isinstance(row, Heading):
            look.band(sheet, line, row.title, len(HEADER), is_chapter=row.is_chapter)
        else:
            _row(book, sheet, line, row)
    first = FIRST_ROW + 1
    look.when(sheet, f"A{first}:H{last + 1}", f"=$D{first}={book.states.say(UNMET)}", RED)
    for letter in "CH":
        look.when(sheet, book.column(letter), f'=AND($H{first}<>"",$H{first}<>{book.states.say(ASIDE)})', AMBER)


def _row(book: Book, sheet: Any, line: int, row: Row) -> None:
    look, name = book.look, book.names[row.key]
    sheet.write_string(line, 0, as_text(row.meaning), look(RULED, bold=row.is_check, text_wrap=True))
    book.write_symbol(sheet, line, 1, row.entry.get("symbol", ""))
    (_check if row.is_check else _value)(book, sheet, line, row)
    sheet.write_string(line, 4, row.place, look.plain if row.place.startswith("(") else look.small)
    sheet.write_string(line, 5, book.say(row.kind), look.small)
    sheet.write_formula(
        line, 7, book.states.of(row, f"C{line + 1}", f"J{line + 1}"), look(RULED, font_size=9, indent=1), ""
    )
    sheet.write_string(line, 8, name, look.small)
    if moved := book.states.has_moved(row, f"C{line + 1}", f"G{line + 1}", _limits(book, row)):
        sheet.write_formula(line, MOVED, moved, None, "")
    sheet.write_number(line, MOVED + 1, row.cell.position)
    book.define(name, "calculation", "C", line)


def _check(book: Book, sheet: Any, line: int, row: Row) -> None:
    """Its two sides stand on the first sheet."""
    demand, limit = (book.names[f"{row.key}.{side}"] for side in ("demand", "limit"))
    say, used = book.states.say, row.entry["utilisation"]
    holds = f"{demand}<{limit}-1E-9*ABS({limit})" if "strict" in row.entry else f"{demand}<={limit}+1E-9*ABS({limit})"
    scale = unit(book.unit_of_check(row))
    if scale.offset:  # a temperature's share counts from absolute zero
        demand, limit = (f"({cell(each, scale).text})" for each in (demand, limit))
    formula = f"=IF({limit}>0,MAX({demand}/{limit},0),IF({holds},0,99))"
    sheet.write_formula(line, 2, formula, book.figures("0.0%", {"bold": True}), used)
    result = f"=IF({book.states.is_doubtful(row)},{say(UNKNOWN)},IF({holds},{say(MET)},{say(UNMET)}))"
    found = book.say(MET if row.entry["passed"] else UNMET)
    sheet.write_formula(line, 3, result, book.look(RULED, bold=True, indent=1), found)
    sheet.write_number(line, 6, used, book.figures("0.0%", is_faint=True))


def _value(book: Book, sheet: Any, line: int, row: Row) -> None:
    (value, shown), digits = book.shown(row), format_of(book, row)
    write = sheet.write_number if row.is_number else sheet.write_string
    fit = {} if row.is_number else {"shrink": True}
    if row.key in book.trees:
        sheet.write_formula(line, 2, book.formulas.of(book.trees[row.key][0], unit(shown)), book.figures(digits), value)
    else:
        write(line, 2, value, book.figures(digits, fit, INPUT if row.is_input else FIXED))
    sheet.write_string(line, 3, book.unit_text(shown), book.look.beside)
    write(line, 6, value, book.figures(digits, fit, is_faint=True))


def _limits(book: Book, row: Row) -> tuple[float, float] | None:
    """Of an input, in its cell's unit."""
    if not row.cell.limits:
        return None
    shown = book.shown(row)[1]
    low, high = (convert(each, row.entry["unit"], shown) if math.isfinite(each) else each for each in row.cell.limits)
    return low, high


def _introduced(book: Book, key: str, widths: tuple[int, ...], text: str) -> Any:
    sheet = book.sheets[key]
    book.look.page(sheet, widths, book.title)
    sheet.set_tab_color(GREY)
    sheet.merge_range(0, 0, 0, 1, "", style := book.look(text_wrap=True, valign="top", font_color=GREY))
    sheet.write_string(0, 0, book.say(text), style)
    sheet.set_row(0, 56)
    return sheet


def write_workings(book: Book) -> None:
    text = _(
        "The sums behind the values that the dossier reads from the belt's loop, a shaft's bending line or a table, in "
        "SI units. They are recorded from beltcalc's own calculation, for every load case and state. Change nothing "
        "here."
    )
    sheet, look = _introduced(book, "workings", (70, 20), text), book.look
    look.header(sheet, FIRST_WORKING - 1, [book.say(_("First needed for")), book.say(_("Value"))], right=(1,))
    sheet.freeze_panes(FIRST_WORKING, 0)
    sheet.print_area(0, 0, FIRST_WORKING + min(len(book.scratch.lines), 40), 1)  # and not a thousand pages
    local, before, style = book.formulas_on(""), None, look()
    for line, (tree, value, owner) in enumerate(book.scratch.lines, FIRST_WORKING):
        title = book.owners[owner] if owner < len(book.owners) else book.say(_("Conditions"))
        if title != before:
            sheet.write_string(line, 0, as_text(before := title), look(bold=True, top=1, top_color=GREY))
        if tree[0] == "num":
            sheet.write_number(line, 1, value, style)
        elif tree[0] == "first":
            sheet.write_array_formula(line, 1, line, 1, local.of(tree), style, value)
        else:
            sheet.write_formula(line, 1, local.of(tree), style, value)


def write_conditions(book: Book) -> None:
    text = _(
        "Wherever beltcalc chose between cases or formulas, a condition here watches that it would choose alike. One "
        "that fails shows the number of its step, in the order of working. Change nothing here."
    )
    sheet, look, guards = _introduced(book, "conditions", (70, 20), text), book.look, book.workings.guards
    first = 8
    moved = book.on("calculation") + book.column("J")
    conditions = f"B{first + 1}:B{first + len(guards) + 1}"
    for line, (name, meaning, formula, value) in enumerate(book.states.controls(moved, conditions), 2):
        sheet.write_string(line, 0, book.say(meaning), look.plain)
        sheet.write_formula(line, 1, formula, book.figures(f'[={NEVER}]"–";General'), value)
        book.define(name, "conditions", "B", line)
    look.header(sheet, first - 1, [book.say(_("First needed for")), book.say(_("Step, if it fails"))], right=(1,))
    sheet.print_area(0, 0, first + min(len(guards), 30), 1)
    meanings = {row.cell.position: row.meaning for row in book.rows.values() if row.cell.role != "history"}
    for line, guard in enumerate(guards, first):
        sheet.write_string(line, 0, as_text(meanings.get(guard.position, "")), look.plain)
        holds = book.formulas.term(guard.condition).text
        sheet.write_formula(line, 1, f'=IF(IFERROR({holds},FALSE),"",{guard.position})', look.plain, "")
    look.when(sheet, f"A{first + 1}:B{first + len(guards) + 1}", f"=ISNUMBER($B{first + 1})", AMBER)
