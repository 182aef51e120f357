"""Where the dossier, as the project builds it, has each equation and check."""

from collections.abc import Callable

from beltcalc.dossier.composer import Composer
from beltcalc.dossier.dossier import Dossier


def places_in(dossier: Dossier) -> Callable[[str], str]:
    """From a label such as `eq:belt.width` to "(3.1)", or to the table or section that has the value."""
    composer = Composer(dossier, "html")
    composer._compose()
    return lambda key: composer.ref(key).striptags() if composer._label(key, by_author=False) else ""
