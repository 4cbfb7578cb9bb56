import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analysis import InputError
from analysis.line.steel_rows import BarForce
from analysis.members import bars
from analysis.studies import members
from analysis.tables.rows import read_rows
from tests.support.app import TYPED_CLIMATE, evaluation_with

families = st.sampled_from(["normal", "lognormal", "gumbel", "weibull"])


def of_table(*rows, **changes):
    forces = [BarForce(bar=f"b{number}", capacity_n=c, dead_n=d, wind_n=w) for number, (c, d, w) in enumerate(rows)]
    return members.evaluate(
        evaluation_with(
            {
                "line.tower.steel.source": "forces",
                "members.basis": "design",
                "line.tower.steel.forces": forces,
                **changes,
            }
        )
    )


def test_the_papers_table_gives_its_betas():
    result = members.evaluate(evaluation_with(members.PRESETS["Hatashita 2008, five bars"]))
    assert result.betas.by_bar()[1:] == pytest.approx([3.4458, 4.1445, 4.1786, 4.3307], abs=0.005)


def test_unloaded_overloaded_and_relieved_bars():
    result = of_table((100, 0, 0), (14 / 1.2742, -3.5, -13.7), (100, 60, -120), (100, -60, -120), (100, -110, 50))
    unloaded, overloaded, relieved, aggravated, dead_alone = result.betas.by_bar()
    assert unloaded == np.inf
    assert overloaded == pytest.approx(-1.0967, abs=0.001)
    assert relieved > 0 > aggravated
    assert dead_alone == pytest.approx(of_table((100, -110, -1e-3)).betas.by_bar()[0], abs=0.001)
    assert result.summary.table("members").iloc[-1][["Bar", "Probability", "Note"]].tolist() == ["b0", 0, "unloaded"]


def test_one_bar_is_its_own_tower():
    assert of_table((35.8 / 1.2742, -3.5, -13.7)).probability == pytest.approx(3.124481e-4, rel=0.005)


@pytest.mark.parametrize("basis", ["annual", "design"])
def test_the_towers_probability_agrees_with_simulating_every_bar(basis):
    result = members.evaluate(evaluation_with({"members.basis": basis, **TYPED_CLIMATE}))
    demands = result.betas.demands
    variables = result.betas.variables
    rng = np.random.default_rng(0)
    years = 40_000
    near = demands.utilisation > 0.2
    dead, gale = (
        variable.from_normal(rng.standard_normal((years, 1))) for variable in (variables.dead, variables.wind)
    )
    strength = demands.capacity_n[near] * variables.resistance.sample((years, near.sum()), rng=rng)
    share = (strength < demands.dead_n[near] * dead + demands.wind_n[near] * gale).any(axis=1).mean()
    assert result.probability == pytest.approx(share, abs=3 * np.sqrt(share / years))
    (outer_low, outer_high), (low, high), _ = result.bounds()[["Low", "High"]].to_numpy()
    assert outer_low <= low <= result.probability <= high <= outer_high


@given(families, families, st.floats(0.02, 0.3), st.floats(0.05, 0.6), st.floats(1, 3.2))
def test_the_needed_capacity_gives_the_target(resistance, load, scatter, gustiness, target):
    changes = {
        f"members.scatter.{name}": value
        for name, value in zip(
            ("resistance_family", "wind_family", "resistance_variation", "wind_variation"),
            (resistance, load, scatter, gustiness),
            strict=True,
        )
    }
    (needed_kn,) = bars.reinforcement(of_table((80e3, -30e3, -80e3), **changes).betas, target)["Needed (kN)"]
    assert of_table((1e3 * needed_kn, -30e3, -80e3), **changes).betas.by_bar()[0] == pytest.approx(target, abs=0.002)


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"members.basis": "design"},
        {"members.scatter.resistance_family": "weibull"},
        {"line.tower.design_speed_ms": 80},
        {"line.bundle": 8},
    ],
)
def test_every_bar_of_the_example_converges(changes):
    assert not np.isnan(members.evaluate(evaluation_with(changes)).betas.beta).any()


def test_the_same_steel_has_the_same_yearly_figure_whatever_wind_it_is_checked_in():
    usual = members.evaluate(evaluation_with())
    other = members.evaluate(evaluation_with({"line.tower.design_speed_ms": 22, "line.tower.steel.drawn_for_ms": 22}))
    assert other.probability == pytest.approx(usual.probability, rel=0.002)


def test_the_band_holds_the_drags_error_as_well_as_the_climates():
    def width(changes):
        estimate = members.evaluate(evaluation_with(changes)).summary.headline.estimate
        assert estimate.low < estimate.value < estimate.high
        return estimate.high / estimate.low

    exact_climate = {"wind.climate.record_years": 200}
    exact_drag = {"strength.model.drag_deviation": 0}
    assert width(exact_climate | exact_drag) < min(width(exact_climate), width(exact_drag)) < width({})


def test_the_capacities_that_are_listed_bring_every_bar_to_the_limit():
    rows = [(100e3, -30e3, -90e3), (100e3, -10e3, -20e3)]
    (needed_kn,) = bars.over_the_limit(of_table(*rows).betas.demands, 0.9)["Needed (kN)"]
    assert of_table((1e3 * needed_kn, *rows[0][1:])).betas.demands.utilisation.max() == pytest.approx(0.9)


@pytest.mark.parametrize(("unit", "newtons"), [("kN", 1e3), ("kgf", 9.80665), ("tf", 9806.65)])
def test_force_tables_come_in_any_unit(unit, newtons):
    text = f"Barra;Capacidade ({unit});Permanente ({unit});Vento ({unit})\nA1;28,2;-3,5;-13,6\n"
    (row,) = read_rows("forces.csv", text.encode("cp1252"), BarForce)
    assert (row.capacity_n, row.wind_n) == pytest.approx((28.2 * newtons, -13.6 * newtons))


def test_a_bar_listed_twice_is_named():
    with pytest.raises(InputError, match="row 2: member A is listed twice"):
        of_table(**{"line.tower.steel.forces": [BarForce(bar="A", capacity_n=9, dead_n=1, wind_n=1)] * 2})


@pytest.mark.parametrize(
    ("first", "second"), [((-100, -10), (-10, -50)), ((-10, -30), (-110, 0)), ((-90, -1), (20, 60))]
)
def test_another_load_case_never_makes_a_bar_safer(first, second):
    def probability(*cases):
        rows = [BarForce(bar="A", case=str(case), capacity_n=100, dead_n=case[0], wind_n=case[1]) for case in cases]
        return of_table(**{"line.tower.steel.forces": rows}).probability

    rng = np.random.default_rng(0)
    variables = of_table((100, 1, 1)).betas.variables
    resistance, dead, gale = (each.sample(1_000_000, rng=rng) for each in vars(variables).values())
    demands = [np.abs(dead_n * dead + wind_n * gale) for dead_n, wind_n in (first, second)]
    share = np.mean(100 * resistance < np.maximum(*demands))
    assert probability(first, second) == pytest.approx(share, abs=3 * np.sqrt(share / 1e6))
    assert probability(first, second) >= probability(first) * (1 - 1e-3)


def test_a_bar_ruled_by_a_scattered_dead_load_matches_form():
    result = of_table(
        (100, -70, -1), **{"members.scatter.dead_variation": 0.25, "members.scatter.resistance_variation": 0.03}
    )
    assert result.probability == pytest.approx(result.bounds()["Low"][0], rel=0.03)
