import pytest

from analysis.errors import InputError
from analysis.fleet import cells, lines, sources
from analysis.fleet.inputs import Facts, Options
from analysis.routes import errors
from tests.fleet import oversized
from tests.fleet import synthetic as made
from tests.support.shared import shared_files


def described(routes=made.ROUTES, table="", default=made.DEFAULT):
    tables = {"lines.csv": table.encode()} if table else {}
    return lines.describe(sources.read(routes, tables), Options(default))


def with_attributes(attributes, table=""):
    return described(made.named_routes(["North"], attributes), table)[0]


@pytest.mark.parametrize(
    "table",
    [
        "Line,Declared rating (MVA)\nLong,300",
        "Linha;Capacidade declarada (MVA)\nLong;300,0",
        "Line,declared_mva\nLong,300",
        "Line,Declared rating\nLong,300 MVA",
        "Line,Declared rating (A),Declared rating (MVA)\nLong,,300",
    ],
)
def test_a_rating_in_mva_becomes_a_current(table):
    assert described(table=table)[0].facts.declared_a == pytest.approx(753.07, abs=0.01)


def test_ratings_in_both_units_must_agree():
    table = "Line,Declared rating (A),Declared rating (MVA)\nLong,753,300\nShort,500,300"
    assert [bool(line.fault) for line in described(table=table)[:2]] == [False, True]


def test_two_rows_for_a_line_are_not_chosen_between():
    assert "2 different rows" in described(table="Line,Bundle\nLong,2\nLong,3")[0].fault


@pytest.mark.parametrize(
    ("text", "name", "bundle"),
    [
        ("CAA 636 Grosbeak", "Grosbeak", None),
        ("Cabo CAA 336,4 MCM 26/7 (Linnet)", "Linnet", None),
        ("ACSR 336 linnet", "Linnet", None),
        ("ACSS Drake", "Drake/ACSS", None),
        ("4 x 954 Rail", "Rail", 4),
    ],
)
def test_a_conductor_is_found_from_its_description(text, name, bundle):
    facts = cells.parse("Row", {"conductor": text}, Facts)
    assert (facts.conductor, facts.bundle) == (name, bundle)


@pytest.mark.parametrize("text", ["CAA 636", "CAA 795 Grosbeak", "TACSR Grosbeak", "Cabo"])
def test_an_ambiguous_or_contradictory_conductor_is_refused(text):
    with pytest.raises(InputError, match="no conductor"):
        cells.conductor_name(text)


@pytest.mark.parametrize(
    ("attributes", "voltage_kv"),
    [
        ({"voltage": "220000"}, 220),
        ({"power": "line", "voltage": "110000;380000"}, 380),
        ({"power": "minor_line", "voltage": "1000"}, 1),
        ({"VOLTAGE": 1000}, 1000),
        ({"VOLTAGE": -999999}, None),
    ],
)
def test_a_voltage_may_be_in_volts(attributes, voltage_kv):
    assert with_attributes(attributes).facts.voltage_kv == voltage_kv


def test_a_table_may_give_volts():
    assert described(table="Line,Voltage\nLong,138000")[0].facts.voltage_kv == 138


@pytest.mark.parametrize(
    ("attributes", "reason"),
    [
        ({"TYPE": "AC; UNDERGROUND"}, "underground"),
        ({"Tipo": "Subterrânea"}, "underground"),
        ({"power": "cable"}, "underground"),
        ({"power": "cable", "location": "underwater"}, "underwater"),
        ({"TYPE": "DC; OVERHEAD"}, "direct current"),
        ({"power": "line", "frequency": "0"}, "direct current"),
        ({"name": "LT ±600 kV Norte - Sul"}, "direct current"),
    ],
)
def test_cables_and_dc_lines_are_not_rated(attributes, reason):
    assert reason in with_attributes(attributes).fault


@pytest.mark.parametrize("attributes", [{"TYPE": "AC; OVERHEAD"}, {"name": "Washington DC - North"}, {"OWNER": "DC"}])
def test_an_overhead_ac_line_is_not_mistaken_for_another_type(attributes):
    assert not with_attributes(attributes).fault


def test_a_line_that_is_partly_a_cable_is_rated_with_a_warning():
    line = with_attributes({"Tipo": "Aérea/Subterrânea"})
    assert not line.fault
    assert len(line.cautions) == 1


def test_the_table_overrides_the_routes_type():
    assert not with_attributes({"TYPE": "DC"}, "Line,Type\nNorth,Overhead AC").fault


def test_the_reported_hifld_and_openstreetmap_files():
    hifld = described(shared_files("inputs/failing/hifld_like.geojson"))
    assert [bool(line.fault) for line in hifld] == [False, False, True, True]
    osm = described(shared_files("inputs/failing/osm_voltage_in_volts.geojson"))
    assert [line.facts.voltage_kv for line in osm] == [220, 380]


def test_a_default_is_needed_only_by_lines_that_lack_the_value():
    table = "Line,Conductor,Design temperature,Type\nLong,Drake,60,\nShort,Drake,,\nSpare,Drake,,\nTypo,,,DC"
    assert lines.needs(described(table=table, default=Facts(bundle=1))) == {"max_temperature_c": 2}


def test_a_rating_in_mva_needs_a_voltage():
    assert with_attributes({}, "Line,Declared rating (MVA)\nNorth,100").lacking == ["voltage_kv"]


def test_real_attributes_give_the_voltage():
    real = described(shared_files("routes/epe_webmap_lines.zip"))
    assert len(real) == 268
    assert all(line.facts.voltage_kv == float(line.route.attributes["Tensao"]) for line in real)


@pytest.mark.parametrize("write", [oversized.geojson, oversized.kml, oversized.zipped_shapefile, oversized.geopackage])
def test_too_many_lines_are_refused_while_the_file_is_read(monkeypatch, write):
    monkeypatch.setattr(errors, "MAX_LINES", 3)
    assert len(sources.read({"routes": write(3)}, {}).routes) == 3
    with pytest.raises(InputError, match="over the limit of 3 lines"):
        sources.read({"routes": write(4)}, {})
