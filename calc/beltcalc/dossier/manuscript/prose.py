"""A chapter's running text: live values, cross-references, citations, links and pictures, and their faults."""

import posixpath
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, Protocol
from urllib.parse import unquote
from xml.etree.ElementTree import Element

from markupsafe import Markup, escape

from beltcalc.dossier.dossier import Dossier
from beltcalc.dossier.labels import Labels
from beltcalc.dossier.language import Printer
from beltcalc.dossier.manuscript import pandoc, raw_tex, source
from beltcalc.dossier.manuscript.live import FIRST_MARK, MARK, fill
from beltcalc.dossier.manuscript.pandoc import Node
from beltcalc.dossier.manuscript.spans import WEB, Spans
from beltcalc.dossier.manuscript.tex_math import read_formulas
from beltcalc.errors import InputError, Problem, shorten
from beltcalc.project.files import decode
from beltcalc.project.values.quantity import read_text

# HTML stays text, quotes stay as typed, and front matter is left out beforehand.
MARKDOWN = (
    "markdown-raw_html-native_divs-native_spans-markdown_in_html_blocks-smart-yaml_metadata_block-pandoc_title_block"
    "-auto_identifiers-implicit_header_references-example_lists-implicit_figures"
)
_SIZE = re.compile(r"([0-9]{1,4}(?:\.[0-9]+)?|\.[0-9]+)\s*(%|cm|mm|in|inch|pt|px|em|\\(?:text|line|column)width|)")
_DEBRIS = (
    (r"</?[a-zA-Z][a-zA-Z0-9]*(?:\s+[\w-]+=[^<>]*)?\s*/?>", "HTML is printed as typed: write it in Markdown"),
    (r"\{\{<.*?>\}\}", "Quarto's shortcodes are not run, so it is printed as typed: remove it"),
    (
        r"\{(?:#[\w:-]|\.[a-z]|(?:width|height)=)[^{}]*\}",
        "belongs to no heading, figure, table or equation: move it there",
    ),
    (
        r"\$\$|\$\s*\\[a-zA-Z]+|\$ [^$]*[=^_][^$]*\$|\$[^$\d][^$]*[=^_][^$]* \$",
        "is no mathematics: close it, and put no space on the inside of a single `$`",
    ),
    (r"!?\[[^\[\]]*\]\([^()]*\)?|!\[[^\[\]]*\]\S*", "is no picture or link: check its brackets"),
    (r":::+|```+|\*\*+(?=\w)|(?<=\w)\*\*+(?!\w)", "is printed as typed: give it its other half"),
    (r"\|\s*:?-{2,}:?\s*\||\+[-=]{3,}\+", "is no table: give each row the same columns, and an empty line before it"),
    (r"\\(?:begin|end)\b", "is LaTeX that is printed as typed: give it its other half"),
    (r"\[-?@[^\[\]]*\]?", "is no citation: write it as [@key, p. 12]"),
)


class Host(Protocol):
    """What an author's text needs of the document that it stands in."""

    printer: Printer
    macros: Any
    labels: Labels
    known: Labels

    def claim(self, key: str, place: Problem) -> str: ...
    def target(self, key: str, place: Problem) -> str: ...
    def ref(self, key: str, place: Problem | None = None, bare: bool = False) -> Markup: ...
    def math(self, element: Element, inline: bool = False) -> Markup: ...
    def picture(self, name: str) -> str: ...


class Bibliography(Protocol):
    def keys(self) -> set[str]: ...
    def cite(self, citations: Sequence[Node], spans: Spans, places: Sequence[Problem]) -> Markup: ...


def label_key(name: str) -> str:
    """`Fig-grip`, as Quarto spells it, is `fig:grip`. A name of no kind gives nothing."""
    match = re.fullmatch(rf"(?i)({'|'.join(source.KINDS)})[:-](.+)", name)
    return f"{match[1].lower()}:{match[2]}" if match else ""


