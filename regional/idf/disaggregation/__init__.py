"""Ways to get short durations from the 24 h depth, behind one interface."""

from regional.idf.disaggregation.bell import Bell, LocalBell
from regional.idf.disaggregation.isozones import Isozone, RevisedIsozone
from regional.idf.disaggregation.method import Disaggregation
from regional.idf.disaggregation.pfafstetter import Pfafstetter
from regional.idf.disaggregation.power import Chen, PowerShape, ScalingShape
from regional.idf.disaggregation.tables import BrazilRatios, Cetesb, RatioTable

__all__ = [
    "Bell",
    "BrazilRatios",
    "Cetesb",
    "Chen",
    "Disaggregation",
    "Isozone",
    "LocalBell",
    "Pfafstetter",
    "PowerShape",
    "RatioTable",
    "RevisedIsozone",
    "ScalingShape",
]
