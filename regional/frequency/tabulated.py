"""The Gumbel variates at which a frequency curve, or its error, is tabulated."""

from __future__ import annotations

import numpy as np

# From 1.007 years to over a million.
VARIATES = np.linspace(-1.6, 14, 40)
PROBABILITIES = np.exp(-np.exp(-VARIATES))
PERIODS = np.minimum(-1 / np.expm1(-np.exp(-VARIATES)), 1e6)  # no query goes beyond a million
