"""The public variables and formulas. They wrap the sheet's own, and refuse what Python would get wrong in silence."""

import dis
import operator
import re
import sys
import warnings
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Literal, NoReturn, TypeAlias

from pint.compat import upcast_type_map

from beltcalc.pipeline.own.quantities import is_pints, number_and_unit, plain_number
from beltcalc.pipeline.own.turns import IN_REVOLUTIONS
from beltcalc.project.brief import DOTTED
from beltcalc.sheet import Expression, expression
from beltcalc.sheet import Variable as Declared
from beltcalc.sheet.units import convert, radians_in
from beltcalc.sheet.units import unit as read_unit
from beltcalc.sheet.variable import variables_in

Term: TypeAlias = Any  # a formula, a number or a pint quantity
FUNCTIONS = "sqrt, sin, cos, tan, asin, acos, atan, exp, log, log10, ceil, floor, maximum, minimum or choose"
_UFUNCS = {"add": "add", "subtract": "sub", "multiply": "mul", "divide": "truediv", "power": "pow"}
_UFUNCS |= {"less": "lt", "less_equal": "le", "greater": "gt", "greater_equal": "ge", "equal": "eq", "not_equal": "ne"}


def _operand(term: Term) -> "Expression | float":
    if isinstance(term, Formula):
        return term.node
    return _constant(*number_and_unit(term)) if is_pints(term) else plain_number(term)


def _constant(number: float, text: str) -> Expression:
    """A speed in revolutions is one in rpm, however it is spelt."""
    is_a_speed = IN_REVOLUTIONS.search(text) and read_unit(text).dimension == read_unit("rpm").dimension
    if is_a_speed and radians_in(text) == 1:
        return expression.constant(float(f"{convert(number, text, 'rpm'):.14g}"), "rpm")
    return expression.constant(number, text)


def node_of(term: Term) -> Expression:
    return expression.lift(_operand(term))


def _arithmetic(operation: Callable[[Any, Any], Expression]) -> tuple[Any, Any]:
    """The method for an operator, and its reflection."""
    return (
        lambda self, other: Formula(operation(self.node, _operand(other))),
        lambda self, other: Formula(operation(_operand(other), self.node)),
    )


def _comparison(sign: str, *, turned: bool = False) -> Any:
    def compare(self: "Formula", other: Term) -> Any:
        if sign in ("=", "<>") and (other is None or isinstance(other, str)) and not self.is_text:
            return NotImplemented
        caller = sys._getframe(1)
        if sign == "=" and dis.opname[caller.f_code.co_code[caller.f_lasti]] != "COMPARE_OP":
            return isinstance(other, Formula) and other.node is self.node  # a search, as in `x in [a, b]`
        sides = self.numeric(), expression.beside(self.node, _operand(other))
        expression.common(*sides)
        return Comparison(sign, *(sides[::-1] if turned else sides))

    return compare


def _power(base: Any, power: Any) -> Expression:
    return expression.lift(base) ** power  # type: ignore[no-any-return]


