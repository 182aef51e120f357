"""The loads on the structure in every mode, load case and state, and the form in which the record keeps them."""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

from beltcalc.conveyor.handover.masses import Masses
from beltcalc.conveyor.handover.supports import Quantity, Support, Supports
from beltcalc.conveyor.handover.words import in_english
from beltcalc.conveyor.loop import envelope
from beltcalc.conveyor.loop.model import Situation
from beltcalc.conveyor.loop.states import case_of
from beltcalc.conveyor.modes.names import Mode
from beltcalc.conveyor.names import q_B, v_a
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.conveyor.transfer import hopper

MOST_ROWS = 20_000  # beyond which a load that only passes is kept where it governs, and not in every state
_SHORT = {"full load": "full", "empty belt": "empty"}
_SECOND = {"starting": "ramping", "held": "holding", "running": "stalled"}  # where a case has a state twice


class Table:
    """Of one mode. `forces` has, for each support, the force in each of the `situations`, as x + iz."""

    def __init__(self, sheet: ConveyorSheet, mode: Mode, masses: Masses) -> None:
        self._sheet, self.mode, self.supports = sheet, mode, Supports(sheet, mode, masses)
        walks = [walk for walk in sheet.conveyor.walks[envelope.ever] if case_of(walk[0]).mode == mode]
        self.situations = [situation for situation, _tensions in walks]
        self._cases = [case_of(each) for each in self.situations]
        tensions = zip(*(tensions for _situation, tensions in walks), strict=True)
        self._columns: dict[Quantity, Sequence[float]] = {("tension", at): each for at, each in enumerate(tensions)}
        self.forces = [self._force_on(each) for each in self.supports.all]

    def _force_on(self, support: Support) -> list[complex]:
        forces = [support.fixed] * len(self.situations)
        for quantity, factor in support.terms.items():
            forces = [force + factor * each for force, each in zip(forces, self._column(quantity), strict=True)]
        return forces

    def _column(self, quantity: Quantity) -> Sequence[float]:
        if quantity not in self._columns:
            self._columns[quantity] = getattr(self, "_" + quantity[0])(quantity[1])
        return self._columns[quantity]

    def _load(self, section: int) -> list[float]:
        return [case.line_mass * case.loaded[section] for case in self._cases]

    def _lift(self, leg: int) -> list[float]:
        return [case.legs[leg].weight for case in self._cases]

    def _drag(self, at: int) -> list[float]:
        """Forwards along a leg: its friction, and the force that speeds up what turns there."""
        loop, way = self._sheet.conveyor.loop, self.mode.way
        leg, length, belt = loop.legs[at], loop.lengths[at], self._sheet[q_B]
        loads = self._column(("load", leg.index)) if leg.strand == "carry" else [0.0] * len(self._cases)
        return [
            way * (each.counted * own.friction + each.acceleration * (own.mass - (belt + load) * length))
            for each, load in zip(self.situations, loads, strict=True)
            for own in (each.loading.legs[at],)
        ]

    @cached_property
    def _flowing(self) -> list[float]:
        """The square of the speed, where the load flows steadily from the feed to the discharge."""
        square = self._sheet[v_a] ** 2
        return [
            square * (case.is_even and not case.is_low and state == "running")
            for case, state in zip(self._cases, self.states, strict=True)
        ]

    def _momentum(self, section: int) -> list[float]:
        return [load * square for load, square in zip(self._column(("load", section)), self._flowing, strict=True)]

    def _hopper(self, _at: int) -> list[float]:
        sheet, usual = self._sheet, set(self._sheet.conveyor.cases.running)
        filled = sheet[hopper.V_start if sheet.has(hopper.V_start) else hopper.V_run]
        return [sheet[hopper.V_run] * bool(case.line_mass) if case in usual else filled for case in self._cases]

    @cached_property
    def states(self) -> list[str]:
        return list(_states(self.situations))

    def _case_names(self) -> dict[Any, str]:
        """A further mode's name stands before the case's, as it does in the names of values."""
        mode, names = self.mode, {}
        for case in dict.fromkeys(self._cases):
            text = in_english(case.title).replace(f" ({in_english(mode.title)})" if mode.titles else "", "")
            for long, short in _SHORT.items():
                text = text.replace(long, short)
            names[case] = f"{mode.name}." * bool(mode.name) + re.sub(r"\W+", "_", text)
        return names

    def governing(self) -> set[int]:
        """The situations with the extremes of each force on a pulley or a drive, and of each curve's resultant."""
        found = set()
        for support, forces in zip(self.supports.all, self.forces, strict=True):
            if support.kind not in ("carry", "return"):
                found.add((sizes := list(map(abs, forces))).index(max(sizes)))
            if support.kind in ("pulley", "drive", "other"):
                for parts in ([each.real for each in forces], [each.imag for each in forces]):
                    found |= {parts.index(min(parts)), parts.index(max(parts))}
        return found

    def stored(self, *, is_whole: bool) -> dict[str, Any]:
        """In whole newtons and millimetres."""
        names, governing = self._case_names(), set() if is_whole else self.governing()
        kept = [at for at, case in enumerate(self._cases) if is_whole or not case.is_passing or at in governing]
        supports = [
            {
                "name": in_english(support.title),
                "x": round(support.place.real, 3) + 0.0,
                "z": round(support.place.imag, 3) + 0.0,
                "Fx": [round(forces[at].real) for at in kept],
                "Fz": [round(forces[at].imag) for at in kept],
            }
            for support, forces in zip(self.supports.all, self.forces, strict=True)
        ]
        return {"situations": [[names[self._cases[at]], self.states[at]] for at in kept], "supports": supports}


def _states(situations: Sequence[Situation]) -> Iterator[str]:
    seen = set()
    for each in situations:
        if (key := (each.loading, each.state)) in seen:
            yield _SECOND[each.state]
        else:
            yield "stalling" if each.state == "running" and abs(each.acceleration) > 1e-9 else each.state
        seen.add(key)


class Structure:
    """Nothing is worked out until a record is written, which most designs of a study never are."""

    def __init__(self, sheet: ConveyorSheet) -> None:
        self.sheet = sheet

    @cached_property
    def masses(self) -> Masses:
        return Masses(self.sheet)

    @cached_property
    def tables(self) -> list[Table]:
        return [Table(self.sheet, mode, self.masses) for mode in self.sheet.conveyor.modes]

    def stored(self) -> list[dict[str, Any]]:
        rows = sum(len(each.situations) * len(each.forces) for each in self.tables)
        return [each.stored(is_whole=rows <= MOST_ROWS) for each in self.tables]
