"""Whole jobs that end in a folder of results. Each leaves the folder as it was if it fails."""

from regional.workflow.atlases import demo, run, update
from regional.workflow.gridded import run_gridded
from regional.workflow.sites import run_site

__all__ = ["demo", "run", "run_gridded", "run_site", "update"]
