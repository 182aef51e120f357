"""Values that a study has found, written as a brief takes them."""

from collections.abc import Mapping
from typing import TypeAlias

from beltcalc.project.parameters import find
from beltcalc.project.values.number import beyond_doubt
from beltcalc.sheet.variable import AUTO, Value

Settings: TypeAlias = Mapping[str, Value]  # each in its variable's unit


def as_text(settings: Settings) -> dict[str, str]:
    texts = {}
    for name, value in settings.items():
        unit = variable.unit if value != AUTO and (variable := find(name)) else ""
        number = beyond_doubt(str(value).removesuffix(".0")) if isinstance(value, float) else value
        texts[name] = f"{number} {unit}".strip()
    return texts


def typed(settings: Settings) -> list[str]:
    """As `--set` takes them."""
    return [f"{name}={text}" for name, text in as_text(settings).items()]