class Formula:
    """Arithmetic on variables builds one. It has no value until a sheet works it."""

    def __init__(self, node: Expression) -> None:
        self.node = node

    __add__, __radd__ = _arithmetic(operator.add)
    __sub__, __rsub__ = _arithmetic(operator.sub)
    __mul__, __rmul__ = _arithmetic(operator.mul)
    __truediv__, __rtruediv__ = _arithmetic(operator.truediv)
    __pow__, __rpow__ = _arithmetic(_power)
    __le__, __ge__ = _comparison("<="), _comparison("<=", turned=True)
    __lt__, __gt__ = _comparison("<"), _comparison("<", turned=True)
    __eq__, __ne__ = _comparison("="), _comparison("<>")
    __hash__ = object.__hash__

    def __neg__(self) -> "Formula":
        return Formula(-self.node)

    def __pos__(self) -> "Formula":
        return self

    def __abs__(self) -> "Formula":
        return Formula(abs(self.node))

    def taken_in(self, unit: str) -> "Formula":
        """The plain number that an empirical formula needs: this quantity, counted in `unit`."""
        if not read_unit(unit).offset:
            return Formula(self.node.taken_in(unit))
        return Formula((self.node - expression.constant(0, unit)).taken_in(f"delta_{unit}"))

    @property
    def is_text(self) -> bool:
        return isinstance(self.node, Declared) and self.node.kind == "text"

    def numeric(self) -> Expression:
        if self.is_text:
            raise TypeError(f"{self._named()} is a word, and no formula takes it: compare sheet[variable] in Python")
        return self.node

    def _named(self) -> str:
        names = ", ".join(dict.fromkeys(each.name for each in variables_in(self.node)))
        return names if isinstance(self.node, Declared) else f"a formula of {names or 'constants'}"

    def _as_number(self, *_arguments: Any, **_options: Any) -> NoReturn:
        raise TypeError(
            f"a Python function cannot take {self._named()}, since its formula would be lost: import {FUNCTIONS} "
            "from beltcalc, or pass it the plain number sheet[variable]"
        )

    __float__ = __int__ = __index__ = __complex__ = __round__ = __trunc__ = _as_number
    __floordiv__ = __rfloordiv__ = __mod__ = __rmod__ = _as_number

    def __bool__(self) -> NoReturn:
        raise TypeError(f"{self._named()} has no truth value: use choose(condition, a, b), or test sheet[variable]")

    def __format__(self, specification: str) -> str:
        said = f"{self._named()} has no value to put into text: write sheet[variable]"
        if specification:
            raise TypeError(said)
        warnings.warn(said, stacklevel=2)
        return repr(self)

    def __array_ufunc__(self, function: Any, _method: str, *terms: Any, **_options: Any) -> Any:
        """One of numpy's numbers, to the left of an operator, comes here."""
        if function.__name__ not in _UFUNCS:
            self._as_number()
        terms = tuple(
            each.item() if getattr(each, "shape", None) == () and not is_pints(each) else each for each in terms
        )
        if any(getattr(each, "shape", None) and not is_pints(each) for each in terms):
            return function(*(sys.modules["numpy"].array(each, dtype=object) for each in terms))
        left, right = map(_checked, terms)
        return (
            left == right
            if function.__name__ == "equal"
            else getattr(operator, _UFUNCS[function.__name__])(left, right)
        )

    def __repr__(self) -> str:
        return f"<Formula: {self._named()}>"


def _checked(term: Term) -> Term:
    return term if isinstance(term, Formula) or is_pints(term) else plain_number(term)


class Variable(Formula):
    """A named value. `variable` declares one, and `Sheet.variable` finds one."""

    node: Declared

    def __init__(self, declared: Declared) -> None:
        super().__init__(declared)
        self.name, self.symbol, self.meaning = declared.name, declared.symbol, declared.meaning
        self.unit, self.limits, self.safe = declared.unit, declared.limits, declared.safe

    def __repr__(self) -> str:
        return f"<Variable {self.name}>"


# So that a quantity to the left of an operator leaves the operation to the formula.
upcast_type_map.update({f"{__name__}.{each.__name__}": each for each in (Formula, Variable)})  # type: ignore[attr-defined]


@dataclass(frozen=True, eq=False)
class Comparison:
    sign: str
    left: Expression
    right: Expression

    def __bool__(self) -> bool:
        if self.left is self.right and self.sign == "=":
            return True
        raise TypeError(
            "a condition has no truth value: pass it to sheet.check or to choose(condition, a, b), use maximum and "
            "minimum for max and min, or compare the plain number sheet[variable]"
        )


