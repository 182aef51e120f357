"""Finds a material's row from the words that people type. The words are in `catalogs/material_words.toml`."""

import difflib
import re
import tomllib
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, TypeAlias

from beltcalc.catalog.table import Row, Table
from beltcalc.resources import CATALOGS

Words: TypeAlias = frozenset[str]

MOST_SUGGESTED = 6


@dataclass(frozen=True)
class Match:
    """`is_sure` where the words are a whole name of the row. If not, the row is a choice, and `others` lost."""

    row: Row
    is_sure: bool
    others: Sequence[Row] = ()


@dataclass(frozen=True)
class _Name:
    """One of a row's names. `kind` says what the material is, and the rest of `words` which grade of it."""

    row: Row
    kind: Words
    words: Words


def find(table: Table, typed: str) -> Match | None:
    """Every word typed must belong to the row, so that `wet coal` is never taken for dry."""
    if rows := table.where("name", typed):
        return Match(rows[0], is_sure=True)
    if (key := ("match", typed)) not in table.memo:
        table.memo[key] = _phrase(table, typed) or _match(_names(table), _words(typed))
    match: Match | None = table.memo[key]
    return match


def suggestions(table: Table, typed: str) -> list[str]:
    """The rows that share the most with the words typed, or with the words that those misspell."""
    names = _names(table)
    known = {word for name in names for word in name.words} | _synonyms().keys()
    words = {_synonyms().get(each, each) for word in _words(typed) for each in _respelt(word, known)}

    def likeness(name: _Name) -> tuple[float, int, bool]:
        shared = len(name.kind & words) / len(name.kind)
        return shared, len(_loosely(name.words) & _loosely(words)), name.row["name"] in lists()["typical"]

    ranked = sorted((name for name in names if name.kind & words), key=likeness, reverse=True)
    best = [name.row["name"] for name in ranked if likeness(name)[0] == likeness(ranked[0])[0]]
    return list(dict.fromkeys(best))[:MOST_SUGGESTED]


def completions(table: Table, typed: str) -> list[Row]:
    """The rows that a name may become while it is being typed, with the one that it would find now first."""
    begun = re.findall(r"\w+", _plain(typed))

    def fit(row: Row) -> int:
        """2 where its kind is begun, 1 where some other word is, and 0 where a typed word is not its own."""
        names = (row["name"], lists()["french"].get(row["name"], ""), *lists()["also"].get(row["name"], ()))
        spelt = [re.findall(r"\w+", _plain(name)) for name in names]
        whole = [words for words in spelt if all(any(word.startswith(each) for word in words) for each in begun)]
        return max((1 + any(words[0].startswith(each) for each in begun) for words in whole if words), default=0)

    match = find(table, typed) if begun else None
    fitting = sorted(filter(fit, table.rows), key=lambda row: (-fit(row), row["name"] not in lists()["typical"]))
    rows = [*([match.row, *match.others] if match else ()), *fitting]
    rows = rows or [row for name in suggestions(table, typed) for row in table.where("name", name)]
    return list({row["name"]: row for row in rows}.values())


@cache
def lists() -> Mapping[str, Any]:
    return tomllib.loads((CATALOGS / "material_words.toml").read_text("utf-8"))


def _phrase(table: Table, typed: str) -> Match | None:
    meant = [name for phrase, name in lists()["phrases"].items() if _stems(phrase) == _stems(typed)]
    return next((Match(row, is_sure=False) for name in meant for row in table.where("name", name)), None)


def _match(names: Sequence[_Name], words: Words) -> Match | None:
    if same := next((name for name in names if name.words == words), None):
        return Match(same.row, is_sure=True)
    loose = _loosely(words)
    fitting = [name for name in names if name.kind <= words <= name.words] or [
        name for name in names if _loosely(name.kind) <= loose <= _loosely(name.words)
    ]
    rows = {name.row["name"]: name.row for name in fitting}
    taken = next(iter(rows)) if len(rows) == 1 else next((name for name in lists()["typical"] if name in rows), None)
    if taken is None:
        return None
    return Match(rows[taken], is_sure=False, others=[row for name, row in rows.items() if name != taken])


def _names(table: Table) -> Sequence[_Name]:
    if "names" not in table.memo:
        table.memo["names"] = [name for name in _all_names(table) if name.kind]
    names: Sequence[_Name] = table.memo["names"]
    return names


def _all_names(table: Table) -> Iterator[_Name]:
    """The rows' own names come first, so that a project's row is never hidden by a built-in row's synonym."""
    for row in table.rows:
        yield _graded(row, row["name"])
    for row in table.rows:
        yield from (_graded(row, other) for other in lists()["also"].get(row["name"], ()))
        french = _words(lists()["french"].get(row["name"], ""))  # which has no comma to set its kind apart
        yield _Name(row, french, french)


def _graded(row: Row, name: str) -> _Name:
    """What follows "except" is what the row is not, so it must never lead to the row."""
    return _Name(row, _words(name.partition(",")[0]), _words(re.sub(r"(?<=\bexcept) .*", "", name)))


def _words(text: str) -> Words:
    return frozenset(_synonyms().get(stem, stem) for stem in _stems(text))


def _stems(text: str) -> list[str]:
    unelided = re.sub(r"\b[dl]['’]", "", _plain(text))
    stems = map(_stem, re.findall(r"[^\W\d_]+|\d+", unelided))
    return [stem for stem in stems if stem not in _fillers()]


def _plain(text: str) -> str:
    return "".join(each for each in unicodedata.normalize("NFKD", text).casefold() if not unicodedata.combining(each))


def _stem(word: str) -> str:
    """A word without the endings of a plural or a feminine. Short words keep them: ore is not the French "or"."""
    if len(word) > 3 and word.endswith(("s", "aux")):
        word = word[:-1]
    while len(word) > 4 and word.endswith("e"):
        word = word[:-1]
    return word


@cache
def _fillers() -> Words:
    return frozenset(_stem(_plain(word)) for word in lists()["fillers"])


@cache
def _synonyms() -> dict[str, str]:
    return {_stem(_plain(other)): _stem(word) for word, others in lists()["same"].items() for other in others}


@cache
def _close() -> dict[str, str]:
    return {_stem(word): _stem(group[0]) for group in lists()["close"] for word in group}


def _loosely(words: Iterable[str]) -> Words:
    return frozenset(_close().get(word, word) for word in words)


def _respelt(word: str, known: set[str]) -> list[str]:
    """The known words that `word` may be, with a letter wrong or two exchanged."""
    if word in known:
        return [word]
    exchanged = (word[:at] + word[at + 1] + word[at] + word[at + 2 :] for at in range(len(word) - 1))
    return [each for each in exchanged if each in known] or difflib.get_close_matches(word, known, 2, 0.8)
