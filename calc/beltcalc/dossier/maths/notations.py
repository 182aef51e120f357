"""MathML written as Typst for the PDF, as a line of text to copy out of it, and as LaTeX for Jupyter."""

import itertools
import re
import unicodedata
from xml.etree.ElementTree import Element

from beltcalc.dossier.maths.mathml import TIMES, mo

_ACCENTS = {
    "\u0300": "grave", "\u0301": "acute", "\u0302": "hat", "\u0303": "tilde", "\u0304": "macron", "\u0306": "breve",
    "\u0307": "dot", "\u0308": "dot.double", "\u030a": "circle", "\u030c": "caron", "\u20db": "dot.triple",
    "\u20d7": "arrow", "→": "arrow", "←": "arrow.l", "‾": "macron", "¯": "overline", "⏞": "overbrace",
}  # fmt: skip
_PRIMES = {"′": 1, "″": 2, "‴": 3}
_OPENING, _CLOSING = set("([{⌈⌊⟨"), set(")]}⌉⌋⟩")
_TIGHT = {*_OPENING, *_CLOSING, *_PRIMES, *"|‖/!.∂∇"}  # signs with no space around them
_PARTING = {*_OPENING, *_CLOSING, *"=≤≥<>≈+−-±,;:|"}
_ITALICS = re.compile("[ℎ\U0001d400-\U0001d7ff]")  # and the other styled letters, which few fonts have


