"""The page's scripts, inlined: its own modules, and Leaflet from the installed package."""

from __future__ import annotations

import base64
import posixpath
import re
from pathlib import Path

from markupsafe import Markup
from xstatic.pkg import leaflet

_FOLDER = Path(__file__).parent / "js"
_PREFIX = "explorer/"
_RELATIVE_IMPORT = re.compile(r'(?<=from ")\.[^"]+')


def _address(name: str) -> str:
    """A module as a data address. Such an address has no folder, so its imports go by name."""

    def by_name(found: re.Match[str]) -> str:
        return posixpath.normpath(posixpath.join(_PREFIX, posixpath.dirname(name), found[0]))

    code = _RELATIVE_IMPORT.sub(by_name, (_FOLDER / name).read_text("utf-8"))
    code += f"//# sourceURL={_PREFIX}{name}\n"
    return "data:text/javascript;charset=utf-8;base64," + base64.b64encode(code.encode()).decode()


def import_map() -> dict[str, dict[str, str]]:
    """Every module under its name, such as explorer/model/ladder.js."""
    names = sorted(path.relative_to(_FOLDER).as_posix() for path in _FOLDER.rglob("*.js"))
    return {"imports": {_PREFIX + name: _address(name) for name in names}}


def leaflet_file(name: str) -> Markup:
    """Leaflet's script or style, without its references to other files."""
    text = (Path(leaflet.BASE_DIR) / name).read_text("utf-8")
    return Markup(re.sub(r"//# sourceMappingURL=\S+|background-image: url\(.*?\);", "", text))
