"""The names of cells: a value's own, with `_` for `.`, as far as Excel allows."""

import re

LONGEST = 240
# A cell's address in either of Excel's notations, a word of its own, or what no name may begin with.
_TAKEN = re.compile(r"[a-z]{1,3}\d+$|r\d*(c\d*)?$|c\d*$|[rc]\d|true$|false$|print_(area|titles)$|\d", re.IGNORECASE)


class Names:
    """Whoever asks first gets the plain name, and a later one that would be spelt alike gets a number."""

    def __init__(self) -> None:
        self._given: dict[str, str] = {}
        self._used: set[str] = set()

    def __getitem__(self, key: str) -> str:
        if key not in self._given:
            plain = re.sub(r"\W", "_", key, flags=re.ASCII)[:LONGEST]
            name = plain = "_" * bool(_TAKEN.match(plain)) + plain
            count = 1
            while name.lower() in self._used:
                count += 1
                name = f"{plain}_{count}"
            self._used.add(name.lower())
            self._given[key] = name
        return self._given[key]
