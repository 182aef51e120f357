"""Steps as a notebook cell displays them: Markdown with LaTeX for Jupyter, and HTML with MathML for the export."""

import re
from collections.abc import Iterator, Mapping, Sequence
from html import escape
from typing import Any
from xml.etree.ElementTree import tostring

from beltcalc.dossier import EXPORT_TYPE
from beltcalc.dossier.figures.registry import draw
from beltcalc.dossier.language import Printer, capitalised
from beltcalc.dossier.maths import notations
from beltcalc.dossier.maths.mathml import symbol
from beltcalc.dossier.outline.blocks import Block, Equation, Facts, Outline, Paragraph

Bundle = dict[str, str]


def _markdown(text: str) -> str:
    # Jupyter finds mathematics before it reads Markdown, and there a dollar takes two backslashes.
    return re.sub(r"[\\`*_\[\]|#~]", r"\\\g<0>", escape(text, quote=False)).replace("$", r"\\$")


def _text(text: str, markdown: str = "{}", html: str = "<p>{}</p>") -> tuple[str, str]:
    return markdown.format(_markdown(text)), html.format(escape(text))


def _table(rows: list[list[tuple[str, str]]]) -> tuple[str, str]:
    lines = ["| " + " | ".join(cell for cell, _html in row) + " |" for row in rows]
    head, *body = ([html for _markdown, html in row] for row in rows)
    cells = [
        "".join(f"<th>{cell}</th>" for cell in head),
        *("".join(f"<td>{cell}</td>" for cell in row) for row in body),
    ]
    markdown = "\n".join([lines[0], "|" + ":--|" * len(rows[0]), *lines[1:]])
    return markdown, "<table>" + "".join(f"<tr>{each}</tr>" for each in cells) + "</table>"


def _cell(text: str) -> tuple[str, str]:
    return _text(text, html="{}")


def _quantity(printer: Printer, name: str) -> list[tuple[str, str]]:
    """A value's meaning, symbol and amount."""
    sign = symbol(text) if (text := printer.values[name]["symbol"]) else None
    shown = ("", "") if sign is None else (f"${notations.latex(sign)}$", f"<math>{tostring(sign, 'unicode')}</math>")
    return [_cell(printer.meaning(name)), shown, _cell(printer.value(name))]


def _written(printer: Printer, block: Block) -> Iterator[tuple[str, str]]:
    if isinstance(block, Paragraph):
        yield _text(" ".join(each.text + (f" {each.strong}." if each.strong else "") for each in block.sentences))
    elif isinstance(block, Equation):
        yield (
            f"$${notations.latex(block.math)}$$",
            f'<math display="block">{tostring(block.math, "unicode", short_empty_elements=False)}</math>',
        )
        if check := block.check:
            word = "passes" if check["passed"] else "FAILS"
            verdict = f"{printer.show(check['title'])}: {word}, at {printer.percent(check['utilisation'])}"
            yield _text(verdict, "**{}**", "<p><b>{}</b></p>")
    elif isinstance(block, Facts):
        rows = [[_cell(each) for each in ("Quantity", "Symbol", "Value", "Origin")]]
        for fact in block.facts:
            origin = fact.remark or (f"table {fact.table}" if fact.table else printer.origin(fact.name))
            rows.append([*_quantity(printer, fact.name), _cell(origin)])
        yield _table(rows)
    else:
        yield _text(printer.show(block.step["caption"]), "*{}*", "<p><i>{}</i></p>")
        if block.kind == "table":
            header = [_cell(capitalised(printer.show(each or ""))) for each in block.step["header"]]
            yield _table([header, *([_cell(printer.show(each)) for each in row] for row in block.step["rows"])])


def _bundle(pairs: list[tuple[str, str]]) -> Bundle:
    return {
        "text/markdown": "\n\n".join(markdown for markdown, _html in pairs),
        EXPORT_TYPE: "".join(html for _md, html in pairs),
    }


def displays(record: Mapping[str, Any], steps: list[Any]) -> Iterator[Bundle]:
    printer = Printer(record)
    pairs: list[tuple[str, str]] = []
    for chapter in Outline(record, printer, steps).chapters:
        for part in (chapter, *chapter.sections):
            pairs += [_text(part.title, "### {}", "<h3>{}</h3>")] if part is not chapter else []
            for block in part.blocks:
                if block.kind == "figure":
                    yield from [_bundle(pairs)] if pairs else []
                    yield {"image/svg+xml": draw(printer, block.step)}  # type: ignore[union-attr]
                    pairs = []
                pairs += _written(printer, block)
    if pairs:
        yield _bundle(pairs)


def main_values(record: Mapping[str, Any], inputs: Sequence[str], results: Sequence[str]) -> list[Bundle]:
    """A stage's main values, with the names by which a brief gives them and a cell reads them."""
    printer, pairs = Printer(record), []
    for title, names in (("Input", inputs), ("Result", results)):
        rows = [
            [*_quantity(printer, each), _cell(printer.origin(each)), _cell(each)]
            for each in names
            if each in printer.values
        ]
        pairs += [_table([list(map(_cell, (title, "Symbol", "Value", "Origin", "Name"))), *rows])] * bool(rows)
    return [_bundle(pairs)] * bool(pairs)


def remark(text: str) -> Bundle:
    return _bundle([_text(text, "*{}*", "<p><i>{}</i></p>")])


def verdict(record: Mapping[str, Any]) -> Bundle:
    printer = Printer(record)
    rows = [["Check", "Utilisation", "Verdict"]]
    rows += [
        [printer.show(each["title"]), printer.percent(each["utilisation"]), "passes" if each["passed"] else "FAILS"]
        for each in record["checks"]
    ]
    pairs = [_text(printer.verdict(), "**{}**", "<p><b>{}</b></p>"), _table([list(map(_cell, row)) for row in rows])]
    return _bundle(pairs + [_text("Open: " + printer.show(item["text"])) for item in record["open_items"]])
