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
from regional.messages import message
from regional.notices import study as study_notices
from regional.version import __version__

EXAMPLES = ("southern-brazil", "brazil", "cariri")
FITTED = ("southern-brazil", "brazil")  # too slow to fit on first use, so shipped with atlases


def example_folder(name: str) -> Path:
    """Find a bundled example's files.

    Parameters
    ----------
    name
        "southern-brazil", "brazil" or "cariri".

    Returns
    -------
    pathlib.Path
        The folder of its study.toml and inputs. Copy them before changing them.
    """
    if name not in EXAMPLES:
        raise InputError(
            message("there is no example '{name}'", name=name), suggest(name, EXAMPLES)
        )
    return Path(__file__).resolve().parents[1] / "data" / name


def example(name: str = EXAMPLES[0]) -> Atlas:
    """Open a bundled example's atlas. None is an official design standard.

    Parameters
    ----------
    name
        "southern-brazil", "brazil" or "cariri". The last is fitted on first use, and cached in
        REGIONAL_CACHE or the user's cache folder.

    Returns
    -------
    Atlas
        The atlas, validated.

    Examples
    --------
    >>> example("southern-brazil").name
    'Rio Grande do Sul and Santa Catarina'
    """
    folder = example_folder(name)
    if name in FITTED:
        return Atlas.open(folder)
    content = b"".join(path.read_bytes() for path in sorted(folder.rglob("*.*")))
    cache = Path(os.environ.get("REGIONAL_CACHE") or user_cache_path("regional"))
    path = cache / f"{name}-{__version__}-{hashlib.sha256(content).hexdigest()[:12]}.nc"
    with suppress(InputError):  # it is not cached yet, or is damaged
        return Atlas.open(path)
    from regional.atlas.building import fit

    atlas = fit(folder / "study.toml")
    atlas.validate()
    try:
        path.unlink(missing_ok=True)
        atlas.save(path)
    except OSError as error:
        warnings.warn(
            study_notices.ATLAS_NOT_CACHED(folder=cache, cause=error.strerror), stacklevel=2
        )
    return atlas
