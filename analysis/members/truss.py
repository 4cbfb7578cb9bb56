"""This module calculates the forces in a pin-jointed space truss."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse import linalg

from analysis.arrays import Array, Indices, Mask
from analysis.errors import InputError
from analysis.members.structure import Structure

STEEL_MODULUS_PA = 200e9
_ROUNDING_M = 0.01  # Coordinates may be rounded this coarsely.
# Bars lie in one plane if within half a degree of it, or if rounding can explain their tilt, up to about 3°.
_FLAT = 1e-4
_TILTED = 1e-2
_SHIFT = 1e-14
_NO_STRAIN = 1e-17
_SOFT_SHAPES = 6


@dataclass(frozen=True, eq=False)
class Solution:
    """The member forces and support reactions, with load cases on the last axis. Tension is positive.

    `planar` lists the nodes that had to be restrained because all their members lie in one plane.
    """

    forces_n: Array
    reactions_n: Array
    planar: Indices


@dataclass(frozen=True, eq=False)
class Truss:
    """A structure that is known to be stable, with the matrices that solve it for any loads.

    `stretch` turns the displacements of the nodes into the elongations of the members. `motion` turns the free degrees
    of freedom into those displacements, and `following` is the part of it that moves the `planar` nodes. The
    stiffness matrix is WᵀW, where W is `weighted`.
    """

    structure: Structure
    planar: Indices
    stretch: sparse.csr_array
    following: sparse.csr_array
    motion: sparse.csr_array
    stiffness_nm: Array
    weighted: sparse.csr_array

    def solve(self, loads_n: Array) -> Solution:
        """Return the forces and reactions under loads with axes (node, xyz, case)."""
        # The factors are not kept, because a cache could not measure the memory that SuperLU holds.
        displacements = _factorise(self.weighted)
        applied_n = loads_n.reshape(self.stretch.shape[1], -1)
        forces_n = np.zeros((len(self.stiffness_nm), loads_n.shape[2]))
        # Each round solves for what is still out of balance.
        for _ in range(3):
            moved_m = displacements(self.motion.T @ (applied_n - self.stretch.T @ forces_n))
            forces_n += np.sqrt(self.stiffness_nm)[:, None] * (self.weighted @ moved_m)
        reactions_n = (self.following.T @ (self.stretch.T @ forces_n - applied_n)).reshape(loads_n.shape)
        return Solution(forces_n, reactions_n[self.structure.is_support], self.planar)


def assemble(structure: Structure) -> Truss:
    """Assemble the structure's matrices, and raise an InputError if the structure is a mechanism."""
    nodes = len(structure.points_m)
    bars = len(structure.ends)
    columns = (3 * structure.ends[:, :, None] + np.arange(3)).ravel()
    cosines = np.hstack([-structure.axis, structure.axis]).ravel()
    stretch = sparse.csr_array((cosines, (np.repeat(np.arange(bars), 6), columns)), shape=(bars, 3 * nodes))
    stiffness_nm = STEEL_MODULUS_PA * structure.area_m2 / structure.length_m

    directions, is_held = _held_directions(structure)
    planar = np.flatnonzero(~is_held.all(axis=1) & ~structure.is_support)
    # Each node moves along the directions that its bars hold; out of its plane, a flat node follows its neighbours.
    node, which = np.nonzero(is_held & ~structure.is_support[:, None])
    if not len(node):
        raise InputError(
            "Every node is a support, so no member carries any force. Mark only the nodes at the tower's "
            "feet as supports."
        )
    places = (3 * node[:, None] + np.arange(3)).ravel(), np.repeat(np.arange(len(node)), 3)
    following = _following(structure, planar, directions * ~is_held[:, None, :])
    motion = following @ sparse.csr_array((directions[node, :, which].ravel(), places), shape=(3 * nodes, len(node)))
    weighted = sparse.diags_array(np.sqrt(stiffness_nm)) @ stretch @ motion
    for shape in _softest_shapes(weighted, _factorise(weighted)).T:
        _refuse_mechanism(structure, (motion @ shape).reshape(nodes, 3), stiffness_nm)
    return Truss(structure, planar, stretch, following, motion, stiffness_nm, weighted)


def _factorise(weighted: sparse.csr_array) -> Callable[[Array], Array]:
    """Factorise the stiffness matrix WᵀW, and return a function that gives the displacements for any loads."""
    scale = 1 / np.sqrt(np.asarray(weighted.multiply(weighted).sum(axis=0)))
    scaled = weighted @ sparse.diags_array(scale)
    matrix = scaled.T @ scaled + _SHIFT * sparse.eye_array(len(scale))
    factors = linalg.splu(
        sparse.csc_array(matrix), permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True}
    )
    return lambda loads: np.asarray(scale[:, None] * factors.solve(scale[:, None] * loads))


