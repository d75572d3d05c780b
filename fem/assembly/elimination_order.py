"""The order in which a factorisation eliminates the degrees of freedom (DOFs), so that it stays sparse.

The inside of each member goes first, from its start to its end, which couples only its two nodes. The nodes
follow, in the order of minimum degree on the graph of the members.
"""

from __future__ import annotations

import numpy as np

from warpbeam.fem.algebra.linalg import minimum_degree
from warpbeam.fem.assembly.joints import node_dofs
from warpbeam.fem.assembly.numbering import System
from warpbeam.sections.common.arrays import Indices


def elimination_stages(system: System) -> Indices:
    """(size,): a number for each DOF, by which those with the lower are eliminated first."""
    joints, count = system.prepared.joints, len(system.mesh)
    nodes = np.arange(len(joints.layout.meeting))
    at_node = count + minimum_degree(joints.node, len(nodes))
    stages = np.zeros(system.size, dtype=np.intp)
    elements = np.arange(count)[:, None]
    stages[system.elements.dofs] = elements
    stages[system.stations[:, 1]] = elements
    stages[node_dofs(nodes)] = at_node[:, None]
    # The warping of one member alone is part of its inside.
    shared = np.bincount(joints.warp.ravel())[joints.warp] > 1
    at_ends = np.stack([system.mesh.first[:-1], system.mesh.first[1:] - 1], axis=1)
    stages[joints.warp] = np.where(shared, at_node[joints.node], at_ends)
    return stages
