"""What Jupyter renders in a Markdown cell, spelt as a chapter is. Other HTML is printed as typed, with a warning."""

import re
import textwrap
from collections.abc import Callable, Sequence

from beltcalc.dossier.manuscript import pandoc, source
from beltcalc.errors import InputError

HTML = "html-native_divs-native_spans-auto_identifiers"
_GROUP = r"\{(?:[^{}]|\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\})*\}"
_MACRO = rf"\\(?:(?:re)?newcommand|DeclareMathOperator)\*?\s*(?:\{{\\\w+\}}|\\\w+)(?:\[[0-9]\])?\s*{_GROUP}"
_MACROS = re.compile(rf"(\$\$?)\s*(?:{_MACRO}\s*)+\1|^(?:{_MACRO}\s*)+$", re.MULTILINE)
_NUMBER = re.compile(r"(?m)^( {0,3}#{2,6}[ \t]+| {0,3}#[ \t]+(?=[0-9]))([0-9]{1,2}(?:\.[0-9]{1,2})*[.)]?[ \t]+)?")


def _image(match: re.Match[str]) -> str:
    width = re.search(r"""\bwidth\s*[=:]\s*["']?([0-9]+%?)""", match[0])
    return f"![](<{match[1]}>)" + (f"{{width={width[1]}}}" if width else "")


def _converted(match: re.Match[str]) -> str:
    written = "markdown_strict+pipe_tables+grid_tables+tex_math_dollars-raw_html"
    try:
        text = pandoc.run([f"--from={HTML}+tex_math_dollars", f"--to={written}", "--wrap=none"], match[0])[0]
    except InputError:
        return match[0]
    return f"\n\n{text.decode()}\n"


def _line_break(match: re.Match[str]) -> str:
    line = match.string[match.string.rfind("\n", 0, match.start()) + 1 : match.start()]
    return " " if "|" in line else "\\\n"


_RESPELLED: tuple[tuple[str, str | Callable[[re.Match[str]], str]], ...] = (
    (r"(?s)<!--.*?-->", lambda match: "\n" * match[0].count("\n")),
    (r"(?ms)^:::+ *\{ *\.content-hidden *\}.*?^:::+ *$", lambda match: "\n" * match[0].count("\n")),
    (r"(?s)(<div\b[^<>]*>\n)(.*?)(?=</div>)", lambda match: match[1] + textwrap.dedent(match[2])),
    (r"(?s)<(table|ul|ol)\b.*?</\1>", _converted),
    (r"<br\s*/?>[ \t]*\n?", _line_break),
    (r"<(b|strong)>\s*([^<>\n]+?)\s*</\1>", r"**\2**"),
    (r"<(i|em)>\s*([^<>\n]+?)\s*</\1>", r"*\2*"),
    (r"<code>([^<>`\n]+)</code>", r"`\1`"),
    (
        r"<(su[bp])>([^<>\n]+)</\1>",
        lambda match: "{0}{1}{0}".format("^~"[match[1] == "sub"], match[2].replace(" ", "\\ ")),
    ),
    (r"<h([1-6])\b[^<>]*>([^<>\n]*)</h\1>", lambda match: f"\n{'#' * int(match[1])} {match[2]}\n"),
    (r"""<img\b[^<>]*?\bsrc=["']([^"'<>]+)["'][^<>]*>""", _image),
    (r"""<a\b[^<>]*?\bhref=["']([^"'<>]+)["'][^<>]*>([^<>\n]+)</a>""", r"[\2](<\1>)"),
    (r"</p>[ \t]*(?=\S)", "\n\n"),
    (r"</?(center|div|font|span|p|hr|u)\b[^<>]*>|<a\s+(id|name)=[^<>]*>\s*(</a>)?", ""),
    (r"\$[ \t]*(?=[^$\n]*[\\=^_])([^$\n]*?[^\s$])[ \t]*\$(?![$0-9])", r"$\1$"),
    (r"(?ms)^\\begin\{(\w*matrix|cases|array|aligned)\}.*?\\end\{\1\}", r"$$\g<0>$$"),
    (r"(?<=[\w)])(?<!\*)\*(?=[\w(])", r"\\*"),  # as in 2*3*4
)


def respelled(text: str) -> str:
    text = re.sub(r"\$(\\(?:eq)?ref\{[^{}]+\})\$", r"\1", text)
    for pattern, replacement in _RESPELLED:
        prose = source.outside_verbatim(text)
        for match in reversed(list(re.finditer(pattern, text, re.IGNORECASE))):
            if prose[match.start()] == text[match.start()]:
                new = replacement(match) if callable(replacement) else match.expand(replacement)
                text = text[: match.start()] + new + text[match.end() :]
    return text


def without_macros(text: str) -> tuple[str, str]:
    """The text, and the LaTeX commands that it defines, which hold for the later cells too."""
    found = [macro for each in _MACROS.finditer(text) for macro in re.findall(_MACRO, each[0])]
    rest = _MACROS.sub(lambda match: "\n" * match[0].count("\n"), text)
    return rest, "".join(f"{each}\n\n" for each in found)


def without_numbers(texts: Sequence[str]) -> Sequence[str]:
    """The dossier numbers its headings itself. Where most are numbered by hand, those numbers go."""
    headings = [list(_NUMBER.finditer(source.outside_verbatim(text))) for text in texts]
    numbered = [bool(match[2]) for found in headings for match in found]
    if sum(numbered) < 2 or 2 * sum(numbered) <= len(numbered):
        return texts
    result = []
    for text, found in zip(texts, headings, strict=True):
        for match in reversed([each for each in found if each[2]]):
            text = text[: match.start(2)] + text[match.end(2) :]
        result.append(text)
    return result
