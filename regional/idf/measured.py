"""Ratios between durations measured at Brazil's recording gauges. Keys are minutes.

`data/brazil_ratios.py` computes them, and a test holds these figures to its result.
"""

# The 2-year ratios: medians over the Alerta Rio gauges and the equations that Torres et al.
# (2025) compiled.
TO_ONE_HOUR = {5: 0.224, 10: 0.385, 15: 0.505, 30: 0.746}
# The scatter of their logarithms from place to place. It includes the equations' own error.
DEVIATION_TO_ONE_HOUR = {5: 0.2, 10: 0.138, 15: 0.103, 30: 0.048, 60: 0.0}
# Short bursts grow less with rarity than the hour does: the ratio goes as (T / 2)^exponent over
# these PERIODS. From Alerta Rio; Pfafstetter's (1957) α gives −0.034 and −0.018.
PERIOD_EXPONENT = {15: -0.025, 30: -0.023, 60: 0.0}
PERIODS = (2, 50)
# Medians over INMET's hourly gauges.
TO_24_HOURS = {60: 0.509, 120: 0.627, 180: 0.687, 360: 0.787, 720: 0.881, 1440: 1.0}
