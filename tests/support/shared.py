"""Real files and reference cases, which are not ours to distribute. Tests that need them skip without them."""

import json
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
SHARED = ROOT.parent / "shared"


def shared_paths(pattern):
    if not SHARED.is_dir():
        pytest.skip("needs the real files in ../shared")
    paths = sorted(SHARED.glob(pattern))
    assert paths, f"nothing in ../shared matches {pattern}"
    return paths


def shared_files(pattern):
    return {path.name: path.read_bytes() for path in shared_paths(pattern)}


def shared_json(name):
    return json.loads(shared_paths(name)[0].read_text(encoding="utf-8"))
