"""A sheet that can also read tables and select parts."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from operator import itemgetter
from typing import Any, Literal, Self, TypeVar

from beltcalc.catalog.library import Catalog
from beltcalc.catalog.lookup import OffTable, Reading, read
from beltcalc.catalog.table import Row, Table
from beltcalc.errors import DesignError, InputError, Said, shorten
from beltcalc.sheet import Amount, Expression, Given, Sheet, Text, Variable, Wording, _, phrase
from beltcalc.sheet.numbers import format_quantity
from beltcalc.sheet.solver import Pass
from beltcalc.sheet.steps import TOLERANCE, Assumption
from beltcalc.sheet.text import Source, similar
from beltcalc.sheet.units import unit
from beltcalc.sheet.variable import unit_of, variables_in

T = TypeVar("T")

REJECTED = 2


@dataclass(slots=True)
class Need:
    """A row's `column` must be at least, or at most, `limit`. An empty cell meets only an `if_known` one."""

    title: Wording
    column: str
    relation: Literal[">=", "<="]
    limit: Expression
    if_known: bool = False

    def bound(self, asked: float) -> float:
        """The value of its limit, eased by a rounding error."""
        return asked * (1 - TOLERANCE if self.relation == ">=" else 1 + TOLERANCE)

    def meeting(self, rows: Iterable[Row], bound: float) -> Iterator[Row]:
        """Those of `rows` that meet it."""
        key, if_known = self.column, self.if_known
        if self.relation == ">=":
            return (row for row in rows if (if_known if (cell := row[key]) is None else cell >= bound))
        return (row for row in rows if (if_known if (cell := row[key]) is None else cell <= bound))


@dataclass(frozen=True)
class Built:
    """What holds a calculation to a stored design, beside the values that are given."""

    unsourced: frozenset[str] = frozenset()  # parts that were bought to a specification, and are no catalogue's
    assumed: Mapping[str, Assumption] = field(default_factory=dict)
    new: frozenset[str] = frozenset()  # the values of the parts that the brief wants chosen anew
    unknown: frozenset[str] = frozenset()  # held as they were sized, though nobody has seen them


