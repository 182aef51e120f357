"""The ways in which the route can be loaded in each mode, and the route as a mode has it."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby

from beltcalc.conveyor.modes.names import ONLY, Mode, delta_min
from beltcalc.conveyor.names import H, L, delta, q_G
from beltcalc.conveyor.route import STRAIGHT, L_h, Section, laden
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.sheet import Case, Expression, Text, Variable, _, constant, cos, phrase, sin, total

L_G = Variable("route.loaded_length", "L_G", _("Loaded length"), "m")
L_hG = Variable("route.loaded_horizontal_length", "L_hG", _("Loaded length in plan"), "m")
H_G = Variable("route.loaded_lift", "H_G", _("Lift of the loaded sections"), "m")

EMPTY = Case("empty", "E", _("empty belt"))
RISES = Case("rises", "R", _("only rises loaded"))
FALLS = Case("falls", "F", _("only falls loaded, low friction"))
EMPTY_LOW = Case("empty_low", "El", _("empty belt, low friction"))


@dataclass(frozen=True)
class Load:
    """One way of loading the route. `case` is None for the first mode's full load, which has the plain names."""

    case: Case | None
    loaded: tuple[bool, ...]
    by_shares: bool = False  # whether each section has only what the feeds before it give
    kind: Case | None = None  # which is the same in every mode
    mode: Mode = ONLY

    @property
    def heading(self) -> Text:
        """Its title among the loads of its own mode."""
        return phrase(self.kind.title if self.kind else _("full load"))

    @property
    def title(self) -> Text:
        return self.mode.titled(self.heading) if self.case is self.kind or not self.case else phrase(self.case.title)

    @property
    def low_friction(self) -> bool:
        return self.kind in (FALLS, EMPTY_LOW)

    @property
    def lifted(self) -> bool:
        """Whether a tripper has load on it."""
        return self.mode.trip is not None and any(self.loaded) and self.kind is not FALLS

    @property
    def partial(self) -> bool:
        return any(self.loaded) and (self.by_shares or not all(self.loaded))

    @property
    def length(self) -> Variable:
        return L_G if self.partial else L

    @property
    def plan(self) -> Variable:
        return L_hG if self.partial else L_h

    @property
    def lift(self) -> Variable:
        return H_G if self.partial else H

    @property
    def fed(self) -> Expression:
        """The load at the loading point. Its friction would help to hold the falls, so there the feed has stopped."""
        return constant(0, "kg/m") if self.kind is FALLS else q_G

    def on(self, section: Section, term: Expression) -> Expression:
        """A term that is proportional to the load, for one section."""
        return laden(section, term) if self.by_shares else term


def reached(sheet: ConveyorSheet, mode: Mode) -> tuple[bool, ...]:
    """Whether the load reaches each section."""
    count = len(sheet.conveyor.sections)
    reach = count if mode.trip is None else sheet.conveyor.path.reaches[mode.trip]
    return tuple(at < reach for at in range(count))


def slopes_in(sheet: ConveyorSheet, mode: Mode) -> list[float]:
    """Of the sections, in the direction of travel. Call it outside any case."""
    return [mode.way * sheet[delta_min if mode.is_lowered else each.slope] for each in sheet.conveyor.sections]


def load_of(mode: Mode, kind: Case | None, loaded: tuple[bool, ...], *, by_shares: bool = False) -> Load:
    return Load(mode.case(kind), loaded, by_shares, kind, mode)


def ways_of_loading(sheet: ConveyorSheet) -> Iterator[Load]:
    """The load cases that differ in each mode, the full load first. Level sections count with the rises."""
    for mode in sheet.conveyor.modes:
        full = reached(sheet, mode)
        falling = tuple(has and slope < 0 for has, slope in zip(full, slopes_in(sheet, mode), strict=True))
        kinds: dict[Case | None, tuple[bool, ...]] = {None: full, EMPTY: (False,) * len(full)}
        if any(falling) and falling != full:
            kinds[RISES] = tuple(has and not falls for has, falls in zip(full, falling, strict=True))
        if any(falling):
            kinds[FALLS] = falling
        yield from (load_of(mode, *each, by_shares=bool(sheet.conveyor.feeds)) for each in kinds.items())


def set_route(sheet: ConveyorSheet, mode: Mode) -> None:
    """Inside a case, give every slope and lift the value that it has in a mode, in the direction of travel."""
    if mode.way > 0 and not mode.is_lowered:
        return
    for each in dict.fromkeys([STRAIGHT, *sheet.conveyor.sections]):
        slope, lift = (delta_min, each.length * sin(delta_min)) if mode.is_lowered else (each.slope, each.lift)
        sheet.derive(each.slope, slope if mode.way > 0 else -slope)
        sheet.derive(each.lift, lift if mode.way > 0 else -lift)
    if mode.is_lowered and sheet.has(L_h):
        sheet.derive(L_h, L * cos(delta))


def spread(sheet: ConveyorSheet, load: Load) -> None:
    """Find the loaded length and lift for a partial load case, or set the load to zero for the empty belt."""
    if load.partial:
        loaded = [section for section, is_loaded in zip(sheet.conveyor.sections, load.loaded, strict=True) if is_loaded]
        why = _("Each section counts with its share of the whole flow.") if load.by_shares else None
        sheet.derive(L_G, total(load.on(each, each.length) for each in loaded), why)
        sheet.derive(L_hG, total(load.on(each, each.length * cos(each.slope)) for each in loaded))
        sheet.derive(H_G, total(load.on(each, each.lift) for each in loaded))
    elif not any(load.loaded):
        sheet.derive(q_G, constant(0, "kg/m"))


def by_mode(loads: Iterable[Load]) -> Iterator[tuple[Mode, list[Load]]]:
    return ((mode, list(own)) for mode, own in groupby(loads, lambda load: load.mode))
