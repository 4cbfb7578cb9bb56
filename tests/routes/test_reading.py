import socket

import numpy as np
import pytest

from analysis import InputError, routes
from analysis.line.route import LineRoute
from analysis.routes.errors import MAX_BYTES, MAX_VERTICES, UnknownSystemError, WhichLineError
from tests.support import routes as made
from tests.support.notes import with_code
from tests.support.shared import shared_files, shared_json

POINTS = made.winding(12)
GRID = made.projected(POINTS)


def dms(degrees, letter):
    minutes, seconds = divmod(abs(degrees) * 3600, 60)
    return f"{minutes // 60:.0f}°{minutes % 60:02.0f}'{seconds:.4f}''{letter}".replace(".", ",")


FILES = {
    "towers.csv": made.table(POINTS),
    "commas.csv": made.table(POINTS).replace(b",", b";").replace(b".", b","),
    "dms.csv": made.table([(dms(x, "O"), dms(y, "S")) for x, y in POINTS], "Torre;Lat;Long", "{n};{y};{x}"),
    "unsigned.csv": made.table(-np.array(POINTS), "Tower,Latitude (S),Longitude (W)"),
    "zoned.csv": made.table(GRID, "Torre,UTM E,UTM N,Fuso", "{n},{x:.2f},{y:.2f},23K"),
    "line.geojson": made.geojson({"São João": POINTS}),
    "grid.geojson": made.geojson({"a": GRID}, crs={"properties": {"name": "urn:ogc:def:crs:EPSG::31983"}}),
    "line.kml": made.kml(POINTS),
    "line.kmz": made.zipped({"doc.kml": made.kml(POINTS)}),
    "line.zip": made.zipped(made.shapefile_parts(POINTS)),
    "line.gpkg": made.geopackage(POINTS),
}


@pytest.mark.parametrize("name", FILES)
def test_every_format_gives_the_same_line(name):
    (route,) = routes.read({name: FILES[name]})
    np.testing.assert_allclose(route.parts[0], POINTS, atol=2e-7)
    assert route.length_m == pytest.approx(12 * 400, rel=1e-5)
    assert route.name == "São João" or not name.startswith("line")


def test_real_files_have_their_lengths():
    truths = {entry["file"]: entry.get("truth") for entry in shared_json("routes/truth.json")["files"]}
    truths["cemig_towers.kml"] = truths["cemig_barbacena_lafaiete.csv"]
    truths["chesf_multigeometry.kmz"] = truths["chesf_pe.geojson"]
    truths["epe_utm22s.zip"] = truths["epe_webmap_lines.zip"]
    truths["aeso_500kv.kml"]["lines"] = 16  # Five of its 19 placemarks are OpenStreetMap's pieces of two lines.
    for name, truth in truths.items():
        if truth and truth["lines"]:
            crs = "45N" if name.startswith("nepal") else ""
            found = routes.read(shared_files(f"routes/{name}"), crs=crs)
            assert len({route.name for route in found}) == truth["lines"], name
            assert sum(route.length_m for route in found) / 1000 == pytest.approx(truth["length_km"], rel=1e-4), name


def test_real_files_get_their_questions_and_refusals():
    with pytest.raises(UnknownSystemError, match="UTM zone"):
        routes.read(shared_files("routes/nepal_utm.csv"))
    with pytest.raises(InputError, match="595 points and no line"):
        routes.read(shared_files("routes/national_grid.kmz"))
    fleet = routes.read(shared_files("routes/cemig_all_towers.zip"))
    assert routes.choose(fleet, "MT-L-30436").length_m == pytest.approx(62_368, abs=1)
    # Its column of codes has 77 values, but three are latitudes, in rows that a line break shifted.
    assert [route.fault for route in fleet] == [""] * 74
    assert routes.choose(fleet, "MT-L-39478").length_m == pytest.approx(81_500, abs=100)  # Unnumbered, with a spur.


def test_one_of_several_lines_is_found_by_a_part_of_its_name_and_keeps_its_attributes():
    found = routes.read({"two.json": made.geojson({"São João C1": POINTS, "São João C2": POINTS[:5]})})
    assert routes.choose(found, "joao c2").attributes == {"name": "São João C2", "kV": "230"}
    for name, message in ((None, "2 lines"), ("joão", "2 lines like"), ("Bagé", "No line is named")):
        with pytest.raises(WhichLineError, match=message):
            routes.choose(found, name)


@pytest.mark.parametrize("header", ["Sequence", "Tower", "Remark"])
def test_shuffled_towers_are_put_in_order(header):
    first, *rows = made.table(POINTS, f"{header},Latitude,Longitude", "{n},{y},{x}").splitlines()
    (route,) = routes.read({"t.csv": b"\n".join([first, *np.random.default_rng(1).permutation(rows)])})
    assert route.length_m == pytest.approx(12 * 400)


