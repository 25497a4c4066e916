"""Fits one statistic's surface to the gauges of every duration."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from regional.arrays import Array
from regional.idf.learned_ratios import RATIO_MINUTES, learned_maps
from regional.idf.splines import COEFFICIENTS, basis
from regional.idf.usual_curves import UsualCurve
from regional.model.gauges import Sample
from regional.model.sampling import Records
from regional.model.surfaces import OTHER_LEVEL, Field, Surface, levels_at, with_levels
from regional.spatial.kriging import Prior
from regional.spatial.patches import PatchKriging
from regional.spatial.sites import Estimate
from regional.sphere import sum_within

MOMENT_ORDERS = (1, 2, 2)  # neighbours share errors in L-moment ratios as in a second moment
# A duration gets a field while the others leave it this share of one e-fold's deviation.
_UNEXPLAINED = 0.3
# A field of a ratio also needs this many times the variance of its gauges' mean. With less, the
# kriging would map their noise.
_LEAST_INFORMATION = 2
# How far each statistic varies over a country, as a deviation. Over that range, each of the two
# drifts is expected to explain a third of a field.
_LEVEL_DEVIATIONS = np.array([0.25, 0.15, 0.04])
_CLUSTER_KM = 100  # gauges this near count as one in the network's mean curve
# Fields not yet kriged are left loose, with this many times their sill. Otherwise a trait that a
# whole district shares would be taken for each gauge's sampling error.
_UNKNOWN = 10
_LEAST_BEARING = 0.3  # a gauge is in a field if some record of it has this loading on it


class Components(NamedTuple):
    """Independent parts of a curve: the `minutes` of each, and its column of `loadings`.

    `scores` has a row for each, which takes its value from the coefficients.
    """

    minutes: list[float]
    loadings: Array
    scores: Array

    def remainder(self, covariance: Array) -> Array:
        """The part of the coefficients' covariance that the components do not hold."""
        rest = np.eye(COEFFICIENTS) - self.loadings @ self.scores
        return rest @ covariance @ rest.T


def components(records: Records, terms: Array, usual: UsualCurve, statistic: int) -> Components:
    """Factor the usual covariance at the records' durations, by Cholesky's method with pivoting.

    The next pivot is the duration that explains most of the others' variance, each weighted by its
    number of gauges. `terms` are the spline's at those durations.
    """
    known = ~np.isnan(records.values)
    counts, errors = known.sum(axis=0), np.einsum("gdd->gd", records.covariance)
    least = np.full(len(counts), (_UNEXPLAINED * usual.deviation) ** 2)
    if statistic:
        least = least.clip(_LEAST_INFORMATION / (1 / np.where(known, errors, np.inf)).sum(axis=0))
    covariance, columns = usual.covariance, np.empty((COEFFICIENTS, 0))
    chosen: list[int] = []
    while ((left := np.einsum("ij,jk,ik->i", terms, covariance, terms)) > least).any():
        explained = counts @ (terms @ covariance @ terms.T) ** 2 / left.clip(least)
        pivot = int((counts * explained * (left > least)).argmax())
        column = covariance @ terms[pivot] / left[pivot]
        covariance = covariance - left[pivot] * np.outer(column, column)
        chosen, columns = [*chosen, pivot], np.c_[columns, column]
    scores = np.linalg.solve(terms[chosen] @ columns, terms[chosen])
    return Components(records.minutes[chosen].tolist(), columns, scores)


def _network_curve(
    records: Records, terms: Array, usual: UsualCurve, level: Estimate, xyz: Array
) -> tuple[Array, Array]:
    """The network's mean coefficients and their covariance, by generalized least squares.

    The usual curve is the prior, and `level` is what each gauge's neighbours give it.
    """
    scales, axes = np.linalg.eigh(usual.covariance)
    design = np.c_[terms[:, 0], terms @ axes]
    variances = np.c_[level.variance, np.tile(scales.clip(0), (len(xyz), 1))]
    crowd = sum_within(xyz, np.ones(len(xyz)), xyz, _CLUSTER_KM)
    weighted = terms.T @ records.precision(design, variances) / crowd[:, None, None]
    gaps = np.nan_to_num(records.values - level.mean[:, None] - terms @ usual.mean)
    prior = usual.network_covariance
    information = weighted.sum(axis=0) @ terms
    covariance = np.linalg.solve(np.eye(COEFFICIENTS) + prior @ information, prior)
    return usual.mean + covariance @ np.einsum("gcd,gd->c", weighted, gaps), covariance


