"""Wording on the sheet. It is stored as message ids with arguments, so a record can be printed in any language."""

import difflib
import re
import unicodedata
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, TypeAlias

# Marks a message for translation, and gives it back with no call into Python. The English text is its id.
_: Callable[[str], str] = str


class Text:
    """A message with `{placeholders}`.

    An argument is a Variable (its value is printed), another Text, an Amount, or a string that is printed as it is.
    """

    __slots__ = ("arguments", "message")

    def __init__(self, message: str, /, **arguments: Any) -> None:
        self.message, self.arguments = message, arguments


Wording: TypeAlias = str | Text


def phrase(wording: Wording) -> Text:
    """Wording as an argument of another message, or as a cell, where a bare string would not be translated."""
    return Text(wording) if isinstance(wording, str) else wording


@dataclass(frozen=True, slots=True)
class Amount:
    """A quantity in a message or a table that is no variable of the sheet. `base` is in base units."""

    base: float
    unit: str


@dataclass(frozen=True, slots=True)
class Source:
    """A work that a step cites. `citation` is its entry in the list of references."""

    key: str
    citation: str


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """A name without its case, accents, spaces and punctuation, so that `ep400/3` is `EP 400/3`."""
    plain = unicodedata.normalize("NFKD", text).casefold()
    return "".join(character for character in plain if character.isalnum() or character in "/+")


def similar(typed: str, names: Iterable[str], most: int = 8) -> list[str]:
    """The names that hold every word typed, or failing that the nearest in spelling."""
    folded = {fold(name): name for name in names}
    words = [fold(word) for word in re.split(r"[\s,]+", typed[:200]) if fold(word)]
    found = [name for key, name in folded.items() if words and all(word in key for word in words)]
    return found[:most] or [folded[key] for key in difflib.get_close_matches(fold(typed[:200]), folded, min(most, 3))]
