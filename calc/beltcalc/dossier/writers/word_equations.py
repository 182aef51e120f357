"""pandoc's equations, mended so that LibreOffice can read them.

It parses each one anew, in a language of its own, and prints a red mark for a bracket without its partner, a sign
without an operand or an empty place. What is marked as literal it does not parse, and Word sets that as before.
"""

import re
from xml.etree.ElementTree import Element

from beltcalc.dossier.maths.word_math import NUMBER
from beltcalc.dossier.writers.word_xml import SPACES, make, name

_PLACES = {name(f"m:{tag}") for tag in ("oMath", "e", "num", "den", "sub", "sup", "deg", "lim", "fName")}
_SIGNS = set("=+−-×⋅/≤≥<>≈±")
_OPERAND = re.compile(r"[^\W\d_]|[0-9]+(\.[0-9]+)?|[{}]")  # LibreOffice escapes a brace by itself
_BRACES = {"⏟": "bot", "⏞": "top"}


def mend_equations(part: Element) -> None:
    for math in part.iter(name("m:oMath")):
        for run in math.iter(name("m:r")):
            _respell(run)
        for limit in [*math.iter(name("m:limLow")), *math.iter(name("m:limUpp"))]:
            _as_brace(limit)
        for accent in math.iterfind(".//m:accPr/m:chr[@m:val='‾']", SPACES):
            accent.set(name("m:val"), "\u0304")  # LibreOffice makes an acute accent of any that it does not know
        for place in [each for each in math.iter() if each.tag in _PLACES]:
            _mend(place)
        for place in [*math.iter(name("m:num")), *math.iter(name("m:den"))]:
            _centre(place)
    for setting in part.iterfind(".//m:oMathParaPr/m:jc", SPACES):
        setting.set(name("m:val"), "left")


def _respell(run: Element) -> None:
    for letters in run.findall("m:t", SPACES):
        if (text := letters.text or "").startswith(NUMBER):
            run[:] = [letters]
        letters.text = text.removeprefix(NUMBER).replace('"', "”")  # a straight one would end LibreOffice's string


def _as_brace(limit: Element) -> None:
    """pandoc sets a brace below or above as a limit, where it does not stretch, and takes no second limit."""
    if (sign := limit.findtext("m:lim/m:r/m:t", "", SPACES)) in _BRACES:
        looks = make("m:groupChrPr", make("m:chr", val=sign), make("m:pos", val=_BRACES[sign]))
        limit.tag, limit[:] = name("m:groupChr"), [looks, *limit.findall("m:e", SPACES)]


def _mend(place: Element) -> None:
    if not len(place) and place.tag != name("m:deg"):  # a square root has no degree
        place.append(_nothing())
    texts = [each.findtext("m:t", None, SPACES) for each in place]
    for at, (run, text) in enumerate(zip(place, texts, strict=True)):
        if text is None or _OPERAND.fullmatch(text) or run.find("m:rPr/m:nor", SPACES) is not None:
            continue
        has_left, has_right = (0 <= side < len(texts) and texts[side] not in _SIGNS for side in (at - 1, at + 1))
        if not (text in _SIGNS and has_right and (has_left or text in "+−-")):
            if (looks := run.find("m:rPr", SPACES)) is None:
                run.insert(0, looks := make("m:rPr"))
            looks.insert(0, make("m:lit"))


def _centre(place: Element) -> None:
    """LibreOffice sets to the left a numerator or a denominator that starts with text."""
    first = next(place.iter(name("m:r")), place)
    if any(first.find(f"m:rPr/m:{kind}", SPACES) is not None for kind in ("nor", "lit")):
        place.insert(0, _nothing())


def _nothing() -> Element:
    run = make("m:r", letters := make("m:t"))
    letters.text = "\u200b"
    return run
