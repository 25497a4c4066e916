"""Finds English in text that should be Portuguese."""

import re
from functools import cache
from html.parser import HTMLParser

from regional.language.catalogues import read_translations
from regional.language.labels import COLUMNS, LABELS

# Words of options, files and symbols, which are the same in every language.
_CODE = re.compile(r"--[\w-]+|`.*?`|'.*?'|<.*?>|\[\w+\]|\S*[/_]\S+|[\w.]+\.[a-z]{2,}\w*|\{.*?\}")
# Some remedies quote these as settings, but a page or a table must not have them.
_ALSO_ENGLISH = {
    "day", "depth", "duration", "error", "growth", "index", "isozones", "lmoments", "lower",
    "mean", "method", "moments", "ratios", "regions", "smooth", "table", "upper", "year", "years",
}  # fmt: skip


def _words(texts):
    return {word for text in texts for word in re.findall(r"[^\W\d_]{3,}", text.lower())}


@cache
def _english_words():
    """Those of the English texts and stored words that no Portuguese text has."""
    translations = read_translations("pt")
    english = [text for context, text in translations]
    english += [*COLUMNS, *(word for word, label in LABELS.items() if word != label.lower())]
    portuguese = [_CODE.sub(" ", text) for text in translations.values()]
    names = [label for label in LABELS.values() if type(label) is str]
    found = _words(_CODE.sub(" ", text) for text in english) - _words(portuguese + names)
    return (found | _ALSO_ENGLISH) - {"set"}  # September, on a chart


def english_in(text):
    return _words([_CODE.sub(" ", text)]) & _english_words()


class _Page(HTMLParser):
    SKIPPED = ("script", "style", "pre", "cite")  # code, settings and titles of books

    def __init__(self):
        super().__init__()
        self.texts, self.skipping = [], False

    def handle_starttag(self, tag, attributes):
        self.skipping = tag in self.SKIPPED
        self.texts += [value for name, value in attributes if name in ("alt", "aria-label")]

    def handle_endtag(self, tag):
        self.skipping = False

    def handle_data(self, data):
        if not self.skipping:
            self.texts.append(data)


def page_text(path):
    page = _Page()
    page.feed(path.read_text("utf-8"))
    return "\n".join(page.texts)
