"""A stored formula as MathML, in symbols or with numbers put in. Every other notation is written from that MathML."""

import re
from collections.abc import Callable, Mapping
from xml.etree.ElementTree import Element

from beltcalc.dossier.language import Printer
from beltcalc.sheet.expression import Tree
from beltcalc.sheet.numbers import DIGITS, split_number
from beltcalc.sheet.text import _
from beltcalc.sheet.units import convert, pretty
from beltcalc.sheet.units import unit as read_unit

SUM, PRODUCT, APPLIED, POWER, ATOM = range(5)
MOST_TERMS = 12  # of a longer sum, only the ends are printed
TIMES = "\u2062"  # the invisible sign between two symbols that are multiplied
_FENCES = {"abs": "||", "ceil": "⌈⌉", "floor": "⌊⌋"}
_RELATIONS = {"<": "<>", "<=": "≤≥", "=": "==", "<>": "≠≠"}
_TRIGONOMETRIC = ("sin", "cos", "tan", "inv")

Part = tuple[Element, int]


def node(tag: str, *children: Element, **attributes: str) -> Element:
    element = Element(tag, attributes)
    element.extend(children)
    return element


def token(tag: str, text: str, **attributes: str) -> Element:
    element = Element(tag, attributes)
    element.text = text
    return element


def mo(sign: str) -> Element:
    return token("mo", sign)


def row(*children: Element) -> Element:
    return node("mrow", *children)


def fenced(*children: Element, signs: str = "()") -> Element:
    return row(token("mo", signs[0], fence="true"), *children, token("mo", signs[1], fence="true"))


def symbol(text: str, name: str = "") -> Element:
    """`ΔT_P2` as a letter with an upright subscript. `name` says which value it stands for."""
    letters, _bar, subscript = text.partition("_")
    base = token("mi", letters[-1], **({"data-name": name} if name else {}))
    if len(letters) > 1 and letters[0] != "Δ":
        base.text = letters
    scripted = node("msub", base, token("mtext", subscript)) if subscript else base
    return (
        row(token("mi", "Δ", mathvariant="normal"), scripted) if len(letters) == 2 and letters[0] == "Δ" else scripted
    )


def number(value: float, unit: str, digits: int, mark: str) -> Part:
    mantissa, power = ("1", 6) if value == 1e6 and not unit else split_number(abs(value), digits, mark)
    parts = [token("mn", mantissa)]
    if power:
        ten = node("msup", token("mn", "10"), token("mn", str(power).replace("-", "−")))
        parts = [ten] if mantissa == "1" else [*parts, mo("×"), ten]
    if unit:
        parts.append(token("mtext", ("" if unit == "deg" else "\u2009") + pretty(unit), **{"class": "unit"}))
    if value < 0:
        return row(token("mo", "−", form="prefix"), *parts), SUM
    if len(parts) == 1:
        return parts[0], POWER if power else ATOM
    return node("mrow", *parts, **{"class": "quantity"}), PRODUCT if power else APPLIED


