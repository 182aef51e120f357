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
_OF_A_SHAFT = [unit(each).dimension for each in ("m/s", "N*m", "W")]
IN_REVOLUTIONS = re.compile(r"\b(rp[ms]|revolutions?|turns?|cycles?)\b|revolutions_per")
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
    is_mixed: bool = False  # a sum of revolutions and radians is in it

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

    @property
    def has_a_unit_of_its_own(self) -> bool:
        """Whether one of its units, such as mm*rpm, says what all of it counts."""
        return any((each.kind, each.dimension) == (self.kind, self.dimension) for each in map(of_unit, self.units))

    def times(self, other: "Turns", power: float = 1) -> "Turns":
        return Turns(
            self.revolutions + power * other.revolutions,
            self.radians + power * other.radians,
            self.pi + power * other.pi,
            self.dimension + power * other.dimension,
            self.numbers | {each if power > 0 else 1 / each for each in other.numbers},
            self.units | other.units,
            self.is_mixed or other.is_mixed,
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
            raise DimensionError(f'a bare number needs its unit: write constant({tree[1]:g}, "{text}"), or "rad"')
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
            case ["ceil" | "floor" as function, ["var", name]] if self._units[name] == "%":
                advice = f'{function}(x, constant(1, "%"))'
                raise DimensionError(f"{function} would round {name} to 100 %: give a step, as in {advice}")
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
            wanted = replace(wanted, pi=0, numbers=frozenset(), is_mixed=True)
        elif is_mixed and (stated := [each for each in turning if each.has_a_unit_of_its_own]):
            wanted = replace(stated[0], pi=0, numbers=frozenset(), is_mixed=True)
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
        self._look_for_factors(tree, turns, wanted)
        self._look_for_a_second_pi(tree, turns)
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
        is_solved = not any(turns.kind) and any(unit(each).dimension % _SECOND for each in turns.units)
        is_solved = is_solved and wanted.dimension == -_SECOND
        if is_solved and wanted.radians > 0 > turns.pi:
            self._warn(f"{_named(tree)} divides by π, as a speed in rpm does, but gives radians: declare it in 'rpm'")
        if turns.pi or turns.radians:
            return
        if is_solved and wanted.revolutions:
            said, fix = f"{_named(tree)} gives", "divide an angular velocity by 2 * pi"
        elif turns.revolutions and not any(wanted.kind) and not turns.is_of_time_alone:
            said, fix = f"{_named(tree)} takes", "write an angular velocity as 2 * pi * n"
        else:
            return
        said += " a speed as revolutions per unit of time, and has no π"
        if any(map(_is_torque, turns.units | wanted.units)):
            raise DimensionError(f"{said}: a power is 2 * pi * n * T, and a torque is P / (2 * pi * n)")
        if "rpm" in turns.units | wanted.units:
            self._warn(
                f"{said}: if a count is meant, as with a pitch or a displacement, go through a variable in '1/min'; "
                f"otherwise {fix}"
            )

    def _look_for_a_second_pi(self, tree: Tree, turns: Turns) -> None:
        """A π may be meant to turn revolutions into radians, where they are radians already."""
        doubles = turns.pi * turns.radians > 0
        rates = [each for each in sorted(turns.units) if of_unit(each).radians and unit(each).dimension]
        if (doubles and turns.is_mixed) or (turns.pi and turns.ratio and sum(turns.kind) > 0 and rates):
            raise DimensionError(
                f"{_named(tree)} mixes revolutions with radians beside a π: derive each speed in 'rpm' first"
            )
        if doubles and rates and turns.dimension in _OF_A_SHAFT:
            said = f"{_named(tree)} takes {rates[0]} in radians, and has a π besides"
            if IN_REVOLUTIONS.search(rates[0]):
                raise DimensionError(f"{said}: leave out the 2 * pi, since only a plain rpm counts revolutions")
            self._warn(f"{said}: a rim speed is ω * D / 2, and a torque is P / ω")

    def _look_for_factors(self, tree: Tree, turns: Turns, wanted: Turns) -> None:
        units = turns.units | wanted.units
        rates = {each for each in units if any(of_unit(each).kind) and unit(each).dimension == -_SECOND}
        is_ratio = turns.kind == wanted.kind and wanted.units <= turns.units and turns.pi == wanted.pi
        factors = (*_PER_MINUTE, *(_WITH_PI if turns.pi and not turns.numbers & {2, 0.5} else ()))
        whole = {round(max(each, 1 / each), 9) for each in turns.numbers}
        counts = {each for each in whole if each % 1 == 0 and each > 8 and math.log10(each) % 1}
        for number in sorted(turns.numbers):
            if number > 1 and turns.units == {"rpm"} and "Hz" in "".join(wanted.units):  # teeth, or blades
                continue
            if rates and (any(turns.kind) or any(wanted.kind)) and not is_ratio and _near(number, factors):
                fix = "a torque is P / (2 * pi * n), a rim speed pi * D * n, and an angular velocity 2 * pi * n"
            elif (turns.radians or wanted.radians) and not rates & wanted.units and _near(number, _PER_DEGREE):
                fix = 'write a fixed angle as constant(360, "deg")'
            else:
                continue
            said = (
                f"the number {max(number, 1 / number):g} in {_named(tree)} looks like a conversion of units, which "
                f"beltcalc does itself. If it is a ratio or a count, declare it as a variable; if not, leave it out "
                f"({fix})"
            )
            may_be_a_ratio = len(counts) > 1 or (_near(number, [30]) and turns.dimension == _OF_A_SHAFT[0])
            if not (may_be_a_ratio and _near(number, [30, 60, 120])):
                raise DimensionError(said)
            self._warn(said)


def _is_torque(text: str) -> bool:
    return unit(text).dimension == unit("N*m").dimension and not re.search("[JW]|cal|btu|joule|watt", text, re.I)


def _named(tree: Tree) -> str:
    names = ", ".join(dict.fromkeys(names_in(tree)))
    return f"the formula of {names}" if names else f"the constant {evaluate(tree, float):g}"
