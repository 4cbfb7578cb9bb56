import pytest

from analysis.errors import InputError
from analysis.fleet import lines, sources
from analysis.fleet.inputs import Facts, Options
from analysis.fleet.substations import Likeness, likeness, substation
from tests.fleet import synthetic as made
from tests.support.shared import shared_files

ROUTE = "LT 230 kV Santa Clara 2 - Porto Belo, C1"
GROSBEAK = Facts(conductor="Grosbeak", bundle=1, max_temperature_c=60)


def matched(rows, names=(ROUTE,)):
    return sources.read(made.named_routes(names), made.ons_table(rows))


def line_of(read, **options):
    return lines.describe(read, Options(**{"default": made.DEFAULT} | options))[0]


@pytest.mark.parametrize(
    ("full", "short", "expected"),
    [
        ("Nova Santa Rita", "NOVA STA RITA", Likeness.SAME),
        ("Porto Alegre 6", "PORTOALEGRE6", Likeness.SAME),
        ("Lajeado 3", "LAJEADO III", Likeness.SAME),
        ("Caxias do Sul 5", "CAXIAS SUL 5", Likeness.SAME),
        ("Jorge Lacerda B", "J.LACERDA-B", Likeness.SAME),
        ("Dona Francisca", "U.D.FRANCISCA", Likeness.BUT_FOR_PLANT),
        ("Caxias", "CAXIAS NORTE", Likeness.SIMILAR),
        ("Gravataí", "GRAVATAI2", Likeness.SIMILAR),
        ("Itaúba", "ITA", Likeness.SIMILAR),
        ("Porto Alegre 1", "PORTOALEGRE10", Likeness.DIFFERENT),
        ("Jorge Lacerda A", "J.LACERDA-B", Likeness.DIFFERENT),
        ("Santa Maria", "SANTA ROSA", Likeness.DIFFERENT),
    ],
)
def test_substation_names_are_compared_through_abbreviations(full, short, expected):
    assert likeness(substation(full), substation(short)) == expected
    assert likeness(substation(short), substation(full)) == expected


def test_the_circuit_picks_the_line_in_either_direction():
    read = matched([made.ons_row(circuit=2, normal_a=900), made.ons_row(start="P.BELO", end="STA CLARA2")])
    assert line_of(read).facts.declared_a == 400


def test_a_decommissioned_line_and_another_voltage_are_not_proposed():
    read = matched([made.ons_row(decommissioned="2020-01-01"), made.ons_row(voltage_kv=345)])
    assert not read.matches
    assert read.ons_table.decommissioned == 1


@pytest.mark.parametrize("difference", [{"length_km": 14}, {"length_km": ""}, {"circuit": 2}, {"end": "P.BELO SUL"}])
def test_a_doubtful_match_is_applied_only_after_a_review(difference):
    read = matched([made.ons_row(**difference)])
    (match,) = read.matches
    assert line_of(read).facts.declared_a is None
    assert line_of(read, review={match.key: True}).facts.declared_a == 400


def test_a_review_can_reject_an_unambiguous_match():
    read = matched([made.ons_row()])
    assert line_of(read, review={read.matches[0].key: False}).ons_line is None


def test_a_route_without_a_circuit_is_not_given_one_of_two():
    read = matched([made.ons_row(), made.ons_row(circuit=2)], ["LT 230 kV Santa Clara 2 - Porto Belo"])
    assert [bool(match.doubts) for match in read.matches] == [True, True]
    assert line_of(read, review={match.key: True for match in read.matches}).fault


def test_one_line_is_not_given_to_two_routes():
    read = matched([made.ons_row()], [ROUTE, "LT 230 kV Porto Belo - Santa Clara 2, C1"])
    assert [bool(match.doubts) for match in read.matches] == [True, True]


def test_the_declared_rating_includes_limiting_equipment():
    assert line_of(matched([made.ons_row(limited_a=350)])).facts.declared_a == 350


def test_the_users_table_comes_before_ons():
    own = {"own.csv": f"Line;Declared rating (MVA)\n{ROUTE};200".encode()}
    read = sources.read(made.named_routes([ROUTE]), made.ons_table([made.ons_row()]) | own)
    assert line_of(read).facts.declared_a == pytest.approx(502.04, abs=0.01)


def test_the_emergency_factor_gives_the_design_temperature_only_on_request():
    read = matched([made.ons_row(emergency_a=504)])
    assert line_of(read).facts.max_temperature_c == 75
    suggested = line_of(read, ons_temperatures=True)
    assert suggested.facts.max_temperature_c == 60
    assert "max_temperature_c" in suggested.assumed


def test_the_resistance_rules_out_a_default_conductor():
    # 0.191 % on 100 MVA at 230 kV is 1.01 Ω, which is 10 km of Grosbeak at 50 °C.
    read = matched([made.ons_row(resistance_pct=0.191)])
    assert not line_of(read, default=GROSBEAK).misfit
    assert line_of(read, default=GROSBEAK.replace(bundle=2)).misfit
    assert line_of(read, default=GROSBEAK.replace(conductor="Linnet")).misfit


def test_a_rating_far_above_the_usual_one_rules_out_assumed_values():
    assert not line_of(matched([made.ons_row(normal_a=729)]), default=GROSBEAK).misfit
    assert line_of(matched([made.ons_row(normal_a=1108)]), default=GROSBEAK).misfit


def test_the_users_own_values_are_always_checked():
    own = {"own.csv": f"Line;Conductor;Bundle;Design temperature\n{ROUTE};Linnet;1;60".encode()}
    ons = made.ons_table([made.ons_row(normal_a=1108, resistance_pct=0.1)])
    assert not line_of(sources.read(made.named_routes([ROUTE]), ons | own)).misfit


def test_a_line_that_ons_lists_as_dc_is_not_rated():
    assert "direct current" in line_of(matched([made.ons_row(kind="LINHA DC")])).fault


def test_a_bad_number_in_the_table_is_named():
    with pytest.raises(InputError, match="line 2: 'long' in the column val_comprimento"):
        matched([made.ons_row(length_km="long")])


def test_most_of_epes_lines_match_the_real_table():
    read = sources.read(shared_files("routes/epe_webmap_lines.zip"), shared_files("routes/ons_linha_transmissao.csv"))
    applied = {match.route.name: match.line for match in read.matches if not match.doubts}
    assert read.ons_table.decommissioned == 453
    assert sum(bool(line.declared_a) for line in applied.values()) >= 120
    assert len(set(applied.values())) == len(applied)
    assert applied["LT 230 kV Cidade Industrial - Nova Santa Rita, C3"].declared_a == 564
    assert applied["LT 230 kV Dona Francisca - Itaúba, C2"].declared_a == 917
    assert "LT 525 kV Areia - Campos Novos, C1" not in applied  # The file holds only 1.5 km of its 176 km.
