"""Text that is not in Unicode: the code page that a file declares, and whether Windows-1252 is a safe guess."""

import codecs
import re
from pathlib import PurePosixPath

from beltcalc.errors import InputError, Problem, shorten

DECLARED_WITHIN = 5  # lines
_DECLARATION = re.compile(
    r"""[ \t"]*(?:\#|%|<!--|\{\#|/\*)?[ \t]*(?:-\*-[ ])?(?:en)?coding[ ]?[:=][ \t"']*(?P<name>\w[\w -]{0,30}?)"""
    r"""[ \t"']*(?:-\*-|-->|\#\}|\*/)?[ \t",;|]*""",
    re.IGNORECASE | re.ASCII,
)
_CODE_PAGE = r"cp\d+|iso8859-\d+|mac-\w+|koi8-\w|gb\w+|big5\w*|shift_jis|euc_\w+|tis-620|ascii|utf-8|utf-16|utf-32"
_COMMENTS = {
    ".md": "<!-- {} -->",
    ".markdown": "<!-- {} -->",
    ".bib": "% {}",
    ".html": "<!-- {} -->",
    ".css": "/* {} */",
}
_OTHERS = ("windows-1250", "windows-1254", "windows-1257", "windows-1251", "cp850", "macintosh")

# UTF-8's own sequences, or the long runs of high bytes that Arabic, Cyrillic and Asian code pages make.
_NOT_WESTERN = re.compile(rb"[\xc2\xc3][\x80-\xbf]|\xe2\x80[\x80-\xbf]|[\xc0-\xff]{4}|[\x80-\xff]{6}")
# What no Western word holds: a sign between its letters, such a capital after a small letter, or Shift JIS's kana.
_GARBLED = r"(?<=[A-Za-zÀ-ÿ])(?<![ms])[£¥³¹¿¯](?=[a-zà-ÿ])|(?<=[a-zà-ÿ])[ŸŒŽ]|(?:ƒ.){3}"
_VOWEL, _CONSONANT = "[aeiouáéíóúàèìòù]", "[b-df-hj-np-tv-z]"
# Where Western spelling has each character whose byte is a letter in another code page. Elsewhere it is in doubt.
_USUAL = rf"""
    [áâäåéíóôöúüßš] | ç(?=[aouàâãõû]) | (?<=[aeiou])ë | î(?=[tnlm]|ch) | (?<=[aeou])ï(?=[a-zé]) | œ(?=[ui])
  | à\b | (?<![aeo])(?<=\w)è(?={_CONSONANT}{{1,3}}[eu]|s\b) | \bè(?=(?:re|me)\b|\s) | (?<=ff)è\b | (?<=cio)è\b
  | ê(?=(?:[tnmlvp]r?|ch)[aeéiou]|ts?\b|nc|s\b) | (?<=c)ê\b | (?<=[dls])ì\b | (?<![aeo])(?<=\w)ò\b | (?<=[oi])ù\b
  | (?<={_VOWEL})ñ(?={_VOWEL}) | ã(?=[oe]) | õ(?=e) | (?<=[osdm])û(?=[trm]|\b) | (?<=br)û | (?<=[fq][lu])û
  | (?<!{_VOWEL})[øæ](?!{_VOWEL})
  | (?:(?<=\bm)|(?<=[\dcdkmn]m)|(?<=\bin)|(?<=\bft)|(?<=\byd)|(?<=\bs))³(?![a-z]{{2}})
  | (?<![a-zà-ÿ])[£¥¹³¼¾¯ªº](?![a-zà-ÿ]{{2}}) | (?<=\bn)º | (?<=\d)[ªº¼¾] | (?<![a-z])¿(?=.*\?) | (?<![a-z])¡(?=.*!)
  | [‚„†‡ˆ‰‹ƒ¤¦¨¸¢](?![a-z]) | (?<![a-z])[‚„‹]
  | [\xa0\xad€…‘’“”•–—™›§©«¬®°±²´µ¶·»½×÷]
"""
# A short word of Cyrillic or Greek is nothing but accented letters here.
_ALL_ACCENTS = r"(?<![a-z])(?!çà\b)[à-öø-ÿ]{2,}(?![a-z])"


def _codec(name: str) -> str | None:
    name = re.sub(r"(?i)^(windows|win|cp|ansi)?[ _-]?(?=\d{3,4}$)", "cp", name.strip())
    try:
        codec = codecs.lookup(name).name.removesuffix("-sig")
    except LookupError:
        return None
    # Text that is called Latin-1 comes from Windows, whose code page holds all of it.
    return {"iso8859-1": "cp1252"}.get(codec, codec) if re.fullmatch(_CODE_PAGE, codec) else None


