"""A thesis gathers the calculation's short chapters into a few long ones, in which each becomes a section."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import groupby

from beltcalc.dossier.dossier import Dossier
from beltcalc.project.document import Placement
from beltcalc.record.names import present_name
from beltcalc.sheet.text import _

GROUPS = {
    "the-conveyor": (_("The conveyor and its load"), ("conveyor", "capacity", "idlers")),
    "power-and-drive": (_("Power and drive"), ("resistance", "drive")),
    "the-reducer": (_("The reducer"), ("gears", "shafts", "teeth", "assembly")),
    "belt-in-service": (_("The belt in service"), ("starting", "tensions", "waves", "belt")),
    "pulleys-and-fittings": (_("Pulleys and fittings"), ("pulleys", "accessories", "structure")),
    "studies": (_("Studies"), ("methods", "alternatives")),
    "results": (_("Results"), ("components", "decisions", "conclusion")),
}
CLOSING = GROUPS["results"][1]


@dataclass(frozen=True)
class Run:
    """Chapters that are printed as one. A chapter that stays by itself has no `id`."""

    id: str
    title: str
    chapters: Sequence[str]


def label_of(placement: Placement) -> str:
    """Of the chapter or section at which an author's file goes, as the author names it."""
    return "sec:" + (placement.before + placement.after + placement.inside).removeprefix("sec:")


class Grouping:
    """`is_headed` says whether a label has been printed, since a project's own templates may print no group."""

    def __init__(
        self, dossier: Dossier, chapters: Sequence[str], say: Callable[[str], str], is_headed: Callable[[str], bool]
    ) -> None:
        self._is_headed = is_headed
        self._groups: dict[str, Run] = {}
        if dossier.document.style != "thesis" or not dossier.record["about"]:
            return
        apart = _set_apart(dossier)
        for name, (title, members) in GROUPS.items():
            pieces: list[list[str]] = [[]]
            for previous, chapter in zip(["", *chapters], chapters, strict=False):
                if chapter not in members or ("before", chapter) in apart or ("after", previous) in apart:
                    pieces.append([])
                if chapter in members:
                    pieces[-1].append(chapter)
            if len(longest := max(pieces, key=len)) > 1:
                self._groups[name] = Run(name, say(title), longest)

    def _of(self, chapter: str) -> Run | None:
        return next((group for group in self._groups.values() if chapter in group.chapters), None)

    def runs(self, chapters: Sequence[str]) -> list[Run]:
        return [group or Run("", "", list(run)) for group, run in groupby(chapters, self._of)]

    def level(self, chapter: str) -> int:
        group = self._of(chapter)
        return 2 if group and self._is_headed(f"sec:{group.id}") else 1

    def places(self, where: str, part: str) -> list[str]:
        """The names whose text goes here. What an author puts at a group's edge stays a chapter, outside it."""
        edge = {"before": 0, "after": -1}.get(where)
        if edge is not None and part in self._groups:
            return [part, self._groups[part].chapters[edge]]
        group = self._of(part)
        return [] if edge is not None and group and self.level(part) == 2 and group.chapters[edge] == part else [part]


def _set_apart(dossier: Dossier) -> set[tuple[str, str]]:
    """Where a group must end: at an author's chapter or conclusion, and round a template of the project's own."""
    apart = set()
    for each in dossier.document.text:
        if not each.inside:
            apart.add(("before" if each.before else "after", present_name(label_of(each)).removeprefix("sec:")))
    if dossier.document.conclusion or ("after", "conclusion") in apart:
        apart.add(("before", "conclusion"))
    own = [name for name in CLOSING if f"templates/{name}.html" in dossier.files]
    return apart | {(side, name) for name in own for side in ("before", "after")}
