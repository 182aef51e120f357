"""The values that a brief gives for a notebook's own variables. Each is read when its variable is first used."""

from collections.abc import Iterator, Mapping
from typing import Any

from beltcalc.errors import InputError, Problem
from beltcalc.pipeline.own.quantities import is_pints, number_and_unit
from beltcalc.pipeline.own.turns import Turning
from beltcalc.project.brief import Brief, Vocabulary
from beltcalc.project.values.number import Marks, has_decimal_comma
from beltcalc.project.values.tree import Node, from_data, normal_key
from beltcalc.sheet import Variable
from beltcalc.sheet.expression import DimensionError, evaluate
from beltcalc.sheet.units import convert, unit

DEEPEST = 8


def value_in(quantity: Any, variable: Variable) -> float:
    """A pint quantity as a number in the variable's unit."""
    number, text = number_and_unit(quantity)
    try:
        if unit(text).dimension != variable.dimension or unit(text).offset or variable.scale.offset:
            return convert(number, text, variable.unit)
        tree = Turning({}, lambda _doubt: None).into(["num", number, text], variable.unit)
    except (ValueError, DimensionError) as error:
        raise DimensionError(f"{variable.name} cannot take {quantity}: {error}") from None
    return variable.scale.from_base(evaluate(tree, float))


def _flattened(item: Any, name: str) -> Iterator[tuple[str, Any]]:
    if isinstance(item, Mapping) and not ("." in name and "value" in item) and name.count(".") < DEEPEST:
        for key, child in item.items():
            if isinstance(key, str) and not key.startswith("_"):
                yield from _flattened(child, f"{name}.{normal_key(key)}".lstrip("."))
    elif "." in name:
        yield name, item


class Inputs:
    def __init__(self) -> None:
        self._declared: dict[str, Variable] = {}
        self._typed: dict[str, Any] = {}
        self.brief = Brief(Vocabulary(self._declared, self._declared.get))

    def offer(self, parameters: Mapping[str, Any]) -> None:
        """Take in the sections of a mapping such as `globals()`, as they are now."""
        self._typed = dict(_flattened(parameters, "")) | self._typed
        mark = parameters.get("decimal_mark")
        if mark not in (None, "", ".", ","):
            raise InputError('must be "," or ".", in quotes', "decimal_mark")
        commas = any(isinstance(each, str) and has_decimal_comma(each) for each in self._typed.values())
        self.brief.marks = Marks(self.brief.marks.declared or mark or "", commas)

    def read(self, *variables: Variable) -> None:
        problems: list[Problem] = []
        for each in variables:
            self._declared[each.name] = each
            if each.name in self._typed:
                typed = self._typed[each.name]
                node = Node(repr(value_in(typed, each)), exact=True) if is_pints(typed) else from_data(typed)
                self.brief.set(each.name, node, "", problems, unit=each.unit if is_pints(typed) else "")
        if problems:
            raise InputError(problems)

    @property
    def unread(self) -> list[str]:
        return [name for name in self._typed if name not in self._declared]

    def refuse_unknown(self) -> None:
        """Names that no variable has, in the sections that some variable is in."""
        problems: list[Problem] = []
        sections = {name.partition(".")[0] for name in self._declared}
        for name in self.unread:
            if name.partition(".")[0] in sections:
                self.brief.set(name, Node(""), "", problems)
        if problems:
            raise InputError(problems)
