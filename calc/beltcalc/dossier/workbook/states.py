"""The live formulas that say whether a row is still up to date, and the sheet of conditions behind them.

A hidden cell in each row holds its step's position once its value has moved, and `BROKEN` if it cannot be trusted.
"""

import math
from typing import Any

from beltcalc.dossier.language import Printer
from beltcalc.dossier.workbook.formulas import quoted, written
from beltcalc.dossier.workbook.names import Names
from beltcalc.dossier.workbook.rows import Row
from beltcalc.dossier.workbook.workings import SET_AGAIN, Waves, Workings
from beltcalc.sheet.text import _

NEVER, BROKEN = 999_999, -1  # as positions
YES, MET, UNMET, UNKNOWN = _("yes"), _("passes"), _("fails"), _("unknown")
ASIDE = _("May be out of date: no check rests on it")
STILL = 1e-7  # the share of its value by which a cell may move through rounding alone


def is_formula(cells: str) -> str:
    return f"_xlfn.ISFORMULA({cells})"  # a file names the functions of Excel 2013 so


class States:
    def __init__(self, workings: Workings, printer: Printer, names: Names) -> None:
        self._workings, self._printer = workings, printer
        self.moved, self.cause, self.stale, self.waves = (
            names[f"workbook.{each}"] for each in ("first_moved", "first_condition", "stale_from", "waves_stale")
        )
        self.set_again = f"{names[SET_AGAIN]}={self.say(YES)}"

    def say(self, message: str, **arguments: Any) -> str:
        return quoted(self._printer.say(message, **arguments))

    def has_moved(self, row: Row, value: str, designed: str, limits: tuple[float, float] | None) -> str:
        """`value` and `designed` are the addresses of the row's cells, and `limits` are in their unit."""
        cell = row.cell
        if cell.role == "history" and cell.tree:
            return ""
        if row.is_check:
            return f'=IF(OR(ISERROR({value}),NOT({is_formula(value)})),{BROKEN},"")'
        if not row.is_number:
            return f'=IF(IFERROR({value}={designed},FALSE),"",{BROKEN})'
        moved = str(BROKEN if cell.is_constant or cell.role in ("history", "waves") else cell.position)
        bounds = zip("<>", limits or (), strict=False)
        tests = [f"{value}{sign}{written(limit)}" for sign, limit in bounds if math.isfinite(limit)]
        tests += [f"{value}<>INT({value})"] * (cell.role == "input" and isinstance(row.entry["value"], int))
        if tests:
            moved = f"IF(OR({','.join(tests)}),{BROKEN},{moved})"
        slack = f"{written(STILL)}*(ABS({designed})+1)" if cell.tree else f"1E-12*ABS({designed})"
        is_sound = f"AND(ISNUMBER({value}),{is_formula(value)})" if cell.tree else f"ISNUMBER({value})"
        return f'=IF({is_sound},IF(ABS({value}-{designed})>{slack},{moved},""),{BROKEN})'

    def of(self, row: Row, value: str, has_moved: str) -> str:
        """What the row says of itself. `value` and `has_moved` are the addresses of its cell and its hidden one."""
        cell, say = row.cell, self.say
        fault = say(_("Not an allowed value") if cell.role == "input" else _("Typed over: run beltcalc again"))
        if cell.tree and not cell.is_constant:
            fault = f"IF({is_formula(value)},{say(_('Cannot be computed'))},{fault})"
        cases = [(f"{has_moved}={BROKEN}", fault)]
        if cell.role == "history":
            cases.append((f"{self.moved}<{NEVER}", say(ASIDE)))
        elif not cell.is_given:
            if cell.waves:
                cases.append((self._waves(cell.waves), say(_("Out of date: the waves are not simulated here"))))
            if self._workings.guards:
                own = _("Out of date: another row of the table applies")
                own = own if row.step == "lookup" else _("Out of date: another case or formula applies")
                cases.append((f"{self.cause}={cell.position}", say(own)))
            cases.append((f"{self.stale}<={cell.position}", say(_("May be out of date"))))
        return "=" + "".join(f"IF({test},{text}," for test, text in cases) + '""' + ")" * len(cases)

    def is_doubtful(self, row: Row) -> str:
        """For a check."""
        stale = f"{self.stale}<={row.cell.position}"
        return f"OR({stale},{self._waves(row.cell.waves)})" if row.cell.waves else stale

    def _waves(self, waves: Waves) -> str:
        return self.waves if waves == Waves.ALWAYS else f"AND({self.waves},{self.set_again})"

    def controls(self, moved: str, conditions: str) -> list[tuple[str, str, str, Any]]:
        """The name, meaning, formula and value of each cell that sums up the ranges `moved` and `conditions`."""
        workings = self._workings
        causes = [conditions, str(NEVER)]
        for waves in (Waves.IF_SET_AGAIN, Waves.ALWAYS):
            if positions := [guard.position for guard in workings.guards if guard.waves == waves]:
                causes.append(f"IF({self._waves(waves)},{min(positions)},{NEVER})")
        cause = f"MIN({','.join(causes)})" if workings.is_whole else "0"
        stale = self.cause
        if workings.loop:  # what is wrong within it comes round to its start
            stale = f"IF({stale}<={workings.loop[1]},MIN({stale},{workings.loop[0]}),{stale})"
        has_waves = any(cell.waves for cell in workings.cells.values())
        return [
            (self.moved, _("First step that has changed"), f"=MIN({moved},{NEVER})", NEVER),
            (
                self.waves,
                _("The waves have to be simulated again"),
                f"={self.moved}<={workings.simulated}" if has_waves else "=FALSE",
                False,
            ),
            (self.cause, _("First step whose condition fails"), f"=IF({self.moved}<{NEVER},{cause},{NEVER})", NEVER),
            (self.stale, _("First step that is out of date"), f"=IF({self.moved}={BROKEN},0,{stale})", NEVER),
        ]
