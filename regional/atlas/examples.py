"""The bundled examples, and their atlases."""

from __future__ import annotations

import hashlib
import os
import warnings
from contextlib import suppress
from pathlib import Path

from platformdirs import user_cache_path

from regional.atlas.atlas import Atlas
from regional.errors import InputError, suggest
from regional.version import __version__

EXAMPLES = ("southern-brazil", "brazil", "cariri")
FITTED = ("southern-brazil", "brazil")  # too slow to fit on first use, so shipped with atlases


def example_folder(name: str) -> Path:
    """The folder of a bundled example's study.toml and inputs."""
    if name not in EXAMPLES:
        raise InputError(f"there is no example '{name}'", suggest(name, EXAMPLES))
    return Path(__file__).resolve().parents[1] / "data" / name


def example(name: str = EXAMPLES[0]) -> Atlas:
    """An example's validated atlas.

    `cariri` is fitted on first use, and cached in REGIONAL_CACHE or the user's cache folder.
    """
    folder = example_folder(name)
    if name in FITTED:
        return Atlas.open(folder)
    content = b"".join(path.read_bytes() for path in sorted(folder.rglob("*.*")))
    cache = Path(os.environ.get("REGIONAL_CACHE") or user_cache_path("regional"))
    path = cache / f"{name}-{__version__}-{hashlib.sha256(content).hexdigest()[:12]}.nc"
    with suppress(InputError):
        return Atlas.open(path)
    from regional.atlas.building import fit

    atlas = fit(folder / "study.toml")
    atlas.validate()
    try:
        path.unlink(missing_ok=True)
        atlas.save(path)
    except OSError as error:
        text = f"The atlas could not be cached in {cache} ({error.strerror}); set REGIONAL_CACHE."
        warnings.warn(text, stacklevel=2)
    return atlas