def _declaration(text: str) -> tuple[int, str]:
    """The number of the line that declares an encoding, and the name that it gives."""
    lines = re.split("\r*\n|\r", text[:4000])[:DECLARED_WITHIN]
    found = ((number, _DECLARATION.fullmatch(line)) for number, line in enumerate(lines, 1))
    return next(((number, match["name"]) for number, match in found if match), (0, ""))


def declared_code_page(content: bytes) -> str | None:
    """A file that is not in Unicode is not, whatever it says."""
    codec = _codec(_declaration(content.removeprefix(codecs.BOM_UTF8)[:4000].decode("latin-1"))[1])
    return None if codec is None or codec.startswith(("utf", "ascii")) else codec


def without_declaration(text: str) -> str:
    """The line is left empty, so that the others keep their numbers."""
    number, name = _declaration(text)
    if not _codec(name):
        return text
    lines = text.split("\n", number)
    lines[number - 1] = ""
    return "\n".join(lines)


def _fix(file: str, code_page: str = _OTHERS[0]) -> str:
    line = _COMMENTS.get(PurePosixPath(file).suffix.lower(), "# {}").format(f"encoding: {code_page}")
    return f"save it as UTF-8, or name its code page in a first line such as `{line}`"


def _in_doubt(text: str, start: int, file: str) -> Problem:
    """The word at `start`, as Windows-1252 has it and as the likeliest other code page does."""
    before, after = re.split(r"[^A-Za-z\x80-\uffff]", text[:start][-40:])[-1], text[start:][:40]
    word = before + re.split(r"[^A-Za-z\x80-\uffff]", after)[0]
    others: tuple[str, ...] = _OTHERS if re.search("[A-Za-z]", word) else ("windows-1251",)
    if re.search("[ýþðÝÞÐ]", word) and not re.search("[áéíóúìøèù]", word):
        others = ("windows-1254", *others)
    readings = {name: word.encode("cp1252").decode(name, "replace") for name in others}
    fitting = (name for name, each in readings.items() if each != word and each.isalpha() and _is_cased(each))
    other = next(fitting, others[0])
    also = f", but {shorten(readings[other])} in {other}" if readings[other] != word else ""
    message = f"does not say its encoding, and has {shorten(word)} in windows-1252{also}: {_fix(file, other)}"
    return Problem(message, file=file, line=len(re.findall("\r*\n|\r", text[:start])) + 1)


def _is_cased(word: str) -> bool:
    return word.isupper() or word[1:] == word[1:].lower()


def read_code_page(content: bytes, file: str) -> tuple[str, Problem | None]:
    """The text of a file that is not in Unicode, and any doubt that is too slight to refuse it for."""
    line, name = _declaration(content[:4000].decode("latin-1"))
    if name and not _codec(name):
        message = f"{shorten(name)} is not a known encoding: {_fix(file)}"
        raise InputError(Problem(message, file=file, line=line))
    if codec := declared_code_page(content):
        try:
            return content.decode(codec), None
        except UnicodeDecodeError as error:
            message = f"is not in {name}, as it declares: save it as UTF-8, or declare the code page that it has"
            raise InputError(Problem(message, file=file, line=content.count(b"\n", 0, error.start) + 1)) from None
    if foreign := _NOT_WESTERN.search(content) or re.search(rb"[\x81\x8d\x8f\x90\x9d]", content):
        message = f"is in a code page other than Windows-1252, or in two encodings at once: {_fix(file)}"
        raise InputError(Problem(message, file=file, line=content.count(b"\n", 0, foreign.start()) + 1))
    text = printed = content.decode("cp1252")
    if file.lower().endswith(".yaml"):  # whose comments are never printed
        printed = re.sub(r"""(?m)^([^"'#\r\n]*)(?<!\S)#[^\r\n]*""", r"\1", text)
    if garbled := re.search(_GARBLED, printed):
        raise InputError(_in_doubt(printed, garbled.start(), file))
    lower = printed.lower()
    unusual = re.search(rf"{_ALL_ACCENTS} | (?=[^\x00-\x7f])(?!{_USUAL})", lower, re.VERBOSE)
    return text, _in_doubt(printed, unusual.start(), file) if unusual else None
