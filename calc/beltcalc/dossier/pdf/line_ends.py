"""Pango ends a line after any slash, and "450 t/" then reads as tonnes."""

import re

# What is not running text matches first, so that no unit is found within it.
_UNIT = re.compile(
    r"<(?P<tag>style|title|svg|pre)\b.*?</(?P=tag)>|<[^>]*>"
    r"|(?P<unit>(?:\u00a0|(?<=\d ))[^\W\d][\w·]{0,3}/(?:[^\W\d]\w{0,3}|\([\w·]{1,9}\))(?!\w))",
    re.DOTALL,
)


def with_whole_units(html: str) -> str:
    """`nobr`, since a project's CSS may count on the spans that it knows."""
    return _UNIT.sub(lambda found: f"<nobr>{found[0]}</nobr>" if found["unit"] else found[0], html)
