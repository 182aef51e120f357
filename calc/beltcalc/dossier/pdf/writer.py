"""The PDF: WeasyPrint's pages, with Typst's mathematics placed on them and the calculation's files attached."""

import gc
import io
import re
from collections.abc import Mapping
from contextlib import ExitStack
from dataclasses import dataclass, replace

import pikepdf
from pikepdf import Name

from beltcalc.dossier.composer import compose
from beltcalc.dossier.dossier import Dossier
from beltcalc.dossier.fonts import lacking_glyphs, own_fonts
from beltcalc.dossier.maths.notations import linear
from beltcalc.dossier.maths.typeset import typeset, typeset_words
from beltcalc.dossier.pdf import copying, navigation
from beltcalc.dossier.pdf.layout import Page, font_address
from beltcalc.dossier.pdf.measure import INDENT, Measure
from beltcalc.dossier.pdf.probe import measure_of, with_smaller_cover
from beltcalc.dossier.pdf.volumes import volumes_of
from beltcalc.dossier.styles import FACES, font_faces, style_sheets
from beltcalc.errors import BuildError

FACE = {"thesis": "Source Serif Pro", "client": "Source Sans Pro"}  # as in the style sheets
TALLEST = 0.84  # of the page, for an equation
SMALLEST = 6.0  # pt, below which an equation that is shrunk to fit gets a warning
MEDIA_TYPES = {"json": "application/json", "yaml": "application/yaml", "csv": "text/csv", "ipynb": "application/json"}


@dataclass(frozen=True)
class _Piece:
    """A page of Typst's. One that stands in a line of text is centred on the baseline."""

    page: pikepdf.Page
    width: float
    height: float
    scale: float
    inline: bool
    text: str  # what a reader copies, where the glyphs alone would mislead

    @classmethod
    def of(cls, page: pikepdf.Page, inline: bool, measure: Measure, text: str = "") -> "_Piece":
        width, height = float(page.mediabox[2]), float(page.mediabox[3])
        scale = min(1.0, measure.equation_width / max(width, 1), TALLEST * measure.height / max(height, 1))
        return cls(page, width, height, scale, inline, text)

    @property
    def style(self) -> str:
        if self.inline:
            return f"width:{self.width * self.scale:.2f}pt"
        half = self.height * self.scale / 2  # WeasyPrint would count padding below twice at the foot of a page
        return f"padding-top:{half:.2f}pt;height:{half:.2f}pt"


def write_pdf(dossier: Dossier, attachments: Mapping[str, bytes], warnings: list[str]) -> bytes:
    with ExitStack() as stack:
        if gc.isenabled():  # layout makes millions of objects and frees few, so looking for garbage only costs time
            gc.disable()
            stack.callback(_collect_later)

        def opened(content: bytes) -> pikepdf.Pdf:
            return stack.enter_context(pikepdf.open(io.BytesIO(content)))

        face, styles = FACE[dossier.document.style], style_sheets(dossier, "print")
        measure = measure_of(dossier, styles)
        room = "" if measure.is_usual else f"html{{--height:{measure.height:.1f}pt}}"
        html, maths = compose(dossier, "pdf", FACES + styles + room, measure)
        html = html.replace(FACES, font_faces(font_address, html), 1)
        typeset_maths = opened(typeset(maths, measure.size, list(own_fonts(dossier.files).values())))
        pieces = [
            _Piece.of(page, inline, measure, linear(math))
            for page, (math, inline) in zip(typeset_maths.pages, maths, strict=False)
        ]
        html = re.sub(r'style="@math(\d+)@"', lambda match: f'style="{pieces[int(match[1])].style}"', html)
        volumes = volumes_of(html)
        if not volumes[0].cover_fits:
            volumes = volumes_of(with_smaller_cover(html))
            if not volumes[0].cover_fits:
                warnings.append("the cover holds more than its page can: shorten what document.yaml puts on it")
        letters = "".join(text for math, _inline in maths for text in math.itertext())
        warnings += lacking_glyphs(html + letters, dossier.files, dossier.folder)
        warnings += [warning for volume in volumes for warning in volume.warnings]
        pdf, pages = opened(volumes[0].pdf), [page for volume in volumes for page in volume.pages]
        for volume in volumes[1:]:
            pdf.pages.extend(opened(volume.pdf).pages)
        folios = navigation.folios(pages, dossier.document.style == "thesis")
        warnings += _misfits(html, pages, folios, pieces, measure)
        landings = navigation.connect(pdf, pages, folios)
        listed = sorted({folios[landings[target]] for page in pages for target in navigation.entries(page)})
        numbers = dict(
            zip(
                listed,
                (_Piece.of(page, True, measure) for page in opened(typeset_words(listed, face, measure.size)).pages),
                strict=False,
            )
        )
        blank = copying.blank_font(pdf)
        for page, places in zip(pdf.pages, pages, strict=True):
            _stamp(
                pdf,
                page,
                places,
                pieces,
                {target: numbers[folios[landings[target]]] for target in navigation.entries(places)},
                measure.size,
                blank,
            )
        _conform(pdf)
        _attach(pdf, attachments)
        output = io.BytesIO()
        pdf.save(
            output,
            deterministic_id=True,
            object_stream_mode=pikepdf.ObjectStreamMode.generate,
            fix_metadata_version=False,
        )
        return output.getvalue()


