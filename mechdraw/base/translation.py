"""The program's own messages, in the user's language where there is a catalogue for it.

A message is a whole English sentence with named gaps, as in `tr("link {link} is free", link=link)`. It is for people
alone: no code may look at its text. The words of a figure are not here, for they follow the document's language.
"""

import gettext
from functools import cache

from mechdraw.base.resources import RESOURCES

CATALOGUES = RESOURCES / "locale"


@cache
def _catalogue() -> gettext.NullTranslations:
    return gettext.translation("mechdraw", CATALOGUES, fallback=True)


def tr(message: str, /, **terms: object) -> str:
    translated = _catalogue().gettext(message) if message else ""
    return translated.format(**terms) if terms else translated


def tr_plural(singular: str, plural: str, count: int, /, **terms: object) -> str:
    """The form that suits the count, which also fills a gap named `count`."""
    return _catalogue().ngettext(singular, plural, count).format(count=count, **terms)


def translatable(message: str) -> str:
    """Marks a message in a table or a class for the translators. Whoever shows it passes it to `tr`."""
    return message
