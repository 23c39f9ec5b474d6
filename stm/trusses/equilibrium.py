"""The forces in a plane truss, whether it is determinate, indeterminate, or a mechanism that its loads balance."""

from dataclasses import dataclass

import numpy as np

from girderlab.base.errors import InputError
from girderlab.stm.trusses.truss import Truss

IMBALANCE = 1e-4  # of the largest load: what rounded coordinates may leave over
IDLE = 1e-7  # of the largest force


@dataclass(frozen=True)
class Equilibrium:
    """Member forces, tension positive, and each node's reaction."""

    forces: dict[str, float]
    reactions: dict[str, tuple[float, float]]
    redundants: int
    mechanisms: int


def equilibrium(truss: Truss) -> Equilibrium:
    """Of all forces that balance the loads, those of least strain energy. Refuses a truss that its loads would move."""
    index = {node.name: 2 * i for i, node in enumerate(truss.nodes)}
    spans = np.array([truss.span(member) for member in truss.members])
    lengths = np.hypot(*spans.T)
    pulls = np.zeros((2 * len(truss.nodes), len(truss.members)))
    for column, (member, along) in enumerate(zip(truss.members, spans / lengths[:, None], strict=True)):
        pulls[index[member.start] : index[member.start] + 2, column] = along
        pulls[index[member.end] : index[member.end] + 2, column] = -along
    loads = np.array([node.load for node in truss.nodes], float).ravel()
    free = np.array([[axis not in node.fix for axis in "xy"] for node in truss.nodes]).ravel()

    weights = np.sqrt(np.array([member.stiffness for member in truss.members]) / lengths)
    scaled, _, rank, _ = np.linalg.lstsq(pulls[free] * weights, -loads[free], rcond=1e-10)
    forces = scaled * weights
    left_over = pulls @ forces + loads
    moving = np.abs(left_over * free).reshape(-1, 2).max(axis=1)
    if moving.max() > IMBALANCE * np.abs(loads).max():
        names = ", ".join(node.name for node, by in zip(truss.nodes, moving, strict=True) if by > 1e-6 * moving.max())
        cause = f"the truss is a mechanism, and its loads would move these nodes: {names}. Add a member or a support"
        raise InputError.at("members", cause, truss.file)

    mechanisms = int(free.sum() - rank)
    forces[np.abs(forces) < (IMBALANCE if mechanisms else IDLE) * np.abs(forces).max()] = 0.0
    reactions = np.where(free, 0.0, -left_over).reshape(-1, 2)
    return Equilibrium(
        forces={member.name: float(value) for member, value in zip(truss.members, forces, strict=True)},
        reactions={node.name: (float(x), float(y)) for node, (x, y) in zip(truss.nodes, reactions, strict=True)},
        redundants=int(len(truss.members) - rank),
        mechanisms=mechanisms,
    )
