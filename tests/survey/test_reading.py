"""Survey files of each kind are read alike, and bad ones are refused with their cause."""

import io
import struct

import numpy as np
import pandas as pd
import pytest

import linerisk
from analysis.errors import InputError
from analysis.survey import thinning
from tests.survey.known_line import CONDUCTOR, FACTS, GROUND, KnownLine, cloud, selected, table

KNOWN = KnownLine(4)
ALL = KNOWN.points(4000, noise_m=0.02)
POINTS = selected(ALL, np.isin(ALL[3], (GROUND, CONDUCTOR)))
EAST_M, NORTH_M, LEVEL_M, KIND, _ = POINTS
LINE = KNOWN.line()
LAS = cloud([POINTS])
CSV = table(POINTS, {GROUND: "Solo", CONDUCTOR: "Condutor"})


def attachments_m(files, **options):
    return [tower["attachment_m"] for tower in LINE.with_survey(files, **options).get("line.section.towers")]


def workbook():
    stream = io.BytesIO()
    pd.read_csv(io.BytesIO(CSV)).to_excel(stream, index=False, startrow=2)
    return stream.getvalue()


@pytest.mark.parametrize(
    ("files", "options"),
    [
        ({"a.las": LAS}, {}),
        ({"a.laz": cloud([POINTS], compressed=True, version="1.2")}, {}),
        ({"a.las": cloud([POINTS], crs=None)}, {"crs": "23S"}),
        ({"feet.las": cloud([(EAST_M, NORTH_M, LEVEL_M / 0.3048, KIND)], crs="EPSG:31983+8228")}, {}),
        ({f"{code}.las": cloud([selected(POINTS, code == KIND)]) for code in (GROUND, CONDUCTOR)}, {}),
        ({"a.las": cloud([(EAST_M, NORTH_M, LEVEL_M, KIND + 100)])}, {"codes": {102: "ground", 114: "conductor"}}),
        ({"a.csv": CSV}, {"crs": "31983"}),
        ({"a.csv": CSV.replace(b",", b";").replace(b".", b",")}, {"crs": "23S"}),
        ({"a.csv": table(POINTS)}, {"crs": "23S"}),
        (
            {"a.csv": table(POINTS, {GROUND: "TN", CONDUCTOR: "CB"})},
            {"crs": "23S", "codes": {"TN": "ground", "cb": "conductor"}},
        ),
        ({"a.xlsx": workbook()}, {"crs": "23S"}),
    ],
    ids=lambda value: "+".join(value),
)
def test_every_kind_of_file_gives_the_attachment_heights(files, options):
    assert attachments_m(files, **options) == pytest.approx(KNOWN.attachment_m, abs=0.1)


def test_thinning_between_chunks_changes_little(monkeypatch):
    files = {f"{seed}.las": cloud([KNOWN.points(20_000, seed=seed)]) for seed in range(3)}
    at_once_m = attachments_m(files)
    monkeypatch.setattr(thinning, "_MOST_PENDING", 1000)
    assert attachments_m(files) == pytest.approx(at_once_m, abs=0.01)


def with_header_value(offset, form, value):
    return LAS[:offset] + struct.pack(form, value) + LAS[offset + struct.calcsize(form) :]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (cloud([(EAST_M + 50_000, NORTH_M, LEVEL_M, KIND)]), r"about 4\d\.?\d? km away"),
        (cloud([(EAST_M, NORTH_M, LEVEL_M, 0 * KIND)]), "has no classes"),
        (cloud([selected(POINTS, KIND == CONDUCTOR)]), "no ground points"),
        (LAS[:-3000], "damaged"),
        (LAS[:50], "damaged"),
        (cloud([POINTS], compressed=True)[:-3000], "damaged"),
        (with_header_value(247, "<Q", 10**9), "Clip a larger cloud"),
        (with_header_value(100, "<I", 10**9), "damaged"),
        (table(POINTS, header="Easting,Northing,Elevation,Remarks"), "has no classes"),
        (table(POINTS, {GROUND: "", CONDUCTOR: ""}), "has no classes"),
        (table(POINTS, {GROUND: "Solo", CONDUCTOR: "X9"}), "not known: 'X9'"),
        (table(POINTS, header="Easting,Northing,Depth,Code"), "no column of levels"),
        (table(POINTS, header="A,B,C,D"), "no columns of coordinates"),
        (CSV + b"\n700000.5,7700000.5,abc,Solo", "'abc' under 'Elevation' is not a number"),
        (table((EAST_M, NORTH_M, 1000 * LEVEL_M, KIND)), "levels are in metres"),
        (b"", "empty"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_refused_with_its_cause(content, message):
    with pytest.raises(InputError, match=message):
        LINE.with_survey({"survey": content}, crs="23S")


def test_projected_coordinates_need_their_system():
    with pytest.raises(InputError, match="does not state its coordinate system"):
        LINE.with_survey({"a.csv": CSV})


def test_a_survey_needs_a_tower_list():
    with pytest.raises(InputError, match="tower list"):
        linerisk.new(FACTS).with_survey({"a.las": LAS})


def test_damaged_stored_points_are_refused():
    with pytest.raises(InputError, match="damaged"):
        LINE.corrected({"line.survey.points": "abcd"}).result("sag")
