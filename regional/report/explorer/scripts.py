"""The page's scripts, inlined: its own modules, and Leaflet from the installed package."""

from __future__ import annotations

import base64
import re
from functools import cache
from pathlib import Path

from markupsafe import Markup
from xstatic.pkg import leaflet

_OWN = Path(__file__).resolve().parent / "js"
_LEGACY = _OWN.parents[2] / "legacy" / "js"
_RELATIVE_IMPORT = re.compile(r'(?<=from ")\.[^"]+')


def _name(path: Path) -> str:
    prefix, folder = ("legacy", _LEGACY) if path.is_relative_to(_LEGACY) else ("explorer", _OWN)
    return f"{prefix}/{path.relative_to(folder).as_posix()}"


@cache
def modules(legacy: bool) -> dict[str, str]:
    """The code of main.js and of all that it imports, by names such as explorer/model/local.js.

    A data address has no folder, so the imports go by those names too. With `legacy`, the depths
    are those of formats 1 and 2.
    """
    replaced = {_OWN / "model" / "local.js": _LEGACY / "local.js"} if legacy else {}
    found: dict[str, str] = {}

    def add(path: Path) -> str:
        path = replaced.get(path, path)
        if _name(path) not in found:
            found[_name(path)] = _RELATIVE_IMPORT.sub(
                lambda target: add((path.parent / target[0]).resolve()), path.read_text("utf-8")
            )
        return _name(path)

    add(_OWN / "main.js")
    return found


def import_map(legacy: bool) -> dict[str, dict[str, str]]:
    """Each of the `modules` as a data address."""

    def address(name: str, code: str) -> str:
        encoded = base64.b64encode(f"{code}//# sourceURL={name}\n".encode()).decode()
        return f"data:text/javascript;charset=utf-8;base64,{encoded}"

    return {"imports": {name: address(name, code) for name, code in modules(legacy).items()}}


def leaflet_file(name: str) -> Markup:
    """Leaflet's script or style, without its references to other files."""
    text = (Path(leaflet.BASE_DIR) / name).read_text("utf-8")
    return Markup(re.sub(r"//# sourceMappingURL=\S+|background-image: url\(.*?\);", "", text))