def _misfits(html: str, pages: list[Page], folios: list[str], pieces: list[_Piece], measure: Measure) -> list[str]:
    """Stops at what crosses a margin, and gives a warning for each equation that had to be made too small."""
    places = list(zip(pages, folios, strict=True))
    if crossing := [f"{page.overhang} crosses the margin on page {folio}" for page, folio in places if page.overhang]:
        raise BuildError("; ".join(crossing[:5]) + ": shorten it, or make it narrower in the project's CSS")
    warnings = []
    for index, piece in enumerate(pieces):
        if (size := piece.scale * measure.size) < SMALLEST:
            number = re.search(rf'id="math:{index}"[^>]*><span id="[^"]*">(\(.*?\))', html)
            folio = next((folio for page, folio in places if f"math:{index}" in page.anchors), "")
            name = f"equation {number[1]}" if number else "mathematics in the text"
            warnings.append(f"{name} on page {folio} fits only in {size:.1f} pt type: break it into lines")
    return warnings


def _collect_later() -> None:
    """Turn the collector on again, with what the layout left counted as old, so that it is not looked through now."""
    gc.freeze()
    gc.unfreeze()
    gc.enable()


def _stamp(
    pdf: pikepdf.Pdf,
    page: pikepdf.Page,
    places: Page,
    maths: list[_Piece],
    numbers: Mapping[str, _Piece],
    size: float,
    blank: pikepdf.Object,
) -> None:
    """Place the mathematics, and the leaders and page numbers of the contents, which WeasyPrint is slow to make."""
    forms: dict[str, pikepdf.Object] = {}
    commands = []

    def place(piece: _Piece, x: float, y: float) -> None:
        form = forms[f"/Piece{len(forms)}"] = pdf.copy_foreign(piece.page.as_form_xobject(handle_transformations=False))
        form.BBox = [-5, -5, round(piece.width + 5), round(piece.height + 5)]  # italics overhang their box
        width, height = piece.width * piece.scale, piece.height * piece.scale
        y -= height / 2 if piece.inline else 0
        if piece.text:
            copying.silence(form, piece.page)
            commands.append(copying.text_over(piece.text, x, y + height / 2, width, size if piece.inline else height))
        commands.append(f"q {piece.scale:.4f} 0 0 {piece.scale:.4f} {x:.2f} {y:.2f} cm /Piece{len(forms) - 1} Do Q")

    for anchor, (left, bottom, end, _top) in places.anchors.items():
        kind, _colon, name = anchor.partition(":")
        if kind in ("math", "listed-math"):
            piece = maths[int(name)]
            place(piece, left if piece.inline else left + INDENT, bottom)
        elif kind in navigation.ENTRIES:
            # The entry's link spans its column, which need not be the whole page.
            ends = (box[2] for target, box in places.links if target == name and box[0] <= left <= box[2])
            right = min(max(ends, default=places.right), places.right)
            number = replace(numbers[name], scale=(end - left) / size or 1)
            place(number, right - number.width * number.scale, bottom)
            if kind == "leader" and (last := right - 1.8 * size * number.scale) > left + 6:
                commands.append(
                    f"q 0.3 0.3 0.3 RG 1 J 1 w [0 5] 0 d {last:.2f} {bottom + 0.5:.2f} m {left + 4:.2f} "
                    f"{bottom + 0.5:.2f} l S Q"
                )
    if forms:
        # WeasyPrint's pages share one dictionary of resources, so this page gets a copy.
        resources = dict(page.Resources.items())
        objects = pikepdf.Dictionary((dict(resources["/XObject"].items()) if "/XObject" in resources else {}) | forms)
        fonts = pikepdf.Dictionary(dict(resources.get("/Font", {}).items()) | {copying.BLANK: blank})
        page.Resources = pikepdf.Dictionary(resources | {"/XObject": objects, "/Font": fonts})
        page.contents_add(b"q\n", prepend=True)
        page.contents_add(("\nQ\n" + "\n".join(commands)).encode())


def _conform(pdf: pikepdf.Pdf) -> None:
    """PDF/A forbids the smoothing that WeasyPrint asks for, and its empty tables of patterns stop a validator."""
    for item in pdf.objects:
        if isinstance(item, pikepdf.Stream) and "/Interpolate" in item:
            del item.Interpolate
        for holder in [item, *filter(None, [item.get("/Resources")])] if isinstance(item, pikepdf.Dictionary) else []:
            for kind in ("/Pattern", "/Shading"):
                if kind in holder and not len(holder[kind]):
                    del holder[kind]


def _attach(pdf: pikepdf.Pdf, attachments: Mapping[str, bytes]) -> None:
    """PDF/A-3 wants each attachment's type and relationship stated, and the document to list it."""
    for name, content in sorted(attachments.items()):
        media_type = MEDIA_TYPES.get(name.rpartition(".")[2], "application/octet-stream")
        relationship = Name.Data if name == "results.json" else Name.Source
        pdf.attachments[name] = pikepdf.AttachedFileSpec(
            pdf,
            content,
            description=name,
            filename=name,
            mime_type=media_type,
            creation_date="",
            mod_date="",
            relationship=relationship,
        )
    if attachments:
        pdf.Root.AF = pikepdf.Array([pdf.attachments[name].obj for name in sorted(attachments)])
