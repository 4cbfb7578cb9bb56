import numpy as np
import pytest
from Pynite import FEModel3D

import linerisk
from analysis import InputError
from analysis.line.steel_rows import Attachment, Bar, Node
from analysis.members import capacity, structure, truss
from analysis.members.inputs import TowerLoading
from analysis.members.loads import Wires, nodal_loads
from tests.support.app import EXAMPLE
from tests.support.notes import codes
from tests.support.towers import mast

TOWER = EXAMPLE.line.tower.steel.geometry
WIRES = Wires(EXAMPLE.line.conductor, 1, wind_span_m=450, weight_span_m=900)


def pynite_forces(tower, loads_n):
    model = FEModel3D()
    model.add_material("steel", truss.STEEL_MODULUS_PA, 77e9, 0.3, 0)
    for number, (point, is_support) in enumerate(zip(tower.points_m, tower.is_support, strict=True)):
        model.add_node(f"n{number}", *point)
        model.def_support(f"n{number}", *[bool(is_support)] * 3, True, True, True)
        for direction, load in zip(("FX", "FY", "FZ"), loads_n[number], strict=True):
            model.add_node_load(f"n{number}", direction, load)
    for number, (start, end) in enumerate(tower.ends):
        model.add_section(f"s{number}", tower.area_m2[number], 1e-7, 1e-7, 1e-7)
        model.add_member(f"b{number}", f"n{start}", f"n{end}", "steel", f"s{number}")
        model.def_releases(f"b{number}", Ryi=True, Rzi=True, Ryj=True, Rzj=True)
    model.analyze_linear(check_stability=False)
    return np.array([-member.axial(0) for member in model.members.values()])


def solved(geometry):
    tower = structure.build(geometry)
    return truss.assemble(tower).solve(nodal_loads(tower, TowerLoading(), WIRES, 30))


def test_forces_in_a_redundant_tower_equal_pynites():
    geometry = mast(8)
    crossing = [
        Bar(name=f"x{level}", start=f"{level}.1", end=f"{level - 1}.0", section="brace") for level in range(1, 9)
    ]
    tower = structure.build(geometry.updated({"bars": (*geometry.bars, *crossing)}))
    loads_n = np.random.default_rng(0).normal(0, 1e4, (len(tower.points_m), 3, 1))
    np.testing.assert_allclose(
        truss.assemble(tower).solve(loads_n).forces_n[:, 0],
        pynite_forces(tower, loads_n[:, :, 0]),
        rtol=1e-6,
        atol=1e-6,
    )


@pytest.mark.parametrize("geometry", [EXAMPLE.line.tower.steel.geometry, mast(300)], ids=["example", "slender panels"])
def test_reactions_balance_the_loads(geometry):
    tower = structure.build(geometry)
    loads_n = nodal_loads(tower, TowerLoading(), WIRES, 30)
    reactions_n = truss.assemble(tower).solve(loads_n).reactions_n
    np.testing.assert_allclose(reactions_n.sum(axis=0), -loads_n.sum(axis=0), atol=1e-3)
    held, applied = (
        np.cross(points[:, :, None], forces, axis=1).sum(axis=0)
        for points, forces in ((tower.points_m[tower.is_support], reactions_n), (tower.points_m, loads_n))
    )
    # Loads moved off flat nodes act at a slightly different height.
    np.testing.assert_allclose(held, -applied, atol=0.001 * np.abs(applied).max())


def test_the_example_carries_the_papers_conductor_loads():
    def on_tip(attachments):
        raised = [
            node.updated({"z_m": 20}) if node.name == "Tip 1R" else node
            for node in EXAMPLE.line.tower.steel.geometry.nodes
        ]
        tower = structure.build(
            EXAMPLE.line.tower.steel.geometry.updated({"nodes": raised, "attachments": attachments})
        )
        return nodal_loads(tower, TowerLoading(), WIRES, 30).sum(axis=0)

    added_n = on_tip([Attachment(node="Tip 1R", string_weight_n=600)]) - on_tip([])
    assert (-added_n[2, 0], added_n[0, 1], added_n[0, 2]) == pytest.approx((9220, 7380, 7380 / 2), rel=0.001)


def without(geometry, *names):
    return geometry.updated({"bars": [bar for bar in geometry.bars if bar.name not in names]})


def with_bar(geometry, **bar):
    return geometry.updated(
        {"bars": (*geometry.bars, Bar(**{"name": "new", "start": "1.0", "end": "2.2", "section": "leg"} | bar))}
    )


