from tests.synthetic import World


def test_a_rerun_says_what_changed(tmp_path, cli):
    stations, maxima = World().network(8)
    stations.to_csv(tmp_path / "stations.csv", index=False)
    maxima.to_csv(tmp_path / "maxima.csv", index=False)
    text = '[data]\nstations = "stations.csv"\nmaxima = "maxima.csv"\n'
    (tmp_path / "study.toml").write_text(text)

    def fit():
        return cli("fit", tmp_path / "study.toml", "--out", tmp_path / "out").out

    assert "last fit" not in fit()
    assert "the same as in the last fit" in fit()
    maxima.loc[maxima["station"] == "00003", "depth_mm"] *= 1.4
    maxima.to_csv(tmp_path / "maxima.csv", index=False)
    (tmp_path / "study.toml").write_text(text + '[screening]\nexclude = ["00001:2019-2020"]\n')
    said = fit()
    assert "inputs changed: maxima.csv, study.toml" in said
    assert "settings changed: screening.exclude" in said
    assert f"0 added, 2 removed and {(maxima['station'] == '00003').sum()} altered" in said
    assert "most at 00003 Gauge 3: +" in said
