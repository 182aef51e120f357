"""The equation of a step: its symbols, its numbers, and its result."""

from collections.abc import Callable, Mapping
from typing import Any
from xml.etree.ElementTree import Element

from beltcalc.dossier.language import Printer
from beltcalc.dossier.maths import line_breaks
from beltcalc.dossier.maths.mathml import MOST_TERMS, Writer, result, symbol
from beltcalc.dossier.maths.tidy import without_idle_terms
from beltcalc.sheet.expression import Tree, evaluate, names_in
from beltcalc.sheet.numbers import DIGITS, rounded
from beltcalc.sheet.units import in_base, unit

AGREEMENT = 4e-4  # between a result and what its printed operands give
MOST_EXTRA_DIGITS = 10


def _enough_digits(printer: Printer, tree: Tree, target: float, digits: int = DIGITS) -> Callable[[str], int]:
    """The figures that each operand needs for the line to give its result. A close difference needs more."""

    def as_printed(name: str, extra: int) -> float:
        number, shown_in = printer.scaled(printer.values[name]["value"], printer.values[name]["unit"])
        return unit(shown_in).to_base(rounded(number, figures(name, extra)))

    def figures(name: str, extra: int) -> int:
        return max(printer.digits(name), digits + extra)

    for extra in range(MOST_EXTRA_DIGITS):
        try:
            again = evaluate(tree, lambda name: as_printed(name, extra))  # noqa: B023
        except (ArithmeticError, ValueError):
            continue
        if abs(again - target) <= AGREEMENT * 10 ** (DIGITS - digits) * abs(target) + 1e-14:
            break
    return lambda name: figures(name, extra)


def _is_elided(tree: Tree) -> bool:
    return isinstance(tree, list) and (
        (tree[0] == "sum" and len(tree) > MOST_TERMS + 1) or any(map(_is_elided, tree[1:]))
    )


def _with_numbers(printer: Printer, tree: Tree, target: float, digits: int = DIGITS) -> list[Element]:
    """The formula with its values put in, unless that would only repeat its result."""

    def value_of(name: str) -> float:
        return in_base(printer.values[name])

    tree = without_idle_terms(tree, value_of)
    names = list(names_in(tree))
    if _is_elided(tree) or not names or tree in (["var", names[0]], ["neg", ["var", names[0]]]):
        return []
    largest = printer.largest({"var": name} for name in names)
    figures = _enough_digits(printer, tree, target, digits)
    if _is_absolute(printer, tree):
        return [Writer(printer, lambda name: figures(name) + 1, largest, in_kelvin=True).write(tree)]
    return [Writer(printer, figures, largest).write(tree)]


def _is_absolute(printer: Printer, tree: Tree) -> bool:
    """Whether a temperature is a factor in it, and so counts from absolute zero."""
    terms = [each for each in tree[1:] if isinstance(each, list)]
    is_factor = tree[0] in ("*", "/", "^", "sqrt") and any(
        each[0] == "var" and unit(printer.values[each[1]]["unit"]).offset for each in terms
    )
    return is_factor or any(_is_absolute(printer, each) for each in terms)


def formula(printer: Printer, step: Mapping[str, Any], line: float = line_breaks.LINE) -> Element:
    name, tree = step["name"], step["formula"]
    entry = printer.values[name]
    value = entry.get("computed", entry["value"])
    digits = entry.get("digits", DIGITS) if "computed" in entry else printer.digits(name)
    sides = [Writer(printer).write(tree)] if tree[0] != "num" else []
    sides += _with_numbers(printer, tree, unit(entry["unit"]).to_base(value), entry.get("digits", DIGITS))
    return line_breaks.chain(
        symbol(entry["symbol"], name), [*sides, result(printer, value, entry["unit"], digits)], line
    )


def condition(
    printer: Printer, step: Mapping[str, Any], check: Mapping[str, Any], line: float = line_breaks.LINE
) -> Element:
    """One statement, in which each side runs from its symbols through its numbers to its value."""
    largest = max(abs(check["demand"]), abs(check["capacity"]))
    demand, capacity = (printer.scaled(check[side], check["unit"], largest)[0] for side in ("demand", "capacity"))
    is_apart = check["passed"] == bool(check.get("strict"))  # as the sign says, and so the figures must show it
    digits = next(
        (each for each in range(DIGITS, 12) if not is_apart or rounded(demand, each) != rounded(capacity, each)), 12
    )

    def stages(side: str) -> list[Element]:
        tree, value = step[side], result(printer, check[side], check["unit"], digits, largest)
        if tree[0] == "num":
            return [value]
        numbers = _with_numbers(printer, tree, unit(check["unit"]).to_base(check[side]))
        return [Writer(printer).write(tree), *numbers, value]

    sign = ("≥<" if check.get("strict") else ">≤")[check["passed"]]
    return line_breaks.comparison(stages("demand"), sign, stages("capacity"), line)
