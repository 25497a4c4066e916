"""Opens what a query is put to: an atlas, a bundled example, or a single-gauge study."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument

from regional.cli.console import _, say, words
from regional.unfinished import refuse_half_moved

if TYPE_CHECKING:
    from regional.atlas.atlas import Atlas
    from regional.site.model import AnySiteModel

Source = Annotated[
    str, Argument(help="A folder of results, or an example such as brazil.", metavar="DIR")
]


def open_atlas(source: str) -> Atlas:
    """The atlas in a folder, or else the bundled example of that name, whose source is said."""
    from regional.atlas.atlas import ATLAS_FILE, Atlas
    from regional.atlas.examples import EXAMPLES, example

    refuse_half_moved(Path(source))
    if source not in EXAMPLES or (Path(source) / ATLAS_FILE).exists():
        return Atlas.open(source)
    atlas = example(source)
    say(f"{words().study_text(atlas.name)}. {words().study_text(atlas.source)}")
    say(_(atlas.error_summary))
    return atlas


def open_gauge(source: str) -> AnySiteModel | None:
    """The fitted curves of a single-gauge study; None if the folder holds none."""
    from regional.site.file import SITE_FILE, read_site

    refuse_half_moved(Path(source))  # its site.json may be on the way
    path = Path(source) / SITE_FILE
    return read_site(path) if path.exists() else None