def test_jitter_leaves_a_drawn_line_but_never_a_tower_list():
    wobbly = made.walk([0, 20, 340, 0] * 5, step_m=20)
    (drawn,), (listed,) = routes.read({"a.kml": made.kml(wobbly)}), routes.read({"a.csv": made.table(wobbly)})
    assert (len(LineRoute.of(drawn).points), len(LineRoute.of(listed).points)) == (2, 21)


def test_towers_are_not_joined_across_a_gap():
    beyond = made.walk([90] * 5, start=made.walk([90], 12_000, POINTS[-1])[1])
    (route,) = routes.read({"t.csv": made.table(POINTS + beyond)})
    assert LineRoute.of(route).length_m == pytest.approx(17 * 400)
    assert "T13 and T14 are 12.0 km apart" in with_code("gap_between_towers", route.notes).finding


STRAY = [*POINTS[:6], made.walk([0], 100_000, POINTS[6])[1], *POINTS[7:]]
REFUSED = {
    "T7 is 9\\d km from any other": made.table(STRAY),
    "vertex 7 is 100 km off": made.kml(STRAY),
    "lies at sea.* swapped": made.table([(y, x) for x, y in POINTS]),
    "latitude -111.* swapped": made.kml([(56.7, -111.7), (56.8, -111.8)]),
    "40 points and no line": made.table(POINTS[0] + np.random.default_rng(0).uniform(0, 0.05, (40, 2))),
    "line 3: Latitude is 'x-20": made.table(POINTS).replace(b"T2,", b"T2,x"),
    "not in degrees": made.table(GRID, "Tower,Northing,Easting"),
    "no columns of latitude": b"a,b\n1,2",
    "is empty": b"",
    "limit of 50 MB": made.zipped({"big.kml": bytes(MAX_BYTES + 1)}),
    "000 vertices": b"<kml>" + b"1,1,0 " * (MAX_VERTICES + 1),
}


@pytest.mark.parametrize("message", REFUSED)
def test_what_is_wrong_is_named(message):
    with pytest.raises(InputError, match=message):
        routes.read({"route": REFUSED[message]})


def test_nothing_that_a_file_names_is_opened(tmp_path):
    (tmp_path / "other.kml").write_bytes(made.kml(POINTS))
    with socket.create_server(("127.0.0.1", 0)) as ours:
        for target in ((tmp_path / "other.kml").as_uri(), f"http://127.0.0.1:{ours.getsockname()[1]}/"):
            link = f"<NetworkLink><Link><href>{target}</href></Link></NetworkLink>"
            grid = f'GEOGCS["g",DATUM["d",SPHEROID["s",6378137,298.3],EXTENSION["PROJ4_GRIDS","{target}"]]]'
            cases = {
                "links to other files": {"a.kml": f"<kml>{link}</kml>".encode()},
                "XML entities": {"a.kml": made.kml(POINTS, f'<!DOCTYPE kml [<!ENTITY e SYSTEM "{target}">]>', "&e;")},
                "no link is opened": {"a.json": made.geojson({"a": GRID}, crs={"properties": {"href": target}})},
                "cannot be used": made.shapefile_parts(POINTS) | {"line.prj": grid.encode()},
            }
            for message, files in cases.items():
                with pytest.raises(InputError, match=message):
                    routes.read(files)
            assert len(routes.read({"a.kml": made.kml(POINTS, extra=link)})) == 1
        ours.setblocking(False)
        with pytest.raises(BlockingIOError):
            ours.accept()


def damaged(data, rng):
    at = int(rng.integers(len(data)))
    edits = (
        data[:at],
        data[:at] + data[at + 9 :],
        data[:at] + rng.bytes(1) + data[at + 1 :],
        data[:at] + b"9" + data[at:],
    )
    return edits[rng.integers(len(edits))]


@pytest.mark.parametrize("name", [*FILES, "line.shp", "line.dbf", "line.prj"])
def test_a_damaged_file_gives_a_route_or_our_error(name):
    rng, files = np.random.default_rng(0), {name: FILES[name]} if name in FILES else made.shapefile_parts(POINTS)
    for _ in range(15):
        try:
            route = LineRoute.of(routes.choose(routes.read(files | {name: damaged(files[name], rng)})))
            assert 0 < route.length_m < 1e7
        except InputError:
            continue


def warnings_by_line(lines, extra_rows):
    rows = [f"{line},{y},{x}" for line in lines for x, y in POINTS]
    content = "\n".join(["Line,Latitude,Longitude,Tower", *rows, *extra_rows]).encode()
    return {route.name: [n.code for n in route.notes if n.is_warning] for route in routes.read({"t.csv": content})}


@pytest.mark.parametrize(
    ("lines", "row", "warned"),
    [("AB", "B,,,T9", "B"), ("AB", ",,,T9", ""), ("A", ",,,T9", "A"), ("A", "B,,,T9", "")],
)
def test_a_row_without_coordinates_warns_only_the_line_that_it_belongs_to(lines, row, warned):
    expected = {line: ["rows_without_position"] if line in warned else [] for line in lines}
    assert warnings_by_line(lines, [row]) == expected
