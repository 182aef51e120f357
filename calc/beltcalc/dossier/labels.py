"""Numbers for headings, equations, figures, tables and references, given out in reading order."""

import re
from collections import Counter
from dataclasses import dataclass
from string import ascii_uppercase

from markupsafe import Markup

PENDING = "\ue006"  # stands for a reference or a citation until a later pass knows its words


@dataclass(frozen=True)
class Label:
    id: str  # such as `fig:elevation`; also the anchor
    number: str
    title: Markup
    level: int = 0  # of a heading
    division: str = "body"

    @property
    def plain(self) -> Markup:
        """The title for a list of contents, where it is itself a link and takes no footnote."""
        title = re.sub(r'<span class="footnote">.*?</span>|<a class="footnote-ref".*?</a>|</?a\b[^>]*>', "", self.title)
        return Markup(title.replace(' id="math:', ' id="listed-math:'))


class Labels:
    def __init__(self) -> None:
        self.all: dict[str, Label] = {}
        self.citations: dict[str, int] = {}
        self.aliases: dict[str, str] = {}  # other names of labels, as authors give them
        self.last = ""
        self.symbols: dict[str, str] = {}  # the value that each printed symbol stands for
        self.footnotes: list[Markup] = []
        self.division = "front"
        self._headings = [0, 0, 0]
        self._counts: Counter[str] = Counter()
        self._chapter = self._chapter_key = ""

    def start(self, division: str) -> None:
        self.division = division
        if division == "appendix":
            self._headings = [0, 0, 0]

    def heading(self, level: int, name: str, title: str, numbered: bool) -> Label:
        number = ""
        if numbered and level <= len(self._headings) and (level == 1 or self._chapter):
            self._headings[level - 1 :] = [self._headings[level - 1] + 1] + [0] * (len(self._headings) - level)
            first = self._headings[0]
            chapter = ascii_uppercase[(first - 1) % 26] if self.division == "appendix" else str(first)
            number = ".".join([chapter, *map(str, self._headings[1:level])])
        label = self._add("sec", name, number, title, level)
        if level == 1:
            self._chapter, self._chapter_key = number, label.id
        return label

    def name_chapter(self, *names: str) -> None:
        """Gives the open chapter further names."""
        self.aliases |= dict.fromkeys(filter(None, names), self._chapter_key)

    def item(self, kind: str, name: str, title: str = "") -> Label:
        """Items count within their chapter. Those of unnumbered chapters count on together."""
        key = f"{'eq' if kind == 'check' else kind} {self._chapter}"
        self._counts[key] += 1
        return self._add(kind, name, f"{self._chapter}.{self._counts[key]}".lstrip("."), title)

    def _add(self, kind: str, name: str, number: str, title: str, level: int = 0) -> Label:
        if not name or (key := f"{kind}:{name}") in self.all:
            self._counts["unnamed"] += 1
            key = f"{kind}:_{self._counts['unnamed']}"
        self.all[key] = Label(key, number, Markup.escape(title), level, self.division)
        self.last = key
        return self.all[key]

    def note(self, text: Markup) -> int:
        self.footnotes.append(text)
        return len(self.footnotes)

    def of(self, kind: str) -> list[Label]:
        return [label for label in self.all.values() if label.id.startswith(kind + ":")]

    def contents(self, depth: int) -> list[Label]:
        """The headings that a table of contents lists: not its own, nor that of an empty list."""
        lists = {"fig": "sec:list-of-figures", "tbl": "sec:list-of-tables"}
        left_out = {"sec:contents", *(heading for kind, heading in lists.items() if not self.of(kind))}
        return [label for label in self.of("sec") if label.level <= depth and label.id not in left_out]
