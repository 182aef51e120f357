"""Expression trees. One tree gives a formula's value, its dimension, and the form in which it is stored."""

import math
import operator
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Any, TypeAlias, TypeVar, cast

from beltcalc.sheet.quick import OFTEN, compiled
from beltcalc.sheet.units import unit

Tree: TypeAlias = list[Any]
Values: TypeAlias = Mapping[str, Any]
Operand: TypeAlias = "Expression | float"
Builder = TypeVar("Builder", bound=Callable[..., Any])


class DimensionError(TypeError):
    """A formula adds, compares or assigns quantities of different dimensions."""


def _involute_angle(value: float) -> float:
    """The angle whose involute, tan x - x, is `value`, by Newton's method."""
    if value <= 0:
        raise ValueError("an involute must be positive")
    angle = min(math.cbrt(3 * value), 1.4)
    for _ in range(40):
        angle -= (math.tan(angle) - angle - value) / math.tan(angle) ** 2
    return angle


def _difference(first: float, second: float) -> float:
    """Where two equal values differ only by rounding, exactly zero."""
    difference = first - second
    return difference if abs(difference) > 1e-13 * abs(first) else 0.0


def _excess(first: float, second: float) -> float:
    """For a comparison, which must not turn on the rounding of a conversion."""
    return 0.0 if abs(first - second) <= CLOSE * (abs(first) + abs(second)) else first - second


CLOSE = 1e-11  # the share of two numbers by which rounding may set them apart
_SLACK = 1e-9  # so that a whole number which floats miss by a hair is not rounded a full step

FUNCTIONS: dict[str, Callable[..., float]] = {
    "+": operator.add, "-": _difference, "*": operator.mul, "/": operator.truediv, "^": math.pow,
    "neg": operator.neg, "abs": abs, "min": min, "max": max, "sum": lambda *terms: math.fsum(terms),
    "sqrt": math.sqrt, "root": lambda x, n: math.pow(x, 1 / n), "exp": math.exp, "lg": math.log10, "ln": math.log,
    "sin": math.sin, "cos": math.cos, "tan": math.tan, "arcsin": math.asin, "arccos": math.acos, "arctan": math.atan,
    "inv": lambda x: math.tan(x) - x, "arcinv": _involute_angle,
    "ceil": lambda x: float(math.ceil(x - _SLACK)), "floor": lambda x: float(math.floor(x + _SLACK)),
    "ceil_to": lambda x, step: float(f"{math.ceil(x / step - _SLACK) * step:.14g}"),
    "if": lambda condition, one, other: one if condition else other,
    "<": lambda a, b: _excess(a, b) < 0, "<=": lambda a, b: _excess(a, b) <= 0,
    "=": lambda a, b: _excess(a, b) == 0, "<>": lambda a, b: _excess(a, b) != 0,
}  # fmt: skip


def _kept(build: Builder) -> Builder:
    """Gives the same node for the same operands, since every pass of every design writes the same formulas.

    Nodes are told apart by identity and hold no values, so one that is kept can never be out of date.
    """
    return cast(Builder, lru_cache(maxsize=4096, typed=True)(build))


class Expression:
    """A node of a formula. Arithmetic on nodes builds larger ones and checks their dimensions."""

    __slots__ = ("dimension", "key", "quick", "times")
    key: str  # a variable's name, by which its value is read without a call
    quick: Callable[[Values], float] | None  # does what `value` does

    def __init__(self, dimension: int, key: str = "") -> None:
        self.dimension, self.key, self.quick, self.times = dimension, key, None, 0

    def __getstate__(self) -> Any:
        """Compiled code cannot be pickled, so a copy compiles its own."""
        state: Any = super().__getstate__()
        return state[0], state[1] | {"quick": None}

    def value(self, values: Values) -> float:
        raise NotImplementedError

    def counted(self, values: Values) -> float:
        """Its value as a whole formula, which is compiled once it has been asked for often."""
        self.times += 1
        if self.times >= OFTEN:
            self.quick = compiled(self, FUNCTIONS)
        return self.value(values)

    def tree(self, rename: Callable[[str], str]) -> Tree:
        raise NotImplementedError

    @_kept
    def __add__(self, other: Operand) -> "Expression":
        right = other if isinstance(other, Expression) else beside(self, other)
        return Binary("+", self, right, self.dimension if self.dimension == right.dimension else common(self, right))

    @_kept
    def __sub__(self, other: Operand) -> "Expression":
        right = other if isinstance(other, Expression) else beside(self, other)
        return Binary("-", self, right, self.dimension if self.dimension == right.dimension else common(self, right))

    @_kept
    def __mul__(self, other: Operand) -> "Expression":
        right = other if isinstance(other, Expression) else constant(other)
        return Binary("*", self, right, self.dimension + right.dimension)

    @_kept
    def __truediv__(self, other: Operand) -> "Expression":
        right = other if isinstance(other, Expression) else constant(other)
        return Binary("/", self, right, self.dimension - right.dimension)

    @_kept
    def __radd__(self, other: float) -> "Expression":
        return beside(self, other) + self

    @_kept
    def __rsub__(self, other: float) -> "Expression":
        return beside(self, other) - self

    @_kept
    def __rmul__(self, other: float) -> "Expression":
        return constant(other) * self

    @_kept
    def __rtruediv__(self, other: float) -> "Expression":
        return constant(other) / self

    @_kept
    def __pow__(self, power: Operand) -> "Expression":
        if isinstance(power, Expression):
            return Binary("^", _plain(self), _plain(power), 0)
        scale = power if isinstance(power, int) else Fraction(power).limit_denominator(1000)
        return Binary("^", self, constant(power), _whole(self.dimension * scale))

    @_kept
    def __neg__(self) -> "Expression":
        return Call("neg", (self,), self.dimension)

    @_kept
    def __abs__(self) -> "Expression":
        return Call("abs", (self,), self.dimension)

    @_kept
    def __le__(self, other: Operand) -> "Condition":
        return Condition(self, beside(self, other))

    @_kept
    def __ge__(self, other: Operand) -> "Condition":
        return Condition(beside(self, other), self)

    @_kept
    def taken_in(self, text: str) -> "Expression":
        """The plain number that an empirical formula needs: this quantity, counted in the unit `text`."""
        return _plain(Binary("/", self, _UnitOne(1, text), self.dimension - unit(text).dimension))


