import pytest

from analysis.errors import InputError
from analysis.foundations.inputs import DisplacementLimits
from analysis.foundations.sheet import assess
from analysis.foundations.sheet_inputs import PUBLISHED_READINGS, FieldSheet, GaugeReading
from analysis.tables.rows import read_rows
from tests.support.notes import codes


def sheet(*rows, header="Carga (tf);Leitura E1;Leitura E2"):
    return assess(
        FieldSheet(readings=read_rows("a.csv", "\n".join([header, *rows]).encode(), GaugeReading)), DisplacementLimits()
    )


def test_the_published_sheet():
    result = assess(FieldSheet(readings=PUBLISHED_READINGS), DisplacementLimits())
    assert result.reported_mm == {"maximum": 11.10, "residual": 6.93}
    assert result.accepted
    assert assess(FieldSheet(readings=PUBLISHED_READINGS, reported="largest"), DisplacementLimits()).reported_mm == {
        "maximum": 12.15,
        "residual": 7.77,
    }


def test_the_verdict_looks_at_every_cycle():
    result = assess(FieldSheet(readings=PUBLISHED_READINGS), DisplacementLimits(residual_m=0.007))
    assert not result.accepted
    assert "cycle 1 the residual displacement is 7.77 mm, which exceeds the limit of 7 mm" in result.verdict


def test_gauges_need_not_start_at_zero_or_count_up():
    result = sheet("0;;", "4;3,00;40,00", "24;13,00;29,00", "4;7,00;35,00")
    assert result.reported_mm == {"maximum": 10.5, "residual": 4.5}
    assert result.cycles[0].load_kn.max() == pytest.approx(235.36, abs=0.01)


def test_residual_is_read_between_steps_when_unloading_passes_the_seating_load():
    assert sheet("4;0;", "24;10;", "8;6;", "0;4;").reported_mm == {"maximum": 10, "residual": 5}


def test_a_lone_gauge_is_pointed_out():
    assert codes(sheet("4;0;", "24;4;", "4;1;").notes) == {"one_gauge"}


def test_gauges_that_disagree_are_pointed_out():
    assert codes(sheet("4;0;0", "24;4;12", "4;1;3").notes) == {"gauges_disagree"}


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (["4;;", "24;;"], "no gauge readings"),
        (["24;9;9", "4;3;3"], "never rises"),
        (["4;0;0", "24;9;9", "12;7;7"], "does not come back"),
        (["4;0;0", "24;9;", "4;3;3"], "only one of its two gauges"),
        (["4;0;0", "24;9;9", "4;3;3", "24;11;11", "4;5;5"], "loaded again"),
    ],
)
def test_an_unusable_sheet_is_explained(rows, words):
    with pytest.raises(InputError, match=words):
        sheet(*rows)
