"""What a row of a plant's list says in words of its kind of conveyor, which must never be built as a plain one."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence

from beltcalc.errors import InputError, shorten

_TRIPPER = r"trippers?|chariot[ -](?:d[eé])?verseur|chariot[ -]répartiteur"
_REVERSING = r"r[eé]versible|reversing|bi-?directional"
# The words for a kind; the names of which it needs one from each group; and what to give.
_NEEDS = (
    (
        rf"(?:travell?ing|mobile|moving)\W+(?:\w+\W+)?(?:{_TRIPPER})|(?:{_TRIPPER})\W+(?:travell?ing|mobile)",
        (("tripper.start",), ("tripper.end",), ("tripper.lift",)),
        "tripper.start, tripper.end and tripper.lift",
    ),
    (_TRIPPER, (("tripper.start", "tripper.end"), ("tripper.lift",)), "tripper.start, tripper.end and tripper.lift"),
    (rf"shuttles?|navettes?|{_REVERSING}", (("drive.reversible",),), "drive.reversible, as yes or no"),
    (
        r"stackers?|stacking|luffing|gerbeur|gerbeuse|empileur|empileuse|relevable",
        (("route.min_slope",),),
        "route.min_slope, or the slope again if it is fixed",
    ),
)
_SAYS = (
    (rf"{_REVERSING}|two-way|double sens", "drive.reversible", "yes"),
    (r"winch(?:ed)?|treuil", "drive.take_up", "winch"),
)
# Before and after the word: it is denied, or is another machine, which this conveyor only serves.
_DENIED = r"\b(?:not?|non|pas|sans|without)\W+(?:an?\W+)?$", r"\W*(?:no|non|not \w+)\s*(?:$|[,;.)])"
_SERVED = r"(?:\b(?:to|onto|from|feeds|feeding|vers|depuis)|->|→)\W+(?:\w+\W+){0,2}$", r"\W+feed\b"


def _mentions(words: str, texts: Iterable[str]) -> Iterator[tuple[str, bool]]:
    """Each text that has the words, and whether they are of another machine."""
    for text in (each[:300] for each in texts):
        for match in re.finditer(rf"(?i)(?<![^\W_])(?:{words})(?![^\W\d_])", text):
            before, after = text[: match.start()], text[match.end() :]
            denied, served = (
                re.search(one, before, re.I) or re.match(other, after, re.I) for one, other in (_DENIED, _SERVED)
            )
            if not denied:
                yield text, bool(served)


def settings_in(types: Sequence[str]) -> dict[str, str]:
    """The values that a row's type gives in words. A remark gives none."""
    return {name: value for words, name, value in _SAYS if any(not served for _text, served in _mentions(words, types))}


def of_another_machine(texts: Sequence[str]) -> str:
    """The first text that is taken to name a machine which the conveyor serves."""
    return next((text for words, *_rest in _NEEDS for text, served in _mentions(words, texts) if served), "")


def must_have_its_figures(texts: Sequence[str], given: Collection[str]) -> None:
    for words, groups, advice in _NEEDS:
        text = next((text for text, served in _mentions(words, texts) if not served), "")
        if text and not all(any(name in given for name in group) for group in groups):
            raise InputError(
                f"{shorten(text)} is no plain conveyor, and lacks its figures: give it {advice}; or reword it, if it "
                "is a plain one"
            )
