"""What a sheet keeps of a calculation: its steps and its checks."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from beltcalc.sheet.expression import Condition
from beltcalc.sheet.text import Source, Wording
from beltcalc.sheet.variable import Case, Family, Value, Variable

Origin = Literal["given", "assumed", "table", "selected", "derived"]
OpenKind = Literal["to-be-sourced", "not-checked", "out-of-range", "less-safe", "unused", "advice", "in-doubt"]

TOLERANCE = 1e-9  # a value raised to meet a limit must not fail it by a rounding error


@dataclass(slots=True)
class Scope:
    """A case being worked. `found` numbers its own variables in the order in which they were found."""

    case: Case
    keeps: Callable[[str], bool]
    found: dict[str, int] = field(default_factory=dict)


class Step(NamedTuple):
    kind: str
    variable: Variable | None
    origin: Origin | None
    text: Wording | None
    source: Source | None
    detail: dict[str, Any]
    scope: Scope | None
    position: int  # how many of the scope's own variables existed before this step
    shown: bool
    part: Family | None  # the further part that it concerns

    @property
    def found(self) -> Variable | None:
        """Its variable, as the record names it."""
        return self.variable.at(self.scope.case) if self.variable and self.scope else self.variable


@dataclass(slots=True)
class Check:
    name: str
    title: Wording
    demand: float
    capacity: float
    advice: Wording | None
    condition: Condition

    @property
    def passed(self) -> bool:
        if self.condition.is_strict:
            return self.demand < self.capacity - TOLERANCE * abs(self.capacity)
        return self.demand <= self.capacity + TOLERANCE * abs(self.capacity)

    @property
    def utilisation(self) -> float:
        if self.capacity > 0:
            return max(self.demand / self.capacity, 0.0)
        return 0.0 if self.passed else 99.0  # nothing to divide by, and JSON has no infinity


@dataclass(frozen=True, slots=True)
class Assumption:
    """What an earlier calculation assumed, and the values from which a rule of thumb found it. All in base units."""

    value: Value
    found_from: Mapping[str, Value]
