"""A tree as a spreadsheet's formula, in functions that Excel 2010 and LibreOffice both have.

Cells hold the units that the dossier shows. Their sizes are carried along and meet in as few factors as may be.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from beltcalc.sheet.expression import CLOSE, Tree
from beltcalc.sheet.units import Unit, unit

SUM, PRODUCT, POWER, ATOM = range(4)
DEGREE = math.pi / 180
SI = unit("")
_OF_A_NUMBER = {"exp": "EXP", "lg": "LOG10", "ln": "LN", "sin": "SIN", "cos": "COS", "tan": "TAN"}
_OF_A_NUMBER |= {"arcsin": "ASIN", "arccos": "ACOS", "arctan": "ATAN"}


class Term(NamedTuple):
    """Its value in SI is `text` times `size`. `number` is what the text says, if that is a bare number."""

    text: str
    rank: int = ATOM
    size: float = 1
    number: float | None = None

    def within(self, rank: int) -> str:
        return self.text if self.rank >= rank else f"({self.text})"


def written(number: float) -> str:
    return f"{number:.15G}"


def quoted(text: str) -> str:
    """Excel takes no more than 255 characters between two quotes."""
    return "&".join('"' + text[at : at + 120].replace('"', '""') + '"' for at in range(0, len(text) or 1, 120))


def _number(number: float, size: float = 1) -> Term:
    return Term(written(number), SUM if number < 0 else ATOM, size, number)


def _in(term: Term, size: float) -> Term:
    """The same quantity, counted in a unit of this size."""
    factor = term.size / size
    if math.isclose(factor, 1, rel_tol=1e-14):
        return term._replace(size=size)
    if term.number is not None:
        return _number(term.number * factor, size)
    for name, turns in (("RADIANS", DEGREE), ("DEGREES", 1 / DEGREE)):
        if math.isclose(factor, turns, rel_tol=1e-14):
            return Term(f"{name}({term.text})", ATOM, size)
    times, over = (f"{each:.14G}" for each in (factor, 1 / factor))
    divides = (len(over.strip("0.")), factor > 1) < (len(times.strip("0.")), factor < 1)
    return Term(f"{term.within(PRODUCT)}{'/' + over if divides else '*' + times}", PRODUCT, size)


def _alike(terms: Sequence[Term]) -> list[Term]:
    """In the unit of most of them. Beside a plain number, none is counted in per cent or degrees."""
    sizes = [term.size for term in terms if term.number is None] or [terms[0].size]
    size = 1 if any(term.number and term.size == 1 for term in terms) else max(sizes, key=sizes.count)
    return [_in(term, size) for term in terms]


def _call(name: str, terms: Sequence[Term], size: float = 1) -> Term:
    return Term(f"{name}({','.join(term.text for term in terms)})", ATOM, size)


def cell(name: str, shown: Unit) -> Term:
    if shown.offset:
        return Term(f"{_in(Term(name, ATOM, shown.factor), 1).text}+{written(shown.offset)}", SUM)
    return Term(name, ATOM, shown.factor)


class Formulas:
    """`leaf` gives the term for a `var` or a `node`."""

    def __init__(self, leaf: Callable[[Tree], Term]) -> None:
        self._leaf = leaf

    def of(self, tree: Tree, shown: Unit = SI) -> str:
        term = self.term(tree)
        if shown.offset:
            term = Term(f"{_in(term, 1).text}-{written(shown.offset)}", SUM)
        return "=" + _in(term, shown.factor).text

    def term(self, tree: Tree) -> Term:
        match tree:
            case ["var" | "node", _name]:
                return self._leaf(tree)
            case ["num", number, text]:
                return _number(unit(text).to_base(number)) if unit(text).offset else _number(number, unit(text).factor)
            case ["unit", text]:
                return _number(1, unit(text).factor)
            case ["pi"]:
                return Term("PI()")
        return self._operation(tree[0], [self.term(each) for each in tree[1:]])

    def _operation(self, kind: str, terms: list[Term]) -> Term:
        first, last = terms[0], terms[-1]
        match kind:
            case "+" | "sum":
                terms = _alike(terms)
                rest = (term.within(PRODUCT if term.text[0] == "-" else SUM) for term in terms[1:])
                return Term("+".join([terms[0].text, *rest]), SUM, terms[0].size)
            case "-":
                first, last = _alike(terms)
                return Term(f"{first.text}-{last.within(PRODUCT)}", SUM, first.size)
            case "*" | "/":
                size = first.size * last.size if kind == "*" else first.size / last.size
                if last.number == 1:
                    return first._replace(size=size)
                right = last.within(PRODUCT if kind == "*" else POWER)
                return Term(f"{first.within(PRODUCT)}{kind}{right}", PRODUCT, size)
            case "neg":  # a spreadsheet's minus binds tighter than its power
                return Term(f"-{first.within(ATOM)}", SUM, first.size)
            case "^" | "root" | "sqrt":
                return _power(kind, first, _in(last, 1))
            case "abs" | "max" | "min":
                terms = _alike(terms)
                return _call(kind.upper(), terms, terms[0].size)
            case "if" | "choose":
                options = _alike(terms[1:])
                return _call(kind.upper(), [first, *options], options[0].size)
            case "ceil_to":
                first, step = _in(first, last.size), last.within(POWER)
                return Term(f"CEILING({first.within(PRODUCT)}/{step}-1E-9,1)*{step}", PRODUCT, last.size)
            case "<" | "<=" | "=" | "<>":
                return _condition(kind, *_alike(terms))
        return _of_plain_numbers(kind, [_in(term, 1) for term in terms])


def _power(kind: str, base: Term, other: Term) -> Term:
    if kind == "sqrt":
        return _call("SQRT", [base], math.sqrt(base.size))
    if other.number is None:
        return Term(f"{_in(base, 1).within(ATOM)}^{other.within(ATOM)}", POWER)
    if kind == "root":
        return Term(f"{base.within(ATOM)}^(1/{other.text})", POWER, base.size ** (1 / other.number))
    return Term(f"{base.within(ATOM)}^{other.within(ATOM)}", POWER, base.size**other.number)


def _condition(kind: str, first: Term, second: Term) -> Term:
    sizes = (f"ABS({each.text})" if each.number is None else written(abs(each.number)) for each in (first, second))
    slack = "0" if 0 in (first.number, second.number) else f"{written(CLOSE)}*({'+'.join(sizes)})"
    difference = f"{first.text}-{second.within(PRODUCT)}" if second.number != 0 else first.text
    tests = {"<": f"{difference}<-{slack}", "<=": f"{difference}<={slack}"}
    tests |= {"=": f"ABS({difference})<={slack}", "<>": f"ABS({difference})>{slack}"}
    return Term(tests[kind].replace("<-0", "<0"), SUM)


def _of_plain_numbers(kind: str, terms: list[Term]) -> Term:
    first = terms[0]
    match kind:
        case "inv":
            return Term(f"TAN({first.text})-{first.within(PRODUCT)}", SUM)
        case "ceil":
            return Term(f"CEILING({first.text}-1E-9,1)")
        case "floor":
            return Term(f"INT({first.text}+1E-9)")
        case "first":
            return Term(f"MATCH(1,1*({first.text}>={terms[1].text}),0)")
    return _call({"round": "ROUND", "pick": "INDEX", **_OF_A_NUMBER}[kind], terms)