def variable(
    name: str,
    symbol: str,
    meaning: str,
    unit: str = "",
    *,
    limits: tuple[float, float] = (-1e30, 1e30),
    safe: Literal["high", "low"] | None = None,
) -> Variable:
    """Declare a value by its dotted name. `unit` is written as pint writes it, and `limits` are in that unit."""
    if not re.fullmatch(DOTTED, name) or not symbol.partition("_")[0]:
        raise ValueError(f"{name!r} needs a dotted name in lower case, such as 'beam.span', and a symbol, such as 'L'")
    if safe not in ("high", "low", None):
        raise ValueError(f"{name!r} has safe={safe!r}: give 'high' or 'low'")
    unit = number_and_unit(unit)[1] if is_pints(unit) else _SPELLINGS.get(unit, unit)
    if IN_REVOLUTIONS.search(unit.replace("rpm", "")):
        raise ValueError(
            f"{name!r} counts revolutions: declare it in 'rpm', which formulas take as revolutions a second"
        )
    return Variable(Declared(name, symbol, meaning, unit, limits, safe))


_SPELLINGS: Mapping[str, str] = {
    **dict.fromkeys(("°C", "celsius", "degree_Celsius", "degreeC"), "degC"),
    **dict.fromkeys(("°F", "fahrenheit", "degree_Fahrenheit", "degreeF"), "degF"),
}


def constant(number: Term, text: str = "") -> Formula:
    """A fixed number in a formula, with its unit; or a pint quantity."""
    if is_pints(number) and not text:
        return Formula(node_of(number))
    return Formula(_constant(plain_number(number), _SPELLINGS.get(text, text)))


def _of_one(function: Callable[[Any], Expression]) -> Callable[[Term], Formula]:
    return lambda argument: Formula(function(_operand(argument)))


sqrt, exp, log10 = map(_of_one, (expression.sqrt, expression.exp, expression.lg))
sin, cos, tan = map(_of_one, (expression.sin, expression.cos, expression.tan))
asin, acos, atan = map(_of_one, (expression.asin, expression.acos, expression.atan))
pi = Formula(expression.pi)


def log(argument: Term, base: Term = None) -> Formula:
    """The natural logarithm, or that to another base."""
    natural = Formula(expression.ln(_operand(argument)))
    return natural if base is None else natural / log(base)


def _steps(term: Term, step: Term, function: str) -> Expression:
    """How many times `step` goes into `term`."""
    count = node_of(term) if step is None else node_of(term) / expression.beside(node_of(term), _operand(step))
    if count.dimension:
        advice = f'{function}(x, constant(5, "mm"))'
        raise expression.DimensionError(
            f"{Formula(node_of(term))._named()} has a unit: give a step in it, as in {advice}"
        )
    return count


def ceil(term: Term, step: Term = None) -> Formula:
    """The next whole number, or the next multiple of `step`."""
    count = _steps(term, step, "ceil")
    if step is None:
        return Formula(expression.ceil(count))
    return Formula(expression.Call("ceil_to", (node_of(term), node_of(step)), node_of(term).dimension))


def floor(term: Term, step: Term = None) -> Formula:
    whole = expression.floor(_steps(term, step, "floor"))
    return Formula(whole if step is None else whole * node_of(step))


def maximum(*terms: Term) -> Formula:
    return Formula(expression.maximum(*map(_operand, terms)))


def minimum(*terms: Term) -> Formula:
    return Formula(expression.minimum(*map(_operand, terms)))


def choose(condition: Comparison, then: Term, otherwise: Term) -> Formula:
    """One of two formulas. Both are printed, with the condition."""
    if not isinstance(condition, Comparison):
        raise TypeError(
            "choose needs a comparison of variables or formulas, such as `rows == 2`, and then two formulas"
        )
    both = expression.maximum(_operand(then), _operand(otherwise))  # which checks that they are alike
    assert isinstance(both, expression.Call)
    test = expression.Call(condition.sign, (condition.left, condition.right), 0)
    return Formula(expression.Call("if", (test, *both.arguments), both.dimension))


def declared_in(*nodes: Expression) -> Iterator[Declared]:
    """The variables that formulas read. None may be a word."""
    for each in variables_in(*nodes):
        Formula(each).numeric()
        yield each
