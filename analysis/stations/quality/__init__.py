"""Quality control: each rule is counted, and can be switched off."""

from analysis.stations.quality.checks import check

__all__ = ["check"]
