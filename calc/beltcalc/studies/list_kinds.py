"""What a row of a plant's list says in words of its kind of conveyor, which must never be built as a plain one."""

import re
from collections.abc import Collection, Iterable

from beltcalc.errors import InputError, shorten

# The words for a kind; the names of which it needs one from each group; and what to give.
_NEEDS = (
    (
        r"trippers?|chariot[ -](?:dé|de)?verseur|chariot[ -]répartiteur",
        (("tripper.start", "tripper.end"), ("tripper.lift",)),
        "tripper.start, tripper.end and tripper.lift",
    ),
    (r"shuttles?|navettes?", (("drive.reversible",),), "drive.reversible, as yes or no"),
    (
        r"stackers?|stacking|luffing|gerbeur|gerbeuse|empileur|empileuse|relevable",
        (("route.min_slope",),),
        "route.min_slope, or the slope again if it is fixed",
    ),
)
_SAYS = (
    (
        r"(?<!non[ -])(?<!not )(?:r[eé]versible|reversing)|bi-?directional|two-way|double sens",
        "drive.reversible",
        "yes",
    ),
    (r"winch(?:ed)?(?:[ -]take-?up)?|(?:tension par )?treuil", "drive.take_up", "winch"),
)
# Another machine, which this conveyor only serves.
_OTHER = r"(?:\b(?:to|onto|from|under|feeds?|feeding|vers|depuis|sous|alimentation|alimente)|->|→)\W+(?:\w+\W+){0,2}$"


def _names(words: str, texts: Iterable[str]) -> str:
    """The first text that calls the conveyor so."""
    for text in (each[:300] for each in texts):
        for match in re.finditer(rf"(?i)(?<![^\W_])(?:{words})(?![^\W\d_])(?!\W+feed)", text):
            if not re.search(_OTHER, text[: match.start()], re.IGNORECASE):
                return text
    return ""


def settings_in(texts: Collection[str]) -> dict[str, str]:
    """The values that words alone give."""
    return {name: value for words, name, value in _SAYS if _names(words, texts)}


def must_have_its_figures(texts: Collection[str], given: Collection[str]) -> None:
    for words, groups, advice in _NEEDS:
        if (text := _names(words, texts)) and not all(any(name in given for name in group) for group in groups):
            raise InputError(
                f"{shorten(text)} is no plain conveyor, and lacks its figures: give it {advice}; or reword it, if it "
                "is a plain one"
            )
