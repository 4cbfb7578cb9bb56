"""A damaged station file is either read or refused with an `InputError`."""

import random
import re
from pathlib import Path

import pytest

from analysis.errors import InputError
from analysis.stations.inputs import ReadOptions
from analysis.stations.parsing import first_guess
from tests.stations.samples import read

FILES = sorted(path for path in (Path(__file__).parent / "inputs").iterdir() if path.suffix != ".json")
CELLS = (
    b"",
    b"Calm",
    b"-",
    b"1e308",
    b"-1e308",
    b"nan",
    b"inf",
    b"0",
    b"99999999999999999999",
    b'"',
    b"\xff",
    b"24:00",
)
ROUNDS = 3


def damaged(content, rng):
    """Return the start of a file after a few random edits of its bytes, cells, columns or lines."""
    lines = content.split(b"\n")[: rng.choice((3, 12, 60, 60))]
    for _ in range(rng.randint(1, 4)):
        row = min(rng.randrange(len(lines)), rng.randrange(len(lines)))  # Headers matter most.
        place = rng.randrange(len(lines[row]) + 1)
        cell = rng.choice(CELLS)
        column = 2 * rng.randrange(8)
        edit = rng.choice(("cut", "byte", "cell", "column", "repeat", "move"))
        if edit == "cut":
            lines[row] = lines[row][:place]
        elif edit == "byte":
            lines[row] = lines[row][:place] + rng.randbytes(1) + lines[row][place + 1 :]
        elif edit == "repeat":
            lines.insert(row, lines[row])
        elif edit == "move":
            lines.append(lines.pop(row))
        else:
            for index in range(row, row + 1 if edit == "cell" else len(lines)):
                parts = re.split(rb"([,;\t])", lines[index])
                parts[min(column, len(parts) - 1)] = cell
                lines[index] = b"".join(parts)
    return b"\n".join(lines) + b"\n"


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_a_damaged_file_is_read_or_refused(path):
    for seed in range(ROUNDS):
        content = damaged(path.read_bytes(), random.Random(f"{path.name} {seed}"))
        first_guess({path.name: content}, ReadOptions())
        try:
            station = read(content, path.name, utc_offset_h=-3)
        except InputError:
            continue
        assert station.records.index.is_unique
        assert station.records.index.is_monotonic_increasing
