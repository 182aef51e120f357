"""The tables of an output, such as a data frame's, fitted to the page."""

import re
from copy import deepcopy
from typing import Any

from beltcalc.dossier.manuscript import pandoc
from beltcalc.dossier.manuscript.pandoc import Node

WIDEST = 88  # characters, with the gaps between the columns
GAP = 3
_NUMBER = re.compile(r"[-+−]?[0-9][0-9.,\s]*([eE][-+]?[0-9]+)?\s*%?|nan|NaN|inf|None|\.\.\.|")


def align_numbers(table: Node) -> None:
    columns, rows = table["c"][2], [row[1] for body in table["c"][4] for row in body[3]]
    for at, column in enumerate(reversed(columns), 1):  # from the right, since an index may span rows
        if all(len(row) >= at and _NUMBER.fullmatch(pandoc.plain(row[-at][4])) for row in rows):
            column[0] = {"t": "AlignRight"}


def _rows(table: Node) -> list[Any]:
    _attributes, _caption, _columns, head, bodies, foot = table["c"]
    return [*head[1], *(row for body in bodies for row in (*body[2], *body[3])), *foot[1]]


def _widths(table: Node) -> list[int]:
    """Of each column's longest word, which must not be broken."""
    count = len(table["c"][2])
    rows = [row[1] for row in _rows(table) if len(row[1]) == count]
    return [
        GAP + max((len(word) for row in rows for word in pandoc.plain(row[at][4]).split()), default=0)
        for at in range(count)
    ]


def is_too_wide(table: Node) -> bool:
    return sum(_widths(table)) > WIDEST


def split(table: Node) -> list[Node]:
    """As many tables as its columns need, each with the first column. One with merged cells stays whole."""
    widths = _widths(table)
    if not is_too_wide(table) or any(len(row[1]) != len(widths) for row in _rows(table)):
        return [table]
    groups = [[0]]
    for at in range(1, len(widths)):
        if len(groups[-1]) > 1 and sum(widths[each] for each in (*groups[-1], at)) > WIDEST:
            groups.append([0])
        groups[-1].append(at)
    parts = [deepcopy(table) for _group in groups]
    for part, group in zip(parts, groups, strict=True):
        part["c"][2] = [part["c"][2][at] for at in group]
        for row in _rows(part):
            row[1] = [row[1][at] for at in group]
    return parts
