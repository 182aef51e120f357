"""The released revisions of a project, and the manifest that seals each. docs/formats.md specifies them."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from beltcalc.errors import InputError, Problem
from beltcalc.project.files import must_stay_inside, read_file, sha256
from beltcalc.record.plant import PLANT
from beltcalc.record.results import load

FORMAT = 1
FOLDER = "revisions"
MANIFEST = "manifest.json"
LARGEST = 2**30
GIT_ATTRIBUTES = {".gitattributes": b"* -text\n"}  # in each revision, so that git leaves its line ends alone


def _written(manifest: Mapping[str, Any]) -> bytes:
    return (json.dumps(manifest, indent=1, sort_keys=True, ensure_ascii=False) + "\n").encode()


def seal(files: Mapping[str, bytes], **entries: Any) -> bytes:
    """A manifest of `files`. It holds its own hash, so that a change to it shows too."""
    return sealed_hashes({name: sha256(content) for name, content in files.items()}, **entries)


def sealed_hashes(hashes: Mapping[str, str], **entries: Any) -> bytes:
    manifest = {"format": FORMAT, "files": hashes, **entries}
    return _written(manifest | {"seal": sha256(_written(manifest))})


def unseal(content: bytes, file: str) -> dict[str, Any] | None:
    """The manifest, or None if it was altered."""
    content = content.replace(b"\r\n", b"\n")
    try:
        manifest = json.loads(content)
        stated = manifest.pop("seal")
        if stated != sha256(_written(manifest)) or content != _written(manifest | {"seal": stated}):
            return None
        version, files = manifest["format"], manifest["files"]
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        return None
    if version != FORMAT:
        raise InputError(
            Problem(f"has format {version}, and this version reads format {FORMAT}: upgrade beltcalc", file=file)
        )
    return manifest if isinstance(files, dict) else None


def as_sealed(name: str, content: bytes, stated: str) -> bytes | None:
    """A file as it was sealed, undoing git's conversion of line ends; or None if it was altered."""
    if sha256(content) == stated:
        return content
    if name.endswith(".pdf"):  # which that conversion really damages
        return None
    plain = content.replace(b"\r\n", b"\n")
    return next((each for each in (plain, plain.replace(b"\n", b"\r\n")) if sha256(each) == stated), None)


def is_letter(name: str) -> bool:
    return bool(re.fullmatch("[A-Z]{1,2}", name))


def revision_folders(project: Path) -> list[Path]:
    """Oldest first: A to Z, then AA, AB and so on."""
    folder = project / FOLDER
    must_stay_inside(folder, project)
    found = [path for path in folder.iterdir() if is_letter(path.name)] if folder.is_dir() else []
    for path in found:
        must_stay_inside(path, project)
    return sorted(found, key=lambda path: (len(path.name), path.name))


def next_letter(last: str) -> str:
    if not last:
        return "A"
    return last[:-1] + chr(ord(last[-1]) + 1) if last[-1] != "Z" else next_letter(last[:-1]) + "A"


def conveyors_in(results: bytes) -> dict[str, str]:
    plant = load(results, "results.json").get(PLANT) if f'\n "{PLANT}": '.encode() in results else None
    return {line["name"]: line["folder"] for line in plant["conveyors"]} if plant else {}


def read_conveyor(project: Path, folder: Path, name: str) -> tuple[bytes, dict[str, bytes]] | None:
    """As `read_revision`. Of a plant's revision it is the conveyor of this name, or None if there is none."""
    results, tables = read_revision(project, folder)
    if not (conveyors := conveyors_in(results)):
        return results, tables
    return read_revision(project, folder / conveyors[name]) if name in conveyors else None


@dataclass(frozen=True)
class History:
    revisions: list[dict[str, str]] = field(default_factory=list)  # letter, date and note
    last_results: bytes = b""
    last_tables: Mapping[str, bytes] = field(default_factory=dict)

    @property
    def last_conveyors(self) -> dict[str, str]:
        """If the last revision is a plant's: the folder of each conveyor within it, by name."""
        return conveyors_in(self.last_results)

    @property
    def fingerprint(self) -> str:
        return json.dumps(self.revisions) + sha256(self.last_results)


def read_history(project: Path) -> History:
    revisions, folders = [], revision_folders(project)
    for folder in folders:
        manifest = _manifest(project, folder)
        revisions.append(
            {"letter": folder.name, "date": str(manifest.get("date", "")), "note": str(manifest.get("note", ""))}
        )
    return History(revisions, *read_revision(project, folders[-1])) if folders else History()


def _damaged(path: Path) -> InputError:
    message = "was altered after its release: restore it from a copy (`beltcalc verify` tells more)"
    return InputError(Problem(message, file=str(path)))


def _manifest(project: Path, folder: Path) -> dict[str, Any]:
    if (manifest := unseal(read_file(folder / MANIFEST, project), str(folder / MANIFEST))) is None:
        raise _damaged(folder / MANIFEST)
    return manifest


def read_revision(project: Path, folder: Path) -> tuple[bytes, dict[str, bytes]]:
    """A revision's results, and those of its tables that are intact."""
    manifest = _manifest(project, folder)

    def sealed(name: str) -> bytes | None:
        path = folder / name
        return (
            as_sealed(name, read_file(path, project, LARGEST), manifest["files"].get(name)) if path.exists() else None
        )

    if (results := sealed("results.json")) is None:
        raise _damaged(folder / "results.json")
    tables = {name.removeprefix("tables/"): sealed(name) for name in manifest["files"] if name.startswith("tables/")}
    return results, {name: content for name, content in tables.items() if content}
