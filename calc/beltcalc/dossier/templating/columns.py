"""Column widths from the length of the text. WeasyPrint would set every cell three times to find them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from html import unescape

CELL_PADDING = 1.0  # em, for both sides of a cell
PADDING = 1.3  # the same, with some to spare for the widths of letters
ROOM = 48.0  # em of table text across the page
WIDE_ROOM = 53.0  # the same, in the smaller type that a wider table gets
NAME = 0.85  # of its width in the table's type, for a name of the brief, which is set in a narrower one
SMALLEST = 6.0  # pt; what does not fit in such type is broken within its words


def _width(text: str) -> float:
    narrow = sum(each in " .,;:'()/-fijlrt\u00a0\u202f·²³°" for each in text)
    wide = sum(each.isupper() or each in "mw%×−" for each in text) + text.count("m")
    return 0.53 * len(text) - 0.2 * narrow + 0.2 * wide


def _longest_word(text: str) -> float:
    return max(map(_width, re.split("[ \n]", text)), default=0)


def _needs(header: Sequence[str], rows: Sequence[Sequence[str]]) -> tuple[list[float], list[float]]:
    """The least that each column needs, and what it would like, in em. Headers wrap."""
    columns = list(zip(*rows, strict=True)) if rows else [()] * len(header)
    least = [
        PADDING + max([1.08 * _longest_word(head), *map(_longest_word, cells)])
        for head, cells in zip(header, columns, strict=True)
    ]
    wanted = [
        max(fits, PADDING + max([min(1.08 * _width(head.partition("\n")[0]), 9), *map(_width, cells)]))
        for fits, head, cells in zip(least, header, columns, strict=True)
    ]
    return least, wanted


def _shared(least: Sequence[float], wanted: Sequence[float], room: float) -> tuple[float, list[float]]:
    spare = sum(wanted) - sum(least)
    share = min(max((room - sum(least)) / spare, 0), 1) if spare else 0
    widths = [fits + share * (wants - fits) for fits, wants in zip(least, wanted, strict=True)]
    return round(sum(widths), 1), [int(1000 * each / sum(widths)) / 10 for each in widths]


def column_widths(header: Sequence[str], rows: Sequence[Sequence[str]]) -> tuple[float, list[float]]:
    """The table's width in em, and each column's share in per cent. Long cells wrap where they must."""
    return _shared(*_needs(header, rows), WIDE_ROOM)


@dataclass(frozen=True)
class Fit:
    size: float  # pt, of the type
    width: float  # per cent of the page
    columns: list[float]  # per cent of the table
    lines: float  # that its rows take, roughly


def bare_text(html: str) -> str:
    html = re.sub(r'<span class="footnote">.*?</span>', "", html, flags=re.DOTALL)
    html = re.sub(r'<span class="math"[^>]*data-em="(\d+)"[^>]*>', lambda math: "nn" * int(math[1]), html)
    html = re.sub(r"<sub>([^<]*)</sub>", lambda low: "i" * len(low[1]), html)
    html = re.sub(r"<code>(.*?)</code>", lambda code: re.sub(r"&\w+;|\S", "A", code[1]), html)
    return unescape(re.sub(r"<[^>]*>", "", re.sub(r"<br>|</p>|</li>", " ", html)))


def _rows(body: str, count: int) -> list[list[str]]:
    cells = (re.findall(r"<t[dh]\b[^>]*>(.*?)</t[dh]>", row, re.DOTALL) for row in body.split("</tr>"))
    return [row for row in cells if len(row) == count]


def widened(shares: Sequence[float], body: str, align: str) -> list[float]:
    """A template's shares of the page, with room for each number. The widest column gives it, up to half of its own."""
    result, rows = list(shares), _rows(body, len(align))
    widest = result.index(max(result))
    for column in (index for index, letter in enumerate(align) if letter == "r"):
        numbers = re.findall(r"−?\d[^ \n]*", bare_text(" ".join(row[column] for row in rows)))
        needed = 100 * (max(map(_width, numbers), default=0) + CELL_PADDING) / ROOM
        if (more := round(min(needed - result[column], result[widest] - shares[widest] / 2), 1)) > 0:
            result[column], result[widest] = round(result[column] + more, 1), round(result[widest] - more, 1)
    return result


def fitted(
    header: Sequence[str | None], body: str, count: int, shares: Sequence[float], fills: bool, page: float, size: float
) -> Fit | None:
    """A table, given as HTML, on a `page` of so many points: its columns move first, and then its type shrinks.

    `shares` are the widths that its template would like, and `fills` says that it spans the page. A table that has no
    shares and fits as it is gets nothing, since the layout finds better widths for it.
    """
    body = re.sub(r'(?<=<td class="name">)[^<]*', lambda name: name[0][: round(NAME * len(name[0]))], body)
    rows = [list(map(bare_text, row)) for row in _rows(body, count)]
    titles = [bare_text(cell or "") for cell in header] or [""] * count
    if None in header:  # a title that spans two columns needs neither by itself
        titles[header.index(None) - 1] = ""
    if not count or len(titles) != count:
        return None
    least, wanted = _needs(titles, rows)
    if not shares and sum(least) <= page / size:
        return None
    if fills and len(shares) == count:
        given = [share / 100 * max(ROOM, page / size) for share in shares]
        least = [fits if fits > PADDING else room / 1.5 for fits, room in zip(least, given, strict=True)]  # a drawing's
        wanted = [max(fits, min(wants, room)) for fits, wants, room in zip(least, wanted, given, strict=True)]
    # Type is made smaller until the columns have a third of the slack that they would like, but no smaller than usual.
    easy = min(sum(least) + (sum(wanted) - sum(least)) / 3, max(sum(least), page / 9))
    size = max(min(size, page / easy), SMALLEST)
    width, columns = _shared(least, wanted, page / size)
    spans = [share / 100 * width - PADDING for share in columns]
    lines = sum(max(1 + _width(cell) // max(span, 1) for cell, span in zip(row, spans, strict=True)) for row in rows)
    return Fit(round(size, 2), 100 if fills else round(min(100 * width * size / page, 100), 1), columns, lines)
