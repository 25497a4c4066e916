import io
import zipfile

import numpy as np
import pandas as pd
import pytest

import regional
from regional import InputError
from tests.synthetic import daily_rain, hidroweb


def zipped(files):
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


@pytest.mark.parametrize("seed", range(3))
def test_hidroweb_in_a_zip_of_zips_beside_a_stage_file(tmp_path, seed):
    rain = daily_rain(3, seed)
    inner = {
        "../../chuvas.csv": hidroweb(rain).encode("latin-1"),
        "cotas.csv": "EstacaoCodigo;NivelConsistencia;Cota01\n1;1;5",
    }
    (tmp_path / "all.zip").write_bytes(zipped({"one.zip": zipped(inner)}))
    (series,), notices = regional.read_records(tmp_path)
    np.testing.assert_array_equal(series.depth, rain)
    assert series.station == "02854003"
    assert notices == ["Skipped 1 HidroWeb files that hold no rainfall."]
    assert [path.name for path in tmp_path.rglob("*")] == ["all.zip"]


def test_consisted_values_prevail_even_where_they_blank_a_day_and_flags_are_honoured(tmp_path):
    text = hidroweb(pd.Series(1.0, pd.date_range("2000-01-01", "2000-01-31")))
    consisted = [
        "2854003",
        "2",
        "01/01/2000",
        "7,0",
        "",
        "90,0",
        *[""] * 28,
        "1",
        "0",
        "3",
        *["0"] * 28,
    ]
    (tmp_path / "a.csv").write_text(text + ";".join(consisted), "latin-1")
    (series,) = regional.read_records(tmp_path / "a.csv").series
    assert series.usable()[:4] == pytest.approx([7, np.nan, np.nan], nan_ok=True)


def test_archives_that_nest_or_expand_too_far_are_refused(tmp_path):
    data = b"x"
    for _ in range(6):
        data = zipped({"a.zip": data})
    for content, cause in (
        (data, "nested more than 4"),
        (zipped({"a.csv": bytes(60 * 2**20)}), "past the limit of 50 MiB"),
    ):
        (tmp_path / "a.zip").write_bytes(content)
        with pytest.raises(InputError, match=cause):
            regional.read_records(tmp_path / "a.zip")


@pytest.mark.parametrize(
    "pattern",
    [
        "brazil/raw_ana/*/*",
        "brazil/raw_cemaden/*",
        "brazil/raw_funceme/*/*",
        "brazil/raw_inmet/*/*",
        "world/ghcn_daily/*",
    ],
)
def test_every_sample_reads_or_is_refused_with_its_cause(shared, pattern):
    paths = sorted((shared / "data").glob(pattern))
    assert paths
    for path in paths:
        if cause := "rainfall" * ("83967" in path.name) or "monthly" * ("monthly" in path.name):
            with pytest.raises(InputError) as refusal:
                regional.read_records(path)
            assert cause in refusal.value.cause
        else:
            assert all(0 <= np.nanmax(s.depth) < 500 for s in regional.read_records(path).series), (
                path
            )


def test_hidroweb_agrees_with_the_compiled_maxima(shared):
    found = regional.annual_maxima(
        regional.read_records(shared / "data/brazil/raw_ana/chuvas_C_csv").series
    )
    both = regional.read_maxima(shared / "data/brazil/rs_annual_maxima/annual_maxima.csv")[0].merge(
        found, on=["station", "year"]
    )
    assert len(both) > 350
    assert np.isclose(both["depth_mm_x"], both["depth_mm_y"]).mean() > 0.97


def test_inmets_yearly_files_join_into_the_compiled_series(shared):
    folder = shared / "data/brazil/inmet_hourly"
    series = regional.read_records(folder / "INMET_porto_alegre_2000_2025.zip").series[0]
    table = pd.read_parquet(folder / "hourly.parquet").query("station == 'A801'")
    assert (series.utc, series.step_min, round(series.lat, 2)) == (True, 60, -30.05)
    assert np.nansum(series.depth) == pytest.approx(table.iloc[:, -1].sum())


def test_ghcn_inches_and_tenths(shared):
    folder = shared / "data/world/ghcn_daily"
    (series,), notices = regional.read_records(folder / "USC00042319_2018_cdo_inches.csv")
    inches = pd.read_csv(folder / "USC00042319_2018_cdo_inches.csv")["PRCP"].sum()
    assert np.nansum(series.depth) == pytest.approx(25.4 * inches)
    assert "inches" in notices[0]
    san_diego = regional.read_records(folder / "USW00023188.dly").series[0]
    assert np.nanmean(san_diego.depth) * 365 == pytest.approx(255, abs=20)


@pytest.mark.parametrize("name", ["ana_rain_gauges_2018.csv", "ANAF_prec_stations.csv"])
def test_anas_inventories_give_positions(shared, name):
    stations = regional.read_stations(shared / "data/brazil/ana_inventory" / name)[0]
    girua = stations[stations.index.str.lstrip("0") == "2854003"]
    assert girua[["lat", "lon"]].iloc[0].tolist() == pytest.approx([-28.03, -54.34], abs=0.05)
