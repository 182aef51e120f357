"""beltcalc: a checked design and a calculation dossier for a belt conveyor or its drive.

The names in `__all__` are the whole Python interface; docs/python.md describes them.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from beltcalc.errors import BeltcalcError, BuildError, DesignError, InputError

if TYPE_CHECKING:
    from beltcalc.pipeline.build import build
    from beltcalc.pipeline.direct import design
    from beltcalc.pipeline.own.formula import (
        acos,
        asin,
        atan,
        ceil,
        choose,
        constant,
        cos,
        exp,
        floor,
        log,
        log10,
        maximum,
        minimum,
        pi,
        sin,
        sqrt,
        tan,
        variable,
    )  # fmt: skip
    from beltcalc.pipeline.own.sheet import Sheet
    from beltcalc.record.results import Results

__version__ = "1.3.0"
__all__ = [
    "BeltcalcError", "BuildError", "DesignError", "InputError", "Results", "Sheet", "acos", "asin", "atan", "build",
    "ceil", "choose", "constant", "cos", "design", "exp", "floor", "log", "log10", "maximum", "minimum", "pi", "sin",
    "sqrt", "tan", "variable",
]  # fmt: skip

_HOMES = {
    "build": "pipeline.build", "design": "pipeline.direct", "Results": "record.results",
    "Sheet": "pipeline.own.sheet",
}  # fmt: skip


def __getattr__(name: str) -> Any:
    """Import on first use, so that a command that needs little starts quickly."""
    if name not in __all__:
        raise AttributeError(f"module 'beltcalc' has no attribute {name!r}")
    return getattr(import_module(f"beltcalc.{_HOMES.get(name, 'pipeline.own.formula')}"), name)
