"""Revolutions and radians, which no dimension tells apart.

A formula takes a speed in rpm as revolutions a second, and one in rad/s as radians a second. Where the two meet, the
factor 2π is written into the formula, unless its author has done so. A number that converts by hand is refused.
"""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from beltcalc.sheet.expression import DimensionError, Tree, evaluate, names_in
from beltcalc.sheet.units import radians_in, unit

TWO_PI: Tree = ["*", ["num", 2, ""], ["pi"]]
_SECOND = unit("s").dimension
# The factors of handbooks' formulas for a speed in rpm and an angle in degrees. Their reciprocals count too.
_PER_MINUTE = (
    60,
    120,
    3600,
    60_000,
    30 / math.pi,
    30_000 / math.pi,
    30e6 / math.pi,
    1e6 / 60,
    974,
    716.2,
    5252,
    63_025,
)
_WITH_PI = (30, 30_000)
_PER_DEGREE = (180, 360, 180 / math.pi)
_ALIKE = ("+", "-", "sum", "min", "max", "ceil_to", "<", "<=", "=", "<>")


@dataclass(frozen=True)
class Turns:
    """The powers of the revolution, the radian and π in a product; its bare numbers; and its units."""

    revolutions: float = 0
    radians: float = 0
    pi: float = 0
    dimension: float = 0
    numbers: frozenset[float] = frozenset()
    units: frozenset[str] = frozenset()

    @property
    def kind(self) -> tuple[float, float]:
        return self.revolutions, self.radians

    @property
    def ratio(self) -> float:
        """The power of revolutions over radians in it, as in a ratio of two speeds."""
        is_ratio = self.revolutions * self.radians < 0
        return math.copysign(min(map(abs, self.kind)), self.revolutions) if is_ratio else 0

    @property
    def is_of_time_alone(self) -> bool:
        """Whether it is an angle, a speed of rotation, a period or the like."""
        return self.dimension % _SECOND == 0 and abs(self.dimension) <= 4 * _SECOND

    def times(self, other: "Turns", power: float = 1) -> "Turns":
        return Turns(
            self.revolutions + power * other.revolutions,
            self.radians + power * other.radians,
            self.pi + power * other.pi,
            self.dimension + power * other.dimension,
            self.numbers | other.numbers,
            self.units | other.units,
        )


def _is_frequency(text: str) -> bool:
    return bool(re.fullmatch(r"[kM]?Hz|hertz|1 ?/ ?min(ute)?|min(ute)? ?(\^|\*\*) ?-1", text))


def of_unit(text: str) -> Turns:
    counts = text == "rpm" or _is_frequency(text)
    radians = 0 if counts or not text else radians_in(text)
    return Turns(float(counts), radians, 0, unit(text).dimension, frozenset(), frozenset([text]))


def _near(number: float, others: Sequence[float]) -> bool:
    return any(math.isclose(each, other, rel_tol=1.5e-3) for each in (number, 1 / number) for other in others)


def _of_number(number: float) -> Turns:
    for value, power in ((math.pi, 1), (math.tau, 1), (math.pi**2, 2), (math.tau**2, 2)):
        if number and _near(abs(number), [value]):  # such as math.pi
            return Turns(pi=power if abs(number) > 1 else -power, numbers=frozenset([2] * (value == math.tau)))
    return Turns(numbers=frozenset([abs(number)] if number else []))