def _softest_shapes(weighted: sparse.csr_array, displacements: Callable[[Array], Array]) -> Array:
    """Return the most flexible displacement shapes as columns, with the most flexible first.

    Several are needed, because a slender tower may bend more easily than a mechanism with rounded coordinates moves.
    """
    shapes = np.random.default_rng(0).standard_normal((weighted.shape[1], _SOFT_SHAPES))
    for _ in range(5):
        shapes = np.linalg.qr(displacements(shapes))[0]
    strains = weighted @ shapes
    return np.asarray(shapes @ np.linalg.eigh(strains.T @ strains)[1])


def _refuse_mechanism(structure: Structure, shape: Array, stiffness_nm: Array) -> None:
    """Raise an InputError if the displacement shape is a mechanism.

    A shape is a mechanism if moving the nodes by no more than their rounding would remove all its strain. Moving a
    member's end by d changes its elongation by d times the angle through which the shape rotates it.
    """
    apart = shape[structure.ends[:, 1]] - shape[structure.ends[:, 0]]
    stretches = (apart * structure.axis).sum(axis=1)
    turns = (apart - stretches[:, None] * structure.axis) / structure.length_m[:, None]
    forces = stiffness_nm * stretches
    gradient = np.zeros_like(shape)
    np.add.at(gradient, structure.ends, (forces[:, None] * turns)[:, None] * np.array([[-1], [1]]))
    if forces @ stretches > max(_ROUNDING_M * np.abs(gradient).sum(), _NO_STRAIN * stiffness_nm.mean()):
        return
    movement = (shape**2).sum(axis=1)
    moving = np.argsort(-movement)[: np.count_nonzero(movement > 0.01 * movement.max())]
    raise InputError(
        f"The tower is unstable, because it forms a mechanism: {structure.node_names(moving)} can "
        "move freely. Add bracing members or supports."
    )


def _held_directions(structure: Structure) -> tuple[Array, Mask]:
    """Return three orthogonal directions at each node, as columns, and whether its members restrain it along each.

    Raise an InputError if a node has too few members to be stable.
    """
    spread = np.zeros((len(structure.points_m), 3, 3))
    np.add.at(spread, structure.ends, (structure.axis[:, :, None] * structure.axis[:, None, :])[:, None])
    sizes, directions = np.linalg.eigh(spread)
    tilt = np.bincount(structure.ends.ravel(), np.repeat((_ROUNDING_M / structure.length_m) ** 2, 2), len(spread))
    is_held = sizes > tilt.clip(_FLAT, _TILTED)[:, None]
    # A real flat node has more bars than directions: they cross it, or run through it.
    bars_at = np.bincount(structure.ends.ravel(), minlength=len(spread))
    held = is_held.sum(axis=1)
    carries_conductor = np.isin(np.arange(len(spread)), structure.attached_at)
    if len(loose := np.flatnonzero((held < 3) & ((bars_at <= held) | carries_conductor) & ~structure.is_support)):
        raise InputError(
            "The tower is unstable, because it forms a mechanism: too few members hold "
            f"{structure.node_names(loose)} in place. Add members there."
        )
    return directions, is_held


def _following(structure: Structure, planar: Indices, free: Array) -> sparse.csr_array:
    """Return the matrix that adds the out-of-plane motion of planar nodes to the nodes' own displacements.

    `free` holds the directions in which each node is unrestrained. Bending carries a planar node along with the nearest
    fully restrained nodes, so the transpose of the matrix passes its load to them.
    """
    nodes = len(structure.points_m)
    first, second = np.vstack([structure.ends, structure.ends[:, ::-1]]).T
    nearness = np.tile(1 / structure.length_m, 2)
    reached = ~np.isin(np.arange(nodes), planar)
    leaders = sparse.diags_array(reached.astype(float))
    while (links := ~reached[first] & reached[second]).any():
        share = nearness[links] / np.bincount(first[links], nearness[links])[first[links]]
        leaders = leaders + sparse.csr_array((share, (first[links], second[links])), shape=(nodes, nodes)) @ leaders
        reached = reached | np.isin(np.arange(nodes), first[links])
    blocks = free[planar] @ free[planar].mT, planar, np.searchsorted(planar, np.arange(nodes + 1))
    out_of_plane = sparse.bsr_array(blocks, shape=(3 * nodes, 3 * nodes))
    same = sparse.eye_array(3 * nodes)
    return sparse.csr_array(same + out_of_plane.tocsr() @ (sparse.kron(leaders, np.eye(3), format="csr") - same))