class DesignSheet(Sheet):
    def __init__(
        self,
        given: Mapping[str, Given] | None = None,
        catalog: Catalog | None = None,
        iteration: Pass | None = None,
        built: Built | None = None,
    ) -> None:
        super().__init__(given, iteration)
        self.catalog, self.built = catalog or Catalog(), built or Built()
        self.assumed_before = self.built.assumed

    def _blank(self, iteration: Pass) -> Self:
        return type(self)(self.given, self.catalog, iteration, self.built)

    # Look-ups

    def _reading(self, table: Table, column: str | Expression, keys: Sequence[Expression | str]) -> Reading:
        at = [key if isinstance(key, str) else self[key] for key in keys]
        return read(table, column if isinstance(column, str) else self[column], at)

    def peek(self, name: str, column: str | Expression, *keys: Expression | str) -> Any:
        """A table's value in base units, off the record, or None where the table has none."""
        try:
            return self._reading(self.catalog[name], column, keys).value
        except OffTable:
            return None

    def look_up(
        self,
        variable: Variable,
        name: str,
        column: str | Expression,
        *keys: Expression | str,
        why: Wording | None = None,
        optional: bool = False,
    ) -> bool:
        """Read a variable from a table. Where the table has no value: return False if `optional`, else refuse."""
        table = self.catalog[name]
        try:
            reading = self._reading(table, column, keys)
        except OffTable as edge:
            if self.take(variable) or optional:
                return self.has(variable)
            raise _beyond(table, edge, variable) from None
        origin: Any = "assumed" if reading.held else "table"
        self.put("lookup", variable, reading.value, origin, why, table.source,
                 table=table, cells=reading.cells, keys=_read_by(*keys, column), held=reading.held)  # fmt: skip
        if reading.held and table.entry.get("unsafe_edge") and not self.is_given(variable):
            text = _("{meaning}: the table ends before this case, and its last value may be too low.")
            self.open_item("out-of-range", variable.name, Text(text, meaning=phrase(variable.original.meaning)))
        return True

    def rating(self, variable: Variable, name: str, row: Row, column: str, of: Variable) -> bool:
        """Copy a rating from the row of the part `of`. Says whether the variable has a value."""
        if row[column] is None:
            return self.take(variable)
        cells = [(row.index, column)]
        self.put("rating", variable, row[column], "table", table=self.catalog[name], cells=cells, uses=[of])
        return True

    def ratings(self, name: str, row: Row | None, of: Variable, columns: Mapping[Variable, str]) -> None:
        """Copy several, if the part has a row."""
        if row:
            for variable, column in columns.items():
                self.rating(variable, name, row, column, of)

    def weigh(self, mass: Variable, name: str, row: Row | None, of: Variable) -> None:
        """Copy a part's mass, which only the list of components shows."""
        with self.tabulated():
            self.ratings(name, row, of, {mass: "mass"})

    # Selections

    def decide(
        self, variable: Variable, value: Any, why: Wording, uses: Sequence[Variable], rejected: Sequence[Any] = ()
    ) -> None:
        """Record a choice that follows from a rule, and not from a catalogue. `value` is in base units."""
        self.put("selection", variable, value, "selected", why, uses=uses, rejected=rejected)

    def named(
        self, variable: Variable, name: str, column: str = "designation", unless: Variable | None = None
    ) -> list[Row]:
        """The rows with the name that the brief gives. It may be no row's if the brief also gives `unless`."""
        table, typed = self.catalog[name], self.stated(variable)
        if (rows := table.where(column, typed)) or (unless is not None and self.is_given(unless)):
            return rows
        near = similar(typed, [row[column] for row in table.rows if row[column]])
        advice = (
            Said("choose one of: {choices}", choices="; ".join(near))
            if near
            else Said("`beltcalc catalog {name}` lists them", name=name)
        )
        advice += Said("; or keep the name and give {name}", name=unless.name) if unless is not None else ""
        raise InputError(
            Said("{value} is not in the catalogue: {advice}", value=shorten(typed), advice=advice), variable.name
        )

    def meeting(self, rows: Iterable[Row], needs: Iterable[Need]) -> Iterator[Row]:
        """Those of `rows` that meet every need, as they are asked for."""
        for need in needs:
            rows = need.meeting(rows, need.bound(self[need.limit]))
        return iter(rows)

    def select(
        self,
        variable: Variable,
        name: str,
        rows: Sequence[Row],
        needs: Sequence[Need],
        why: Wording | None = None,
        ratings: Mapping[Variable, str] | None = None,
    ) -> Row | None:
        """Take the first of `rows` that meets every need. Where the brief names the part, take its best row.

        `ratings` names the column from which each of these variables is then copied.
        """
        column = "designation"
        table, asked = self.catalog[name], {id(need): self[need.limit] for need in needs}
        bounds = [(need, need.bound(asked[id(need)])) for need in needs]
        passing = iter(() if variable.name in self.built.unsourced else rows)
        for need, bound in bounds:
            passing = need.meeting(passing, bound)

        chosen = next(passing, None)
        if chosen is not None and (kept := self.kept(variable)):
            chosen = next((row for row in (chosen, *passing) if row[column] == kept), chosen)
        if self.is_given(variable):
            if chosen is None and rows:
                chosen = min(zip(rows, _misses(rows, bounds), strict=True), key=lambda pair: sum(pair[1].values()))[0]
            if chosen is not None and isinstance(chosen[column], str):  # its spelling replaces the typed one
                self.given = {**self.given, variable.name: replace(self.given[variable.name], value=chosen[column])}
        elif chosen is None:
            self._add("unsourced", why, table.source, name=variable.name, meaning=phrase(variable.meaning),
                      needs=[_need(table, need, asked[id(need)]) for need in needs])  # fmt: skip
            return None

        def explain() -> dict[str, Any]:
            before = rows[: next((at for at, row in enumerate(rows) if row is chosen), 0)]
            lost = [pair for pair in zip(before, _misses(before, bounds), strict=True) if pair[1]]
            lost.sort(key=lambda pair: (len(pair[1]), sum(pair[1].values())))
            label = table.entry.get("label", [column])
            return {
                "needs": [_need(table, need, asked[id(need)]) for need in needs],
                "rejected": [
                    {"candidate": [table.amount(row, each) for each in label], "criterion": phrase(need.title)}
                    | {
                        "required": Amount(asked[id(need)], table.units[need.column] or ""),
                        "offered": table.amount(row, need.column),
                    }
                    for row, missed in lost[:REJECTED]
                    for need in [needs[max(missed, key=missed.__getitem__)]]
                ],
            }

        uses = _read_by(*[need.limit for need in needs])
        if chosen is None:
            self.take(variable)
        else:
            detail = {"table": table, "cells": [(chosen.index, column)], "explain": explain, "uses": uses}
            self.put("selection", variable, chosen[column], "selected", why, table.source, **detail)
            self.ratings(name, chosen, variable, ratings or {})
        return chosen

    def first_passing(
        self,
        variable: Variable,
        name: str,
        rows: Iterable[Row],
        trial: Callable[[Self, Row], object],
        why: Wording,
        unless: Variable | None = None,
    ) -> Row | None:
        """`select`, where it takes the steps and checks of a `trial` to tell whether a row serves.

        A part that the brief names is taken untried. It may be no row's if the brief also gives `unless`.
        """
        if self.is_given(variable):
            return self.select(variable, name, self.named(variable, name, unless=unless), [])
        rows = () if variable.name in self.built.unsourced else rows
        chosen = self.choose(variable, rows, trial, why, itemgetter("designation"), self.catalog[name].source)
        return chosen or self.select(variable, name, [], [])

    def choose(
        self,
        variable: Variable,
        candidates: Iterable[T],
        trial: Callable[[Self, T], object],
        why: Wording | None = None,
        value_of: Callable[[T], Any] = lambda candidate: candidate,
        source: Source | None = None,
    ) -> T | None:
        """Take the first candidate for which the steps of `trial`, worked on a scratch sheet, pass every check.

        Candidates are in base units, or `value_of` gives that. Where none passes, nothing is recorded.
        """
        lost: list[tuple[Any, Self]] = []
        last = self.kept(variable)
        for candidate in candidates:
            value = value_of(candidate)
            if isinstance(last, float) and value < last:
                continue
            scratch = self.fork()
            scratch.values[variable.name] = value
            trial(scratch, candidate)
            if all(check.passed for check in scratch.checks):
                known = list(self.values)
                self.put("selection", variable, value, "selected", why, source,
                         explain=lambda: _explain_trials(variable, lost, scratch, known))  # noqa: B023  # fmt: skip
                return candidate
            lost.append((value, scratch))
        return None


