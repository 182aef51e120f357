"""Puts a shortcut in the place of WeasyPrint's function, which is kept so that a test can put it back."""

import sys
from collections.abc import Callable
from typing import Any, TypeAlias

Function: TypeAlias = Callable[..., Any]
replaced: list[tuple[Any, str, Any]] = []  # each owner and name, with what it was


def replace(owner: Any, name: str, make: Callable[[Any], Any]) -> None:
    replaced.append((owner, name, old := getattr(owner, name)))
    setattr(owner, name, make(old))


def replace_everywhere(function: Function, make: Callable[[Function], Function]) -> None:
    for name, module in list(sys.modules.items()):
        if name.startswith("weasyprint.") and vars(module).get(function.__name__) is function:
            replace(module, function.__name__, make)


def once_a_style(find: Function) -> Function:
    name = find.__name__

    def found(style: Any) -> Any:
        if name not in (known := vars(style)):
            known[name] = find(style)
        return known[name]

    return found
