"""The list of symbols: each once, however many parts and load cases have it, and the indices that tell those apart."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from beltcalc.dossier.language import Printer
from beltcalc.dossier.outline.meanings import Message, peeled
from beltcalc.sheet.variable import marked

ANY_INDEX = "∗"


@dataclass
class Symbol:
    letters: str
    meaning: str
    unit: str
    names: list[str] = field(default_factory=list)  # of the values that it stands for, in the order of reading
    marks: list[str] = field(default_factory=list)  # its indices, where only they tell it from another entry


@dataclass(frozen=True)
class Index:
    mark: str
    meaning: str


def order(letters: str) -> tuple[str, bool, str]:
    """Latin before Greek, and a capital before its small letter."""
    return letters.partition("_")[0].lower(), letters[0].islower(), letters.lower()


def _unmarked(entry: Mapping[str, Any]) -> tuple[str, Message, list[tuple[str, Message]]]:
    """A value's symbol and meaning without their indices, and each index with what it stands for."""
    letters, (meaning, owners), indices = str(entry["symbol"]), peeled(entry["meaning"]), []
    for owner in reversed(owners):
        if not (split := re.fullmatch(r"(.+_.+),(.+)|([^_]+)_(.+)", letters)):
            return str(entry["symbol"]), entry["meaning"], []
        letters = split[1] or split[3]
        indices.append((split[2] or split[4], owner))
    return letters, meaning, indices


class SymbolList:
    def __init__(self, printer: Printer, names: Iterable[str]) -> None:
        symbols: dict[tuple[str, str, str], Symbol] = {}
        bare: set[tuple[str, str, str]] = set()
        series: dict[tuple[str, str], dict[str, str]] = {}  # such as P1, P2 and P3 for the points of the loop
        for name in names:
            entry = printer.values[name]
            letters, meaning, indices = _unmarked(entry)
            key = letters, printer.show(meaning), printer.unit_text(entry["unit"])
            symbols.setdefault(key, Symbol(*key)).names.append(name)
            symbols[key].marks += [mark for mark, _owner in indices[-1:] if mark not in symbols[key].marks]
            bare |= set() if indices else {key}
            for mark, owner in indices:
                series.setdefault((re.sub(r"\d+", "1", mark), owner["id"]), {})[mark] = printer.show(owner)
        for key in symbols.keys() - bare:
            symbols[key].letters = marked(key[0], ANY_INDEX)
        alike = Counter(each.letters for each in symbols.values())
        for key, each in symbols.items():
            each.marks = (
                [] if key in bare or alike[each.letters] == 1 else each.marks[:3] + ["…"] * (len(each.marks) > 3)
            )
        self.symbols = sorted(symbols.values(), key=lambda each: order(each.letters))
        self.indices = sorted(map(_index, series.values()), key=lambda each: (each.mark.lower(), each.meaning))


def _index(series: Mapping[str, str]) -> Index:
    marks = sorted(series, key=lambda mark: (len(mark), mark))
    more = ["…"] * (len(marks) > 2)
    return Index(", ".join(marks[:2] + more), "; ".join([series[mark] for mark in marks[:2]] + more))
