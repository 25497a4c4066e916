"""The language that the user's system is set to."""

from __future__ import annotations

import locale
import os
import re
import sys

from regional.language.catalogues import ENGLISH, LANGUAGES

# In gettext's order. The first that is set decides.
VARIABLES = ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")


def system_language() -> str:
    """The first of the system's languages that regional speaks, or else English."""
    for name in _preferred_locales():
        language = re.split(r"[_.@-]", name)[0].lower()
        if language in LANGUAGES:
            return language
    return ENGLISH


def _preferred_locales() -> list[str]:
    """Names such as pt_BR.UTF-8, the most wanted first."""
    for variable in VARIABLES:
        if value := os.environ.get(variable):
            return value.split(":")
    if sys.platform == "win32":
        import ctypes

        identifier = ctypes.windll.kernel32.GetUserDefaultUILanguage()
        return [locale.windows_locale.get(identifier, "")]
    return []
