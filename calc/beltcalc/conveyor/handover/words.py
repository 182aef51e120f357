"""Wording as names and keys, which are the same in every language."""

from typing import Any

from beltcalc.sheet import Amount, Text, Wording, phrase


def plain(wording: Wording) -> Text:
    """A title or a meaning without the pulley, drive or curve that it belongs to."""
    text = phrase(wording)
    return plain(text.arguments["meaning"]) if "meaning" in text.arguments else text


def in_english(item: Any) -> str:
    """An amount is written in base units, to five figures."""
    if isinstance(item, Text):
        return item.message.format_map({name: in_english(each) for name, each in item.arguments.items()})
    if isinstance(item, list):
        return "; ".join(map(in_english, item))
    return f"{item.base:.5g}" if isinstance(item, Amount) else str(item)
