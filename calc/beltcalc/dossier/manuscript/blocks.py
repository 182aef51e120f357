"""A chapter's headings, paragraphs, lists, equations, figures, tables and code, in the dossier's own macros."""

import re
from collections.abc import Iterator, Sequence
from itertools import cycle
from string import ascii_lowercase
from typing import Any

from markupsafe import Markup, escape

from beltcalc.dossier.manuscript import pandoc, raw_tex, source
from beltcalc.dossier.manuscript.pandoc import Node
from beltcalc.dossier.manuscript.prose import Prose, label_key
from beltcalc.dossier.maths import line_breaks
from beltcalc.errors import shorten
from beltcalc.sheet.text import fold

_BREAKS = ("SoftBreak", "LineBreak")
_BLANKS = ("Space", *_BREAKS)
_ALIGNS = {"AlignRight": "r", "AlignCenter": "c"}
_NUMBERING = {"LowerAlpha": "a", "UpperAlpha": "A", "LowerRoman": "i", "UpperRoman": "I"}
_UNTITLED = Markup("&#160;")  # for an item that has a label and no caption, and so must have a number
_REFERENCES = ("references", "bibliography", "bibliographie")
LONG_TABLE = 18  # rows


class Chapter:
    def __init__(self, prose: Prose, line: float, built_in: Any) -> None:
        """`line` is the room for an equation, in em. `built_in` has the macros that a project's own may lack."""
        self.prose, self._line, self._built_in = prose, line, built_in
        self._host, self._macros = prose.host, prose.host.macros

    def is_headed(self, *titles: str) -> bool:
        """Whether all of it stands under one heading, which says much the same as one of these."""
        blocks = _without_references(self.prose.blocks)
        levels = [each["c"][0] for each in blocks if each["t"] == "Header"]
        if not blocks or blocks[0]["t"] != "Header" or any(level <= levels[0] for level in levels[1:]):
            return False
        own = fold(pandoc.plain(blocks[0]))
        return any(fold(title) in own and len(own) <= len(title) + len("general") + 2 for title in titles)

    def write(self, level: int, numbered: bool, without_heading: bool = False, top: int | None = None) -> Markup:
        """`level` is that of the file's highest heading, or of its headings of the level `top`.

        The labels of a heading that is left out name the chapter.
        """
        blocks = _without_references(self.prose.blocks)
        self.prose.lines.rewind()
        if without_heading:
            (_level, (name, _classes, _pairs), title), blocks = blocks[0]["c"], blocks[1:]
            self._host.labels.name_chapter(name, label_key(name), _slug(title))
        highest = min((each["c"][0] for each in pandoc.walk(blocks) if each["t"] == "Header"), default=1)
        self._top = highest if top is None else min(top, highest)
        self._level, self._numbered = level, numbered
        return self.prose.filled(self._blocks(blocks))

    def _blocks(self, blocks: Sequence[Node]) -> Markup:
        parts = []
        for block in blocks:
            parts.append(Markup(self._block(block)))
            self._name_last()
        return Markup("\n").join(parts)

    def _block(self, block: Node) -> str:
        match block["t"], block.get("c", ()):
            case (("Para" | "Plain") as kind, nodes):
                return Markup("\n").join(self._paragraph(nodes, "<p>{}</p>" if kind == "Para" else "{}"))
            case "Header", [level, [name, classes, _], nodes]:
                title = self.prose.filled(self.prose.write(nodes)).strip()
                numbered = self._numbered and "unnumbered" not in classes
                html = self._macros.heading(level - self._top + self._level, self._label(name, "sec"), title, numbered)
                self._host.labels.aliases.setdefault(_slug(nodes), self._host.labels.last)
                return str(html)
            case "CodeBlock", [attributes, text]:
                return self._code(attributes, text)
            case "RawBlock", [format, text]:
                html = self.prose.raw(format, text)
                return Markup("<pre>{}</pre>").format(html) if html == escape(text) else html
            case "BlockQuote", inner:
                return Markup("<blockquote>{}</blockquote>").format(self._blocks(inner))
            case "BulletList", items:
                return Markup('<ul class="own">{}</ul>').format(self._items(items))
            case "OrderedList", [[start, style, _], items]:
                html = Markup('<ol start="{}" type="{}" style="counter-reset:list-item {}">{}</ol>')
                return html.format(start, _NUMBERING.get(style["t"], "1"), start - 1, self._items(items))
            case "DefinitionList", entries:
                return Markup("<dl>{}</dl>").format(Markup().join(self._definition(*entry) for entry in entries))
            case "LineBlock", lines:
                if "|" in (row := pandoc.plain(lines[0])):
                    message = "this is no table, so it is printed as lines: give it a header, and `|---|` below that"
                    self.prose.warn(message, self.prose.place(row))
                return Markup("<p>{}</p>").format(Markup("<br>").join(map(self.prose.write, lines)))
            case "Table", _:
                return self._table(block)
            case "Figure", [[name, _, _], [_, caption], inner]:
                return self._group(name, caption, inner)
            case "Div", [[name, classes, pairs], inner]:
                return self._division(name, classes, dict(pairs), inner)
        return "<hr>"

    def _items(self, items: Sequence[Sequence[Node]]) -> Markup:
        return Markup().join(Markup("<li>{}</li>").format(self._blocks(item)) for item in items)

    def _definition(self, term: Sequence[Node], meanings: Sequence[Sequence[Node]]) -> Markup:
        if label := re.search(r"\{#tbl\S*", pandoc.plain(meanings)):
            self.prose.warn("this caption has no table beside it: mend the table", self.prose.place(label[0]))
        described = (Markup("<dd>{}</dd>").format(self._blocks(each)) for each in meanings)
        return Markup("<dt>{}</dt>").format(self.prose.write(term)) + Markup().join(described)

    # Labels

    def _label(self, name: str, kind: str) -> str:
        """The name under which the next item stands. One of no kind, as `intro` or `tab:sizes`, is only an alias."""
        names = list(filter(None, [name, *self.prose.loose_labels]))
        name = name or next((each for each in names if label_key(each).startswith(f"{kind}:")), "")
        self.prose.loose_labels = names
        if not (key := label_key(name)):
            return ""
        names.remove(name)
        place = self.prose.place(f"#{name}", name)
        if not key.startswith(f"{kind}:"):
            self.prose.refuse(f"the label {shorten(name)} must start with `{kind}:`", place)
            return ""
        with self.prose.going_on(place):
            return self._host.claim(key, place).removeprefix(f"{kind}:")
        return ""

    def _name_last(self) -> None:
        labels = self._host.labels
        for name in self.prose.loose_labels:
            labels.aliases[name] = labels.aliases[label_key(name) or name] = labels.last
        self.prose.loose_labels = []

    # Paragraphs, and the equations and figures that stand in them

    def _paragraph(self, nodes: Sequence[Node], form: str) -> Iterator[Markup]:
        start = index = 0
        while index < len(nodes):
            node, end = nodes[index], index + 1
            is_equation = node["t"] == "Math" and node["c"][0]["t"] == "DisplayMath"
            if is_equation or (node["t"] == "Image" and _is_figure(nodes, index)):
                yield from self._text(nodes[start:index], "<p>{}</p>")
                self._name_last()
                if is_equation:
                    name, end, nodes = _label_after(nodes, end)
                yield Markup(self._equation(node["c"][1], name) if is_equation else self._figure(node))
                self._name_last()
                start = end
            index = end
        yield from self._text(nodes[start:], "<p>{}</p>" if start else form)

    def _text(self, nodes: Sequence[Node], form: str) -> Iterator[Markup]:
        if (html := self.prose.write(nodes).strip()) and html != "<br>":
            yield Markup(form).format(html)

    def _equation(self, latex: str, name: str) -> str:
        math = self.prose.math(latex, inline=False)
        label = self._label(name, "eq")
        if math is None:
            item = self._host.labels.item("eq", label)
            return Markup('<p id="{}">{} ({})</p>').format(item.id, self.prose.as_typed(f"$${latex}$$"), item.number)
        is_aligned = len(math) == 1 and math[0].get("class") == "aligned"
        return str(
            self._macros.equation(label, math[0] if is_aligned else line_breaks.statement(list(math), self._line))
        )

    def _figure(self, image: Node) -> str:
        (name, _classes, pairs), caption, _target = image["c"]
        title = self.prose.filled(self.prose.write(caption)).strip() or escape(dict(pairs).get("fig-cap", ""))
        picture, size = self.prose.picture(image)
        label = self._label(name, "fig")
        title = title or (_UNTITLED if name else Markup())
        if share := re.fullmatch(r"(?:width:([0-9]+)%)?", size):
            return str(self._macros.figure(label, title, picture, int(share[1] or 0)))
        return str(self._macros.figure(label, title, self._macro("image")(picture, title, size)))

    def _macro(self, name: str) -> Any:
        return getattr(self._macros, name, None) or getattr(self._built_in, name)

    def _group(self, name: str, caption: Sequence[Node], inner: Sequence[Node]) -> str:
        """A figure whose caption stands apart from its pictures, of which there may be several."""
        images = [each for each in pandoc.walk(inner) if each["t"] == "Image"]
        parts = []
        for letter, image in zip(cycle(ascii_lowercase), images, strict=False):
            picture, size = self.prose.picture(image)
            self.prose.loose_labels += filter(None, image["c"][0][:1])
            own = self.prose.write(image["c"][1]) if pandoc.plain(image["c"][1]) != "image" else ""  # LaTeX's default
            parts.append((picture, size, self.prose.filled(Markup("({}) {}").format(letter, own)) if own else ""))
        words = self._blocks_apart(_without_images(inner))
        title = self.prose.running(caption).strip() or _UNTITLED
        return str(self._macros.figure(self._label(name, "fig"), title, self._macro("panels")(parts) + words))

    def _blocks_apart(self, blocks: Sequence[Node]) -> Markup:
        """Blocks within an item, whose labels are all the item's."""
        waiting, self.prose.loose_labels = self.prose.loose_labels, []
        html = Markup().join(Markup(self._block(each)) for each in blocks)
        self.prose.loose_labels += waiting
        return html

    def _division(self, name: str, classes: Sequence[str], pairs: dict[str, str], inner: list[Node]) -> str:
        """Quarto's captioned figures and tables, and its callouts. Any other division is only its content."""
        caption = (
            inner[-1:] if len(inner) > 1 and inner[-1]["t"] in ("Para", "Plain") and not _has_image(inner[-1]) else []
        )
        content = inner[: len(inner) - len(caption)]
        if label_key(name).startswith("fig:"):
            return self._group(name, caption, content)
        if name and [each["t"] for each in content] == ["Table"] and not (caption and content[0]["c"][1][1]):
            return self._table(content[0], name, caption)
        self.prose.loose_labels += filter(None, [name])
        if not any(each.startswith("callout") for each in classes):
            return self._blocks(inner)
        title = escape(pairs.get("title", ""))
        if inner and inner[0]["t"] == "Header":
            title, inner = self.prose.write(inner[0]["c"][2]), inner[1:]
        lead = Markup("<p><b>{}</b></p>").format(title) if title else Markup()
        return Markup('<div class="callout">{}{}</div>').format(lead, self._blocks(inner))

    def _code(self, attributes: Any, text: str) -> str:
        name, classes, pairs = attributes[0], attributes[1], dict(attributes[2])
        if "cell" in classes:
            self.prose.warn("this code is printed, not run: put its result into the text", self.prose.place(text))
        code = Markup("<pre><code>{}</code></pre>").format(text)
        title = escape(pairs.get("caption") or pairs.get("lst-cap", ""))
        if not title and not label_key(name):
            return code
        return str(self._macro("listing")(self._label(name, "lst"), title, code))

    # Tables

    def _table(self, table: Node, name: str = "", caption: Sequence[Node] = ()) -> str:
        (own_name, _classes, _pairs), (_short, own_caption), columns, (_attributes, head), bodies, foot = table["c"]
        title = self.prose.running(caption or own_caption).strip()
        name, align = name or own_name, "".join(_ALIGNS.get(each[0]["t"], "l") for each in columns)
        rows = [*head, *(row for body in bodies for row in (*body[2], *body[3])), *foot[1]]
        cells = [[(self._cell(cell[4]), cell[2], cell[3]) for cell in row[1]] for row in rows]
        title = title or (_UNTITLED if name or self.prose.loose_labels else Markup())
        label = self._label(name, "tbl")
        if head and any(text for text, _rows, _columns in cells[0]) and all(each[1:] == (1, 1) for each in cells[0]):
            header, cells = [text for text, _rows, _columns in cells[0]], cells[1:]
            heads = len(head) - 1
        else:
            header, heads = [], len(head)
        if header and not heads and all(each[1:] == (1, 1) for row in cells for each in row):
            return str(self._macros.table(label, title, header, [[each[0] for each in row] for row in cells], align))
        body = Markup().join(self._rows(cells, align, heads))
        return str(self._macros.frame(label, title, header, align, long=len(rows) > LONG_TABLE, caller=lambda: body))

    def _cell(self, blocks: Sequence[Node]) -> Markup:
        simple = [each["t"] for each in blocks] in (["Plain"], ["Para"])
        return self.prose.running(blocks) if simple else self.prose.filled(self._blocks_apart(blocks))

    def _rows(self, rows: Sequence[Sequence[tuple[Markup, int, int]]], align: str, heads: int) -> Iterator[Markup]:
        taken: set[tuple[int, int]] = set()  # by cells that span several rows or columns
        for number, row in enumerate(rows):
            if number < heads and not any(text for text, _height, _width in row):
                continue
            html, column = [], 0
            for text, height, width in row:
                while (number, column) in taken:
                    column += 1
                taken |= {(number + down, column + across) for down in range(height) for across in range(width)}
                spans = Markup(' rowspan="{}" colspan="{}"').format(height, width) if height * width > 1 else ""
                side = self._macros.aligned(align[min(column, len(align) - 1)])
                html.append(Markup("<{0}{1}{2}>{3}</{0}>").format("th" if number < heads else "td", side, spans, text))
            yield Markup("<tr>{}</tr>").format(Markup().join(html))