class Writer:
    """Writes a tree in symbols; or, given `digits` for each name, with the values in their place.

    `largest` is the greatest of its values in each unit, so that one line has all its forces in N or all in kN.
    """

    def __init__(
        self,
        printer: Printer,
        digits: Callable[[str], int] | None = None,
        largest: Mapping[str, float] | None = None,
        *,
        in_kelvin: bool = False,
    ) -> None:
        self.printer, self.digits, self._largest, self._in_kelvin = printer, digits, largest or {}, in_kelvin

    def write(self, tree: Tree, at_least: int = SUM, inline: bool = False) -> Element:
        element, level = self._part(tree, inline)
        return fenced(*_flat(element)) if level < at_least else element

    def _part(self, tree: Tree, inline: bool) -> Part:
        match tree:
            case ["var", name]:
                return self._variable(name)
            case ["num", value, unit]:
                return number(value, unit, 8, self.printer.mark)
            case ["pi"]:
                return token("mi", "π", mathvariant="normal"), ATOM
            case ["unit", unit]:
                return token("mtext", pretty(unit), **{"class": "unit"}), APPLIED
            case ["neg", term]:
                return row(token("mo", "−", form="prefix"), self.write(term, PRODUCT, inline)), SUM
            case ["+" | "-" as sign, left, right]:
                return row(
                    *_flat(self.write(left, SUM, inline)), mo(sign.replace("-", "−")), *self._term(right, sign, inline)
                ), SUM
            case ["sum", first, *rest]:
                shown = rest if len(rest) < MOST_TERMS else [rest[0], None, rest[-1]]
                terms = [
                    each
                    for term in shown
                    for each in (mo("+"), *(self._term(term, "+", inline) if term else [mo("⋯")]))
                ]
                return row(*_flat(self.write(first, SUM, inline)), *terms), SUM
            case ["*", left, right]:
                return self._product(left, right, inline), PRODUCT
            case ["/", ["var", name], ["unit", "rad"]]:  # an angle in radians is a plain number already
                return self._variable(name, "rad")
            case ["/", angle, ["unit", "rad"]]:
                return self._part(angle, inline)
            case ["/", ["var", name], ["unit", unit]] if self.digits:
                return node("mfrac", self._variable(name, unit)[0], self.write(tree[2])), POWER
            case ["/", top, bottom] if inline:
                return row(self.write(top, PRODUCT, True), mo("/"), self.write(bottom, APPLIED, True)), PRODUCT
            case ["/", top, bottom]:
                return node("mfrac", self.write(top), self.write(bottom)), POWER
            case ["^", [function, argument], ["num", 2, ""]] if function in _TRIGONOMETRIC:
                return self._applied(node("msup", token("mi", function), token("mn", "2")), argument, inline)
            case ["^", base, power]:
                return node("msup", self.write(base, ATOM, inline), self.write(power, SUM, True)), POWER
            case ["if", *_terms]:
                return row(
                    token("mo", "{", fence="true"), node("mtable", *self._cases(tree)), token("mo", "", fence="true")
                ), SUM
            case [sign, left, right] if sign in _RELATIONS:
                if left[0] == "num" and right[0] != "num":  # as `x > 2` was typed
                    return row(self.write(right, SUM, True), mo(_RELATIONS[sign][1]), self.write(left, SUM, True)), SUM
                return row(self.write(left, SUM, True), mo(_RELATIONS[sign][0]), self.write(right, SUM, True)), SUM
            case ["sqrt", term]:
                return node("msqrt", self.write(term)), POWER
            case ["root", term, degree]:
                return node("mroot", self.write(term), self.write(degree)), POWER
            case ["ceil_to", term, step]:
                return node("msub", self.write(["ceil", term], SUM, inline), self.write(step)), POWER
            case [function, term] if function in _FENCES:
                return fenced(*_flat(self.write(term, SUM, inline)), signs=_FENCES[function]), ATOM
            case [function, term] if function in _TRIGONOMETRIC:
                return self._applied(token("mi", function), term, inline)
        separator = ";" if self.printer.mark == "," else ","
        arguments = [each for term in tree[1:] for each in (mo(separator), *_flat(self.write(term, SUM, inline)))]
        return row(token("mi", tree[0]), fenced(*arguments[1:])), POWER

    def _cases(self, tree: Tree) -> list[Element]:
        """A line for each formula of a choice, with its condition."""
        is_choice = tree[0] == "if"
        word = token("mtext", self.printer.say(_("if") if is_choice else _("otherwise")) + "\u00a0" * is_choice)
        when = [token("mspace", "", width="1em"), word, *([self.write(tree[1])] if is_choice else [])]
        cells = ([self.write(tree[2] if is_choice else tree, SUM, inline=True)], when)
        line = node("mtr", *(node("mtd", *each, columnalign="left") for each in cells))
        return [line, *(self._cases(tree[3]) if is_choice else ())]

    def _variable(self, name: str, unit: str | None = None) -> Part:
        entry = self.printer.values[name]
        if not self.digits:
            return symbol(entry["symbol"], name), ATOM
        unit = "K" if self._in_kelvin and read_unit(entry["unit"]).offset else unit
        unit = unit or self.printer.scaled(entry["value"], entry["unit"], self._largest.get(entry["unit"], 0))[1]
        return number(convert(entry["value"], entry["unit"], unit), unit, self.digits(name), self.printer.mark)

    def _term(self, tree: Tree, sign: str, inline: bool) -> list[Element]:
        element, level = self._part(tree, inline)
        if level == SUM and (sign == "-" or _first(element).tag == "mo"):
            return [fenced(*_flat(element))]
        return _flat(element)

    def _product(self, left: Tree, right: Tree, inline: bool) -> Element:
        first, second = self.write(left, PRODUCT, inline), self.write(right, PRODUCT, inline)
        after = _flat(first)[-1]
        unclear = (
            _first(second).tag == "mn"
            or after.get("class") in ("bare", "quantity")
            or (after.tag == second.tag == "mfrac")
        )
        unclear |= after.tag == "mn" and second.tag == "mfrac"
        return row(*_flat(first), mo("×" if self.digits else "⋅" if unclear else TIMES), *_flat(second))

    def _applied(self, function: Element, argument: Tree, inline: bool) -> Part:
        if argument[0] == "var" and not self.digits:
            return node("mrow", function, mo("\u2061"), self.write(argument), **{"class": "bare"}), APPLIED
        return row(function, fenced(*_flat(self.write(argument, SUM, inline)))), APPLIED


def _flat(element: Element) -> list[Element]:
    """The operands and signs of a sum or product, so that a line can break between them."""
    is_run = element.tag == "mrow" and not element.get("class") and len(element) > 2 and element[0].get("fence") is None
    return list(element) if is_run and element[0].get("form") is None else [element]


def _first(element: Element) -> Element:
    while element.tag in ("mrow", "msup") and len(element) and element[0].get("fence") is None:
        element = element[0]
    return element


def result(printer: Printer, value: float, unit: str, digits: int = DIGITS, beside: float = 0) -> Element:
    return number(*printer.scaled(value, unit, beside), digits, printer.mark)[0]


def italic(letters: str) -> str:
    """Letters as the mathematical italics that the equations are set in."""

    def one(match: re.Match[str]) -> str:
        letter = match[0]
        special = {"h": "ℎ", "ϑ": "𝜗", "ϵ": "𝜖", "ϕ": "𝜙"}
        start = next(
            (
                to - ord(low)
                for low, high, to in (("A", "Z", 0x1D434), ("a", "z", 0x1D44E), ("α", "ω", 0x1D6FC))
                if low <= letter <= high
            ),
            0,
        )
        return special.get(letter) or chr(ord(letter) + start)

    return re.sub("[A-Za-zα-ωϑϵϕ]", one, letters)
