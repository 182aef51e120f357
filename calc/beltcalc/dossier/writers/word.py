"""The dossier as an editable Word file, through pandoc."""

import io
import re
import zipfile
from collections.abc import Iterable, Mapping
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from beltcalc.dossier.composer import compose_with_labels
from beltcalc.dossier.deep_calls import with_room
from beltcalc.dossier.dossier import Dossier
from beltcalc.dossier.labels import Label
from beltcalc.dossier.manuscript import pandoc
from beltcalc.dossier.maths import line_breaks, notations, word_math
from beltcalc.dossier.writers.word_equations import mend_equations
from beltcalc.dossier.writers.word_fields import field, list_pages, number_by_fields
from beltcalc.dossier.writers.word_page import WIDER, WordMeasure, lay_out
from beltcalc.dossier.writers.word_styles import restyled
from beltcalc.dossier.writers.word_xml import SPACES, make
from beltcalc.errors import BuildError, InputError, shorten
from beltcalc.project.document import Document

TIMEOUT = 300  # s
PAGE_BREAK = "\ue007"  # stands for one until the file is written
TAB = "\ue003"  # as the templates write it
LONGEST_NAME = 40  # of a bookmark
_STAND_INS = {
    word_math.SPACE: "\u00a0",
    TAB: '</w:t><w:tab/><w:t xml:space="preserve">',
    PAGE_BREAK: '</w:t><w:br w:type="page"/><w:t xml:space="preserve">',
}


def write_docx(dossier: Dossier) -> bytes:
    measure = WordMeasure.of(dossier.document)
    html, maths, labels = compose_with_labels(dossier, "docx", measure=measure)
    dossier.warnings.extend(_too_wide(maths, measure))
    return as_docx(html, labels.all, dossier.document)


def as_docx(html: str, labels: Mapping[str, Label], document: Document) -> bytes:
    html = html.replace('<span class="page-break"></span>', PAGE_BREAK)
    html = html.replace('<div class="dedication">', '<div id="dedication" data-custom-style="Dedication">', 1)
    html, names = _with_simple_anchors(html.replace('<div class="front">', '<div id="after_cover">', 1))
    try:
        docx, said = pandoc.run(["--from=html", "--to=docx", "--output=-", "--dpi=200"], html, timeout=TIMEOUT)
    except InputError as error:
        raise BuildError(f"pandoc could not write the Word file: {error}") from None
    if "Could not" in said:
        raise BuildError(f"pandoc could not write the Word file: {said[:500]}")
    with zipfile.ZipFile(io.BytesIO(docx)) as source:
        parts = {name: source.read(name) for name in source.namelist()}
    bookmarked = {names[key]: label for key, label in labels.items() if key in names}
    with_room(lambda: _dress(parts, bookmarked, document))
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as target:
        for name, content in parts.items():
            target.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return output.getvalue()


def _too_wide(maths: Iterable[tuple[Element, bool]], measure: WordMeasure) -> list[str]:
    """A warning for each equation that has no place to break, and is too wide in the usual typefaces."""
    line = measure.equation_width / measure.size
    return [
        f"the equation {shorten(notations.linear(math))} is wider than the Word file's page: break it into lines"
        for math, _inline in maths
        if any(sum(map(line_breaks.width, row)) > WIDER * line for row in word_math.rows(math, line))
    ]


def _with_simple_anchors(html: str) -> tuple[str, dict[str, str]]:
    """A bookmark's name is one short word, in any case. Also gives the name that each anchor now has."""
    names: dict[str, str] = {}
    taken: set[str] = set()

    def renamed(match: re.Match[str]) -> str:
        if match[2] not in names:
            name = re.sub(r"\W", "_", match[2], flags=re.ASCII)
            if name.lower() in taken or len(name) > LONGEST_NAME or not name[0].isalpha():
                name = f"n{len(names)}_{name}"[:LONGEST_NAME]
            names[match[2]] = name
            taken.add(name.lower())
        return f'{match[1]}{names[match[2]]}"'

    return re.sub(r'( id="| href="#)([^"]+)"', renamed, html), names


def _dress(parts: dict[str, bytes], labels: Mapping[str, Label], document: Document) -> None:
    """Gives pandoc's plain document the dossier's paper, typefaces, fields and page numbers."""
    texts = {name: ElementTree.fromstring(parts[name]) for name in ("word/document.xml", "word/footnotes.xml")}
    body, notes = texts["word/document.xml"][0], texts["word/footnotes.xml"]
    lay_out(body, document)
    list_pages(body, labels)
    number_by_fields([body, notes], labels)
    folio = make("w:p", make("w:pPr", make("w:jc", val="center")), *field("PAGE", "1"))
    for name, text in (texts | {"word/footer.xml": make("w:ftr", folio)}).items():
        mend_equations(text)
        xml = '<?xml version="1.0" encoding="UTF-8"?>' + ElementTree.tostring(text, "unicode")
        for stand_in, real in _STAND_INS.items():
            xml = xml.replace(stand_in, real)
        parts[name] = xml.encode()
    parts["word/styles.xml"] = restyled(parts["word/styles.xml"].decode(), document).encode()

    def add(name: str, before: str, addition: str) -> None:
        parts[name] = parts[name].replace(before.encode(), (addition + before).encode(), 1)

    add("word/settings.xml", "<w:rsids", '<w:updateFields w:val="true"/>')
    footer = f'<Relationship Id="footer" Type="{SPACES["r"]}/footer" Target="footer.xml"/>'
    add("word/_rels/document.xml.rels", "</Relationships>", footer)
    kind = "application/vnd.openxmlformats-officedocument.wordprocessingml.footer+xml"
    add("[Content_Types].xml", "</Types>", f'<Override PartName="/word/footer.xml" ContentType="{kind}"/>')