class Constant(Expression):
    __slots__ = ("base", "number", "unit")

    def __init__(self, number: float, text: str) -> None:
        super().__init__(unit(text).dimension)
        self.number, self.unit, self.base = number, text, unit(text).to_base(number)

    def value(self, values: Values) -> float:
        return self.base

    def tree(self, rename: Callable[[str], str]) -> Tree:
        return ["num", self.number, self.unit]


class _UnitOne(Constant):
    def tree(self, rename: Callable[[str], str]) -> Tree:
        return ["unit", self.unit]


class _Pi(Constant):
    def tree(self, rename: Callable[[str], str]) -> Tree:
        return ["pi"]


class Binary(Expression):
    __slots__ = ("left", "name", "right")

    def __init__(self, name: str, left: Expression, right: Expression, dimension: int) -> None:
        super().__init__(dimension)
        self.name, self.left, self.right = name, left, right

    @property
    def arguments(self) -> tuple[Expression, ...]:
        return self.left, self.right

    def value(self, values: Values) -> float:
        left, right = self.left, self.right
        first: float = values[left.key] if left.key else left.value(values)
        second: float = values[right.key] if right.key else right.value(values)
        return first * second if self.name == "*" else FUNCTIONS[self.name](first, second)

    def tree(self, rename: Callable[[str], str]) -> Tree:
        return [self.name, self.left.tree(rename), self.right.tree(rename)]


class Call(Expression):
    __slots__ = ("arguments", "name")

    def __init__(self, name: str, arguments: tuple[Expression, ...], dimension: int) -> None:
        super().__init__(dimension)
        self.name, self.arguments = name, arguments

    def value(self, values: Values) -> float:
        return FUNCTIONS[self.name](*[values[each.key] if each.key else each.value(values) for each in self.arguments])

    def tree(self, rename: Callable[[str], str]) -> Tree:
        return [self.name, *(argument.tree(rename) for argument in self.arguments)]


class Stored(Expression):
    """A formula that is given as a tree."""

    __slots__ = ("stored",)

    def __init__(self, stored: Tree, dimension: int) -> None:
        super().__init__(dimension)
        self.stored = stored

    def value(self, values: Values) -> float:
        return evaluate(self.stored, values.__getitem__)

    counted = value

    def tree(self, rename: Callable[[str], str]) -> Tree:
        return with_names(self.stored, rename)


@dataclass(frozen=True, slots=True)
class Condition:
    """`demand <= capacity`, or `<` if it is strict. It is printed in `unit`, or else in that of a variable in it."""

    demand: Expression
    capacity: Expression
    is_strict: bool = False
    unit: str | None = None

    def __post_init__(self) -> None:
        common(self.demand, self.capacity)

    def __bool__(self) -> bool:
        raise TypeError("a condition has no truth value: pass it to sheet.check, or compare sheet[variable]")


@_kept
def constant(number: float, text: str = "") -> Expression:
    """A fixed number in a formula, with its unit."""
    return Constant(number, text)


def lift(operand: Operand) -> Expression:
    return operand if isinstance(operand, Expression) else constant(operand)


