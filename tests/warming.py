"""Generated networks whose maxima grow with global warming at a known rate."""

import numpy as np
import pandas as pd
from scipy import stats

from regional.idf.warming import warming_in
from tests.synthetic import SHAPE


def warming_network(seed, rate, gauges=60, size=5.0, years=(1960, 2020), memory=0.0, wide=0.15):
    """Stations and 1-day maxima. `rate` is in % per °C: a number, or a function of latitude.

    Gauges share local storms, and a share `wide` of their variance comes from years that are wet
    everywhere. `memory` is the correlation of those between one year and the next. Each gauge has
    its own level and its own span of years. At a warming of 0.6 °C the mean is `level`.
    """
    rng = np.random.default_rng([seed, 16])
    lat, lon = -30 + size * rng.random(gauges), -55 + size * rng.random(gauges)
    calendar = np.arange(years[0], years[1] + 1)
    km = 105 * np.hypot(lat[:, None] - lat, lon[:, None] - lon)
    local = np.linalg.cholesky(0.4 * np.exp(-km / 150) + 0.6 * np.eye(gauges))
    spells = rng.standard_normal(len(calendar))
    for year in range(1, len(calendar)):
        spells[year] = memory * spells[year - 1] + np.sqrt(1 - memory**2) * spells[year]
    scores = np.sqrt(1 - wide) * local @ rng.standard_normal((gauges, len(calendar)))
    growth = stats.genextreme.ppf(stats.norm.cdf(scores + np.sqrt(wide) * spells), SHAPE)
    mean, variance = stats.genextreme.stats(SHAPE)
    level = 90 * rng.lognormal(0, 0.1, gauges)
    percent = np.broadcast_to(rate(lat) if callable(rate) else rate, gauges)
    factor = (1 + percent[:, None] / 100) ** (warming_in(calendar) - 0.6)
    depths = level[:, None] * factor * (1 + 0.3 * (growth - mean) / np.sqrt(variance))
    length = rng.integers(len(calendar) // 3, len(calendar) + 1, gauges)
    start = rng.integers(0, len(calendar) - length + 1)
    since = np.arange(len(calendar)) - start[:, None]
    codes = pd.Index([f"G{number}" for number in range(gauges)], name="station")
    wide_table = pd.DataFrame(depths, codes, pd.Index(calendar, name="year"))
    maxima = wide_table.where((since >= 0) & (since < length[:, None])).stack().dropna()
    stations = pd.DataFrame({"lat": lat, "lon": lon, "level": level}, codes)
    return stations, maxima.rename("depth_mm").reset_index().assign(duration="1day")
