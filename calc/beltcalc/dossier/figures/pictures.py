"""A project's pictures, checked and turned into data URIs, so that no output points at a file."""

import base64
import io
import re
import warnings
from xml.etree import ElementTree

from beltcalc.errors import InputError, shorten

MOST_PIXELS = 50_000_000


def data_uri(content: bytes, media_type: str) -> str:
    return f"data:{media_type};base64,{base64.b64encode(content).decode()}"


def from_data_uri(address: str) -> tuple[bytes, str]:
    """The content and the type of a picture that a notebook holds, if it is fit to print."""
    kind, _comma, text = address.partition(",")
    try:
        content = base64.b64decode(text) if kind.endswith("base64") else text.encode()
    except ValueError:
        content = b""
    return content, media_type(content, "output.svg" if "svg" in kind else "output")


def media_type(content: bytes, name: str) -> str:
    """The type of a picture that is fit to print."""
    if name.lower().endswith(".svg"):
        _check_svg(content, name)
        return "image/svg+xml"
    from PIL import Image

    try:
        with (
            warnings.catch_warnings(action="ignore"),
            Image.open(io.BytesIO(content), formats=["PNG", "JPEG"]) as picture,
        ):
            if picture.width * picture.height > MOST_PIXELS:
                raise Image.DecompressionBombError
            picture.load()
            return "image/png" if picture.format == "PNG" else "image/jpeg"
    except Image.DecompressionBombError:
        raise InputError(
            f"the picture {shorten(name)} has more than {MOST_PIXELS // 10**6} million pixels: scale it down"
        ) from None
    except (OSError, SyntaxError, ValueError):
        raise InputError(f"the picture {shorten(name)} cannot be read: save it as PNG, JPEG or SVG") from None


def in_rgb(content: bytes, media_type: str) -> bytes:
    """The PDF is written for RGB, so a JPEG in printers' inks is converted."""
    from PIL import Image, ImageOps

    if media_type != "image/jpeg" or (picture := Image.open(io.BytesIO(content))).mode != "CMYK":
        return content
    ImageOps.exif_transpose(picture).convert("RGB").save(output := io.BytesIO(), "JPEG", quality=95, icc_profile=None)
    return output.getvalue()


def _check_svg(content: bytes, name: str) -> None:
    try:
        root = ElementTree.fromstring(content)
    except (ElementTree.ParseError, LookupError, ValueError) as error:
        raise InputError(f"the picture {shorten(name)} is not valid SVG ({error}): save it again") from None
    for element in root.iter():
        links = [
            value for key, value in element.attrib.items() if key.endswith("href") and not element.tag.endswith("}a")
        ]
        links += re.findall(
            r"(?:url\(|@import)\s*['\"]?([^)'\"]*)", " ".join([*element.attrib.values(), element.text or ""])
        )
        if outside := next((link for link in links if not link.startswith(("#", "data:"))), None):
            raise InputError(f"the picture {shorten(name)} links to {shorten(outside)}: embed that in it")
