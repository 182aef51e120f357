"""The ways in which the load can lie on the belt in one mode: whole, filling or emptying, and with some feeds off."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from beltcalc.conveyor.drives.arrangement import ROUGH
from beltcalc.conveyor.loop.marks import as_key
from beltcalc.conveyor.modes.loads import FALLS, Load, reached
from beltcalc.conveyor.modes.names import Mode
from beltcalc.conveyor.route import bend_corners, main_corners, share_of
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.sheet import Text, _

# At how many bends of the route the front or the end of the load is tried.
MOST_FRONTS = 24  # at all, up to so many
FEW_FRONTS = 8  # of a route with more; and of any, where its waves are simulated
ROUGH_FRONTS = 2  # of a route with more than a few, in a design that is only ranked
Pattern = tuple[float, ...]  # the share of the whole flow that lies on each section, and then on any tripper


class Lying(NamedTuple):
    """One with a `row` is passing, and shares that row of the dossier's tables."""

    pattern: Pattern
    title: Text
    row: Text | None = None
    front: int = 0  # the rank, from 1, of the bend at which the load begins or ends


def tried_of(sheet: ConveyorSheet) -> list[int]:
    """The bends that get a front, by rank. A load pulls most, and least, where it ends at a crest or in a dip."""
    count = len(bends := bend_corners(sheet))
    if count <= min(FEW_FRONTS, MOST_FRONTS):
        return bends
    most = count if count <= MOST_FRONTS else min(FEW_FRONTS, MOST_FRONTS)
    return main_corners(sheet, bends, ROUGH_FRONTS if sheet.asked(ROUGH) else most)


def has_untried_bends(sheet: ConveyorSheet) -> bool:
    return len(bend_corners(sheet)) > MOST_FRONTS


class Patterns:
    def __init__(self, sheet: ConveyorSheet, mode: Mode) -> None:
        sections, reaches = sheet.conveyor.sections, reached(sheet, mode)
        self._labels, self._reach = [each.label for each in sections], sum(reaches)
        self._on_tripper = [1.0] * (mode.trip is not None)
        flows = [as_key(share_of(sheet, section)) for section in sections]
        self.gains = [after - before for before, after in pairwise([0, *flows])]  # at the start of each section
        self.full = (*(flow * has for flow, has in zip(flows, reaches, strict=True)), *self._on_tripper)
        self.empty = (0.0,) * len(self.full)

    def of(self, loaded: Iterable[float], *, lifted: bool) -> Pattern:
        covered = [*loaded, *[lifted] * len(self._on_tripper)]
        return tuple(share * has for share, has in zip(self.full, covered, strict=True))

    def of_load(self, load: Load) -> Pattern:
        return self.of(load.loaded, lifted=load.lifted)

    def all(self, loads: Iterable[Load], rising: Iterable[bool], tried: list[int]) -> Iterator[Lying]:
        whole: dict[Pattern, Text] = {}
        for load in loads:
            whole.setdefault(self.of_load(load), Text(_("only falls loaded")) if load.kind is FALLS else load.heading)
        if any((rises := self.of(rising, lifted=True))[: len(self._labels)]):
            whole.setdefault(rises, Text(_("only rises loaded, and no level section")))
        yield from (Lying(*each) for each in whole.items())
        for cut in sorted(tried):
            fronts = (each for each in self.fronts(cut) if each.pattern not in whole)
            yield from (each._replace(front=tried.index(cut) + 1) for each in fronts)
        for text, lifted in ((_("loaded up to the tripper"), False), (_("only the tripper loaded"), True)):
            if self._on_tripper and (loaded := self.of([not lifted] * len(self._labels), lifted=lifted)) not in whole:
                yield Lying(loaded, Text(text), Text(_("filling or emptying")))
        for loaded, title in dict(self._some_feeds()).items():
            if loaded not in whole:
                yield Lying(loaded, title, Text(_("some feeds off")))

    def fronts(self, cut: int) -> Iterator[Lying]:
        texts = ((_("loaded up to section {number}"), True), (_("loaded after section {number}"), False))
        for text, first in texts if cut < self._reach else ():
            loaded = self.of(((at < cut) == first for at in range(len(self._labels))), lifted=not first)
            yield Lying(loaded, Text(text, number=self._labels[cut - 1]), Text(_("filling or emptying")))

    def _some_feeds(self) -> Iterator[tuple[Pattern, Text]]:
        """Each feed off, and each alone. Feeds at one place count as one."""
        for at, (gain, label) in enumerate(zip(self.gains, self._labels, strict=True)):
            if 0 < gain < 1:
                alone = [gain * (each >= at and share > 0) for each, share in enumerate(self.full)]
                others = tuple(round(share - own, 12) for share, own in zip(self.full, alone, strict=True))
                yield others, Text(_("the feed of section {number} off"), number=label)
                yield (
                    tuple(round(own, 12) for own in alone),
                    Text(_("the feed of section {number} alone"), number=label),
                )