def _slug(title: Sequence[Node]) -> str:
    """The name by which pandoc and GitHub let a link lead to a heading."""
    return "-".join(re.sub(r"[^\w\s.-]", "", pandoc.plain(title).lower()).split())


def _without_references(blocks: list[Node]) -> list[Node]:
    """For pandoc, a text ends in an empty chapter where the references are to go. The dossier has its own."""
    content = [each for each in blocks if each["t"] != "Div" or each["c"][0][0] != "refs" or each["c"][1]]
    is_empty = content and content[-1]["t"] == "Header" and fold(pandoc.plain(content[-1])) in _REFERENCES
    return content[:-1] if is_empty else content


def _has_image(tree: Any) -> bool:
    return any(each["t"] == "Image" for each in pandoc.walk(tree))


def _without_images(tree: Any) -> Any:
    if isinstance(tree, dict):
        if tree.get("t") == "Figure":  # a part of a larger figure
            return pandoc.node("Div", [["", [], []], _without_images([*tree["c"][2], *tree["c"][1][1]])])
        return {key: _without_images(value) for key, value in tree.items()}
    if isinstance(tree, list):
        return [_without_images(each) for each in tree if not (isinstance(each, dict) and each.get("t") == "Image")]
    return tree


def _is_figure(nodes: Sequence[Node], index: int) -> bool:
    """A picture is a figure if it has a figure's label, or no words share its line."""
    if label_key(nodes[index]["c"][0][0]):
        return True
    for side in (reversed(nodes[:index]), nodes[index + 1 :]):
        beside = next((each for each in side if each["t"] not in ("Space", "Image") and not raw_tex.is_raw(each)), None)
        if beside and beside["t"] not in _BREAKS:
            return False
    return True


def _label_after(nodes: Sequence[Node], index: int) -> tuple[str, int, Sequence[Node]]:
    """The `{#eq:name}` that follows an equation, where the text goes on, and the nodes without that label."""
    for end in range(index + 1, min(index + 8, len(nodes)) + 1):
        if nodes[end - 1]["t"] not in ("Str", *_BLANKS):
            break
        if match := re.fullmatch(rf"\s*\{{\s*#({source.LABEL})[^{{}}]*\}}(.*)", pandoc.plain(nodes[index:end])):
            return match[1], index, [*nodes[:index], pandoc.node("Str", match[2]), *nodes[end:]]
    return "", index, nodes
