"""Replaces one file of a project, whole or not at all, and only if nobody else has changed it."""

import os
import shutil
from pathlib import Path

from beltcalc.disk import move, staged, writing
from beltcalc.errors import BeltcalcError
from beltcalc.project.files import must_stay_inside, read_file


class ChangedMeanwhileError(BeltcalcError):
    pass


def replace_file(folder: Path, name: str, old: bytes | None, new: bytes) -> None:
    """`old` is what the file must still hold, or None if it must not exist."""
    must_stay_inside(folder / name, folder)
    path = (folder / name).resolve()  # a link stays a link

    def must_be_unchanged() -> None:
        if (read_file(path) if os.path.lexists(path) else None) != old:
            raise ChangedMeanwhileError(name)

    with writing(path), staged(path.parent, {path.name: new}) as staging:
        if path.exists():
            path.open("r+b").close()  # fails on a file that is locked or read-only, which a rename would not
            shutil.copymode(path, staging / path.name)
        move(staging / path.name, path, must_be_unchanged)