def _string(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", " ") + '"'


def _escaped(text: str) -> str:
    return "".join(f"\\u{{{ord(each):x}}}" for each in text)


def typst(element: Element) -> str:
    """Every character becomes an escape or sits in a string, so that no text can become Typst code."""
    text, written = element.text or "", [] if element.tag == "mtable" else [typst(child) for child in element]
    parts = [each or '""' for each in written]
    match element.tag:
        case "mi" | "mn" | "mtext":
            if element.tag == "mi" and len(text) > 1:
                return f"op({_string(text)})"
            body = _escaped(text) if element.tag == "mi" and len(text) == 1 else _string(text)
            return f"upright({body})" if element.get("mathvariant") == "normal" else body
        case "mo":
            if len(text) > 1:
                return f"op({_string(text)})"
            if text in (TIMES, "\u2061"):
                return "#h(0.14em, weak: true);" if text == TIMES else ""
            if element.get("form") == "prefix" and not element.get("fence"):
                return f'class("unary",{_escaped(text)})'
            return f'class("punctuation",{_escaped(text)})' if text == ":" else _escaped(text)
        case "mspace":
            size = re.fullmatch(r"-?[0-9]{0,2}\.?[0-9]+(em|pt|mm|cm)", element.get("width", ""))
            return f"#h({size[0]});" if size else ""
        case "mfrac":
            return (
                f"frac({parts[0]},{parts[1]})"
                if element.get("linethickness") != "0"
                else f"vec(delim:#none,{parts[0]},{parts[1]})"
            )
        case "msqrt":
            return f"sqrt({''.join(parts)})"
        case "mroot":
            return f"root({parts[1]},{parts[0]})"
        case "msup" if element[1].text in _PRIMES:
            return f"attach({parts[0]},tr:primes(#{_PRIMES[element[1].text]}))"
        case "menclose" if element.get("notation") == "box":
            return f"#box(stroke:0.5pt,inset:0.3em,$display({''.join(parts)})$);"
        case "menclose":
            return f"cancel({''.join(parts)})"
        case "mover" if accent := _ACCENTS.get(element[1].text or ""):
            return f"{accent}({parts[0]})"
        case "munder" if element[1].text in ("_", "\u0332", "⏟"):
            return f"{'underbrace' if element[1].text == '⏟' else 'underline'}({parts[0]})"
        case "msub" | "msup" | "msubsup" | "munder" | "mover" | "munderover":
            places = {"msub": "b", "msup": "t", "munder": "b", "mover": "t"}.get(element.tag, "bt")
            base = parts[0] if element.tag.startswith("ms") else f"limits({parts[0]})"
            return (
                f"attach({base},{','.join(f'{place}:{part}' for place, part in zip(places, parts[1:], strict=True))})"
            )
        case "mtable" if element.get("class") == "aligned":
            return " \\ ".join("&".join(typst(cell) for cell in line) for line in element)
        case "mtable":
            cells = ";".join(",".join(typst(cell) or '""' for cell in line) for line in element)
            left = "align:#left," if any(cell.get("columnalign") == "left" for line in element for cell in line) else ""
            return f"mat(delim:#none,{left}{cells})"
        case "mphantom":
            return ""
    joined = "".join(written)
    if len(element) > 1 and element[0].tag == "mo" and element[0].get("fence"):
        return f"lr({joined})"
    return joined


def latex(element: Element) -> str:
    """For the sheet's own equations only."""
    text, parts = element.text or "", [latex(child) for child in element]
    match element.tag:
        case "mi" if len(text) > 1:
            return rf"\operatorname{{{_latex_text(text)}}}"
        case "mi":
            return text if text.isalpha() else rf"\text{{{_latex_text(text)}}}"
        case "mn":
            return text.replace("\u202f", r"\,").replace(",", "{,}")
        case "mtext":
            return r"\%".join(rf"\text{{{_latex_text(each)}}}" for each in text.split("%"))
        case "mo":
            signs = {
                TIMES: r"\,",
                "\u2061": "",
                "−": "-",
                "×": r"\times ",
                "⋅": r"\cdot ",
                "≤": r"\le ",
                ">": r"\gt ",
                "<": r"\lt ",
                "{": r"\{",
                "": ".",
                "⋯": r"\cdots ",
            }
            return (signs | {"⌈": r"\lceil ", "⌉": r"\rceil ", "⌊": r"\lfloor ", "⌋": r"\rfloor "}).get(text, text)
        case "mspace":
            return r"\quad "
        case "mfrac":
            return rf"\frac{{{parts[0]}}}{{{parts[1]}}}"
        case "msqrt":
            return rf"\sqrt{{{''.join(parts)}}}"
        case "mroot":
            return rf"\sqrt[{parts[1]}]{{{parts[0]}}}"
        case "msub" | "msup":
            return f"{{{parts[0]}}}{'_' if element.tag == 'msub' else '^'}{{{parts[1]}}}"
        case "mtable":
            return r"\begin{aligned}" + r"\\".join("&".join(map(latex, line)) for line in element) + r"\end{aligned}"
    if len(element) > 1 and element[0].get("fence"):
        return rf"\left{parts[0]}{''.join(parts[1:-1])}\right{parts[-1]}"
    return "".join(parts)


def _latex_text(text: str) -> str:
    return re.sub(r"[\\{}$<>&#]", "", text)


def linear(math: Element) -> str:
    """One line of plain text, with all the brackets that the layout made needless: `a_o = (q_B + 2 kg/m)/(8·h^2)`."""
    return " ".join(_ITALICS.sub(lambda letter: unicodedata.normalize("NFKC", letter[0]), _linear(math)).split())


def _linear(element: Element) -> str:
    text = element.text or ""
    match element.tag:
        case "mi" | "mn" | "mtext":
            return text.replace("\u200b", "").replace("\u202f", "" if element.tag == "mn" else " ")
        case "mo" if text in (TIMES, "\u2061"):
            return "·" if text == TIMES else " "
        case "mo" if text in (",", ";", ":"):
            return f"{text} "
        case "mo":
            is_tight = element.get("form") == "prefix" or element.get("fence") or text in _TIGHT
            return text if is_tight else f" {text} "
        case "mspace" | "mphantom":
            return " "
        case "mfrac" if element.get("linethickness") == "0":
            return f"{_linear(element[0])}; {_linear(element[1])}"
        case "mfrac":
            return f"{_operand(element[0])}/{_operand(element[1])}"
        case "msqrt":
            return f"√({_joined(list(element)).strip()})"
        case "mroot":
            return f"({_linear(element[0]).strip()})^(1/{_operand(element[1])})"
        case "msup" if element[1].text in _PRIMES:
            return _base(element[0]) + _linear(element[1])
        case "mover" if accent := _ACCENTS.get(element[1].text or ""):
            return f"{accent}({_linear(element[0]).strip()})"
        case "munder" if element[1].text in ("_", "\u0332", "⏟"):
            return _linear(element[0])
        case "msub" | "msup" | "msubsup" | "munder" | "mover" | "munderover":
            signs = {"msub": "_", "msup": "^", "munder": "_", "mover": "^"}.get(element.tag, "_^")
            scripts = (sign + _script(script) for sign, script in zip(signs, element[1:], strict=True))
            return _base(element[0]) + "".join(scripts)
        case "mtable" if element.get("class") == "aligned":
            return _joined(_run_on(element))
        case "mtable":
            return "; ".join(", ".join(_linear(cell).strip() for cell in line) for line in element)
    return _joined(list(element))


def _run_on(table: Element) -> list[Element]:
    """The lines of an equation as one. A line that neither is indented nor starts with a sign is a new statement."""
    found: list[Element] = []
    for line in table:
        parts = [part for cell in line for part in _parts(cell)]
        if found and parts and not _goes_on(parts[0]) and found[-1].text not in (",", ";"):
            found.append(mo(";"))
        found += [part for part in parts if part.tag != "mspace" or part is not parts[0]]
    return found


def _goes_on(first: Element) -> bool:
    is_sign = first.tag == "mo" and first.text not in _TIGHT and first.get("form") != "prefix"
    return is_sign or first.tag == "mspace"


def _parts(element: Element) -> list[Element]:
    """What stands in a row, without the groups that a reader does not see."""
    if element.tag in ("mrow", "mstyle", "mtd"):
        return [part for child in element for part in _parts(child)]
    return [] if element.text == "\u200b" else [element]


def _joined(children: list[Element]) -> str:
    parts, text = [part for child in children for part in _parts(child)], ""
    for before, part, after in zip([None, *parts], parts, [*parts[1:], None], strict=False):
        written = _linear(part)
        if part.tag == "mfrac" and not (_is_apart(before) and _is_apart(after)):
            written = f"({written})"  # `a/b c` could be read in two ways
        if (
            part.text == "/"
            and part.tag == "mo"
            and any(each is not None and _is_unit(each) for each in (before, after))
        ):
            written = " / "
        text += " " * (before is not None and _would_merge(before, part)) + written
    return text


def _would_merge(before: Element, part: Element) -> bool:
    """Single letters may touch, as in ΔT. After a script or beside a word, the next would seem a part of it."""
    if "mo" in (before.tag, part.tag) or _is_unit(part):
        return False
    first = part[0] if part.tag in ("msub", "msup", "msubsup") else part
    if first.text in _CLOSING:
        return False
    return before.tag != "mi" or first.tag != "mi" or len(f"{before.text}{first.text}") > 2


def _is_unit(element: Element) -> bool:
    return element.get("class") == "unit" or element.text == "°"


def _is_apart(neighbour: Element | None) -> bool:
    """Whether a fraction ends beside it with no need of brackets."""
    return neighbour is None or neighbour.tag == "mspace" or (neighbour.tag == "mo" and neighbour.text in _PARTING)


def _is_bracketed(parts: list[Element]) -> bool:
    depths = itertools.accumulate((each.text in _OPENING) - (each.text in _CLOSING) for each in parts)
    return len(parts) > 1 and [depth > 0 for depth in depths] == [True] * (len(parts) - 1) + [False]


def _operand(element: Element) -> str:
    """In brackets, unless it is one symbol, one bare number, one function's value or in brackets already."""
    parts, text = _parts(element), _linear(element).strip()
    is_one = len(parts) == 1 and parts[0].tag not in ("mfrac", "mroot", "mtable") and not re.search("[ /·]", text)
    is_call = len(parts) > 1 and len(parts[0].text or "") > 1 and parts[0].tag == "mi" and _is_bracketed(parts[1:])
    return text if is_one or is_call or _is_bracketed(parts) else f"({text})"


def _base(element: Element) -> str:
    parts, text = _parts(element), _linear(element).strip()
    if parts[:1] and parts[0].text == parts[-1].text == "|":
        return text
    return f"({text})" if len(parts) == 1 and parts[0].tag in ("msup", "msqrt") else _operand(element) if parts else ""


def _script(element: Element) -> str:
    text = _linear(element).strip()
    return text if re.fullmatch(r"[0-9A-Za-zÀ-ɏ]+|.", text) else f"({text})"
