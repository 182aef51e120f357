"""Finds parameters, values and checks by what they mean, in the page's language or in English."""

import re
from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from functools import lru_cache
from typing import NamedTuple

from beltcalc.dossier.language import Printer
from beltcalc.record.results import Record
from beltcalc.sheet import PARAMETERS
from beltcalc.sheet.text import fold
from beltcalc.workbench.views.fields import message
from beltcalc.workbench.views.trace import CHECK

MOST_FOUND = 30
TRADE_WORDS = {  # and beltcalc's own for them
    "spacing": "pitch", "gearbox": "gear unit", "gearmotor": "gear unit", "holdback": "backstop", "rating": "strength",
    "drum": "pulley", "tensioner": "take-up", "throughput": "capacity", "tonnage": "capacity", "incline": "slope",
    "velocity": "speed", "scraper": "cleaner", "vfd": "starter", "vsd": "starter", "tail": "return",
    "espacement": "écartement", "motoreducteur": "réducteur", "tapi": "bande", "tendeur": "dispositif tension",
}  # fmt: skip


class Findable(NamedTuple):
    name: str
    own: tuple[str, ...]  # the words of its meaning, in the page's language
    every: tuple[str, ...]
    standing: int


@lru_cache(maxsize=20_000)
def _words(text: str) -> tuple[str, ...]:
    """Without the s of a plural. A hyphen may be typed or not, so both readings are kept."""
    parts = [*re.split(r"[\W_]+", text), *re.findall(r"\w+(?:-\w+)+", text)]
    return tuple(word.removesuffix("s") if len(word) > 3 else word for word in map(fold, parts) if word)


def _candidates(record: Record | None, with_declared: bool) -> Iterator[tuple[str, object, int]]:
    """Each name, its meaning, and its standing: what can be fixed in this design comes first."""
    values = record["values"] if record else {}
    for name, entry in values.items():
        yield name, entry["meaning"], 0 if "givable" in entry else 3
    for check in record["checks"] if record else ():
        yield CHECK + check["name"], check["title"], 1
    for name, variable in PARAMETERS.items() if with_declared else ():
        if name not in values:
            yield name, message(variable.meaning), 2


def index(record: Record | None, printer: Printer, *, with_declared: bool) -> list[Findable]:
    english = Printer(record or {"values": {}})
    known = []
    for name, meaning, standing in _candidates(record, with_declared):
        own = _words(printer.show(meaning))
        other = _words(name) + (_words(english.show(meaning)) if printer.language != "en" else ())
        known.append(Findable(name, own, own + other, standing))
    return known


def found(typed: str, known: Sequence[Findable]) -> list[str]:
    def matches(wanted: Sequence[str]) -> list[str]:
        ranked = []
        for name, own, every, standing in known:
            if all(any(word.startswith(each) for word in every) for each in wanted):
                elsewhere = sum(each not in own for each in wanted)
                ranked.append((name != typed.strip(), standing + elsewhere, len(own), name))
        return [each[-1] for each in sorted(ranked)[:MOST_FOUND]]

    if not (wanted := _words(typed)):
        return []
    own = _words(" ".join(TRADE_WORDS.get(each, each) for each in wanted))
    if exact := list(dict.fromkeys([*matches(wanted), *matches(own)]))[:MOST_FOUND]:
        return exact
    vocabulary = {word for each in known for word in each.every}
    respelt = [near[0] for each in wanted if len(each) > 3 and (near := get_close_matches(each, vocabulary, 1, 0.75))]
    return matches(respelt) if respelt else []
