"""What stands in a dossier for a value that an earlier version printed, and that this calculation does not have."""

import inspect
import math
from collections.abc import Callable, Mapping
from typing import Any, Self

from markupsafe import Markup

from beltcalc.errors import Problem
from beltcalc.record.names import present_name, was_released


class Gap(float):
    """It prints as a mark. Arithmetic on it gives the gap again, and every comparison with it is false."""

    text: str
    unit = ""

    def __new__(cls, text: str) -> Self:
        gap = super().__new__(cls, math.nan)
        gap.text = text
        return gap

    @property
    def value(self) -> Self:
        return self

    def __str__(self) -> str:
        return self.text

    def __format__(self, _form: str) -> str:
        return self.text

    def __html__(self) -> Markup:
        return Markup('<mark class="gap">{}</mark>').format(self.text)

    def __bool__(self) -> bool:
        return False

    def _itself(self, *_operands: object) -> Any:
        return self

    def _never(self, _other: object) -> bool:
        return False

    __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = __truediv__ = __rtruediv__ = _itself
    __floordiv__ = __rfloordiv__ = __mod__ = __pow__ = __rpow__ = __neg__ = __abs__ = __round__ = _itself
    __lt__ = __le__ = __gt__ = __ge__ = _never


class Varying(Gap):
    """Of a value that differs between a plant's conveyors. A text that only tests it is marked too."""


def place_in_template() -> tuple[str, int]:
    """The innermost template of a project that is being filled, or else the innermost of all, and its line."""
    places = []
    frame = inspect.currentframe()
    while frame := frame and frame.f_back:
        if template := frame.f_globals.get("__jinja_template__"):
            places.append((template.filename or "", template.get_corresponding_lineno(frame.f_lineno)))
    return next((each for each in places if each[0].startswith("templates/")), places[0] if places else ("", 0))


class Values(dict[str, Mapping[str, Any]]):
    """A record's values, which also answer to their earlier names, and give a gap for one that is gone."""

    def __init__(self, values: Mapping[str, Mapping[str, Any]], gap: Callable[[str, Problem | None], Gap]) -> None:
        super().__init__(values)
        self._gap = gap
        self.varying: list[Gap] = []  # those asked for

    def __missing__(self, name: str) -> Mapping[str, Any]:
        if present_name(name) in self:
            return self[present_name(name)]
        if not was_released(name):
            raise KeyError(name)
        gap = self._gap(name, None)
        self.varying += [gap] * isinstance(gap, Varying)
        return {"value": gap, "label": gap, "unit": "", "symbol": "", "meaning": {"id": gap.text}, "origin": "derived"}
