import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analysis.compare.changes import change_text
from analysis.results import Estimate, KeyFigure
from linerisk.output.tabulation import as_text

chances = st.floats(-8.9, 0).map(lambda power: 10**power)


def risk(*values):
    return KeyFigure("risk", "Risk", Estimate(*values), "per year", kind="probability")


def test_a_wide_confidence_interval_is_in_the_unit_of_its_value():
    figure = risk(7.39e-4, 1.18e-5, 0.0309)
    assert (figure.text, figure.band) == ("0.0739 % per year", "0.00118 to 3.09 %")


def test_a_fixed_limit_has_no_confidence_interval():
    assert KeyFigure("rating", "Rating", Estimate(600, 600, 600), "A").band == ""


def test_a_rating_is_not_rounded_up_to_tens():
    figure = KeyFigure("rating", "Rating", Estimate(1683.6, 1641.2, 1727.9), "A")
    assert (figure.text, figure.band) == ("1684 A", "1641 to 1728 A")


def test_a_table_keeps_the_whole_digits_of_its_ratings_and_distances():
    assert as_text(pd.DataFrame({"Rating (A)": [1683.6], "Distance (m)": [1683.6]})) == [["1684", "1684"]]


def test_a_negligible_risk_is_shown_without_digits():
    figure = risk(7.97e-28, 1e-30, 2e-20)
    assert (figure.text, figure.band) == ("below 10⁻⁹ per year", "below 10⁻⁹")
    assert risk(2e-8, 1e-12, 3e-7).band == "below 10⁻⁹ to 3.00×10⁻⁷"


@given(st.lists(chances, min_size=4, max_size=4))
def test_a_value_its_confidence_interval_and_its_target_share_one_notation(drawn):
    low, value, high = sorted(drawn[:3])
    figure = risk(value, low, high)
    texts = figure.text, *figure.band.split(" to "), figure.format(drawn[3])
    assert len({"×" in text for text in texts}) == 1
    assert ("%" in figure.text) == ("%" in figure.band) == ("%" in texts[-1]) == ("×" not in figure.text)


@given(st.lists(chances, min_size=2, max_size=6), st.booleans())
def test_a_column_has_one_notation(values, are_probabilities):
    table = pd.DataFrame({"Risk": values})
    table.attrs["probabilities"] = ["Risk"] if are_probabilities else []
    assert len({("×" in cell, "%" in cell) for (cell,) in as_text(table)}) == 1


@pytest.mark.parametrize(
    ("old", "new", "text"),
    [
        (4.5e-6, 4.5e-6 + 2.59e-12, ""),
        (1e-14, 2.6e-12, ""),
        (0.071549, 0.071551, ""),
        (0.0715, 0.0727, "+0.12 points"),
        (4.5e-6, 3.3e-6, "-1.20×10⁻⁶"),
    ],
)
def test_a_change_below_the_digits_shown_is_no_change(old, new, text):
    assert change_text(risk(new), risk(old)) == text
