"""Opens what was stored: a revision, a PDF's attachments, or a results file."""

import io
import os
import unicodedata
from dataclasses import dataclass
from pathlib import Path

from beltcalc.errors import InputError, Problem, shorten
from beltcalc.pipeline.as_built import Kept
from beltcalc.pipeline.attachments import TABLE_PREFIX
from beltcalc.project.files import read_file
from beltcalc.project.revisions import LARGEST, MANIFEST, as_sealed, is_letter, revision_folders, unseal
from beltcalc.record.plant import FOLDER
from beltcalc.record.results import Record, load

_LITTER = ("Thumbs.db", "ehthumbs.db", "desktop.ini", "Desktop.ini", "Icon\r", "__MACOSX", "__pycache__")


def _is_litter(name: str) -> bool:
    """What macOS, Windows, Office and Jupyter leave in a folder. beltcalc reads no hidden file."""
    return any(
        part.startswith((".", "~$")) or part in _LITTER or part.endswith("Zone.Identifier") for part in name.split("/")
    )


@dataclass(frozen=True)
class Stored:
    path: Path
    files: dict[str, bytes]
    is_pdf: bool

    def under(self, prefix: str) -> dict[str, bytes]:
        return {name.removeprefix(prefix): content for name, content in self.files.items() if name.startswith(prefix)}

    @property
    def inputs(self) -> dict[str, bytes]:
        return self.files if self.is_pdf else self.under("inputs/")

    @property
    def tables(self) -> dict[str, bytes]:
        return self.under(TABLE_PREFIX if self.is_pdf else "tables/")

    def faults(self) -> list[str]:
        """In what it is not as it was written."""
        if MANIFEST not in self.files:
            return [f"{MANIFEST} is missing"]
        if (manifest := unseal(self.files[MANIFEST], f"{self.path}/{MANIFEST}")) is None:
            return [f"{MANIFEST} was altered"]
        faults = [
            f"{name} {'was altered' if name in self.files else 'is missing'}"
            for name, stated in manifest["files"].items()
            if name not in self.files or as_sealed(name, self.files[name], stated) is None
        ]
        faults += [f"{name} was added" for name in sorted(self.files.keys() - {MANIFEST, *manifest["files"]})]
        folder, is_a_member = self.path.resolve().name, self.path.resolve().parent.name == FOLDER
        if not (self.is_pdf or is_a_member) and is_letter(folder) and folder != manifest.get("letter"):
            faults.append(f"the folder is named {folder}, and holds revision {manifest.get('letter')}")
        return faults


def is_revision(path: Path) -> bool:
    return (path / MANIFEST).exists() or ((path / "inputs").is_dir() and (path / "results.json").exists())


def open_revision(folder: Path) -> Stored:
    paths = [Path(parent, name) for parent, _folders, names in os.walk(folder) for name in names]
    files = {
        unicodedata.normalize("NFC", path.relative_to(folder).as_posix()): read_file(path, folder, LARGEST)
        for path in paths
        if not _is_litter(path.relative_to(folder).as_posix())
    }
    return Stored(folder, files, is_pdf=False)


def open_pdf(path: Path) -> Stored:
    import pikepdf

    files = {}
    try:
        with pikepdf.open(io.BytesIO(read_file(path, largest=LARGEST))) as pdf:
            for name, attached in pdf.attachments.items():
                try:
                    files[name] = attached.get_file().read_bytes()
                except (pikepdf.PdfError, pikepdf.DataDecodingError):
                    files[name] = b""  # damaged, which its hash will show
    except (pikepdf.PdfError, pikepdf.PasswordError):
        raise InputError(Problem("cannot be read as a PDF", file=str(path))) from None
    if MANIFEST not in files and "results.json" not in files:
        raise InputError(
            Problem("has no attachments of beltcalc: it is no dossier, or a program has stripped them", file=str(path))
        )
    return Stored(path, files, is_pdf=True)


def open_design(path: Path) -> Kept:
    """The design in a dossier's PDF, a revision, an output folder or a results file."""
    if path.suffix.lower() == ".pdf" or is_revision(path):
        stored = open_revision(path) if path.is_dir() else open_pdf(path)
        return Kept(load(stored.files.get("results.json", b""), str(path)), stored.tables)
    return Kept(open_results(path), {})


def open_results(path: Path) -> Record:
    """The file, or the one in this folder."""
    file = path / "results.json" if path.is_dir() else path
    return load(read_file(file, path if path.is_dir() else None, LARGEST), str(file))


def open_as_built(project: Path, typed: str) -> tuple[Kept, str]:
    """A revision of the project by its letter, or any stored design by its path; and what a dossier calls it."""
    revisions = {folder.name: folder for folder in revision_folders(project)}
    path = revisions.get(typed) or (Path(typed) if Path(typed).exists() else revisions.get(typed.upper()))
    if path is None:
        advice = f"give one of {', '.join(revisions)}" if revisions else "this project has none, so give a path"
        raise InputError(Problem(f"{shorten(typed)} is no revision: {advice}", "--as-built"))
    if path.is_dir() and is_revision(path) and (faults := open_revision(path).faults()):
        raise InputError(Problem(f"is not as it was released ({faults[0]}): restore it from a copy", file=str(path)))
    if not (kept := open_design(path)).is_a_conveyor:
        raise InputError(Problem("comes from a notebook of its own, and has no parts to hold", file=typed))
    place = path.resolve()
    return kept, next((each.name for each in (place, place.parent) if is_letter(each.name)), place.name)
