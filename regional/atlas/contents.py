"""What an atlas holds: a few facts about it, and its two large parts."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Protocol

from regional.legacy.model import OldModel
from regional.model.findings import Findings
from regional.model.model import Model

# An atlas of an earlier format keeps its answers by the evaluator of its time.
AnyModel = Model | OldModel


@dataclass
class About:
    """`version` is that of regional at the fit. The last two come from the validation."""

    version: str
    settings: dict[str, Any]
    checksums: dict[str, str]
    growth_method: str
    notices: list[str]
    verdicts: list[str] = field(default_factory=list)
    error_summary: str = ""


class Parts(Protocol):
    """The model and the findings, in memory or still to be read from a file."""

    @property
    def model(self) -> AnyModel: ...

    @property
    def findings(self) -> Findings: ...


@dataclass(frozen=True)
class PartsInMemory:
    """The parts of an atlas that was just fitted, or was read whole."""

    model: AnyModel
    findings: Findings
