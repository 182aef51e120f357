"""A meaning taken apart into what the value is, and the parts and load cases that it belongs to."""

from collections.abc import Mapping
from typing import Any

Message = Mapping[str, Any]
_OWNERS = ("where", "case", "part")


def peeled(message: Message) -> tuple[Message, list[Message]]:
    """The bare meaning, and its owners in the order in which they mark the symbol."""
    arguments = message.get("args", {})
    owner = next((arguments[key] for key in _OWNERS if key in arguments), None)
    if owner is None or "meaning" not in arguments or len(arguments) != 2:
        return message, []
    bare, owners = peeled(arguments["meaning"])
    return bare, [*owners, owner]


def plain(message: Message) -> Message:
    return peeled(message)[0]
