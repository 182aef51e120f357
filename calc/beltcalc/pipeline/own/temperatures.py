"""Temperatures and their differences, which no dimension tells apart.

Formulas work in kelvin. To tell which a formula gives, the zero is moved by 1 K: a temperature moves with it, and
a difference does not. A value in K may be either, unless it was derived from values that are not.
"""

import itertools
import math
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from beltcalc.sheet.expression import FUNCTIONS, DimensionError, Tree, evaluate, names_in
from beltcalc.sheet.units import is_difference, unit

KELVIN = unit("K").dimension
COLDEST = 173.15  # K. A value below it that may be either is more likely a difference.
MOST_OPEN = 8  # values in K whose two readings are all tried
_DECLARE = "declare a difference in 'K' or 'delta_degC', and a temperature in 'degC'"
_BY_HAND = "converts between K and °C, which beltcalc does itself: leave out the 273.15 K"


def _is_the_ice_point(tree: Tree) -> bool:
    return tree[0] == "num" and _share_of(tree[2]) != 1 and unit(tree[2]).dimension == KELVIN and 273 <= tree[1] < 273.2


def _share_of(text: str) -> float | None:
    """How far a value in this unit moves with the zero. It is None where the unit does not say."""
    if unit(text).dimension != KELVIN or is_difference(text):
        return 0
    return 1 if unit(text).offset else None


def _leaves(tree: Tree) -> Iterator[Tree]:
    if tree[0] in FUNCTIONS:
        for branch in tree[1:]:
            yield from _leaves(branch)
    elif tree[0] in ("var", "num"):
        yield tree


