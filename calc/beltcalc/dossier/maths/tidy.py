"""A formula without what adds nothing once the numbers are in: terms that are zero, and cosines of zero."""

from collections.abc import Callable

from beltcalc.sheet.expression import FUNCTIONS, Tree, evaluate


def without_idle_terms(tree: Tree, value_of: Callable[[str], float]) -> Tree:
    """A product that is zero as a whole is kept, since it shows why."""

    def is_zero(term: Tree) -> bool:
        return evaluate(term, value_of) == 0

    def is_one(term: Tree) -> bool:
        inner = term[1] if term[0] == "^" else term
        return bool(inner[0] == "cos") and is_zero(inner[1])

    def tidied(term: Tree) -> Tree:
        if term[0] not in FUNCTIONS:
            return term
        if term[0] == "if":  # of a choice, only the formula that applies
            return tidied(term[2] if evaluate(term[1], value_of) else term[3])
        sign, parts = term[0], [tidied(each) for each in term[1:]]
        if sign in ("+", "sum"):
            kept = [each for each in parts if not is_zero(each)] or parts[:1]
            return kept[0] if len(kept) == 1 else [sign, *kept]
        if (sign == "-" and is_zero(parts[1])) or (sign in ("*", "/") and is_one(parts[1])):
            return parts[0]
        if sign == "*" and is_one(parts[0]):
            return parts[1]
        if sign == "-" and is_zero(parts[0]):
            return ["neg", parts[1]]
        return parts[0] if sign == "neg" and is_zero(parts[0]) else [sign, *parts]

    return tidied(tree)
