"""pint's quantities as values: a number, and a unit in the spelling that the record keeps."""

import math
import numbers
import sys
from typing import Any

from beltcalc.sheet.units import from_pint, unit

_SPELLED = {"degree_Celsius": "degC", "degree_Fahrenheit": "degF", "percent": "%", "micrometer": "um"}
_SPELLED |= {f"delta_{name}": f"delta_{short}" for name, short in _SPELLED.items() if name.startswith("degree")}


def is_pints(item: object) -> bool:
    """Whether it is a quantity or a unit, of any registry."""
    pint = sys.modules.get("pint")
    return pint is not None and isinstance(item, pint.Quantity | pint.Unit)


def plain_number(item: object) -> float:
    """One finite number, also of numpy's types."""
    if not isinstance(item, numbers.Real):
        raise TypeError(f"a formula takes variables, numbers and pint quantities, and not a {type(item).__name__}")
    if not math.isfinite(item):
        raise ValueError(f"{item} is not a finite number")
    return int(item) if isinstance(item, numbers.Integral) else float(item)


def number_and_unit(quantity: Any) -> tuple[float, str]:
    """A unit that only the user's registry knows, or that it defines otherwise, is given in base units."""
    quantity = quantity if hasattr(quantity, "magnitude") else 1 * quantity
    number, base = plain_number(quantity.magnitude), quantity.to_base_units()
    for symbols in (True, False):
        try:
            if math.isclose(from_pint(text := _spelled(quantity, symbols)).to_base(number), base.magnitude):
                return number, text
        except ValueError:
            continue
    text = _spelled(base, symbols=True)
    unit(text)  # which refuses a dimension of the user's own
    return float(base.magnitude), text


def _spelled(quantity: Any, symbols: bool) -> str:
    above, below = list[str](), list[str]()
    for name, power in quantity.unit_items():
        symbol = f"{type(quantity)(1, name).units:~}"
        text = _SPELLED.get(name) or (symbol if symbols and symbol.isascii() else name)
        (above if power > 0 else below).append(text if abs(power) == 1 else f"{text}^{abs(power):g}")
    if not below:
        return "*".join(above)
    return f"{'*'.join(above) or 1}/" + (below[0] if len(below) == 1 else f"({'*'.join(below)})")
