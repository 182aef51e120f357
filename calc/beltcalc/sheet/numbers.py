"""Numbers as they are printed: to significant figures, in groups of three, with either decimal mark."""

from decimal import Decimal
from functools import lru_cache

from beltcalc.sheet.units import SUPERSCRIPTS, pretty

DIGITS = 4
GROUP = "\u202f"


def rounded(value: float, digits: int = DIGITS) -> float:
    """The number that is printed for `value`. A five-digit whole part is kept whole."""
    if 1e4 <= abs(value) < 1e5:
        digits = max(digits, 5)
    return float(f"{value:.{digits}g}")


@lru_cache(maxsize=4096)  # a value is printed wherever it is used
def split_number(value: float, digits: int = DIGITS, mark: str = ".") -> tuple[str, int]:
    """The printed digits, and the power of ten that goes with them (0 for none)."""
    exact = Decimal(repr(rounded(value, digits))).normalize()
    power = exact.adjusted() if exact and not -5 < exact.adjusted() < 7 else 0
    whole, _, fraction = f"{abs(exact.scaleb(-power)):f}".partition(".")
    if len(whole) > 4:
        whole = f"{int(whole):,}".replace(",", GROUP)
    return ("−" if exact < 0 else "") + whole + (mark + fraction if fraction else ""), power


def format_number(value: float, digits: int = DIGITS, mark: str = ".") -> str:
    mantissa, power = split_number(value, digits, mark)
    return f"{mantissa}\u00a0×\u00a010{str(power).translate(SUPERSCRIPTS)}" if power else mantissa


def format_quantity(value: float, unit: str, digits: int = DIGITS, mark: str = ".") -> str:
    number = format_number(value, digits, mark)
    return number + ("\u00a0" if unit not in ("", "deg") else "") + pretty(unit)
