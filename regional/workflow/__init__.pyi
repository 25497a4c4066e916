from .atlases import demo as demo
from .atlases import run as run
from .atlases import update as update
from .gridded import run_gridded as run_gridded
from .sites import run_site as run_site
