import numpy as np
import pytest
from scipy.constants import foot, pound_force

from analysis import conductors
from analysis.conductors.curves import ACSR_26_7, StressStrainCurve, curves_for
from analysis.errors import InputError
from analysis.line.load_cases import PRESETS, LoadCase
from analysis.sag.change import Material
from analysis.sag.stringing import string_up
from analysis.sag.terrain import survey
from analysis.sag.weather import LoadingWeather
from analysis.studies import sag as study
from analysis.tables.rows import read_rows, to_frame
from analysis.validation import sag_plastic
from tests.sag.sections import mountain, rolling, section, strung, towers
from tests.sag.test_study import result_with, varied
from tests.support.app import EXAMPLE
from tests.support.notes import codes
from tests.support.shared import shared_json

HEAVY = PRESETS["NESC heavy"]
TO_THE_LIMITS = {"line.stringing.given_as": "limits"}
CORED = [name for name in conductors.names() if conductors.get(name).steel_area_m2]


def plastic(rows, name="Drake", **reference):
    return strung(rows, line=EXAMPLE.line.updated({"conductor_choice.name": name}), elongation="plastic", **reference)


def breaches(changes):
    return " ".join(check.reason for check in result_with(changes).checks if check.status == "fail")


def test_the_tables_are_the_published_ones_with_their_loads_knees_and_governing_stretch():
    for table, found in zip(sag_plastic.TABLES, shared_json("cases/sag_tension.json")["published_tables"], strict=True):
        assert [list(figures) for _, figures in table.rows] == [row["found"] for row in found["rows"]]
        stringing = sag_plastic.strung(table)
        cable = LoadingWeather.of_cases([sag_plastic.load_case(climate) for climate, _ in table.rows]).cable(
            stringing.conductor, 1
        )
        assert cable.load_nm[:, 0] * foot / pound_force == pytest.approx(
            [row["load_lb_ft"] for row in found["rows"]], rel=1e-3
        )
        assert (
            max(("creep", "load"), key=lambda stage: stringing.at(15.6, stage=stage).spans.sag_m) == found["governing"]
        )
        assert stringing.knee_c(0, "strings") == pytest.approx(found["knee_c"], abs=3)


def test_a_second_program_gives_the_same_tensions_after_creep_and_after_load():
    """Overhead Transmission Line Software's test of 1200 ft of Drake, strung at 6000 lb."""
    like = sag_plastic.strung(sag_plastic.TABLES[0])
    material = Material(
        like.conductor, like.material.metals, 0, like.temperature_c, (sag_plastic.load_case((0, 0.5, 8, 0)),)
    )
    stringing = string_up(survey(section(towers([1200 * foot]))), material, 1, 6000 * pound_force, like.temperature_c)
    states = (like.temperature_c, "load"), (like.temperature_c, "creep"), (100, "initial")
    ours = [stringing.at(at_c, stage=stage).spans.horizontal_tension_n.item() / pound_force for at_c, stage in states]
    assert ours == pytest.approx([5561, 5582, 4701], rel=0.003)


@pytest.mark.parametrize("seed", range(18))
def test_sag_rises_without_a_jump_through_the_knee_and_final_is_never_under_initial(seed):
    rng = np.random.default_rng(seed)
    rows = towers(rng.uniform(60, 600, 5), rng.uniform(0, 12, 6), attachment_m=150)
    name = rng.choice(CORED if seed % 2 else ["Linnet", "Drake"])
    model = ("strings", "ruling", "single")[seed % 3]
    stringing = plastic(rows, name, strength_share=rng.uniform(0.12, 0.3), load_cases=HEAVY[: rng.integers(2)])
    grid_c = np.arange(-30.0, 260, 2)[:, None]
    initial_m, final_m = (stringing.at(grid_c, 0, model, stage).spans.sag_m for stage in ("initial", "final"))
    assert (final_m >= initial_m - 1e-5).all()
    assert (np.diff([initial_m, final_m], axis=1) > 0).all()
    sharpest_c = grid_c[1 + np.diff(final_m, 2, axis=0).min(axis=1).argmin()]
    close_m = stringing.at(sharpest_c + np.linspace(-2, 2, 201)[:, None], 0, model, "final").spans.sag_m
    # A hundredth of the step gives about a hundredth of the rise, which a jump would not.
    assert (np.diff(close_m, axis=0) < 0.02 * np.diff(final_m, axis=0).max(axis=0)).all()


@pytest.mark.parametrize("seed", range(6))
def test_each_steep_span_is_as_long_as_its_metals_make_it(seed):
    """The curve reaches from clamp to clamp, and its length's strain gives its mean tension on the first loading."""
    rng = np.random.default_rng(seed)
    stringing = plastic(mountain(rng))
    temperature_c = rng.uniform(-30, 200, (1, 8))
    shape = stringing.at(temperature_c, rng.uniform(0, 1200, 8))
    metals = stringing.material.metals

    def length_m(spans):
        points_m = spans.offset_m(np.linspace(0, 1, 4001)[:, None] * spans.length_m)
        return np.linalg.norm(np.diff(points_m, axis=0), axis=-1).sum(axis=0)

    assert shape.spans.offset_m(shape.spans.length_m) == pytest.approx(np.diff(shape.clamps_m, axis=1), abs=1e-6)
    as_strung = metals.law(np.array(20.0)).strain_at(stringing.strung.mean_tension_n)
    strain = length_m(shape.spans) / length_m(stringing.strung) * (1 + as_strung) - 1
    assert metals.law(temperature_c).tension_n(strain)[0] == pytest.approx(shape.spans.mean_tension_n, rel=1e-3)


