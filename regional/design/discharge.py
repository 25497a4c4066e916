"""From a catchment to its peak flow: Kirpich's time of concentration and the rational method."""

from __future__ import annotations

import math
from typing import NamedTuple

from regional.arrays import Array
from regional.errors import InputError
from regional.messages import message
from regional.notices import design as design_notices
from regional.series.durations import Duration, parse_duration

# The method takes the rain as even over the area, and stores none. Manuals differ on where that
# fails; this limit is a cautious judgement.
RATIONAL_KM2 = 2
MM_H_KM2_PER_M3_S = 3.6  # 3.6 mm/h on 1 km² is 1 m³/s
# A round catchment's radius is 0.56 √area, and a stream much shorter than that cannot drain it.
_LEAST_LENGTH_PER_ROOT_AREA = 0.2


def kirpich_minutes(length_km: float, drop_m: float) -> float:
    """Kirpich's time of concentration, 57 (L³/H)^0.385, for a stream's length and its drop.

    >>> round(kirpich_minutes(2, 40), 2)
    30.67
    """
    return 57 * (length_km**3 / drop_m) ** 0.385


def peak_flow(coefficient: Array | float, mm_h: Array | float, km2: Array | float) -> Array | float:
    """The rational method's C i A / 3.6, in m³/s.

    >>> round(peak_flow(0.6, 100, 1.5), 6)
    25.0
    """
    return coefficient * mm_h * km2 / MM_H_KM2_PER_M3_S


class Drainage(NamedTuple):
    """What a catchment's peak flow needs, beside its area. A value that was not given is None.

    `least_min` is the minimum time of concentration. `timed` sets `found_min`, the time before that
    minimum, and `by_kirpich`.
    """

    coefficient: float | None = None
    length_km: float | None = None
    drop_m: float | None = None
    least_min: float | None = None
    found_min: float | None = None
    by_kirpich: bool = False

    def checked(self) -> Drainage:
        """The same values, if each could be a catchment's."""
        if self.coefficient is not None and not 0 < self.coefficient <= 1:
            cause = message("{value:g} is no runoff coefficient", value=self.coefficient)
            raise InputError(cause, "Give more than 0 and at most 1, as in 0.6")
        given = [value for value in (self.length_km, self.drop_m) if value is not None]
        if not all(0 < value < math.inf for value in given):
            raise InputError("the stream's length or drop is not positive", "Give km and m")
        if self.length_km and self.drop_m and self.drop_m > 1000 * self.length_km:
            raise InputError("the stream's drop exceeds its length", "Give km and m")
        return self

    def filled(self, other: Drainage) -> Drainage:
        """These values, with the other's where they are blank."""
        pairs = zip(self, other, strict=True)
        return Drainage._make(theirs if mine is None else mine for mine, theirs in pairs)

    def timed(self, own: str | None, shared: str | None) -> tuple[Drainage, str]:
        """The time of concentration: the row's `own`, or else Kirpich's, or else the `shared`."""
        given = own or (None if self.length_km or self.drop_m else shared)
        if given:
            if (duration := parse_duration(given)).fixed:
                raise InputError("daily readings are no time of concentration", "Give min or h")
            minutes = duration.minutes
        elif self.length_km and self.drop_m:
            minutes = round(kirpich_minutes(self.length_km, self.drop_m), 2)
        else:
            raise InputError(
                "the time of concentration is missing",
                "Give one duration, or both the stream's length and its drop",
            )
        found = self._replace(found_min=minutes, by_kirpich=not given)
        return found, str(Duration(found.minutes))

    @property
    def minutes(self) -> float:
        """The time of concentration that is used."""
        return max(self.found_min or 0, self.least_min or 0)

    def notices(self, km2: float | None) -> list[str]:
        """What there is to say about the discharge of this area."""
        if not (km2 and self.coefficient):
            return [design_notices.NO_DISCHARGE()] if self.coefficient or km2 else []
        found: list[str] = []
        if km2 > RATIONAL_KM2:
            found.append(_TOO_LARGE)
        if self.by_kirpich and (self.length_km or 0) < _LEAST_LENGTH_PER_ROOT_AREA * math.sqrt(km2):
            found.append(design_notices.SHORT_STREAM())
        return found


_TOO_LARGE = design_notices.TOO_LARGE_FOR_RATIONAL(most=RATIONAL_KM2)