class Turning:
    """`units` has each variable's unit. `warn` is told of what is in doubt."""

    def __init__(self, units: Mapping[str, str], warn: Callable[[str], None]) -> None:
        self._units, self._warn = units, warn

    def into(self, tree: Tree, text: str) -> Tree:
        """The formula, so written that it gives a value in the unit `text`."""
        tree, turns = self._read(tree)
        if turns.numbers and not turns.units and text and of_unit(text).radians and tree[0] == "num":
            raise DimensionError(f'a bare number would pass as radians: write constant({tree[1]:g}, "{text}")')
        return self._fitted(tree, turns, of_unit(text))

    def compared(self, sides: Sequence[Tree]) -> tuple[list[Tree], Callable[[str], bool]]:
        """Both sides in one measure, and a test of whether a unit can show them."""
        trees, turns = self._alike(sides, is_whole=True)
        return trees, lambda text: not any(turns.kind) or of_unit(text).kind in ((0, 0), turns.kind)

    def _read(self, tree: Tree) -> tuple[Tree, Turns]:
        match tree:
            case ["var", name]:
                return tree, of_unit(self._units[name])
            case ["num", number, ""]:
                return tree, _of_number(number)
            case ["num", _, text] | ["unit", text]:
                return tree, of_unit(text)
            case ["pi"]:
                return tree, Turns(pi=1)
            case ["/", term, ["unit", text]]:
                return ["/", self.into(term, text), tree[2]], Turns()
            case ["*" | "/" as sign, left, right]:
                (left, first), (right, second) = self._read(left), self._read(right)
                return [sign, left, right], first.times(second, 1 if sign == "*" else -1)
            case ["neg" | "abs" | "sqrt" as sign, term]:
                term, turns = self._read(term)
                return [sign, term], Turns().times(turns, 0.5 if sign == "sqrt" else 1)
            case ["^", base, ["num", power, _] as exponent]:
                base, turns = self._read(base)
                return ["^", base, exponent], Turns().times(turns, power)
            case ["if", condition, *branches]:
                branches, turns = self._alike(branches)
                return ["if", self._read(condition)[0], *branches], turns
            case [sign, *terms] if sign in _ALIKE:
                terms, turns = self._alike(terms)
                return [sign, *terms], turns
            case ["sin" | "cos" | "tan" as function, angle]:
                return [function, self._fitted(*self._read(angle), replace(of_unit("rad"), units=frozenset()))], Turns()
            case ["ceil" | "floor" as function, term] if (
                self._read(term)[1].radians == 1 and not self._read(term)[1].pi
            ):
                advice = f'{function}(x, constant(1, "deg"))'
                raise DimensionError(
                    f"{function} would round the radians of {_named(term)}: give a step, as in {advice}"
                )
        terms = [self._fitted(*self._read(each), Turns()) for each in tree[1:]]
        return [tree[0], *terms], of_unit("rad") if tree[0].startswith("arc") else Turns()

    def _alike(self, terms: Sequence[Tree], *, is_whole: bool = False) -> tuple[list[Tree], Turns]:
        """The terms of a sum or a comparison, in one measure."""
        read = [self._without_ratio(*self._read(each)) for each in terms]
        turning = [turns for _tree, turns in read if any(turns.kind)]
        if not turning:
            return [tree for tree, _turns in read], replace(read[0][1], numbers=frozenset())
        wanted = turning[0]
        is_mixed = len({each.kind for each in turning}) > 1 and len({sum(each.kind) for each in turning}) == 1
        if is_mixed and wanted.is_of_time_alone:
            in_revolutions = any(each.radians and each.pi == -each.radians for each in turning)
            wanted = next(
                (each for each in turning if not (each.radians if in_revolutions else each.revolutions)), wanted
            )
            wanted = replace(wanted, pi=0, numbers=frozenset())
        elif not is_whole and not is_mixed:
            return [tree for tree, _turns in read], wanted
        elif not wanted.is_of_time_alone:
            wanted = Turns(dimension=wanted.dimension, units=frozenset().union(*(turns.units for _tree, turns in read)))
        else:
            wanted = replace(min(turning, key=lambda each: len(each.numbers)), numbers=frozenset())
        return [self._fitted(tree, turns, wanted) for tree, turns in read], wanted

    def _without_ratio(self, tree: Tree, turns: Turns) -> tuple[Tree, Turns]:
        if not (power := turns.ratio):
            return tree, turns
        tree = self._fitted(tree, turns, Turns())
        return tree, replace(turns, revolutions=turns.revolutions - power, radians=turns.radians + power, pi=0)

    def _fitted(self, tree: Tree, turns: Turns, wanted: Turns) -> Tree:
        _refuse_factors(tree, turns, wanted)
        is_alike = any(wanted.kind) and sum(turns.kind) == sum(wanted.kind)
        power = turns.revolutions - wanted.revolutions if is_alike else turns.ratio
        if not power:
            self._look_for_two_pi(tree, turns, wanted)
        if not power or turns.pi == power:
            return tree
        if turns.pi or any(map(_is_frequency, turns.units | wanted.units)):
            raise DimensionError(
                f"{_named(tree)} mixes revolutions or cycles with radians: write an angular velocity as 2 * pi * n, "
                "and a speed of rotation or a frequency as ω / (2 * pi)"
            )
        factor = TWO_PI if abs(power) == 1 else ["^", TWO_PI, ["num", abs(power), ""]]
        return ["*", factor, tree] if power > 0 else ["/", tree, factor]

    def _look_for_two_pi(self, tree: Tree, turns: Turns, wanted: Turns) -> None:
        """A lead is per revolution and a radius per radian, and both are lengths."""
        if not turns.revolutions or turns.pi or turns.radians or any(wanted.kind) or turns.is_of_time_alone:
            return
        said = f"{_named(tree)} takes a speed as revolutions per unit of time, and has no π"
        if any(map(_is_torque, turns.units | wanted.units)):
            raise DimensionError(f"{said}: a power is 2 * pi * n * T, and a torque is P / (2 * pi * n)")
        if "rpm" in turns.units:
            self._warn(f"{said}: write an angular velocity as 2 * pi * n, or declare a count per time in '1/min'")


def _is_torque(text: str) -> bool:
    return unit(text).dimension == unit("N*m").dimension and not re.search("[JW]|cal|btu|joule|watt", text, re.I)


def _refuse_factors(tree: Tree, turns: Turns, wanted: Turns) -> None:
    units = turns.units | wanted.units
    rates = {each for each in units if any(of_unit(each).kind) and unit(each).dimension == -_SECOND}
    is_ratio = turns.kind == wanted.kind and wanted.units <= turns.units and turns.pi == wanted.pi
    factors = (*_PER_MINUTE, *(_WITH_PI if turns.pi and 2 not in turns.numbers else ()))
    for number in sorted(turns.numbers):
        if rates and (any(turns.kind) or any(wanted.kind)) and not is_ratio and _near(number, factors):
            fix = "a torque is P / (2 * pi * n), a rim speed pi * D * n, and an angular velocity 2 * pi * n"
        elif (turns.radians or wanted.radians) and not rates & wanted.units and _near(number, _PER_DEGREE):
            fix = 'write a fixed angle as constant(360, "deg")'
        else:
            continue
        raise DimensionError(
            f"the number {number:g} in {_named(tree)} converts a unit, which beltcalc does itself: leave it out "
            f"({fix}). If it is a ratio or a count, declare it as a variable"
        )


def _named(tree: Tree) -> str:
    names = ", ".join(dict.fromkeys(names_in(tree)))
    return f"the formula of {names}" if names else f"the constant {evaluate(tree, float):g}"
