"""Text in the reader's language, from the gettext catalogues in `regional/locale`."""

from regional.language.catalogues import LANGUAGES
from regional.language.system import system_language
from regional.language.translation import Translator, translator

__all__ = ["LANGUAGES", "Translator", "system_language", "translator"]
