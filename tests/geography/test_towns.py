import numpy as np
import pandas as pd
import pytest

from regional.errors import InputError
from regional.geography.towns import find_town, nearest_town, towns
from regional.sphere import cartesian


@pytest.mark.parametrize(
    "text",
    [
        "Criciúma",
        "criciuma",
        " CRICIUMA ,sc",
        "Criciúma/SC",
        "Criciúma - SC",
        "Criciúma-SC",
        "Criciúma SC",
        "Criciúma (SC)",
        "Criciúma, Santa Catarina, Brasil",
        "Criciu\u0301ma, Brazil",
    ],
)
def test_a_town_is_found_however_it_is_written(text):
    town = find_town(text)
    assert town.label == "Criciúma, SC"
    assert (town.lat, town.lon) == pytest.approx((-28.68, -49.37), abs=0.02)


def test_a_shared_name_is_refused_with_its_states():
    with pytest.raises(InputError) as refusal:
        find_town("Bom Jesus", ["BR"])
    for state in ("PB", "PI", "RN", "RS", "SC"):
        assert f"Bom Jesus, {state}" in refusal.value.remedy


@pytest.mark.parametrize("text", ["Blumen", "Caxias do", "Blumenau, RS", "", "Arequipa, PE"])
def test_a_partial_name_or_the_wrong_state_is_never_taken(text):
    with pytest.raises(InputError, match="no town is called"):
        find_town(text)


def test_a_slip_gets_a_suggestion():
    for text in ("Blumenal", "Blumenau, RS"):
        with pytest.raises(InputError, match="Did you mean Blumenau, SC"):
            find_town(text)


def test_the_countries_of_an_atlas_settle_a_name_shared_with_others():
    assert find_town("Valparaíso", ["CL"]).country == "CL"
    assert find_town("Valparaíso", ["BR"]).state == "SP"
    assert find_town("Boulder, CO", ["BR"]).country == "US"
    assert find_town("London, Ontario").label == "London, ON, CA"


def test_a_municipality_without_a_position_still_makes_its_name_ambiguous():
    with pytest.raises(InputError, match="Mesquita, RJ"):
        find_town("Mesquita")
    with pytest.raises(InputError, match="no position"):
        find_town("Mesquita, RJ")


def test_a_label_finds_its_own_town():
    for row in towns(least_population=500_000).sample(60, random_state=1).itertuples():
        town, km = nearest_town(row.lat, row.lon)
        assert km < 0.01
        assert find_town(town.label) == town


def test_towns_in_a_box_come_largest_first_even_across_the_date_line():
    assert towns((-54, -29.5, -48, -25))["name"][0] == "Curitiba"
    assert {"Suva", "Apia"} <= set(towns((175, -22, 190, -12))["name"])


def test_brazil_s_municipalities_are_where_another_list_has_them(shared):
    folder = shared / "data/brazil/geo"
    listed = pd.read_csv(folder / "municipios.csv").merge(
        pd.read_csv(folder / "estados.csv")[["codigo_uf", "uf"]]
    )
    near = []
    for row in listed.sample(500, random_state=1).itertuples():
        try:
            town = find_town(f"{row.nome}, {row.uf}")
        except InputError:
            near.append(False)
        else:
            apart = cartesian(town.lat, town.lon) - cartesian(row.latitude, row.longitude)
            near.append(np.linalg.norm(apart) < 15)
    assert np.mean(near) > 0.98
