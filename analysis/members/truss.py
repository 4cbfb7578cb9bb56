"""The forces in a pin-jointed space truss."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse import linalg

from analysis.arrays import Array, Indices, Mask
from analysis.errors import InputError
from analysis.members.structure import Structure

STEEL_MODULUS_PA = 200e9
# Bars within about half a degree of one plane, as rounded coordinates leave them, count as lying in it.
_FLAT = 1e-4
_SHIFT = 1e-14
_NO_STRAIN = 1e-17


@dataclass(frozen=True, eq=False)
class Solution:
    """By load case, last. Tension is positive. `planar` are the nodes that had to be held out of their plane."""

    forces_n: Array
    reactions_n: Array
    planar: Indices


def solve(structure: Structure, loads_n: Array) -> Solution:
    """`loads_n` has the shape (nodes, 3, cases)."""
    nodes, bars = len(structure.points_m), len(structure.ends)
    columns = (3 * structure.ends[:, :, None] + np.arange(3)).ravel()
    cosines = np.hstack([-structure.axis, structure.axis]).ravel()
    stretch = sparse.csr_array((cosines, (np.repeat(np.arange(bars), 6), columns)), shape=(bars, 3 * nodes))
    stiffness_nm = STEEL_MODULUS_PA * structure.area_m2 / structure.length_m

    directions, is_held = _held_directions(structure)
    planar = np.flatnonzero(~is_held.all(axis=1) & ~structure.is_support)
    # Each node moves along the directions that its bars hold; a flat node has no unknown out of its plane.
    node, which = np.nonzero(is_held & ~structure.is_support[:, None])
    places = (3 * node[:, None] + np.arange(3)).ravel(), np.repeat(np.arange(len(node)), 3)
    motion = sparse.csr_array((directions[node, :, which].ravel(), places), shape=(3 * nodes, len(node)))
    if not len(node):
        raise InputError("Every node is a support, so no bar carries anything. Mark only the tower's feet.")
    strains_under = _factorise(structure, sparse.diags_array(np.sqrt(stiffness_nm)) @ stretch @ motion, node)
    forces_n, applied_n = np.zeros((bars, loads_n.shape[2])), loads_n
    # Each round passes on what flat nodes cannot hold, and solves for what is still out of balance.
    for _ in range(3):
        unbalanced_n = applied_n - (stretch.T @ forces_n).reshape(loads_n.shape)
        held_n = _moved_into_plane(structure, unbalanced_n, planar, directions, is_held)
        applied_n = applied_n + held_n - unbalanced_n
        forces_n += np.sqrt(stiffness_nm)[:, None] * strains_under(np.asarray(motion.T @ held_n.reshape(3 * nodes, -1)))
    reactions_n = (stretch.T @ forces_n).reshape(loads_n.shape) - applied_n
    return Solution(forces_n, reactions_n[structure.is_support], planar)


def _factorise(structure: Structure, weighted: sparse.csr_array, node_of_unknown: Indices) -> Callable[[Array], Array]:
    """A function that solves (WᵀW) u = loads and returns W u. A shape that moves with no strain is a mechanism."""
    scale = 1 / np.sqrt(np.asarray(weighted.multiply(weighted).sum(axis=0)))
    scaled = weighted @ sparse.diags_array(scale)
    matrix = scaled.T @ scaled + _SHIFT * sparse.eye_array(len(scale))
    factors = linalg.splu(
        sparse.csc_array(matrix), permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True}
    )
    softest = np.random.default_rng(0).standard_normal(len(scale))
    for _ in range(4):
        softest = factors.solve(softest)
        softest /= np.linalg.norm(softest)
    if not np.sum((scaled @ softest) ** 2) > _NO_STRAIN:
        movement = np.bincount(node_of_unknown, (softest * scale) ** 2)
        moving = np.argsort(-movement)[: np.count_nonzero(movement > 0.01 * movement.max())]
        raise InputError(
            f"The tower is a mechanism: {structure.node_names(moving)} can move freely. Add bracing or supports."
        )
    return lambda loads: np.asarray(scaled @ factors.solve(scale[:, None] * loads))


def _held_directions(structure: Structure) -> tuple[Array, Mask]:
    """Three square directions at each node, as columns, and whether its bars hold it along each."""
    spread = np.zeros((len(structure.points_m), 3, 3))
    np.add.at(spread, structure.ends, (structure.axis[:, :, None] * structure.axis[:, None, :])[:, None])
    sizes, directions = np.linalg.eigh(spread)
    is_held = sizes > _FLAT
    # A real flat node has more bars than directions: they cross it, or run through it.
    bars_at, held = np.bincount(structure.ends.ravel(), minlength=len(spread)), is_held.sum(axis=1)
    carries_conductor = np.isin(np.arange(len(spread)), structure.attached_at)
    if len(loose := np.flatnonzero((held < 3) & ((bars_at <= held) | carries_conductor) & ~structure.is_support)):
        raise InputError(
            f"The tower is a mechanism: too few bars hold {structure.node_names(loose)} in space. Add bars there."
        )
    return directions, is_held


def _moved_into_plane(structure: Structure, loads_n: Array, planar: Indices, directions: Array, is_held: Mask) -> Array:
    """The load out of a flat node's plane reaches its neighbours by bending; share it among the nearest solid ones."""
    free = directions[planar] * ~is_held[planar][:, None, :]
    stray_n = np.zeros_like(loads_n)
    stray_n[planar] = free @ free.mT @ loads_n[planar]
    moved_n = loads_n - stray_n
    first, second = np.vstack([structure.ends, structure.ends[:, ::-1]]).T
    nearness, reached = np.tile(1 / structure.length_m, 2), ~np.isin(np.arange(len(loads_n)), planar)
    layers = []
    while (outward := ~reached[first] & reached[second]).any():
        layers.append(outward)
        reached = reached | np.isin(np.arange(len(loads_n)), first[outward])
    for links in reversed(layers):
        share = nearness[links] / np.bincount(first[links], nearness[links])[first[links]]
        np.add.at(stray_n, second[links], share[:, None, None] * stray_n[first[links]])
    stray_n[planar] = 0
    return moved_n + stray_n
