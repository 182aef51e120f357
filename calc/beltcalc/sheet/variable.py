"""Variables: each is declared once, with its name, symbol, meaning, unit and allowed range."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any, Literal, TypeAlias, TypeVar

from beltcalc.sheet.expression import Binary, Call, Condition, Expression, Tree, Values
from beltcalc.sheet.text import Text, Wording, _, phrase
from beltcalc.sheet.units import unit as read_unit

T = TypeVar("T")
Kind: TypeAlias = Literal["number", "integer", "text", "flag"]
Side: TypeAlias = Literal["high", "low", "exact"]
Value: TypeAlias = float | str | bool

AUTO = "auto"  # as a value, takes back what is given or held, and leaves the choice to the product
HIGH: Side = "high"
LOW: Side = "low"
EXACT: Side = "exact"  # other values fix it, so that neither side is safe
POSITIVE = (1e-9, 1e12)
NOT_NEGATIVE = (0.0, 1e12)
SIGNED = (-1e12, 1e12)
FRACTION = (0.01, 1.0)
FACTOR = (1.0, 20.0)


@dataclass(frozen=True, slots=True)
class Given:
    """A value from the brief. A number is in the variable's declared unit."""

    value: Value
    because: str = ""
    revision: str = ""  # from which it is held, if the brief itself does not give it


class _Answers(dict[str, T]):
    """What a function gives for each name, asked of it once."""

    def __init__(self, answer: Callable[[str], T]) -> None:
        self._answer = answer

    def __missing__(self, name: str) -> T:
        found = self[name] = self._answer(name)
        return found


@dataclass(frozen=True, eq=False)
class Case:
    """A second state of the same machine, such as the empty belt, in which some steps are worked again."""

    name: str
    mark: str
    title: Wording

    def name_of(self, name: str) -> str:
        return f"{self.name}.{name}"

    @cached_property
    def names(self) -> Mapping[str, str]:
        return _Answers(self.name_of)

    def labelled(self, meaning: Wording) -> Text:
        return Text(_("{meaning}, {case}"), meaning=phrase(meaning), case=phrase(self.title))


class Variable(Expression):
    """A named value of a calculation.

    `symbol` is a letter with an optional subscript after `_`, such as `σ_H,lim`. `limits` bound a given value, in
    `unit`. `safe` says on which side of the computed value a given one errs safely. `choices` maps each allowed word
    to the wording that is printed for it. `digits` asks for more significant figures than usual.
    """

    __slots__ = (
        "choices",
        "digits",
        "is_parameter",
        "kind",
        "limits",
        "meaning",
        "name",
        "of",
        "safe",
        "scale",
        "symbol",
        "unit",
    )

    def __init__(
        self,
        name: str,
        symbol: str,
        meaning: Wording,
        unit: str = "",
        limits: tuple[float, float] = (-math.inf, math.inf),
        safe: Side | None = None,
        *,
        kind: Kind = "number",
        choices: Mapping[str, str] | None = None,
        digits: int | None = None,
    ) -> None:
        self.name, self.symbol, self.meaning, self.unit = name, symbol, meaning, unit
        self.limits, self.safe, self.choices, self.digits = limits, safe, choices, digits
        self.kind: Kind = "text" if choices else kind
        self.scale = read_unit(unit)
        super().__init__(self.scale.dimension, name)
        self.of: tuple[Variable, Case | Family] | None = None
        self.is_parameter = False  # which a brief may give

    def __repr__(self) -> str:
        return f"<Variable {self.name}>"

    def value(self, values: Values) -> float:
        return values[self.name]  # type: ignore[no-any-return]

    counted = value  # there is nothing to compile

    def tree(self, rename: Callable[[str], str]) -> Tree:
        return ["var", rename(self.name)]

    def at(self, case: Case | None) -> "Variable":
        """This variable as it was found in `case`."""
        return self if case is None else _in_case(self, case)

    def copied(self, where: "Case | Family") -> "Variable":
        """The like variable of another case, or of a further part."""
        options: dict[str, Any] = {"kind": self.kind, "choices": self.choices, "digits": self.digits}
        meaning = where.labelled(self.meaning)
        found = Variable(where.name_of(self.name), "", meaning, self.unit, self.limits, self.safe, **options)
        found.of = (self, where)
        return found

    @property
    def original(self) -> "Variable":
        return self.of[0] if self.of else self


