"""Names for the files of results."""

import re


def slug(text: str) -> str:
    """The text as a safe part of a file's name."""
    return re.sub(r"[^\w.-]+", "-", text).strip("-.") or "unnamed"
