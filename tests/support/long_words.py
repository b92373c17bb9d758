"""A made-up language. What was never marked lacks its «marks», and what has no room for longer words is clipped.

To look at it: PROBE_LONG_WORDS=1 PROBE_DRAWN_EVERY=1 python -m tests.support.probe state.json
"""

import gettext

from tarvos3d.base.language import Language

LONGER_BY = 0.3  # about as German or French are than English


def lengthened(text):
    return f"«{text}{'~' * round(LONGER_BY * min(len(text), 30))}»"


class LongWords(gettext.NullTranslations):
    def gettext(self, message):
        return lengthened(message)

    def ngettext(self, singular, plural, count):
        return lengthened(singular if count == 1 else plural)

    def pgettext(self, context, message):
        return message if message == "NESW" else lengthened(message)


LONG_WORDS = Language("fi", LongWords())
