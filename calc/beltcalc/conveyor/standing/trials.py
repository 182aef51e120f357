"""A design tried with other values, off the record: another load on the same parts, or other parts."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Protocol

from beltcalc.conveyor import names as n
from beltcalc.conveyor.as_built import STORED, Machine
from beltcalc.conveyor.given import fits
from beltcalc.conveyor.light.pull import carries_bulk, m, m_line
from beltcalc.conveyor.load.feeds import flow_of
from beltcalc.conveyor.loop.cases import Q_peak
from beltcalc.conveyor.resistance import measured
from beltcalc.conveyor.stages import settle
from beltcalc.conveyor.standing.unknown import cannot_be_made, variables_of
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.errors import InputError
from beltcalc.machine import Part, all_held
from beltcalc.machine.standing import is_existing, is_unknown, revision
from beltcalc.sheet import Given, Variable
from beltcalc.sheet.steps import Check
from beltcalc.sheet.variable import Value, variables_in

Settings = Mapping[str, Value]
STUDIES = ("study.alternatives", "study.methods", "study.limits")


class Added(Protocol):
    """The checks that a project's notebook adds. Called with a design's values, it makes them for that design."""

    checks: list[Any]
    read: list[str]  # the values that the notebook reads as plain numbers
    lacking: dict[str, None]  # the checks that could not be made for some design

    def __call__(self, design: Mapping[str, Any]) -> list[Check]: ...


def value_of(sheet: ConveyorSheet, variable: Variable) -> Value:
    """In the variable's own unit."""
    value = sheet.values[variable.name]
    return value if isinstance(value, str | bool) else variable.scale.from_base(value)


def is_too_fast(sheet: ConveyorSheet) -> bool:
    return any(name == n.v.name for _kind, name, _text in sheet.open_items)


def as_briefed(sheet: ConveyorSheet) -> Machine:
    """With no study of its own. A friction factor that was measured stays what it is."""
    given = {name: each for name, each in sheet.given.items() if name not in STUDIES}
    if frozen := measured.frozen(sheet):
        given = {name: each for name, each in given.items() if not name.startswith(measured.MEASUREMENTS)} | frozen
    return Machine(given, sheet.built)


def worked(machine: Machine, like: ConveyorSheet, added: Added | None, *, rigid: bool = True) -> ConveyorSheet | None:
    """The design with all the checks that can be made of it, or None if there is no such design."""
    try:
        sheet = settle(machine.given, like.catalog, machine.built, rigid=rigid)
    except InputError:
        return None
    fits.check(sheet)
    sheet.checks = [check for check in sheet.checks if not cannot_be_made(sheet, check)]
    sheet.checks += added(sheet.values) if added else []
    return sheet


def failing(sheet: ConveyorSheet) -> dict[str, Check]:
    """The worst first."""
    return {each.name: each for each in sorted(sheet.checks, key=lambda each: -each.utilisation) if not each.passed}


def load_of(sheet: ConveyorSheet) -> Variable | None:
    """The value by which the brief states its duty."""
    is_bulk = sheet.conveyor.method.resistances or carries_bulk(sheet)
    load = next(filter(sheet.is_given, (n.Q, n.Q_V, n.q_G) if is_bulk else (m, m_line, n.F_U)), None)
    return load if load and sheet[load] else None


@dataclass
class Trials:
    """The parts of a settled design under other loads."""

    sheet: ConveyorSheet
    load: Variable
    added: Added | None

    def __post_init__(self) -> None:
        self.start = float(self.sheet.stated(self.load))
        # Only a machine that is on order or stands has its take-up set, and so its waves can be left to no setting.
        self.is_standing = is_existing(self.sheet) or self.sheet.is_given(revision)
        self.tried: dict[float, ConveyorSheet | None] = {}

    @cached_property
    def to_the_load(self) -> dict[str, Part]:
        """The ratings that are only what today's load asks, since their part is made or ordered to a specification."""
        sheet = self.sheet
        unlisted = (part for part in sheet.components if part.model and not sheet.has(part.model))
        ratings = {name: part for part in unlisted for held in part.as_built for name in held.specified}
        own = {name for name, each in sheet.given.items() if not each.revision}
        return {name: part for name, part in ratings.items() if name not in own and not is_unknown(sheet, name)}

    @cached_property
    def machine(self) -> Machine:
        """With all that the design has chosen held too. The take-up is held only where the brief holds it."""
        sheet, briefed, variables = self.sheet, as_briefed(self.sheet), variables_of(self.sheet)
        found = {
            name: Given(value_of(sheet, variables[name]), revision=STORED)
            for each in all_held("chosen", "ordered")
            for name in each.values
            if name in variables and name not in self.to_the_load and not is_unknown(sheet, name)
            if each.role == "chosen" or isinstance(sheet.values[name], str)
        }
        unsourced = briefed.built.unsourced | {part.model.name for part in self.to_the_load.values() if part.model}
        return Machine({**found, **briefed.given}, replace(briefed.built, unsourced=unsourced))

    def failing(self, value: float) -> dict[str, Check] | None:
        """The checks that set a limit and fail at this load, or None if there is no design for it."""
        if (sheet := self.at(value)) is None:
            return None
        rated = ((name, check, variables_in(check.condition.capacity)) for name, check in failing(sheet).items())
        return {name: check for name, check, own in rated if not any(each.name in self.to_the_load for each in own)}

    def loaded(self, value: float) -> dict[str, Value]:
        """What a brief gives for this load. A feed that is limited must give at least that."""
        settings: dict[str, Value] = {self.load.name: value}
        if self.sheet.is_given(Q_peak):
            flow = self.sheet[flow_of(self.sheet)] + self.sheet[n.Q] * (value / self.start - 1)
            settings[Q_peak.name] = max(self.sheet.stated(Q_peak), Q_peak.scale.from_base(flow) * (1 + 1e-9))
        return settings

    def at(self, value: float) -> ConveyorSheet | None:
        if value not in self.tried:
            self.tried[value] = self.changed(value, {})
        return self.tried[value]

    def changed(self, value: float, settings: Settings) -> ConveyorSheet | None:
        machine = self.machine.changed({**self.loaded(value), **settings})
        return worked(machine, self.sheet, self.added, rigid=not self.is_standing)
