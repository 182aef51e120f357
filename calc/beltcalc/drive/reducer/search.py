"""The search for a reducer's modules, shafts and blank. Each grows from its least, and is then trimmed."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

from beltcalc.drive.duty import DriveSheet
from beltcalc.drive.gears import stages, steels
from beltcalc.drive.reducer import chapters
from beltcalc.drive.reducer.sizes import Sizes
from beltcalc.drive.reducer_names import SHAFTS, Shaft, Stage
from beltcalc.drive.shafts import bearings, strength
from beltcalc.drive.train import shafts_of, stages_of
from beltcalc.errors import DesignError, InputError, Said
from beltcalc.sheet import Variable, _
from beltcalc.sheet.steps import Check

BLANKS = (0.04, 0.063, 0.1, 0.16, 0.25, 0.4, 0.63, 1.0, 1.6, 2.5, 5.0)
DIAMETERS = tuple(round(0.005 * steps, 3) for steps in range(3, 201))
MOST_ROUNDS = 80
PATIENCE = 5  # growths that bring a check no nearer to passing, before that remedy is given up

# The checks that a larger size mends. A size grows by about the check's utilisation to this power, which errs low.
OF_TEETH = ("contact", "bending", "part_contact", "part_bending")
BY_MODULE = dict.fromkeys(OF_TEETH, 0.25) | dict.fromkeys(
    ("face", "pinion_root", "wheel_root", "bearing_clearance", "clearance", "pinion_clearance"), 0.8
)
BY_DIAMETER = {"torsion": 1, "strength": 1, "fatigue": 0.2, "yield": 0.2, "slope": 0.15, "deflection": 0.15} | {
    f"{word}{part}": 0.2 for word in ("", "end_", "pinion_") for part in ("key", "hub")
}


def design(sheet: DriveSheet, hours: Variable) -> None:
    """Search for the reducer's modules, shaft diameters and blank, and then work its chapters with those sizes."""
    chapters.work(sheet, _confirmed(sheet, hours) or _Search(sheet, hours).run(), hours)


def _chosen(sheet: DriveSheet) -> Iterator[Variable]:
    """What is chosen in a reducer whose teeth are counted."""
    yield steels.blank
    for stage in stages_of(sheet):
        yield from (stage.module, stage.mounting, stage.correction)
    for shaft in shafts_of(sheet):
        yield from (shaft.diameter, shaft.seal, shaft.end, shaft.seat, shaft.collar, shaft.body, shaft.fillet)
        yield shaft.bearing.model
        for key in filter(None, (shaft.key, shaft.pinion_key, shaft.end_key)):
            yield from (key.count, key.length)


def _confirmed(sheet: DriveSheet, hours: Variable) -> Sizes | None:
    """The sizes of the free search, if it arrives at every size that the brief gives.

    Many sets of sizes pass and cannot be trimmed, and a size that is fixed from the start leads to another of them.
    """
    given = [each for each in _chosen(sheet) if sheet.is_given(each)]
    if not given or all(sheet.is_given(stage.module) for stage in stages_of(sheet)):
        return None
    free, names = sheet.fork(), {each.name for each in given}
    free.given = {name: each for name, each in sheet.given.items() if name not in names}
    try:
        sizes = _Search(free, hours).run()
        chapters.work(free, sizes, hours)
    except (DesignError, InputError):
        return None

    def agrees(variable: Variable) -> bool:
        stated, found = sheet.stated(variable), free.values.get(variable.name)
        if isinstance(stated, str) or found is None:
            return bool(stated == found)
        return math.isclose(variable.scale.to_base(stated), found)

    return sizes if all(map(agrees, given)) else None


