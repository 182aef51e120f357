"""MathML in a shape that survives pandoc, and that both Word and LibreOffice can set."""

import re
from xml.etree.ElementTree import Element

from beltcalc.dossier.maths.line_breaks import broken, width
from beltcalc.dossier.maths.mathml import TIMES, node, token

SPACE = "\ue002"  # pandoc drops spaces in mathematics, so this stands for one until the file is written
NUMBER = "\ue008"  # opens a number that goes as text, since pandoc would split it at its comma or its thin spaces
SPACE_WIDTH = 0.28  # em


def rows(math: Element, line: float) -> list[list[Element]]:
    """The lines of an equation. Neither program shrinks one, so an author's own lines are broken too."""
    if math.get("class") != "aligned":
        return [[math]]
    found: list[list[Element]] = []
    indent = 0.0
    for left, right in math:
        indent = width(left) or indent
        start = list(left) if width(left) else [token("mtext", SPACE * round(indent / SPACE_WIDTH))] * bool(indent)
        whole = [*start, *right]
        found += [whole] if indent + width(right) <= line else broken(whole, line)
    return found


def lines(math: Element, line: float) -> list[Element]:
    """An equation as one `math` a line, since LibreOffice does not align the lines of one."""
    found = [node("math", *each, **math.attrib) for each in rows(math[0], line)]
    for element in (element for each in found for element in each.iter()):
        text = element.text or ""
        if element.tag == "mo" and text in (TIMES, "\u2061"):
            element.tag, element.text = "mtext", "\u2009"
        elif element.tag == "mspace":
            size = element.get("width", "")
            spaces = round(float(size[:-2]) / SPACE_WIDTH) if re.fullmatch(r"\d{0,2}\.?\d+em", size) else 0
            element.tag, element.text, element.attrib = "mtext", SPACE * spaces or "\u2009", {}
        elif element.tag == "mn" and not re.fullmatch(r"[0-9.]*", text):
            element.tag, element.text = "mtext", NUMBER + text
        elif element.tag == "mi" and (len(text) > 1 or (text.isascii() and element.get("mathvariant") == "normal")):
            element.tag, element.attrib = "mtext", {}
    return found
