"""The steps of a record, grouped as a reader sees them: paragraphs, equations, lists of values, tables and figures."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import takewhile
from typing import Any, ClassVar
from xml.etree.ElementTree import Element

from beltcalc.dossier.language import Printer, capitalised
from beltcalc.dossier.maths import equations
from beltcalc.dossier.maths.line_breaks import LINE
from beltcalc.sheet.expression import names_in
from beltcalc.sheet.text import _

Step = Mapping[str, Any]


@dataclass
class Sentence:
    text: str
    sources: list[str] = field(default_factory=list)
    strong: str = ""  # a part's name that ends the sentence
    table: str = ""
    symbol: str = ""  # the value that `strong` is, where it has a symbol


class Linked(Sentence):
    """A sentence that names other places, whose numbers each pass finds anew."""

    def __init__(self, write: Callable[[], str]) -> None:
        self._write, self.sources = write, []

    @property
    def text(self) -> str:  # type: ignore[override]
        return self._write()


@dataclass
class Paragraph:
    sentences: list[Sentence]
    kind: str = "paragraph"
    is_authored: ClassVar[bool] = False


class Authored(Paragraph):
    """A passage of a notebook, whose one sentence is HTML. To an earlier template it is a paragraph like any other."""

    is_authored = True


@dataclass
class Fact:
    """A value that needs no equation: it is given, assumed, or read from a table."""

    name: str
    remark: str = ""
    table: str = ""
    source: str = ""


@dataclass
class Facts:
    facts: list[Fact]
    kind: str = "facts"


@dataclass
class Equation:
    id: str
    math: Element
    check: Mapping[str, Any] | None = None
    kind: str = "equation"


@dataclass
class Exhibit:
    """A table or a figure."""

    kind: str
    step: Step


Block = Paragraph | Facts | Equation | Exhibit


@dataclass
class Part:
    """A chapter, or a section of one."""

    id: str
    title: str
    blocks: list[Block] = field(default_factory=list)
    sections: list["Part"] = field(default_factory=list)


class Outline:
    """`defined` gives, for each value, the label of the equation, table or section in which it is found.

    `linked` writes a message whose arguments are labels, and `authored` a notebook's passage within a chapter.
    """

    def __init__(
        self,
        record: Mapping[str, Any],
        printer: Printer,
        steps: list[Step] | None = None,
        line: float = LINE,
        linked: Callable[[str, Mapping[str, str]], str] = lambda message, labels: message,
        authored: Callable[[Step, str], str] = lambda step, chapter: "",
    ) -> None:
        self.printer, self._line, self._linked, self._authored = printer, line, linked, authored
        self._is_own = not record.get("about")
        self.chapters: list[Part] = []
        self.defined: dict[str, str] = {}
        self.listed: dict[str, str] = {}  # the table of each check or figure that has left the text for one
        self.tables: dict[str, None] = {}  # those that a printed step links to, in order
        self._checks = {check["name"]: check for check in record["checks"]}
        # Those of a notebook may share a name.
        made = (step for step in record["steps"] if step["kind"] == "check")
        self._of_step = {id(step): check for step, check in zip(made, record["checks"], strict=False)}
        self.unplaced: set[str] = set()  # the inputs under a notebook's own heading, which is no part of the outline
        self._part, self._is_under_a_passage = Part("", ""), False
        self._waiting: list[Fact] = []
        for step in record["steps"] if steps is None else steps:
            self._add(step)
        self._flush()

    def first_of(self, names: Sequence[str]) -> str:
        """Where like values are best looked up: at an equation, and last of all in a table."""
        return min((self.defined[name] for name in names), key=lambda place: place.partition(":")[0])

    def _add(self, step: Step) -> None:
        kind = step["kind"]
        if kind in ("chapter", "section"):
            self._flush()
            self._open(step)
        elif "name" in step and kind not in ("check", "unsourced"):
            place = f"eq:{step['name']}" if kind == "formula" and step.get("shown", True) else f"sec:{self._part.id}"
            place = f"tbl:{step['listed_in']}" if "listed_in" in step else place
            if place.startswith("eq:") or not self.defined.get(step["name"], "").startswith("eq:"):
                self.defined[step["name"]] = place
                if place.startswith("sec:") and self._is_under_a_passage:
                    self.unplaced.add(step["name"])
        elif "listed_in" in step:
            self.listed[f"check:{step['name']}" if kind == "check" else f"fig:{step['id']}"] = (
                f"tbl:{step['listed_in']}"
            )
        if "table" in step:
            self.tables[step["table"]] = None
        if not step.get("shown", True):
            return
        if not self.chapters:
            self._open({"kind": "chapter", "id": "calculation", "title": {"id": _("Calculation")}})
        if "lead" in step:
            self._say({"kind": "note", "text": step["lead"]})
        if kind in ("input", "rating", "ahead", "lookup"):
            self._fact(step)
        elif kind in ("formula", "check"):
            self._equation(step)
        elif kind in ("selection", "unsourced"):
            self._selection(step)
        elif kind in ("table", "figure"):
            self._flush()
            self._part.blocks.append(Exhibit(kind, step))
        elif kind == "passage":
            self._is_under_a_passage |= step.get("is_headed", False)
            self._flush()
            self._part.blocks.append(Authored([Linked(partial(self._authored, step, self.chapters[-1].id))]))
        elif "refs" in step:
            self._flush()
            self._write(Linked(lambda: self._linked(step["text"]["id"], step["refs"])))
        else:
            self._say(step)

    def _open(self, step: Step) -> None:
        if step["kind"] == "section" and not self.chapters:
            self.chapters.append(Part("calculation", self.printer.say(_("Calculation"))))
        self._part, self._is_under_a_passage = Part(step["id"], self.printer.show(step["title"])), False
        (self.chapters if step["kind"] == "chapter" else self.chapters[-1].sections).append(self._part)

    def _write(self, sentence: Sentence) -> None:
        blocks = self._part.blocks
        if blocks and type(blocks[-1]) is Paragraph:
            blocks[-1].sentences.append(sentence)
        else:
            blocks.append(Paragraph([sentence]))

    def _say(self, step: Step, *, flush: bool = True) -> None:
        if "text" in step:
            if flush:
                self._flush()
            self._write(
                Sentence(
                    self.printer.show(step["text"]),
                    [step["source"]] if "source" in step and step["kind"] == "note" else [],
                )
            )

    def _flush(self, keep: list[Fact] | None = None) -> None:
        if facts := [fact for fact in self._waiting if fact not in (keep or ())]:
            blocks = self._part.blocks
            if blocks and isinstance(blocks[-1], Facts):
                blocks[-1].facts += facts
            else:
                blocks.append(Facts(facts))
        self._waiting = keep or []

    def _fact(self, step: Step) -> None:
        entry, say = self.printer.values[step["name"]], self.printer.say
        fact = Fact(step["name"], table=step.get("table", ""))
        if step["kind"] == "lookup":
            self._say(step)
        if entry["origin"] == "given":
            fact.remark = self._given(step["name"])
            fact.table = fact.table if entry.get("computed", entry["value"]) != entry["value"] else ""
        elif step.get("held"):
            fact.remark = say(_("assumed: the table's last value is held"))
        elif entry["origin"] == "assumed":
            fact.remark, fact.source = say(_("assumed")), step.get("source", "")
            if "text" in step:
                fact.remark += ". " + self.printer.show(step["text"]).rstrip(".")
        elif step["kind"] == "ahead":
            fact.remark = say(_("found further on"))
        self._waiting.append(fact)

    def _given(self, name: str) -> str:
        entry, printer = self.printer.values[name], self.printer
        remark, computed = printer.origin(name), entry.get("computed", entry["value"])
        if "revision" not in entry and computed != entry["value"] and not isinstance(entry["value"], str):
            other = printer.show({"value": entry["computed"], "unit": entry["unit"]})
            remark = printer.say(_("given, in place of {computed}"), computed=other)
        return f"{remark}. {entry['because'].rstrip('.')}" if "because" in entry else remark

    def _equation(self, step: Step) -> None:
        """Assumptions that the equation uses are listed after it, as a `where` would list them."""
        is_check = step["kind"] == "check"
        used = {name for key in (("demand", "capacity") if is_check else ("formula",)) for name in names_in(step[key])}
        blocks = self._part.blocks
        introduced = bool(blocks) and isinstance(blocks[-1], Paragraph)
        self._flush(
            [fact for fact in self._waiting if fact.name in used and not introduced and (not fact.table or not blocks)]
        )
        self._say(step, flush=False)
        name = step["name"]
        # The sentence that leads to an equation cites its source, and says if it is only a rule of thumb.
        ours = takewhile(lambda block: not isinstance(block, Authored), reversed(blocks))
        if (lead := next((block for block in ours if isinstance(block, Paragraph)), None)) is None:
            if "source" in step and (step.get("added") or self._is_own):
                self._write(Sentence(self.printer.say(_("The next equation is taken from")), [step["source"]]))
        else:
            if "source" in step and step["source"] not in lead.sentences[-1].sources and not lead.sentences[-1].strong:
                lead.sentences[-1].sources.append(step["source"])
            is_rule = not is_check and self.printer.values[name]["origin"] == "assumed"
            if is_rule and "text" in step:
                lead.sentences[-1].text = self.printer.say(
                    _("{sentence} (assumed)."), sentence=lead.sentences[-1].text.rstrip(".")
                )
        if is_check:
            check = self._of_step.get(id(step)) or self._checks[name]
            blocks.append(Equation(f"check:{name}", equations.condition(self.printer, step, check, self._line), check))
        else:
            entry = self.printer.values[name]
            blocks.append(Equation(name, equations.formula(self.printer, step, self._line)))
            if entry["origin"] == "given":
                self._waiting.append(Fact(name, self._given(name)))
        self._flush()

    def _selection(self, step: Step) -> None:
        printer = self.printer
        if step["kind"] == "selection" and printer.values[step["name"]]["origin"] == "given":
            self._waiting.append(Fact(step["name"], self._given(step["name"]), step.get("table", "")))
            return
        self._flush()
        self._say(step)
        if step["kind"] == "unsourced":
            self._write(Sentence(printer.say(_("No row of the catalogue fits, so this part is to be sourced."))))
            return
        name = step["name"]
        symbol = name if printer.values[name]["symbol"] else ""
        self._write(Sentence(printer.say(_("The choice is")), [], printer.value(name), step.get("table", ""), symbol))
        if step["rejected"]:
            self._write(Sentence(rejection(printer, step["rejected"][0])))


def rejection(printer: Printer, rejected: Step, brief: bool = False) -> str:
    parts = {key: printer.show(rejected[key]) for key in ("candidate", "criterion", "required", "offered")}
    parts["criterion"] = parts["criterion"][:1].lower() + parts["criterion"][1:]
    if brief:
        return printer.say(_("{candidate} ({criterion}: {offered} against {required})"), **parts)
    return capitalised(
        printer.say(
            _("The nearest alternative, {candidate}, is ruled out ({criterion}: {offered} against {required})."),
            **parts,
        )
    )