class Prose(Spans):
    """One file of the author's. It is read once, and written in each pass of the composer."""

    def __init__(
        self, dossier: Dossier, path: str, host: Host, bibliography: Bibliography, names: Mapping[str, Any]
    ) -> None:
        super().__init__(host.math, host.macros.footnote)
        self.host, self.problems = host, list[Problem]()
        self.loose_labels: list[str] = []  # of `\label`, which names the thing that it stands in or after
        self._path, self._file, self._warnings = path, dossier.folder + path, dossier.warnings
        self._bibliography, self._keys = bibliography, bibliography.keys()
        self.blocks: list[Node] = []
        try:
            self._read(dossier, names)
        except (InputError, RecursionError) as error:
            if isinstance(error, InputError) and error.problems[0].file:
                raise
            self.blocks = []
            message = f"cannot be read ({error}): look for brackets, lists or macros that are nested very deep"
            self.problems.append(Problem(message, file=self._file))

    def _read(self, dossier: Dossier, names: Mapping[str, Any]) -> None:
        text, had_front_matter = source.without_front_matter(decode(dossier.files[self._path], self._file))
        self.lines = source.Lines(text)
        if had_front_matter:
            self.warn("the front matter is left out: document.yaml takes its place", Problem("", "", self._file, 1))
        self._parse(self._with_values(self._checked(text), names))

    def _with_values(self, text: str, names: Mapping[str, Any]) -> str:
        text, self._values = fill(text, self._file, self.host.printer, names, self.problems)
        return text

    def _parse(self, text: str) -> None:
        self._take(_without_filler(pandoc.read(source.for_pandoc(text, self._keys), MARKDOWN)["blocks"]))

    def _take(self, tree: Sequence[Any]) -> None:
        self.blocks = raw_tex.expanded(tree)
        maths = [each["c"] for each in pandoc.walk(self.blocks) if each["t"] == "Math"]
        self._formulas = read_formulas((latex, kind["t"] == "InlineMath") for kind, latex in maths)

    def _checked(self, text: str) -> str:
        """What pandoc would drop is looked for in the source."""
        lines = text.split("\n")
        for index, line in enumerate(lines):
            try:
                read_text(line, len(line))
            except InputError as error:
                self.problems.append(Problem(str(error), file=self._file, line=index + 1))
                lines[index] = ""
        for number in source.overfull_rows(text):
            message = "this row has more cells than the table has columns: write a `|` within a cell as `\\|`"
            self.problems.append(Problem(message, file=self._file, line=number))
        prose, seen = source.outside_verbatim(text), set()
        for note in re.finditer(r"(?m)^ {0,3}(\[\^[^\]\s]+\]):", prose):
            if note[1] in seen or not re.search(rf"(?m)(?<=.){re.escape(note[1])}|^{re.escape(note[1])}(?!:)", prose):
                fault = "is given twice, and only one text is printed" if note[1] in seen else "is never called for"
                line_number = prose.count("\n", 0, note.start()) + 1
                self.warn(
                    f"the footnote {note[1]} {fault}: remove its text here", Problem("", "", self._file, line_number)
                )
            seen.add(note[1])
        return "\n".join(lines)

    # Faults

    def place(self, *spellings: str) -> Problem:
        """Where the next of these is typed. What follows a live value or a line's end cannot be looked for."""
        starts = (re.split(f"{MARK.pattern}|\n", each.strip())[0].strip()[:60] for each in spellings)
        return Problem("", file=self._file, line=self.lines.of(*starts))

    def warn(self, message: str, place: Problem) -> None:
        if (warning := str(replace(place, message=MARK.sub("…", message)))) not in self._warnings:
            self._warnings.append(warning)

    def refuse(self, message: str, place: Problem) -> None:
        self.problems.append(replace(place, message=MARK.sub("…", message)))

    @contextmanager
    def going_on(self, place: Problem) -> Iterator[None]:
        """Notes a fault, so that all of them come in one run."""
        try:
            yield
        except InputError as error:
            self.problems += [each if each.file else replace(place, message=each.message) for each in error.problems]

    def _look_for_debris(self, text: str) -> None:
        for lost in re.findall(r"\[\^[^\]\s]+\]", text):
            self.refuse(f"the footnote {lost} has no text: add a line `{lost}: ...`", self.place(lost))
        for pattern, advice in _DEBRIS:
            for found in re.findall(pattern, text):
                if not found.startswith("</") and self.lines.has_unescaped(found):
                    self.warn(f"{shorten(found)}: {advice}", self.place(found, found.split()[0]))

    # Writing

    def filled(self, html: str) -> Markup:
        return Markup(MARK.sub(lambda mark: escape(self._values[ord(mark[0]) - FIRST_MARK]), html))

    def write(self, nodes: Sequence[Node]) -> Markup:
        nodes = _as_meant(nodes)
        self._look_for_debris("".join(map(_typed, nodes)))
        return super().write(nodes)

    def span(self, node: Node) -> Markup:
        match node["t"], node.get("c", ()):
            case "Str", text:
                return escape(re.sub(r"(?<![-<!])---(?![->])", "—", re.sub(r"^--$|(?<=\w)--(?=\w)", "–", text)))
            case "Cite", [citations, typed]:
                return self._cite(citations, pandoc.plain(typed))
            case "RawInline", [format, text]:
                return self.raw(format, text)
            case "Link", [_, inner, [address, _]] if not WEB.match(address):
                return self._link(unquote(address), self.write(inner))
            case "Link", [[_, ["uri"], _], _, [address, _]]:
                return Markup('<a class="uri" href="{0}">{0}</a>').format(address)
            case "Image", [attributes, inner, _]:
                picture, size = self.picture(node)
                html = '<img class="inline" src="{}" alt="{}" style="max-height:none;{}">'
                html = html if size else '<img class="inline" src="{}" alt="{}">'
                self.loose_labels += filter(None, attributes[:1])
                return Markup(html).format(picture, pandoc.plain(inner), size)
            case "Span", [[name, _, _], _] if name:
                self.loose_labels.append(name)
            case "Code", [_, text] if re.match(r"r |\{(r|python|julia)\} ", text):
                self.warn(f"the code {shorten(text)} is printed, not run: use a live value", self.place(text))
        return super().span(node)

    def running(self, blocks: Sequence[Node]) -> Markup:
        """Blocks as one run of text, as a footnote or a caption holds them."""
        parts = []
        for block in blocks:
            match block["t"], block.get("c", ()):
                case (("Para" | "Plain"), nodes) | ("Header", [_, _, nodes]):
                    parts.append(self.write(nodes))
                case "CodeBlock", content:
                    parts.append(self.span(pandoc.node("Code", content)))
                case "RawBlock", [format, text]:
                    parts.append(self.raw(format, text))
                case ("BlockQuote", inner) | ("Div", [_, inner]):
                    parts.append(self.running(inner))
                case ("BulletList", items) | ("OrderedList", [_, items]):
                    parts += [Markup("• ") + self.running(item) for item in items]
                case _:
                    message = "a footnote or a caption holds running text only: move this into the text"
                    self.refuse(message, self.place(*pandoc.plain(block).split()[:1]))
        return self.filled(Markup(" ").join(parts))

    def math(self, latex: str, inline: bool) -> Element | None:
        formula = self.formula(latex, inline)
        self.loose_labels += formula.labels
        if formula.remarks:
            place = self.place(latex.strip("$"), *re.findall(r"\\[a-zA-Z]+", formula.remarks[0]))
            for remark in formula.remarks:
                self.warn(remark, place)
        math = super().math(latex, inline)
        for each in math.iter() if math is not None else ():
            each.text = each.text and MARK.sub(lambda mark: str(self._values[ord(mark[0]) - FIRST_MARK]), each.text)
        return math

    def raw(self, format: str, text: str) -> Markup:
        if format not in ("tex", "latex"):
            self.warn(f"raw {format} is printed as typed: write it in Markdown", self.place(text))
        elif label := raw_tex.LABEL.fullmatch(text):
            self.loose_labels.append(label[1])
            return Markup()
        elif reference := raw_tex.REFERENCE.fullmatch(text):
            place, names = self.place(text), reference[2].split(",")
            return Markup(", ").join(self._ref(name.strip(), place, reference[1] == "ref") for name in names)
        elif raw_tex.PAGE_BREAK.fullmatch(text):
            return Markup('<span class="page-break"></span>')
        elif raw_tex.NEEDLESS.match(text):
            return Markup()
        elif raw_tex.LAYOUT.match(text):
            self.warn(f"the LaTeX {shorten(text.strip())} has no effect, and is left out: remove it", self.place(text))
            return Markup()
        else:
            message = f"the LaTeX {shorten(text.strip())} cannot be set, so it is printed as typed"
            self.warn(message + ": write it in Markdown, or a plain backslash as `\\\\`", self.place(text))
        return escape(text)

    def picture(self, image: Node) -> tuple[str, str]:
        """Its content, and its size as CSS."""
        (_name, _classes, pairs), _caption, (address, _title) = image["c"]
        name, content, sizes = unquote(address).replace("\\", "/"), "data:,", []
        place = self.place(name, address)
        beside = posixpath.normpath(posixpath.join(posixpath.dirname(self._path), name))
        with self.going_on(place):
            try:
                content = self.host.picture(name)
            except InputError as error:
                try:
                    content = self.host.picture(beside)
                except InputError:
                    raise error from None
        for side, typed in sorted((each for each in pairs if each[0] in ("width", "height")), reverse=True)[:1]:
            if not (size := _SIZE.fullmatch(typed.strip())):
                self.warn(f"the {side} {shorten(typed)} is left out: give one such as 60% or 8cm", place)
            elif size[2] == "%" or size[2].startswith("\\"):
                share = min(float(size[1]) * (1 if size[2] == "%" else 100), 100)
                sizes.append(f"width:{share:g}%" if side == "width" else f"height:{2 * share:g}mm")
            else:
                sizes.append(f"{side}:{size[1]}{size[2][:2] or 'px'}")
        return content, "".join(sizes)

    # Cross-references and citations

    def _key(self, name: str) -> str:
        return self.host.known.aliases.get(name) or label_key(name) or name

    def _ref(self, name: str, place: Problem, bare: bool = False) -> Markup:
        with self.going_on(place):
            return self.host.ref(self._key(name), place, bare)
        return Markup()

    def _link(self, address: str, text: Markup) -> Markup:
        place, (file, _hash, name) = self.place(address), address.partition("#")
        if name and (not file or (file.endswith("md") and (label_key(name) or name in self.host.known.aliases))):
            with self.going_on(place):
                if label_key(name) or name in self.host.known.aliases:
                    return Markup('<a href="#{}">{}</a>').format(self.host.target(self._key(name), place), text)
        if self.host.known.all and not label_key(name):
            self.warn(f"the link {shorten(address)} leads nowhere: give a web address or a #label", place)
        return text

    def _cite(self, citations: Sequence[Node], typed: str) -> Markup:
        first = citations[0]
        is_bare = first["citationMode"]["t"] == "AuthorInText"
        if is_bare and first["citationId"][0].isdigit() and first["citationId"] not in self._keys:
            return escape(typed)  # as in "1450 rpm @50Hz"
        parts, works, places = [], [], []
        for each in citations:
            key = each["citationId"]
            place = self.place(f"@{key}", key)
            if key in self._keys or not (label_key(key) or key in self.host.known.aliases):
                works.append(each)
                places.append(place)
            else:
                before, after = self.write(each["citationPrefix"]), self.write(each["citationSuffix"])
                link = self._ref(key, place, each["citationMode"]["t"] == "SuppressAuthor")
                parts.append((before + " " if before.strip() else "") + link + after)
        if works:
            with self.going_on(places[0]):
                parts.append(self._bibliography.cite(works, self, places))
        return Markup(", ").join(parts)


