"""Three questions of what was stored, each answered on its own. docs/archive.md says what each answer promises."""

import re
from collections.abc import Callable
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any, TypeVar

from beltcalc.archive import stored
from beltcalc.archive.machine import Machine, machine_of
from beltcalc.errors import BeltcalcError, InputError, Problem
from beltcalc.project.files import NOTEBOOK
from beltcalc.project.revisions import MANIFEST, next_letter, revision_folders
from beltcalc.record.arithmetic import Arithmetic, arithmetic_of
from beltcalc.record.plant import FOLDER, PLANT
from beltcalc.record.results import load

T = TypeVar("T")


@dataclass(frozen=True)
class Unanswered:
    reason: str
    by_choice: bool = False  # it could be, with --trust


@dataclass(frozen=True)
class Finding:
    path: Path
    faults: list[str]  # none, if it is intact
    arithmetic: Arithmetic | Unanswered = field(default_factory=lambda: Unanswered("there is nothing to work from"))
    machine: Machine | Unanswered = field(default_factory=lambda: Unanswered("there is nothing to work from"))
    version: str | None = None  # of the beltcalc that wrote it
    is_pdf: bool = False
    is_plant: bool = False

    @property
    def stands(self) -> bool:
        """Whether it is intact, and its public values and verdicts are reproduced as far as that was asked."""
        holds = isinstance(self.arithmetic, Arithmetic) and not self.arithmetic.faults
        reproduced = self.machine.reproduced if isinstance(self.machine, Machine) else self.machine.by_choice
        return not self.faults and holds and reproduced

    def to_dict(self) -> dict[str, Any]:
        arithmetic, machine = self.arithmetic, self.machine
        return {
            "path": str(self.path),
            "version": self.version,
            "stands": self.stands,
            "intact": {"answer": not self.faults, "faults": self.faults},
            "arithmetic": {"answer": not arithmetic.faults, **asdict(arithmetic)}
            if isinstance(arithmetic, Arithmetic)
            else {"answer": None, "reason": arithmetic.reason},
            "machine": {"answer": machine.passes, "reproduced": machine.reproduced}
            | {key: each for key, each in asdict(machine).items() if key != "passes"}
            if isinstance(machine, Machine)
            else {"answer": None, "reason": machine.reason},
        }


def verify(path: Path, trust: bool = False) -> list[Finding]:
    """`path` is a PDF, a revision, or a project: all its revisions, or without any its last build."""
    if path.is_file():
        return [_verify(stored.open_pdf(path), trust)]
    if stored.is_revision(path):
        return _of_revision(path, trust)
    if folders := revision_folders(path) if path.is_dir() else []:
        findings, letter = [], "A"
        for folder in folders:
            if letter != folder.name:
                gap = f"the whole revision is missing, and so is any other before {folder.name}"
                findings.append(Finding(folder.with_name(letter), [gap]))
            findings += _of_revision(folder, trust)
            letter = next_letter(folder.name)
        return findings
    reports = ("build/dossier.pdf", "dossier.pdf", "build/plant/plant.pdf", "plant.pdf")
    if built := next((path / each for each in reports if (path / each).is_file()), None):
        return verify(built, trust)
    raise InputError(
        Problem("holds nothing to verify: give a dossier's PDF, a revision, or a project that has one", file=str(path))
    )


def _of_revision(folder: Path, trust: bool) -> list[Finding]:
    """A plant's is followed by one for each of its conveyors, which are whole revisions."""
    kept = stored.open_revision(folder)
    members = sorted({name.split("/")[1] for name in kept.files if re.fullmatch(f"{FOLDER}/[^/]+/{MANIFEST}", name)})
    return [_verify(kept, trust), *(_verify(stored.open_revision(folder / FOLDER / each), trust) for each in members)]


def _attempt(question: Callable[[], T]) -> T | Unanswered:
    try:
        return question()
    except InputError as error:
        return Unanswered(f"this version refuses what was stored: {'; '.join(map(str, error.problems))}")
    except BeltcalcError as error:
        return Unanswered(str(error))
    except Exception as error:  # an archive outlives whatever its code foresaw, and the other answers still stand
        return Unanswered(f"this version fails on what was stored ({type(error).__name__}: {error})")


def _verify(kept: stored.Stored, trust: bool) -> Finding:
    faults = kept.faults()
    record = _attempt(lambda: load(kept.files.get("results.json", b""), "results.json"))
    if isinstance(record, Unanswered):
        return Finding(kept.path, faults, record, record, is_pdf=kept.is_pdf)
    if PLANT in record:
        apart = Unanswered("it is a plant, whose revision answers for each conveyor", by_choice=True)
        return Finding(kept.path, faults, arithmetic_of(record), apart, str(record.get("version")), kept.is_pdf, True)
    if NOTEBOOK in kept.inputs and faults:
        machine: Machine | Unanswered = Unanswered("it has its own notebook, which is not run once it is altered")
    elif NOTEBOOK in kept.inputs and not trust:
        machine = Unanswered("it has its own notebook, which runs only with --trust", by_choice=True)
    else:
        machine = _attempt(lambda: machine_of(kept, record))
    arithmetic = _attempt(lambda: arithmetic_of(record))
    return Finding(kept.path, faults, arithmetic, machine, str(record.get("version")), kept.is_pdf)
