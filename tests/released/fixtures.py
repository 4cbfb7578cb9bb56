"""What earlier releases wrote."""

import json
from pathlib import Path

import numpy as np

FIXTURES = Path(__file__).parents[1] / "app" / "fixtures"


def recorded(name):
    return json.loads((FIXTURES / name).read_text(encoding="utf-8"))


def differing_studies(now, then):
    """The studies in which the verdict or a recorded figure is not what it was. New figures are allowed."""
    found = set()
    for study, old in then.items():
        new = now[study]
        numbers = [(new["figures"].get(name), values) for name, values in old["figures"].items()]
        numbers.append(([new["value"]], [old["value"]]))
        if new["verdict"] != old["verdict"] or not all(_agree(ours, theirs) for ours, theirs in numbers):
            found.add(study)
    return found


def _agree(ours, theirs):
    return ours is not None and np.allclose(np.array(ours, float), np.array(theirs, float), 1e-5, 1e-15, equal_nan=True)