_in_case = cache(Variable.copied)


def variables_in(*terms: Expression) -> Iterator[Variable]:
    for term in terms:
        if isinstance(term, Variable):
            yield term
        elif isinstance(term, Binary):
            yield from variables_in(term.left, term.right)
        elif isinstance(term, Call):
            yield from variables_in(*term.arguments)


def unit_of(condition: Condition) -> str:
    """A comparison is printed in the unit of a side that is one variable, or else of any variable that fits."""
    if condition.unit is not None:
        return condition.unit
    sides = (condition.capacity, condition.demand)
    dimension = condition.demand.dimension or condition.capacity.dimension
    if not dimension and not any(isinstance(side, Variable) for side in sides):
        return ""
    for variable in [*(side for side in sides if isinstance(side, Variable)), *variables_in(*sides)]:
        if variable.dimension == dimension:
            return variable.unit
    raise TypeError("one side of a check must hold a variable in the unit of the comparison")


def marked(symbol: str, mark: str) -> str:
    """Add a mark to a symbol's subscript."""
    return symbol and (f"{symbol},{mark}" if "_" in symbol else f"{symbol}_{mark}")


PARAMETERS: dict[str, Variable] = {}


def declare(
    name: str,
    symbol: str,
    meaning: Wording,
    unit: str = "",
    limits: tuple[float, float] = POSITIVE,
    safe: Side | None = None,
    **options: Any,
) -> Variable:
    """A variable that a brief may give. Its name is public for good; an intermediate is a plain `Variable`."""
    if name in PARAMETERS:
        raise ValueError(f"{name} is declared twice")
    PARAMETERS[name] = Variable(name, symbol, meaning, unit, limits, safe, **options)
    PARAMETERS[name].is_parameter = True
    return PARAMETERS[name]


class Family:
    """The variables of one of several like parts: a pulley, a gear stage, a shaft."""

    def __init__(self, prefix: str, mark: str, title: Wording) -> None:
        self.prefix, self.mark, self.title = prefix, mark, phrase(title)

    def name_of(self, name: str) -> str:
        return f"{self.prefix}.{name}"

    def labelled(self, meaning: Wording) -> Text:
        return Text(_("{meaning}, {part}"), meaning=phrase(meaning), part=self.title)

    def _parts(self, name: str, symbol: str, meaning: str) -> tuple[str, str, Text]:
        wording = Text(_("{meaning} ({where})"), meaning=Text(meaning), where=self.title)
        return self.name_of(name), marked(symbol, self.mark), wording

    def declare(self, name: str, symbol: str, meaning: str, *rest: Any, **options: Any) -> Variable:
        return declare(*self._parts(name, symbol, meaning), *rest, **options)

    def inner(self, name: str, symbol: str, meaning: str, *rest: Any, **options: Any) -> Variable:
        return Variable(*self._parts(name, symbol, meaning), *rest, **options)

    @staticmethod
    def plain_meaning(variable: Variable) -> Text:
        """A member's meaning without the name of its part, to head a row that several parts share."""
        meaning = phrase(variable.meaning)
        return phrase(meaning.arguments["meaning"]) if "where" in meaning.arguments else meaning

    def label(self, title: str) -> Text:
        return Text(_("{meaning} ({where})"), meaning=Text(title), where=self.title)

    def among(self, table: str, caption: str, *figures: str) -> dict[str, Any]:
        """Names the table that sets this part beside its like, and the figures that only the first of them needs."""
        return {"id": table, "caption": Text(caption), "part": self.prefix, "figures": figures}