def _misses(rows: Sequence[Row], bounds: Sequence[tuple[Need, float]]) -> list[dict[int, float]]:
    """For each row, by what share it misses each need that it does not meet. The keys are places in `bounds`."""
    found: list[dict[int, float]] = [{} for _row in rows]
    for at, (need, bound) in enumerate(bounds):
        met = set(map(id, need.meeting(rows, bound)))
        for row, missed in zip(rows, found, strict=True):
            if id(row) not in met and (cell := row[need.column]) is not None:
                missed[at] = abs(cell - bound) / max(abs(cell), abs(bound))
    return found


@lru_cache(maxsize=1024)
def _read_by(*terms: Expression | str) -> tuple[Variable, ...]:
    return tuple(variables_in(*(term for term in terms if not isinstance(term, str))))


def _need(table: Table, need: Need, limit: float) -> dict[str, Any]:
    amount = Amount(limit, table.units[need.column] or "")
    return {"criterion": phrase(need.title), "relation": need.relation, "limit": amount}


def _explain_trials(variable: Variable, lost: list[tuple[Any, Any]], won: Sheet, known: list[str]) -> dict[str, Any]:
    rejected = []
    for value, scratch in reversed(lost[-REJECTED:]):
        check = max((each for each in scratch.checks if not each.passed), key=lambda each: each.utilisation)
        shown_in = unit_of(check.condition)
        rejected.append(
            {"candidate": [value if isinstance(value, str) else Amount(value, variable.unit)]}
            | {"criterion": phrase(check.title), "required": Amount(check.demand, shown_in)}
            | {"offered": Amount(check.capacity, shown_in)}
        )
    terms = [side for check in won.checks for side in (check.condition.demand, check.condition.capacity)]
    for step in won.steps:
        terms += [*step.detail.get("keys", ()), *([step.detail["formula"]] if "formula" in step.detail else [])]
    before = set(known) - {variable.name}
    uses = [each for each in variables_in(*terms) if each.name in before]
    return {"rejected": rejected, "uses": uses, "criteria": [phrase(check.title) for check in won.checks]}


def _beyond(table: Table, edge: OffTable, variable: Variable) -> DesignError:
    covers = Said("has no entry for this {key}", key=edge.key)
    if edge.low is not None:
        text = (table.units[edge.key] or "") if edge.key in table.units else table.entry["across"]["unit"]
        low, high = (format_quantity(unit(text).from_base(value), text) for value in (edge.low, edge.high))
        covers = Said("covers a {key} from {low} to {high} only", key=edge.key, low=low, high=high)
    name = table.entry.get("governed_by")
    if name and variable.of and name.partition(".")[0] == variable.original.name.partition(".")[0]:
        name = variable.of[1].name_of(name)  # the further drive's own
    if name and not variable.is_parameter:
        return DesignError(Said("the table '{name}' {covers}", name=table.name, covers=covers), name)
    change = Said("change {name}, or ", name=name) if name else ""
    return DesignError(
        Said(
            "the table '{name}' {covers}: {change}give {other}",
            name=table.name,
            covers=covers,
            change=change,
            other=variable.name,
        ),
        variable.name,
    )