def _is_in_degrees(term: Expression) -> bool:
    """Whether it is an angle that is counted in degrees, or a sum or a multiple of such."""
    if isinstance(term, Call):
        return term.name in ("neg", "abs", "min", "max", "sum") and any(map(_is_in_degrees, term.arguments))
    if not isinstance(term, Binary):
        return getattr(term, "unit", "") in ("deg", "degree", "degrees", "°")
    if term.name in "+-":
        return _is_in_degrees(term.left) or _is_in_degrees(term.right)
    sides = {"*": [(term.left, term.right), (term.right, term.left)], "/": [(term.left, term.right)]}.get(term.name, [])
    return any(type(factor) is Constant and not factor.unit and _is_in_degrees(angle) for angle, factor in sides)


def beside(term: Expression, other: Operand) -> Expression:
    """What is added to `term` or compared with it. Beside an angle, a bare number would pass as radians."""
    if not isinstance(other, Expression) and other and not term.dimension and _is_in_degrees(term):
        names = ", ".join(names_in(term.tree(str))) or "constants"
        raise DimensionError(
            f'an angle meets the bare number {other:g} in a formula of {names}: write constant({other:g}, "deg")'
        )
    return lift(other)


def common(*terms: Expression) -> int:
    """The dimension that the terms share. A bare zero goes with any."""
    first = terms[0].dimension if terms else 0
    for term in terms:
        if term.dimension != first:
            break
    else:
        return first
    found = {term.dimension for term in terms if not (isinstance(term, Constant) and term.base == 0)}
    if len(found) > 1:
        names = sorted({name for term in terms for name in names_in(term.tree(str))})
        raise DimensionError(f"terms of different dimensions in a formula of {', '.join(names)}")
    return found.pop() if found else 0


def _plain(term: Expression) -> Expression:
    if term.dimension:
        raise DimensionError(f"a plain number is needed in a formula of {', '.join(names_in(term.tree(str)))}")
    return term


def _whole(dimension: int | Fraction) -> int:
    if dimension != int(dimension):
        raise DimensionError("this power of a quantity has no unit: use taken_in() first")
    return int(dimension)


def _of_plain_number(name: str) -> Callable[[Operand], Expression]:
    return _kept(lambda argument: Call(name, (_plain(lift(argument)),), 0))


sin, cos, tan, exp, lg, ln = map(_of_plain_number, ("sin", "cos", "tan", "exp", "lg", "ln"))
asin, acos, atan = map(_of_plain_number, ("arcsin", "arccos", "arctan"))
inv, arcinv, ceil, floor = map(_of_plain_number, ("inv", "arcinv", "ceil", "floor"))
pi: Expression = _Pi(math.pi, "")


@_kept
def sqrt(argument: Operand) -> Expression:
    term = lift(argument)
    return Call("sqrt", (term,), _whole(Fraction(term.dimension, 2)) if term.dimension % 2 else term.dimension // 2)


@_kept
def root(argument: Expression, degree: int) -> Expression:
    return Call("root", (argument, constant(degree)), _whole(Fraction(argument.dimension, degree)))


@_kept
def _of_like_terms(name: str, *given: Operand) -> Expression:
    if len(given) == 1:
        return lift(given[0])
    terms = tuple([each for each in given if isinstance(each, Expression)])
    if len(terms) < len(given):
        terms = tuple([beside(terms[0] if terms else pi, each) for each in given])
    return Call(name, terms, common(*terms))


def maximum(*terms: Operand) -> Expression:
    return _of_like_terms("max", *terms)


def minimum(*terms: Operand) -> Expression:
    return _of_like_terms("min", *terms)


def total(terms: Iterable[Operand]) -> Expression:
    return _of_like_terms("sum", *(list(terms) or [0]))


def round_up(term: Expression, step: float, text: str) -> Expression:
    """The next whole multiple of `step` in the unit `text`."""
    return _of_like_terms("ceil_to", term, constant(step, text))


def names_in(tree: Tree) -> Iterator[str]:
    """The variables that a stored tree reads, in the order of reading."""
    if tree[0] == "var":
        yield tree[1]
    elif tree[0] in FUNCTIONS:
        for branch in tree[1:]:
            yield from names_in(branch)


def with_names(tree: Tree, rename: Callable[[str], str]) -> Tree:
    if tree[0] == "var":
        return ["var", rename(tree[1])]
    return [with_names(each, rename) if isinstance(each, list) else each for each in tree]


def evaluate(tree: Tree, value_of: Callable[[str], float]) -> float:
    """The value of a stored tree in base units, given those of its variables."""
    match tree:
        case ["var", name]:
            return value_of(name)
        case ["num", number, text]:
            return unit(text).to_base(number)
        case ["unit", text]:
            return unit(text).factor
        case ["pi"]:
            return math.pi
        case ["if", condition, one, other]:  # the other formula may have no value here
            return evaluate(one if evaluate(condition, value_of) else other, value_of)
    return FUNCTIONS[tree[0]](*(evaluate(branch, value_of) for branch in tree[1:]))