def _without_filler(tree: Any) -> Any:
    if isinstance(tree, dict):
        return {key: _without_filler(value) for key, value in tree.items()}
    if isinstance(tree, list):
        return [_without_filler(each) for each in tree if each != {"t": "Str", "c": source.FILLER * _length(each)}]
    return tree.replace(source.FILLER, "") if isinstance(tree, str) else tree


def _length(node: Any) -> int:
    return len(node["c"]) if isinstance(node, dict) and node.get("t") == "Str" else 1


def _typed(node: Node) -> str:
    """What is printed of it just as it was typed."""
    is_word = node["t"] == "RawInline" and re.fullmatch(r"\\[a-zA-Z]+\s*", node["c"][1])
    return str(node["c"] if node["t"] == "Str" else node["c"][1] if is_word else " ")


def _as_meant(nodes: Sequence[Node]) -> list[Node]:
    """Signs that pandoc takes for markup, or leaves, where their neighbours show that the author meant otherwise."""
    meant: list[Node] = []
    for node, after in zip(nodes, [*nodes[1:], {"t": "Space"}], strict=False):
        sign = {"Superscript": "^", "Subscript": "~"}.get(node["t"])
        if sign and after["t"] == "Str" and after["c"][:1].isdigit():  # 10^3/10^2
            meant += [pandoc.node("Str", sign), *node["c"], pandoc.node("Str", sign)]
        elif node["t"] == "Cite" and meant and re.search(r"(://|www\.)\S*/$", _typed(meant[-1])):  # example.org/@name
            meant += node["c"][1]
        elif node["t"] == "Str" and node["c"].endswith("~") and after["t"] in ("RawInline", "Cite"):  # Figure~\ref
            meant.append(pandoc.node("Str", node["c"][:-1] + "\u00a0"))
        else:
            meant.append(node)
    return meant
