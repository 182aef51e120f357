"""Turns a formula that is worked often into one Python expression, which spares a call for each of its nodes."""

from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any

OFTEN = 24  # times, after which compiling soon pays. One design works few formulas so often.
DEEPEST = 40  # Python's parser refuses a formula that nests much deeper
_SIGNS = ("+", "*", "/")


def compiled(formula: Any, functions: Mapping[str, Callable[..., float]]) -> Callable[[Mapping[str, Any]], float]:
    """The same operations in the same order, and so the same bits. No name or number becomes part of the code."""
    held: list[Any] = []

    def hold(item: object) -> str:
        held.append(item)
        return f"_{len(held) - 1}"

    def written(node: Any, depth: int) -> str:
        if node.key:
            return f"values[{hold(node.key)}]"
        if hasattr(node, "base"):
            return hold(node.base)
        if depth == DEEPEST or not hasattr(node, "arguments"):
            return f"{hold(node.value)}(values)"
        terms = [written(each, depth + 1) for each in node.arguments]
        if node.name in _SIGNS:
            return f"({node.name.join(terms)})"
        return f"{hold(functions[node.name])}({','.join(terms)})"

    return _maker(written(formula, 0), len(held))(*held)  # type: ignore[no-any-return]


@lru_cache(maxsize=2048)
def _maker(body: str, count: int) -> Any:
    """Like parts have formulas of one shape."""
    return eval(f"lambda {','.join(f'_{at}' for at in range(count))}: lambda values: {body}", {})
