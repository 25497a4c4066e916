"""What a gauge's report adds for the hydrologist who checks it."""

from __future__ import annotations

from regional.language import Translator
from regional.report.document.blocks import Block, Heading, Table
from regional.report.memo.calculation import Calculation
from regional.report.memo.gauge_account import GaugeAccount
from regional.report.memo.gauge_record import p_value
from regional.report.memo.results import by_duration
from regional.report.memo.wording import fit_in_words


def _candidates(account: GaugeAccount, _: Translator) -> Table:
    means = account.fits.groupby("candidate", sort=False)[
        ["ad_p", "ks_p", "chi2_p", "dpma_pct"]
    ].mean()
    rows = [
        [fit_in_words(name, _), *(p_value(p, _) for p in scores[:3]), _.number(scores[3], 1)]
        for name, scores in zip(means.index, means.to_numpy(), strict=True)
    ]
    heads = [
        _("Distribution"),
        "Anderson-Darling",
        "Kolmogorov-Smirnov",
        _("Chi-square"),
        _("Mean deviation (%)"),
    ]
    marked = tuple((row, 0) for row, name in enumerate(means.index) if name == account.chosen)
    caption = _("The distributions tried on the gauge alone, with the p-values of their tests.")
    note = _(
        "The p-values allow for the fitted parameters. With several durations, these are means."
    )
    return Table(caption, heads, rows, marked=marked, note=note)


def _ratios(calculation: Calculation, _: Translator) -> Table:
    found = calculation.depths
    base = "24h" if "24h" in found.durations else found.durations[-1]
    ratios = found.depth[0] / found.depth[0, found.durations.index(base)]
    caption = _("Each depth as a share of that of {span}.", span=_.duration(base))
    return by_duration(calculation, [[_.number(r, 3) for r in row] for row in ratios], caption, _)


def appendix(account: GaugeAccount, calculation: Calculation, _: Translator) -> list[Block]:
    """Every distribution that was tried, and the ratios between durations."""
    return [Heading(_("Further tables")), _candidates(account, _), _ratios(calculation, _)]
