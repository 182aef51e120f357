"""Reads a printed equation as a checking engineer would: from its signs and numbers alone, with stock pint."""

import math
import re
from functools import cache
from xml.etree import ElementTree

from support.briefs import UNITS

SIGNS = {
    "−": "-",
    "×": "*",
    "⋅": "*",
    "\u2062": "*",
    "\u2061": "",
    ";": ",",
    "⌈": "ceil(",
    "⌊": "floor(",
    "⌉": ")",
    "⌋": ")",
}
SPELLINGS = {"°": "deg", "rpm": "1/min", "tr/min": "1/min", "stph": "short_ton/h", "short ton": "short_ton"}


@cache
def _unit(printed):
    return UNITS.Quantity(1.0, re.sub(r"√(\w+)", r"\1**0.5", SPELLINGS.get(printed, printed))).to_base_units()


def _plain(function):
    return lambda value: function(float(value))


def _angle_of_involute(value):
    low, high = 0.0, 1.5
    for _halving in range(50):
        middle = (low + high) / 2
        low, high = (middle, high) if math.tan(middle) - middle < value else (low, middle)
    return low


FUNCTIONS = {name: _plain(getattr(math, name)) for name in ("sin", "cos", "tan", "exp")}
FUNCTIONS |= {f"arc{name}": _plain(getattr(math, f"a{name}")) for name in ("sin", "cos", "tan")}
FUNCTIONS |= {
    "ln": _plain(math.log),
    "lg": _plain(math.log10),
    "inv": lambda angle: math.tan(float(angle)) - float(angle),
    "arcinv": lambda value: _angle_of_involute(float(value)),
    "ceil": lambda value, step=1: math.ceil(float(value / step) - 1e-9) * step,
    "floor": lambda value: math.floor(float(value) + 1e-9),
    "squared": lambda function: lambda value: function(value) ** 2,
    "root": lambda value: value**0.5,
    "π": math.pi,
    "unit": _unit,
}


def linear(element):
    """Python for what is printed. A group gets no brackets that the reader does not see."""
    parts, text = [linear(child) for child in element], (element.text or "").strip("\u200b\u2009")
    match element.tag:
        case "mi":
            return "SYMBOL" if len(element) else text
        case "mn":
            return text.replace("\u202f", "").replace(",", ".").replace("−", "-")
        case "mtext":
            after_number = element.text[0] in "°\u2009"
            return f"{'*' * after_number}unit({text!r})" if element.get("class") == "unit" else ""
        case "mo":
            return SIGNS.get(text, text)
        case "mfrac":
            return f"(({parts[0]})/({parts[1]}))"
        case "msqrt":
            return f"(({''.join(parts)})**0.5)"
        case "mroot":
            return f"(({parts[0]})**(1/{parts[1]}))"
        case "msup":
            return f"squared({parts[0]})" if parts[0] in ("sin", "cos", "tan") else f"{parts[0]}**float({parts[1]})"
        case "msub":
            return parts[0] if "SYMBOL" in parts[0] and "ceil" not in parts[0] else f"{parts[0][:-1]},{parts[1]})"
        case "mtr":
            goes_on = any(each.tag == "mspace" for each in element[1][0][:1]) or parts[1].startswith("=")
            return "".join(parts) if goes_on else ":" + "".join(parts)
    if parts[:1] == ["|"] and parts[-1] == "|":
        return f"abs({''.join(parts[1:-1])})"
    return (
        f"({''.join(parts)})" if element.get("class") == "quantity" and "**" not in "".join(parts) else "".join(parts)
    )


def copied(text):
    """Python for a side of an equation, as it is copied out of the PDF. A number and its unit are one quantity."""
    word = r"[A-Za-zµ%√][A-Za-z]*[²³⁴]?"
    unit = rf"{word}(?:[·/](?:{word}|\({word}(?:·{word})*\)))*"
    text = re.sub(r"(sin|cos|tan)\^2", r"squared(\1)", text)

    def python(match):
        number, measured = match["number"], match["unit"] or match["alone"] or match["angle"]
        if match["power"]:
            return f"*unit({match['power']!r})"
        return f"({number or 1}*unit({measured!r}))" if measured else match[0]

    names = "|".join([*FUNCTIONS, "min", "max"])
    text = re.sub(
        rf"(?:{names})(?=[()])|(?P<number>(?<![\^\d])[\d.]+)(?: (?P<unit>{unit})|(?P<angle>°))"
        rf"|(?:(?<=\^\d)|(?<=\^\d\d)|(?<=\d\))) (?P<power>{unit})|(?P<alone>(?!√\(){unit})",
        python,
        text,
    )
    text = re.sub(r"⌉_(\d+|\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\))", r",\1)", text)
    text = re.sub(r"(^|[(×,+−/] ?)\|", r"\1abs(", text).replace("|", ")").replace("√(", "root(").replace("^", "**")
    return "".join(SIGNS.get(each, each) for each in text)


def value_of(text):
    return UNITS.Quantity(1.0) * eval(text, dict(FUNCTIONS))


def equations(html):
    """Each numbered equation's label, and each of its chains of equal terms. A check has two."""
    for label, math_ml in re.findall(r'<div class="equation" id="([^"]+)">(<math.*?</math>)', html, re.S):
        line = linear(ElementTree.fromstring(math_ml))
        yield label, [part.split("=") for part in re.split("[:≤>]", line) if part]
