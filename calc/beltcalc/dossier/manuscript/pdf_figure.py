"""A figure that comes as a PDF. Neither WeasyPrint nor a browser can place one, so it becomes a fine picture."""

import io

import pikepdf

from beltcalc.dossier.figures.pictures import data_uri
from beltcalc.dossier.maths.typeset import rasterise
from beltcalc.errors import BuildError, InputError, shorten

PPI = 400
MOST_PIXELS = 3000  # along its longer side


def as_svg(content: bytes, name: str) -> tuple[bytes, int]:
    """Its first page, in a frame that keeps its size; and how many pages it has."""
    try:
        with pikepdf.open(io.BytesIO(content)) as pdf:
            page, pages = pdf.pages[0], len(pdf.pages)
            box = pikepdf.Rectangle(pikepdf.Array(page.cropbox))
            turned = int(page.obj.get("/Rotate", 0)) % 180  # the pikepdf that Macs get has no `rotation`
            width, height = (box.height, box.width) if turned else (box.width, box.height)
        png = rasterise(content, "pdf", min(PPI, MOST_PIXELS * 72 / max(width, height)))
    except (pikepdf.PdfError, pikepdf.PasswordError, BuildError, ArithmeticError, IndexError, TypeError, ValueError):
        raise InputError(f"the picture {shorten(name)} cannot be read: save it again, as PDF, SVG or PNG") from None
    size = f'width="{width:.2f}pt" height="{height:.2f}pt" viewBox="0 0 {width:.2f} {height:.2f}"'
    image = f'<image width="{width:.2f}" height="{height:.2f}" href="{data_uri(png, "image/png")}"/>'
    return f'<svg xmlns="http://www.w3.org/2000/svg" {size}>{image}</svg>'.encode(), pages
