"""Lays an equation out in lines that fit the page, breaking at its weakest operators."""

from dataclasses import dataclass
from xml.etree.ElementTree import Element

from beltcalc.dossier.maths.mathml import TIMES, fenced, mo, node, row, token

LINE = 39.5  # em, on the usual page
_WIDE_SIGNS = "=≤≥<>≈+−×±→"
_COST = {
    **dict.fromkeys("=≤≥<>≈", 0),
    ",": 1,
    ";": 1,
    "+": 2,
    "−": 2,
    "-": 2,
    "±": 2,
    "×": 3,
    "⋅": 3,
    "·": 3,
    "/": 3,
    TIMES: 3,
}


def width(element: Element) -> float:
    """An estimate, in em. The printer scales down the rare line that still proves too long."""
    parts = [width(child) for child in element]
    text = element.text or ""
    match element.tag:
        case "mo":
            return 1.2 if text in _WIDE_SIGNS else 0.17 if text in (TIMES, "\u2061") else 0.75 if text == "⋅" else 0.45
        case "mi" | "mn" | "mtext":
            letters = sum(
                0.22
                if each in "., ·\u2009\u202f"
                else 0.35
                if each in "/il²³"
                else 0.76
                if each.isupper() or each in "m%"
                else 0.5
                for each in text
            )
            return letters + 0.05
        case "mfrac":
            return max(parts) + 0.25
        case "msub" | "msup" | "msubsup":
            return parts[0] + 0.74 * max(parts[1:]) + 0.05
        case "msqrt":
            return sum(parts) + 1
        case "mroot":
            return parts[0] + 1.2
        case "mtable" | "mover" | "munder" | "munderover":
            return max(parts, default=0)
    return sum(parts)


@dataclass
class _Piece:
    element: Element
    depth: int


def _is_closed(element: Element) -> bool:
    """Whether it can stand beside a slash without brackets: a symbol, a number, a root or a function's value."""
    if element.tag != "mrow":
        return element.tag != "mfrac"
    return len(element) == 2 and element[0].tag == "mi" and element[1].tag == "mrow"


def _opened(element: Element, depth: int, room: float) -> list[_Piece]:
    """An element as pieces of which none is wider than `room`, as far as it can be taken apart."""

    def inside(*children: Element) -> list[_Piece]:
        return [piece for child in children for piece in _opened(child, depth + 1, room)]

    def plain(sign: str) -> _Piece:
        return _Piece(token("mo", sign, stretchy="false"), depth)

    def raised(pieces: list[_Piece], power: Element) -> list[_Piece]:
        return [*pieces[:-1], _Piece(node("msup", pieces[-1].element, power), depth)]

    if width(element) <= room or not len(element):
        return [_Piece(element, depth)]
    match element.tag:
        case "mrow" if element[0].get("fence") and element[-1].get("fence"):
            return [plain(element[0].text or ""), *inside(*element[1:-1]), plain(element[-1].text or "")]
        case "mrow" | "mstyle":
            return inside(*element)
        case "mfrac":
            top, bottom = (each if _is_closed(each) else fenced(each) for each in element)
            return [*inside(top), _Piece(mo("/"), depth + 1), *inside(bottom)]
        case "msqrt" | "mroot":
            body, degree = (list(element), token("mn", "2")) if element.tag == "msqrt" else (element[:1], element[1])
            return raised([plain("("), *inside(*body), plain(")")], row(token("mn", "1"), mo("/"), degree))
        case "msup" | "msub" if element[0].tag == "mrow":
            *pieces, last = _opened(element[0], depth, room * 0.9)
            return [*pieces, _Piece(node(element.tag, last.element, element[1]), depth)]
    return [_Piece(element, depth)]


def broken(elements: list[Element], room: float) -> list[list[Element]]:
    if sum(map(width, elements)) <= room:
        return [elements]
    pieces = [piece for element in elements for piece in _opened(element, 0, room - 4)]
    lines: list[list[Element]] = []
    while pieces:
        used, places = 2.0 if lines else 0.0, []
        for index, piece in enumerate(pieces):
            sign = piece.element.text if piece.element.tag == "mo" and not piece.element.get("form") else None
            if sign in _COST and index > 1:
                places.append(
                    (4 * piece.depth + _COST[sign] + (20 if used < 0.4 * room else 0), -index - (sign in ",;"))
                )
            used += width(piece.element)
            if used > room and places:
                cut = -min(places)[1]
                break
        else:
            cut = len(pieces)
        line = [piece.element for piece in pieces[:cut]]
        if lines:
            line = [
                token("mspace", "", width="1.2em"),
                token("mtext", "\u200b"),
                mo("×") if line[0].text == TIMES else line[0],
                *line[1:],
            ]
        lines.append(line)
        pieces = pieces[cut:]
    return lines


def _table(rows: list[tuple[list[Element], list[Element]]]) -> Element:
    if len(rows) == 1:
        return row(*rows[0][0], *rows[0][1])
    cells = (node("mtr", node("mtd", row(*left)), node("mtd", row(*right))) for left, right in rows)
    return node("mtable", *cells, columnalign="right left", displaystyle="true", **{"class": "aligned"})


def chain(left: Element, sides: list[Element], line: float = LINE) -> Element:
    """`left = a = b = c`, on as few lines as fit, aligned at the equals signs."""
    room = line - width(left)
    parts = [[mo("="), side] for side in sides]
    if sum(width(each) for part in parts for each in part) <= room:
        return row(left, *(each for part in parts for each in part))
    lines = [each for part in parts[:-1] or parts for each in broken(part, room)]
    if len(parts) > 1 and sum(map(width, [*lines[-1], *parts[-1]])) <= room:
        lines[-1] += parts[-1]
    elif len(parts) > 1:
        lines.append(parts[-1])
    return _table([([] if index else [left], each) for index, each in enumerate(lines)])


def comparison(left: list[Element], sign: str, right: list[Element], line: float = LINE) -> Element:
    """`a = b ≤ c = d`, with the second side below the first where they do not fit side by side."""
    first, second = ([each for stage in side for each in (mo("="), stage)][1:] for side in (left, right))
    gap = token("mspace", "", width="0.5em")
    if sum(map(width, [*first, mo(sign), *second])) + 1 <= line:
        return row(*first, gap, mo(sign), gap, *second)
    below = [token("mspace", "", width="1.2em"), token("mtext", "\u200b"), mo(sign), *second]
    return _table([([], each) for part in (first, below) for each in broken(part, line - 1.2)])


def statement(elements: list[Element], line: float = LINE) -> Element:
    return _table([([], each) for each in broken(elements, line)])