def test_two_linear_metals_are_the_linear_model_below_the_knee_and_the_steel_alone_above_it():
    rows = towers([350])
    line = EXAMPLE.line.updated({"conductor_choice.name": "Cardinal"})
    two = plastic(rows, "Cardinal")
    one = strung(rows, line=line)
    knee_c = two.knee_c(0, "strings")
    below_c = np.linspace(0, knee_c, 5)[:, None]
    assert two.at(below_c, stage="final").spans.sag_m == pytest.approx(
        one.at(below_c, stage="final").spans.sag_m, abs=0.02
    )
    hot = two.at([[knee_c + 10], [knee_c + 110]], stage="final").spans
    slack = np.diff(8 / 3 * (hot.sag_m[:, 0] / 350) ** 2)
    steel = 100 * 11.5e-6 + np.diff(hot.mean_tension_n[:, 0]) / (190e9 * two.conductor.steel_area_m2)
    assert slack == pytest.approx(steel, rel=0.02)


def test_a_makers_curves_are_uploaded_and_serve_only_the_conductor_that_they_name():
    table = to_frame([curve.replace(conductor="ibis/acss") for curve in ACSR_26_7], StressStrainCurve).to_csv(
        index=False, sep=";"
    )
    curves = read_rows("curves.csv", table.encode(), StressStrainCurve)
    same_pull = {"line.stringing.given_as": "tension", "line.stringing.tension_n": 12e3}
    entered = same_pull | {"line.conductor_choice.curves": curves[::-1]}
    with_curves = result_with(entered | {"line.conductor_choice.name": "Ibis/ACSS"})
    assert with_curves.chosen.sag_m == pytest.approx(result_with(same_pull).chosen.sag_m, abs=0.01)
    assert "elastic_conductor" not in codes(with_curves.notes)
    assert "elastic_conductor" in codes(result_with(entered | {"line.conductor_choice.name": "Hawk/ACSS"}).notes)
    misnamed = varied({"line.conductor_choice.curves": ACSR_26_7})
    assert "unused_curves" in codes(study.STUDY.notes(misnamed))
    with pytest.raises(InputError, match="one initial and one creep curve for its aluminium and for its core"):
        curves_for(conductors.get("Ibis/ACSS"), curves[:3])


@pytest.mark.parametrize(
    ("change", "message"), [({"unit": "MPa"}, "Check the unit of stress"), ({"a4": -30676}, "must rise")]
)
def test_a_curve_that_no_conductor_has_is_refused(change, message):
    with pytest.raises(InputError, match=message):
        ACSR_26_7[0].updated(change)


def test_ice_leaves_more_sag_and_a_case_over_its_limit_is_a_breach():
    storm = {
        "line.stringing.load_cases": (LoadCase(name="Glaze", temperature_c=-5, wind_pa=0, ice_m=0.03, limit_share=0.6),)
    }
    assert (result_with(storm).chosen.sag_m > result_with().chosen.sag_m + 0.05).all()
    assert "Over-tension at Glaze" in breaches(storm)


@pytest.mark.parametrize("name", ["Ibis", "Rail", "Flint"])
@pytest.mark.parametrize("preset", list(PRESETS)[:2])
def test_stringing_to_the_limits_reaches_the_one_that_it_names_and_passes_none(name, preset):
    changes = {"line.conductor_choice.name": name, "line.stringing.load_cases": PRESETS[preset]}
    changes |= {"line.stringing.built_for_n": 1e6, "line.section": section(rolling(6))}
    found = study.tensioned(varied(changes | TO_THE_LIMITS))
    (governing,) = found.governing()
    tension_n = found.stringing.tension_n[0]
    typed = changes | {"line.stringing.given_as": "tension"}
    assert "Over-tension" not in breaches(typed | {"line.stringing.tension_n": tension_n})
    assert f"Over-tension at {governing}:" in breaches(typed | {"line.stringing.tension_n": 1.005 * tension_n})


def test_each_stretch_between_strain_towers_is_strung_to_its_own_limit():
    rows = towers([120, 140, 600, 650], string_m=[0, 2, 0, 2, 0], attachment_m=60)
    changes = {"line.section": section(rows), "line.stringing.load_cases": HEAVY}
    found = study.tensioned(varied(changes | TO_THE_LIMITS))
    assert found.governing() == ["Unloaded, final", "NESC heavy"]
    assert found.shares_of_limits()[1].max(axis=0).reshape(2, 2).max(axis=1) == pytest.approx(0.9995, abs=5e-4)


def test_a_limit_that_no_tension_meets_is_named():
    feeble = (LoadCase(name="Gale", temperature_c=10, wind_pa=3000, limit_share=0.05),)
    with pytest.raises(InputError, match="No stringing tension keeps Ibis within the tension limit of Gale"):
        result_with(TO_THE_LIMITS | {"line.stringing.load_cases": feeble})


@pytest.mark.parametrize("change", [{"line.conductor_choice.name": "Drake"}, {"line.bundle": 2}])
def test_other_wires_never_silently_pull_harder_than_the_towers_were_built_for(change):
    rule = TO_THE_LIMITS | {"line.stringing.load_cases": HEAVY}
    assert "above the towers' design tension" in breaches(change)
    before, after = (study.tensioned(varied(rule).of(varied(rule).scenario.updated(each))) for each in ({}, change))
    assert after.governing() == ["the towers"]
    assert 0.999 <= after.phase_tension_n / before.phase_tension_n <= 1
    assert "design tension of 10.0 kN" in breaches({"line.stringing.built_for_n": 10e3})