def level_only(level: Field, usual: UsualCurve) -> Surface:
    """The surface of a network with one duration, whose curves are the usual one."""
    return Surface(usual.mean, np.eye(COEFFICIENTS, 1), [level], usual.total_covariance)


def with_learned_ratios(surface: Surface, usual: UsualCurve, xyz: Array) -> Surface:
    """A daily network's index surface, with the short durations that `brazil` has at its gauges."""
    loadings, maps = learned_maps(usual, surface.mean, xyz)
    none = surface.fields[0].stations[:0], np.zeros(0)
    fields = [Field(minutes, one, *none) for minutes, one in zip(RATIO_MINUTES, maps, strict=True)]
    return replace(
        surface, loadings=np.c_[surface.loadings, loadings], fields=surface.fields + fields
    )


def fit_surface(
    levels: list[Field], gauges: Sample, records: Records, usual: UsualCurve, statistic: int
) -> Surface:
    """Add the other durations' `records`, of these `gauges`, to one of the reference's `levels`.

    The fields are kriged one after another. Each takes what a gauge's records say of it, given
    what its neighbours say of the fields before: assumed-density filtering (Maybeck 1982).
    """
    level = levels[statistic]
    stations, terms = gauges.table.index, basis(records.minutes, level.minutes)
    around = levels_at(levels, gauges.sites, stations)[statistic]
    mean, uncertainty = _network_curve(records, terms, usual, around, gauges.sites.xyz)
    records = records._replace(values=records.values - terms @ mean)

    parts = components(records, terms, usual, statistic)
    loadings = np.c_[np.eye(COEFFICIENTS, 1), parts.loadings]
    surface = Surface(mean, loadings, [level], parts.remainder(usual.covariance + uncertainty))
    sills = [row @ usual.covariance @ row for row in parts.scores]

    # The unknowns of each gauge are the fields' values there, and then the remainder's parts.
    design = terms @ np.c_[loadings, surface.unmapped.loadings]
    variances = np.tile(
        np.r_[0, _UNKNOWN * np.array(sills), surface.unmapped.variances[0]], (len(stations), 1)
    )
    means = np.zeros(variances.shape)
    means[:, 0], variances[:, 0] = around
    sites, fields = with_levels(gauges.sites, levels_at(levels, gauges.sites), statistic), [level]
    for number, (minutes, sill, score) in enumerate(
        zip(parts.minutes, sills, parts.scores, strict=True), 1
    ):
        bearing = np.abs(design[:, number]) >= _LEAST_BEARING
        rows = np.flatnonzero(~np.isnan(records.values[:, bearing]).all(axis=1))
        variances[:, number] = sill
        after, covariance = records.updated(design, means, variances)
        # The posterior over the prior is what the gauge itself says.
        value, variance = after[rows, number], covariance[rows, number, number]
        errors = 1 / (1 / variance - 1 / sill)
        slopes = sill / 3 / _LEVEL_DEVIATIONS[[OTHER_LEVEL[statistic], statistic]] ** 2
        kriged = PatchKriging.fit(
            sites[rows],
            value * errors / variance,
            errors,
            gauges.dependence[rows],
            MOMENT_ORDERS[statistic],
            Prior(score @ uncertainty @ score, sill, slopes),
        )
        fields.append(Field(minutes, kriged, stations[rows], gauges.table["n"].to_numpy()[rows]))
        if number < len(sills):
            means[:, number], variances[:, number] = fields[-1].at(sites, stations)
    return replace(surface, fields=fields)
