import os
from pathlib import Path
from types import SimpleNamespace

import pytest

import regional
from regional.cli import main
from tests.synthetic import World, study

SHARED = Path(__file__).resolve().parents[2] / "shared"
HOSTILE = ("<script>document.title='run'</script>", "=1+1")
os.environ["MPLBACKEND"] = "Agg"
os.environ["LANGUAGE"] = "en"  # whatever the machine speaks
os.environ["OPENBLAS_NUM_THREADS"] = "1"  # the test processes already fill the cores


@pytest.fixture(scope="session")
def shared():
    """The folder of reference results and real records, which lies beside the checkout."""
    if not SHARED.is_dir():
        pytest.skip("needs the reference data in ../shared")
    return SHARED


@pytest.fixture(scope="session")
def atlas():
    """60 daily gauges, of which 8 also record 1, 6 and 24 h."""
    return regional.fit(study(*World().network(recording=8)))


@pytest.fixture(scope="session")
def results(tmp_path_factory):
    """The folder of a whole run, under a path with a space and an accent."""
    folder = tmp_path_factory.mktemp("run") / "região sul"
    folder.mkdir()
    stations, maxima = World(size=2).network(30, recording=5)
    stations.loc[:1, "name"] = HOSTILE
    stations.to_csv(folder / "estações.csv", index=False)
    maxima.to_csv(folder / "maxima.csv", index=False)
    stations[:3].rename(columns={"station": "point"}).to_csv(folder / "places.csv", index=False)
    (folder / "study.toml").write_text(
        f'name = "{HOSTILE[0]}"\n[data]\nstations = "estações.csv"\nmaxima = "maxima.csv"\n'
        '[area]\nresolution_km = 1.5\nplaces = "places.csv"\n[regions]\ncount = 2\n'
        '[output]\nreturn_periods = [2, 10, 100]\ndurations = ["1day", "1h"]\n',
        "utf-8",
    )
    regional.run(folder / "study.toml", folder / "out")
    return folder / "out"


@pytest.fixture
def cli(capsys):
    """Runs the command in this process, and gives its status and output."""

    def run(*words):
        with pytest.raises(SystemExit) as stop:
            main([str(word) for word in words])
        out, err = capsys.readouterr()
        return SimpleNamespace(status=stop.value.code or 0, out=out, err=err)

    return run