@pytest.mark.parametrize(
    ("geometry", "message"),
    [
        (without(mast(3), "28", "34", "26"), r"mechanism.*3\.\d"),
        (without(mast(3), "15", "21"), r"mechanism: nodes [23]\.\d"),
        (
            mast(3).updated({"nodes": (*mast(3).nodes, Node(name="stray", x_m=9, y_m=9, z_m=9))}),
            "mechanism.*node stray",
        ),
        (with_bar(mast(3), end="9.9"), r"row 40 \(new\): there is no node '9.9'"),
        (with_bar(mast(3), end="1.0"), r"\(new\) has no length"),
        (with_bar(mast(3), section="L999"), "no section 'L999'"),
        (with_bar(mast(3), name="7"), "name 7 is used 2 times"),
        (
            mast(3).updated({"nodes": [node.updated({"is_support": False}) for node in mast(3).nodes]}),
            "No node is a support",
        ),
    ],
)
def test_a_faulty_geometry_is_named(geometry, message):
    with pytest.raises(InputError, match=message):
        solved(geometry)


def rounded(geometry, step_m, turn_deg=0.0):
    """Turned about the vertical first, so that no face lies along an axis and every coordinate is rounded."""
    turn = np.exp(1j * np.radians(turn_deg))
    places = [(node, turn * complex(node.x_m, node.y_m)) for node in geometry.nodes]
    points_m = step_m * np.round(np.array([(at.real, at.imag, node.z_m) for node, at in places]) / step_m)
    nodes = [
        node.replace(x_m=x, y_m=y, z_m=z) for node, (x, y, z) in zip(geometry.nodes, points_m.tolist(), strict=True)
    ]
    return geometry.replace(nodes=tuple(nodes))


def unbraced(geometry, *crossings):
    bars = tuple(bar for bar in geometry.bars if bar.end not in crossings)
    return geometry.replace(bars=bars, nodes=tuple(node for node in geometry.nodes if node.name not in crossings))


def on_feet(geometry, *feet):
    return geometry.replace(nodes=tuple(node.replace(is_support=node.name in feet) for node in geometry.nodes))


@pytest.mark.parametrize("step_m", [1e-9, 1e-4, 1e-3, 5e-3, 1e-2])
@pytest.mark.parametrize("turn_deg", [0, 17, 45])
def test_rounding_neither_hides_a_mechanism_nor_makes_one(step_m, turn_deg):
    tower = structure.build(TOWER)
    sound = rounded(TOWER, step_m, turn_deg)
    mechanisms = unbraced(sound, "3BC", "3DA"), unbraced(sound, "13AB", "13CD"), on_feet(sound, "0A", "0B")
    for geometry in (*mechanisms, on_feet(sound, "0A", "0C")):
        with pytest.raises(InputError, match=r"mechanism: nodes \w+.* can move"):
            truss.assemble(structure.build(geometry)).solve(np.zeros((len(geometry.nodes), 3, 1)))
    loads_n = nodal_loads(tower, TowerLoading(), WIRES, 30)
    cosine = np.cos(np.radians(turn_deg))
    sine = np.sin(np.radians(turn_deg))
    turned_n = np.array([[cosine, -sine, 0], [sine, cosine, 0], [0, 0, 1]]) @ loads_n
    exact_n = truss.assemble(tower).solve(loads_n).forces_n
    np.testing.assert_allclose(
        truss.assemble(structure.build(sound)).solve(turned_n).forces_n, exact_n, atol=0.01 * exact_n.max()
    )


def test_a_mechanism_that_the_wind_does_not_push_has_no_verdict():
    changes = {"line.tower.steel.geometry": unbraced(TOWER, "3BC", "3DA"), "members.loading.directions_deg": (0, 180)}
    with pytest.raises(InputError, match="mechanism"):
        linerisk.example().updated(changes).result("members")


def test_column_and_local_buckling_curves_join_and_end_in_euler():
    transition = np.pi * np.sqrt(2 * 200e9 / 250e6)
    stress = capacity.column_stress_pa(np.array([1e-6, transition - 1e-6, transition + 1e-6, 200]), np.array(250e6))
    assert stress == pytest.approx([250e6, 125e6, 125e6, np.pi**2 * 200e9 / 200**2])
    limit = 80 * 2.62 / np.sqrt(250)
    local = capacity.local_buckling_pa(limit * np.array([0.5, 1, 1.7999, 1.8001]), np.array(250e6))
    assert local == pytest.approx([250e6, 250e6, 114.6e6, 114.6e6], rel=0.005)


def test_capacities_of_one_brace_by_hand():
    # A 2 m strut of L50x4: 384 mm², L/r = 205, so Euler; in tension, one 14.3 mm hole and one leg.
    found = capacity.capacities(structure.build(mast(3)))
    assert found.compression_n[3] == pytest.approx(384e-6 * np.pi**2 * 200e9 / (2000 / 9.75) ** 2)
    assert found.tension_n[3] == pytest.approx(0.9 * 250 * (384 - 14.3 * 4))
    assert "outside_formula_limits" in codes(found.notes)
