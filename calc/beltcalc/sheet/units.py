"""Units. pint gives each one's size and dimension once; everything after that is arithmetic on floats."""

import json
import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

SIZES = Path(__file__).with_name("unit_sizes.json")  # written by `./run nox -s generate`

# A dimension is packed into one integer, so that multiplying two quantities adds two integers.
# Exponents are counted in twelfths, which covers square, cube and fourth roots.
_BASES = ("[length]", "[mass]", "[time]", "[temperature]", "[current]", "[substance]", "[luminosity]")
_TWELFTHS, _FIELD = 12, 1 << 16


@dataclass(frozen=True, slots=True)
class Unit:
    """`base value = value * factor + offset`. Base units are SI, with shaft speed in revolutions a second."""

    factor: float
    dimension: int
    offset: float = 0.0

    def to_base(self, value: float) -> float:
        return value * self.factor + self.offset

    def from_base(self, value: float) -> float:
        # Fourteen digits drop the noise of the round trip, so that 800 mm comes back as 800.
        return float(f"{round((value - self.offset) / self.factor, 11) if self.offset else value / self.factor:.14g}")


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


@lru_cache(maxsize=4096)
def unit(text: str) -> Unit:
    """The unit that stock pint reads from `text`."""
    if not text:
        return Unit(1.0, 0)
    if text == "rpm":  # pint counts a revolution as 2 pi, which would make T = P / (2 pi n) wrong
        return unit("1/min")
    return Unit(*_usual()[text]) if text in _usual() else from_pint(text)


@cache
def _usual() -> dict[str, Any]:
    """pint's answers for the units that beltcalc itself names. Loading pint would take most of a `check`'s time."""
    return dict(json.loads(SIZES.read_text("utf-8")))


def from_pint(text: str) -> Unit:
    quantity = _registry().Quantity
    try:
        zero, one = quantity(0.0, text).to_base_units(), quantity(1.0, text).to_base_units()
    except AttributeError as error:  # pint's error for an unknown name is one
        raise ValueError(f"{error}: write the unit as pint does, such as ft/min or short_ton/h") from None
    dimension = sum(
        round(power * _TWELFTHS) * _FIELD ** _BASES.index(base) for base, power in one.dimensionality.items()
    )
    return Unit(float(f"{one.magnitude - zero.magnitude:.15g}") if zero else one.magnitude, dimension, zero.magnitude)


def product_of(powers: Iterable[tuple[str, float]]) -> Unit:
    """The unit made of these, each raised to its power."""
    parts = [(unit(text), power) for text, power in powers]
    factor = math.prod(each.factor**power for each, power in parts)
    return Unit(factor, sum(round(each.dimension * power) for each, power in parts))


def in_base(entry: Mapping[str, Any]) -> float:
    """A number of the record, from its `value` and `unit`."""
    return unit(entry["unit"]).to_base(entry["value"])


def convert(value: float, source: str, target: str) -> float:
    """Express in the unit `target` a value that is in the unit `source`."""
    if source == target:
        return value
    if unit(source).dimension != unit(target).dimension:
        raise ValueError(f"{source or 'a plain number'} cannot be expressed in {target or 'a plain number'}")
    if any(unit(one).offset and is_difference(other) for one, other in ((source, target), (target, source))):
        raise ValueError(f"{source} cannot be expressed in {target}: one is a temperature, and one a difference")
    if "rpm" in (source, target) and all(map(radians_in, (source, target))):
        return float(_registry().Quantity(value, source).to(target).magnitude)
    return unit(target).from_base(unit(source).to_base(value))


@cache
def radians_in(text: str) -> float:
    """The power of the angle that pint counts in this unit: 1 in deg, rad/s and rpm, and 0 in Hz."""
    if text in _usual():
        return float(text in ("deg", "rad", "mrad", "rad/s"))
    return float(dict(_registry().Quantity(1, text).to_base_units().unit_items()).get("radian", 0))


def is_difference(text: str) -> bool:
    """Whether it is a unit for differences of temperature alone. The kelvin serves for both."""
    return text.startswith(("delta_", "Δ"))


def base_unit(dimension: int) -> str:
    """An SI unit of this dimension."""
    if named := [each for each in ("N", "Pa", "N*m", "W", "N/m", "m/s") if unit(each).dimension == dimension]:
        return named[0]
    factors = []
    for base in ("m", "kg", "s", "K", "A", "mol", "cd"):
        twelfths = (dimension + _FIELD // 2) % _FIELD - _FIELD // 2
        dimension = (dimension - twelfths) // _FIELD
        factors += [base if twelfths == _TWELFTHS else f"{base}^{twelfths / _TWELFTHS:.12g}"] * bool(twelfths)
    return "*".join(factors)


US_UNITS = {
    "mm": "in", "m": "ft", "m^2": "ft^2", "m/s": "ft/min", "m/s^2": "ft/s^2", "m^3/h": "ft^3/h",
    "kg": "lb", "t": "short_ton", "kg/m": "lb/ft", "kg/m^2": "lb/ft^2", "kg/m^3": "lb/ft^3", "t/m^3": "lb/ft^3",
    "t/h": "short_ton/h", "kg*m^2": "lb*ft^2", "N": "lbf", "kN": "lbf", "daN": "lbf", "N/m": "lbf/ft",
    "N/mm": "lbf/in", "N*m": "lbf*ft", "kW": "hp", "kPa": "psi", "MPa": "psi", "GPa": "ksi",
    "um": "thou", "MPa^0.5": "psi^0.5", "degC": "degF", "kg/(m^2*mm)": "lb/(ft^2*in)", "N/m^3": "lbf/(ft*in^2)",
    "delta_degC": "delta_degF",
}  # fmt: skip

_PRINTED = {"deg": "°", "degC": "°C", "degF": "°F", "short_ton/h": "stph", "short_ton": "short ton"}
_PRINTED |= {"delta_degC": "K", "delta_degF": "Δ°F"}
SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


@cache
def pretty(text: str) -> str:
    """A unit as it is printed, in the order in which it was declared: `N*m` gives N·m."""
    if text in _PRINTED:
        return _PRINTED[text]
    text = re.sub(r"(\w+)\^0\.5", r"√\1", text)
    text = re.sub(r"(?:\^|\*\*)(-?\d++)(?!\.)", lambda match: match[1].translate(SUPERSCRIPTS), text)
    return re.sub(r"\bum\b", "µm", re.sub(r"(?:delta_)?deg([CF])", r"°\1", text)).replace("*", "·")
