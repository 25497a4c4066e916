"""The model of an atlas of format 1 or 2 as plain values, for the scripts in legacy/js."""

from __future__ import annotations

from regional.legacy.anchored import Anchored, AnchoredGrowth
from regional.legacy.model import OldModel
from regional.report.explorer.model_data import Catalogue, Data, common_data
from regional.spatial.growth import Growth
from regional.spatial.sites import Interpolator


class _OldCatalogue(Catalogue):
    def described(self, part: Interpolator | Growth) -> Data:
        if isinstance(part, Anchored):
            hint = self.number(part.hint) if part.hint else None
            return {"base": self.number(part.base), "field": self.number(part.field), "hint": hint}
        if isinstance(part, AnchoredGrowth):
            names = "lcv", "skewness", "base", "smooth"
            return {name: self.number(getattr(part, name)) for name in names}
        return super().described(part)


def legacy_data(model: OldModel, periods: list[float]) -> Data:
    """As `model_data`."""
    parts = _OldCatalogue(periods)
    fields = [
        {
            "index": parts.number(field.index),
            "growth": parts.number(field.growth),
            "trustedKm": field.trusted_km,
            "surprise": field.surprise._asdict() if field.surprise else None,
        }
        for field in model.fields
    ]
    common = common_data(model.fields, model.terrain, model.zones, model.ratios, parts)
    measured = [one | field for one, field in zip(common["measured"], fields, strict=True)]
    return common | {"measured": measured, "references": model.climate.references}
