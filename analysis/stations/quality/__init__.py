"""Quality control removes faulty readings. Each rule counts its changes and can be switched off."""

from analysis.stations.quality.checks import check

__all__ = ["check"]
