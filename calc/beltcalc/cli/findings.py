"""What `verify` prints of one revision or dossier: the verdict, any failing check, and then the three answers."""

from collections.abc import Mapping, Sequence
from typing import Any

from beltcalc import __version__
from beltcalc.archive.machine import Machine
from beltcalc.archive.verify import Finding, Unanswered
from beltcalc.cli.terminal import say, table
from beltcalc.dossier.language import Printer

Rows = Sequence[Mapping[str, Any]]
_PRINTER = Printer({"values": {}})
_BEFORE = {"passed": "passed then", "failed": "failed then too", None: "not checked then"}


def _count(rows: Sequence[object], noun: str) -> str:
    return f"{len(rows)} {noun}{'s' * (len(rows) != 1)}"


def _holds_no_number(finding: Finding) -> bool:
    return not isinstance(sums := finding.arithmetic, Unanswered) and not (sums.formulas or sums.checks)


def _verdict(finding: Finding) -> str:
    machine = finding.machine
    fails = isinstance(machine, Machine) and not machine.passes
    if finding.faults:
        return "ALTERED since it was written" + "; and THE MACHINE FAILS" * fails
    if isinstance(machine, Machine) and fails and not machine.reproduced:
        return f"intact, but THE MACHINE FAILS {_count(machine.failing, 'check')} under today's rules"
    if isinstance(finding.arithmetic, Unanswered) or finding.arithmetic.faults:
        return "intact, but ITS OWN ARITHMETIC DOES NOT HOLD"
    if isinstance(machine, Unanswered):
        return "intact, but not recomputed" if machine.by_choice else "intact, but it COULD NOT BE RECOMPUTED"
    if _holds_no_number(finding) and machine.reproduced:
        return "intact, and the notebook still runs; its outputs are not compared"
    if machine.reproduced:
        return "intact and reproduced" + "; the machine fails, as it did when it was written" * fails
    changes = [f"{_count(machine.corrected, 'value')} corrected"] if machine.corrected else []
    changes += [f"{_count(machine.gone_checks, 'check')} no longer made"] if machine.gone_checks else []
    return f"intact, and the machine {'now' if machine.now_passing else 'still'} passes" + (
        f", with {' and '.join(changes)}" if changes else ""
    )


def _checks(heading: str, rows: Rows, style: str = "") -> None:
    if rows:
        say(f"  {heading}", "bold")
        lines = [
            ["", row["title"], _PRINTER.percent(row["utilisation"]), row["name"], _BEFORE[row["then"]]] for row in rows
        ]
        table(lines, "llrll", [style] * len(rows))


def _values(heading: str, rows: Rows, units: str) -> None:
    printer = Printer({"values": {}}, units=units)

    def shown(row: Mapping[str, Any], digits: int) -> list[str]:
        return [
            printer.quantity(each, row["unit"], digits) if isinstance(each, float) else printer.show(each)
            for each in (row["then"], row["now"])
        ]

    if rows:
        say(f"  {heading}", "bold")
        lines = []
        for row in rows:
            then, now = next(
                (pair for digits in range(4, 12) if len(set(pair := shown(row, digits))) == 2), shown(row, 4)
            )
            lines.append(["", row["name"], then, "->", now])
        table(lines, "llrll")


def tell(finding: Finding, units: str = "si") -> None:
    machine, arithmetic = finding.machine, finding.arithmetic
    if finding.is_plant:
        more = "; its revision has the conveyors to verify" if finding.is_pdf else ""
        said = "ALTERED since it was written" if finding.faults else f"intact, as a plant{more}"
        say(f"{finding.path}: {said}", "red" if finding.faults else "green")
        table([["", fault] for fault in finding.faults], "ll")
        return
    safe = finding.stands and (isinstance(machine, Unanswered) or machine.passes)
    mild = not finding.faults and isinstance(machine, Machine) and machine.passes
    say(f"{finding.path}: {_verdict(finding)}", "green" if safe else "yellow" if mild else "red")
    if isinstance(machine, Machine):
        _checks("Failing checks", machine.failing, "red")
        _checks("With the take-up set again as today's rules need, these fail", machine.set_again or (), "red")
        if machine.set_again == []:
            say("  With the take-up set again as today's rules need, every check passes.")
    if finding.version:
        say(f"  It was written by beltcalc {finding.version}, and this is {__version__}.")
    say(f"  1. Intact: {'NO' if finding.faults else 'yes'}")
    table([["", fault] for fault in finding.faults], "ll")
    if isinstance(arithmetic, Unanswered):
        say(f"  2. Its own arithmetic: not answered, since {arithmetic.reason}")
    else:
        held = "DOES NOT HOLD" if arithmetic.faults else "holds"
        say(f"  2. Its own arithmetic: {held}, in {arithmetic.formulas} formulas and {arithmetic.checks} checks")
        table([["", fault] for fault in arithmetic.faults], "ll")
    if isinstance(machine, Unanswered):
        say(f"  3. The machine under today's rules: not answered, since {machine.reason}")
    elif _holds_no_number(finding) and machine.reproduced:
        say("  3. Nothing is compared, since the notebook has no sheet with a formula or a check.")
    else:
        say(f"  3. The machine under today's rules: {'passes' if machine.passes else 'FAILS'}")
        _checks("Checks that now pass", machine.now_passing)
        _checks("New checks, which it passes", machine.new_checks)
        _checks("Checks that are no longer made", machine.gone_checks)
        _values("Corrected values", machine.corrected, units)
        _values("Assumed as then, where this version would assume otherwise", machine.assumed_again, units)
        for name in machine.lost_tables:
            say(f"  The stored table '{name}' no longer fits this version, so today's is read.")
    if finding.is_pdf:
        say("  This vouches for the files attached to the PDF, not for its pages.")