@dataclass
class _Search:
    sheet: DriveSheet
    hours: Variable
    in_vain: set[tuple[str, str]] = field(default_factory=set)  # a check, and a size whose growth does not mend it
    fixed: set[str] = field(default_factory=set)
    failing: dict[str, float] = field(default_factory=dict)  # the utilisation of what the last sizes still fail

    def run(self) -> Sizes:
        least = self._least()
        if self.fixed >= least.values.keys():
            return least
        while (sizes := self._grow(least.copy())) is None:
            pass
        return self._trim(sizes, least)

    def _try(self, sizes: Sizes) -> DriveSheet:
        trial = self.sheet.fork()
        chapters.work(trial, sizes, self.hours)
        return trial

    def _failures(self, trial: DriveSheet) -> list[Check]:
        found = [check for check in trial.checks if not check.passed]
        return found + [check for shaft in shafts_of(trial) if (check := self._lacks_bearing(trial, shaft))]

    def _trim(self, sizes: Sizes, least: Sizes) -> Sizes:
        """Sizes grow together, so one may have grown for a fault that another has mended."""
        for variable in self._variables():
            series = self._series(variable)
            while (now := sizes.values[variable.name]) > least.values[variable.name] * (1 + 1e-9):
                smaller = sizes.copy()
                smaller.values[variable.name] = max(each for each in series if each < now * (1 - 1e-9))
                smaller.rejected.pop(variable.name, None)
                try:
                    failed = self._failures(self._try(smaller))
                except (DesignError, InputError):
                    break
                # What fails anyway must not get worse.
                if worse := [each for each in failed if each.utilisation > self.failing.get(each.name, 0) * 1.001]:
                    smaller.grow(variable, now, max(worse, key=lambda check: check.utilisation))
                    sizes = smaller
                    break
                sizes, self.failing = smaller, {check.name: check.utilisation for check in failed}
            if variable.name not in sizes.rejected and variable.name in least.rejected:
                sizes.rejected[variable.name] = least.rejected[variable.name]
        return sizes

    def _variables(self) -> list[Variable]:
        sheet = self.sheet
        sized = [*(each.module for each in stages_of(sheet)), *(each.diameter for each in shafts_of(sheet))]
        return [*sized, *[steels.blank] * steels.needs_blank(sheet)]

    def _series(self, variable: Variable) -> tuple[float, ...]:
        if variable is steels.blank:
            return BLANKS
        if variable.name.endswith(".module"):
            return tuple(row["module"] for row in self.sheet.catalog["gear_modules"].ordered("module"))
        return DIAMETERS

    def _raise(self, sizes: Sizes, variable: Variable, factor: float, check: Check) -> bool:
        now = sizes.values[variable.name]
        larger = [each for each in self._series(variable) if each > now * (1 + 1e-9)]
        if variable.name in self.fixed or not larger:
            return False
        sizes.grow(variable, max((each for each in larger if each <= now * min(factor, 3)), default=larger[0]), check)
        return True

    # The least sizes

    def _least(self) -> Sizes:
        sheet, sizes = self.sheet, Sizes()
        scratch = sheet.fork()
        for variable in self._variables():
            if scratch.take(variable):
                self.fixed.add(variable.name)
            sizes.values[variable.name] = scratch.values.get(variable.name, self._series(variable)[0])
        chapters.materials(scratch, sizes, self.hours)
        chapters.shaft_limits(scratch)
        for shaft in shafts_of(sheet):
            self._least_diameter(scratch, sizes, shaft)
        for stage in stages_of(sheet):
            if stage.module.name not in self.fixed:
                self._least_module(scratch, sizes, stage)
        return sizes

    def _least_diameter(self, scratch: DriveSheet, sizes: Sizes, shaft: Shaft) -> None:
        name = shaft.diameter.name
        if name not in self.fixed and (bore := bearings.given_bore(scratch, shaft)):
            sizes.values[name] = bore
            self.fixed.add(name)
        strength.by_torsion(scratch, shaft)
        while True:
            scratch.values[name] = sizes.values[name]
            if strength.check_torsion(scratch, shaft):
                return
            if not self._raise(sizes, shaft.diameter, scratch.checks[-1].utilisation, scratch.checks[-1]):
                return

    def _least_module(self, prepared: DriveSheet, sizes: Sizes, stage: Stage) -> None:
        """The first with which the teeth would last on rigid shafts."""
        while True:
            scratch = prepared.fork()
            scratch.values |= {stage.module.name: sizes.values[stage.module.name], stage.f_b.name: 0.0}
            factor = 1.0
            try:
                stages.shape(scratch, stage)
                if not self.sheet.is_given(stage.correction):  # which on rigid shafts would do harm
                    stages.strength(scratch, stage)
            except DesignError:  # with a given centre distance or shift, most modules have no geometry at all
                scratch.check(f"{stage.prefix}.geometry", stage.label(_("Geometry of the teeth")), stage.module <= 0)
            if not (failed := [check for check in scratch.checks if not check.passed]):
                return
            worst = max(failed, key=lambda check: check.utilisation)
            if not self.sheet.is_given(stage.centres):
                factor = worst.utilisation ** BY_MODULE.get(worst.name.partition(".")[2], 0)
            if not self._raise(sizes, stage.module, factor, worst):
                advice = Said(
                    "give it to see which check fails, or leave out the other values of {stage}", stage=stage.prefix
                )
                raise DesignError(Said("no standard module passes: {advice}", advice=advice), stage.module.name)

    # Growing

    def _grow(self, sizes: Sizes) -> Sizes | None:
        """The sizes that pass all that can pass; or None, where some growth proves to have been in vain."""
        best: dict[tuple[str, str], tuple[float, int]] = {}
        before: Sizes | None = None
        for _round in range(MOST_ROUNDS):
            try:
                trial = self._try(sizes)
            except (DesignError, InputError):  # the gears have outgrown a given span or centre distance
                if before is None:
                    raise
                return before
            before, grown, failed = sizes.copy(), set[str](), self._failures(trial)
            self.failing = {check.name: check.utilisation for check in failed}
            for variable, factor, check in sorted(self._remedies(trial, failed), key=lambda each: -each[1]):
                remedy = (check.name, variable.name)
                if remedy in self.in_vain or variable.name in grown or not self._raise(sizes, variable, factor, check):
                    continue
                grown.add(variable.name)
                least, tries = best.get(remedy, (math.inf, 0))
                tries = 0 if check.utilisation < 0.99 * least else tries + 1
                best[remedy] = (min(least, check.utilisation), tries)
                if tries >= PATIENCE or sizes.values[variable.name] == self._series(variable)[-1]:
                    self.in_vain.add(remedy)
                    return None
            if not grown:
                return sizes
            best = {remedy: each for remedy, each in best.items() if remedy[0] in self.failing}
        return sizes

    def _remedies(self, trial: DriveSheet, failed: list[Check]) -> Iterator[tuple[Variable, float, Check]]:
        """For each check that fails, the size that is to grow, and by about which factor."""
        parts = {each.prefix: each for each in (*stages_of(trial), *shafts_of(trial))}
        for check in failed:
            prefix, _dot, word = check.name.partition(".")
            part, share = parts.get(prefix), check.utilisation
            if check.name == "reducer.blank":
                yield steels.blank, 1.58 * share, check
            elif isinstance(part, Stage) and word in BY_MODULE:
                shaft = self._misaligning(trial, part) if word in OF_TEETH else None
                if shaft and (check.name, shaft.diameter.name) not in self.in_vain:
                    yield shaft.diameter, min(share**0.5, 1.15), check
                else:
                    yield part.module, share ** BY_MODULE[word], check
            elif isinstance(part, Shaft) and word in ("slope", "deflection") and self._is_thin_pinion(trial, part):
                yield stages_of(trial)[part.number - 1].module, 1, check
            elif isinstance(part, Shaft) and word in BY_DIAMETER:
                yield part.diameter, share ** BY_DIAMETER[word], check
            elif isinstance(part, Shaft) and word == "lasting_bearing":
                yield part.diameter, 1, check

    def _lacks_bearing(self, trial: DriveSheet, shaft: Shaft) -> Check | None:
        if shaft.diameter.name in self.fixed or not (check := bearings.wants_thicker(trial, shaft)):
            return None
        check.name = f"{shaft.prefix}.lasting_bearing"
        return check

    def _is_thin_pinion(self, trial: DriveSheet, shaft: Shaft) -> bool:
        """Whether it is the pinion's roots that keep the input shaft thin."""
        stage = stages_of(trial)[0]
        if shaft.number > 1 or stage.module.name in self.fixed:
            return False
        return trial[stage.pinion.root] < trial[shaft.diameter] + 0.005

    def _misaligning(self, trial: DriveSheet, stage: Stage) -> Shaft | None:
        """The shaft whose bending is a good part of the misalignment, if that shaft can be made thicker."""
        rest = 1.33 * trial[stage.f_sh] + trial[stage.f_ma]
        share = 0.85 if stage.module.name in self.fixed else 0.72  # beyond which only a larger module helps much
        if trial.is_given(stage.K_Hb) or trial.is_given(stage.f_b) or rest > share * trial[stage.misalignment]:
            return None

        def slope(index: int) -> float:
            gear = stage.gears[index]
            return abs(trial[gear.slope]) + trial.values.get(gear.free_slope.name, 0)  # type: ignore[no-any-return]

        shaft = SHAFTS[stage.number - 1 + max((0, 1), key=slope)]
        pinions = stages_of(trial)[shaft.number - 1 : shaft.number]
        has_room = all(trial[shaft.diameter] + 0.005 <= trial[each.pinion.root] for each in pinions)
        return shaft if has_room and shaft.diameter.name not in self.fixed else None