class Temperatures:
    """`units` and `values` are the sheet's, and `known` has the share of each value in K that was derived."""

    def __init__(
        self,
        units: Mapping[str, str],
        values: Mapping[str, Any],
        known: Mapping[str, float],
        warn: Callable[[str], None],
    ) -> None:
        self._units, self._values, self._known, self._warn = units, values, known, warn

    def _share(self, leaf: Tree) -> float | None:
        if leaf[0] == "var":
            return self._known.get(leaf[1], _share_of(self._units[leaf[1]]))
        return _share_of(leaf[2])

    def _value(self, tree: Tree, moved: Callable[[Tree], float] = lambda leaf: 0) -> float:
        def shifted(term: Tree) -> Tree:
            if term[0] in ("var", "num"):
                return ["num", evaluate(term, self._values.__getitem__) + moved(term), ""]
            if term[0] == "if":  # the same branch, and the same step, must apply
                return shifted(term[2] if evaluate(term[1], self._values.__getitem__) else term[3])
            if term[0] in ("ceil", "floor", "ceil_to"):
                return shifted(term[1])
            return [term[0], *map(shifted, term[1:])] if term[0] in FUNCTIONS else term

        return evaluate(shifted(tree), float)

    def _shares(self, tree: Tree) -> list[float]:
        """How far it moves with the zero, for each reading of its values in K; first with all as differences."""
        unsure = list(dict.fromkeys(repr(leaf) for leaf in _leaves(tree) if self._share(leaf) is None))[:MOST_OPEN]
        here, shares = self._value(tree), []
        for reading in itertools.product((0, 1), repeat=len(unsure)):
            taken = dict(zip(unsure, reading, strict=True))
            there = self._value(tree, lambda leaf, taken=taken: self._share(leaf) or taken.get(repr(leaf), 0))  # type: ignore[misc]
            whole = round(there - here)
            shares.append(
                whole if math.isclose(here + whole, there, rel_tol=1e-9, abs_tol=1e-9 * abs(whole)) else there - here
            )
        return shares

    def _has_temperature(self, tree: Tree) -> bool:
        return any(self._share(leaf) for leaf in _leaves(tree))

    def derived(self, name: str, tree: Tree) -> float | None:
        """Refuse a formula that does not give what its variable is. Return what a value in K proves to be."""
        wanted, text = _share_of(self._units[name]), self._units[name]
        if wanted and tree[0] == "-" and _is_the_ice_point(tree[2]):
            raise DimensionError(f"the formula for {name} {_BY_HAND}")
        if not wanted and not self._has_temperature(tree):
            is_plain = wanted is None and all(self._share(leaf) == 0 for leaf in _leaves(tree))
            return 0 if is_plain and any(self._dimension(leaf) == KELVIN for leaf in _leaves(tree)) else None
        self._look_within(tree)
        shares = self._shares(tree)
        if unit(text).dimension != KELVIN:
            self._warn_if_absolute(tree, shares)
        elif wanted is None:
            return round(shares[0]) if len(shares) == 1 and round(shares[0], 4) in (0, 1) else None
        else:
            self._match(f"{name} is declared in {text}, but its formula", [(tree, shares), (["var", name], [wanted])])
        return None

    def compared(self, name: str, sides: list[Tree], dimension: int) -> bool:
        """Refuse a temperature beside a difference. Return whether the sides are temperatures."""
        if not any(map(self._has_temperature, sides)):
            return False
        both = [(side, self._shares(side)) for side in sides]
        for side, shares in both:
            self._look_within(side)
            if dimension != KELVIN:
                self._warn_if_absolute(side, shares)
        return dimension == KELVIN and self._match(f"{name} compares unlike things: one side", both) != 0

    def _dimension(self, leaf: Tree) -> int:
        return unit(self._units[leaf[1]] if leaf[0] == "var" else leaf[2]).dimension

    def _look_within(self, tree: Tree) -> None:
        """The terms of a maximum, of a choice or of its condition must be alike too."""
        if tree[0] not in FUNCTIONS:
            return
        terms = tree[2:] if tree[0] == "if" else tree[1:] if tree[0] in ("min", "max", "<", "<=", "=", "<>") else []
        try:
            self._look_at(tree)
            levels = [each for each in terms if self._has_temperature(each) and self._is_level(each)]
            for other in terms if levels else ():
                pair = [(each, self._shares(each)) for each in (other, levels[0])]
                self._match(f"a term beside {', '.join(names_in(levels[0])) or 'a temperature'}", pair)
            for branch in tree[1:]:
                self._look_within(branch)
        except (ArithmeticError, ValueError):  # of a formula that is not chosen
            return

    def _look_at(self, tree: Tree) -> None:
        """Three things that would count from the wrong zero."""
        match tree:
            case ["+", *terms] if any(map(_is_the_ice_point, terms)) and self._has_temperature(tree):
                raise DimensionError(f"a formula of {', '.join(names_in(tree))} {_BY_HAND}")
            case ["/", ["-", term, ["num", 0, text] as zero], ["unit", _]]:
                pair = [(each, self._shares(each)) for each in (term, zero)]
                self._match(f"what is taken in {text}", pair)
            case ["ceil" | "floor" | "ceil_to", *terms] if any(
                self._has_temperature(each) and all(self._shares(each)) for each in terms
            ):
                raise DimensionError(
                    'a temperature would be rounded in kelvin: with zero = constant(0, "degC"), write '
                    'zero + ceil(T - zero, constant(5, "K"))'
                )

    def _is_level(self, tree: Tree) -> bool:
        return all(round(share, 4) == 1 for share in self._shares(tree)[:1])

    def _match(self, subject: str, pair: list[tuple[Tree, list[float]]]) -> float:
        (first, ones), (second, others) = pair
        agreed = [one for one in ones for other in others if math.isclose(one, other, abs_tol=1e-4)]
        # What holds no temperature, such as p / (ρ R), may be either.
        unsure = [tree for tree, _shares in pair if self._may_be_either(tree)]
        if agreed or unsure:
            share = agreed[0] if agreed else max(ones[0], others[0])
            for tree in unsure if share else ():
                if (value := self._value(tree)) < COLDEST or not agreed:
                    said = f"{subject} is {value:.4g} K, which is taken for a temperature of {value - 273.15:.4g} °C"
                    if not agreed and value < COLDEST:
                        raise DimensionError(f"{said}: {_DECLARE}")
                    self._warn(f"{said}: if it is a difference, {_DECLARE}")
            return share
        one, other = round(ones[0], 4), round(others[0], 4)
        if one and other and (one - other) % 1:
            self._warn_if_absolute(first if one != 1 else second, [1])
            return 1
        if any(tree[0] == "num" and not tree[2] for tree in (first, second)):
            raise DimensionError(f'{subject} is a bare 0, which would pass as 0 K: write constant(0, "degC")')
        what = {0: "a difference of temperatures", 1: "a temperature"}.get(one, "a sum of temperatures")  # type: ignore[call-overload]
        raise DimensionError(f"{subject} is {what}: {_DECLARE}")

    def _may_be_either(self, tree: Tree) -> bool:
        leaves = [leaf for leaf in _leaves(tree) if self._dimension(leaf) == KELVIN]
        is_zero = tree[0] == "num" and not tree[2]
        return not is_zero and all(self._share(leaf) is None for leaf in leaves)

    def _warn_if_absolute(self, tree: Tree, shares: list[float]) -> None:
        levels = (each for each in _leaves(tree) if unit(self._units[each[1]] if each[0] == "var" else each[2]).offset)
        names = list(dict.fromkeys(each[1] if each[0] == "var" else f"{each[1]:g} {each[2]}" for each in levels))
        if all(shares) and names:
            self._warn(
                f"a formula counts {', '.join(names)} from absolute zero: if that is meant, derive a variable in 'K' "
                "from it first; if it is a difference, declare it in 'K' or 'delta_degC'"
            )
