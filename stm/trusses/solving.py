"""Solving and checking a strut-and-tie model."""

import math
from dataclasses import dataclass

from girderlab.stm.checks import Check
from girderlab.stm.trusses.equilibrium import Equilibrium, equilibrium
from girderlab.stm.trusses.members import MemberResult, solve_strut, solve_tie, strut_limit
from girderlab.stm.trusses.nodes import Arm, NodeResult, angle_check, solve_node
from girderlab.stm.trusses.rules import Rules, chosen_rules
from girderlab.stm.trusses.truss import Member, Truss


@dataclass(frozen=True)
class SolvedTruss:
    """The forces, sizes and checks of a truss, in N, mm and MPa. `checks` has the highest ratio first."""

    truss: Truss
    rules: Rules
    equilibrium: Equilibrium
    nodes: tuple[NodeResult, ...]
    members: tuple[MemberResult, ...]
    checks: tuple[Check, ...]
    least_angle: float | None  # in degrees, between any strut and tie, if the code limits it

    @property
    def forces(self) -> dict[str, float]:
        """Each member's force, tension positive."""
        return self.equilibrium.forces

    @property
    def met(self) -> bool:
        return all(check.met for check in self.checks)


def solved(truss: Truss, nominal: bool) -> SolvedTruss:
    """Find the forces, classify and size the nodes, and check every part. `nominal` drops the resistance factors."""
    rules, balance = chosen_rules(truss.code, nominal, truss.light), equilibrium(truss)
    forces, arms = balance.forces, node_arms(truss, balance.forces)

    def strut_stress(member: Member) -> float:
        return strut_limit(truss, member, -forces[member.name], rules).result.value

    nodes = {
        node.name: solve_node(truss, node, arms[node.name], balance.reactions[node.name], rules, strut_stress)
        for node in truss.nodes
    }
    members = []
    for member in truss.members:
        if (value := forces[member.name]) > 0:
            members.append(solve_tie(member, value, rules))
        elif value < 0:
            members.append(solve_strut(truss, member, -value, nodes, arms, rules))
        else:
            members.append(MemberResult(member.name, member.start, member.end, 0.0))

    checks = [check for node in nodes.values() for check in node.checks]
    checks += [member.check for member in members if member.check]
    angles = [check for node in truss.nodes if (check := angle_check(node, arms[node.name], rules))]
    # An angle that is met says nothing about strength, and must not pass for the governing check.
    ordered = sorted(checks + [check for check in angles if not check.met], key=lambda check: -check.usage)
    least = min((check.capacity for check in angles), default=None)
    return SolvedTruss(truss, rules, balance, tuple(nodes.values()), tuple(members), tuple(ordered), least)


def node_arms(truss: Truss, forces: dict[str, float]) -> dict[str, list[Arm]]:
    """The members that meet at each node."""
    arms: dict[str, list[Arm]] = {node.name: [] for node in truss.nodes}
    for member in truss.members:
        dx, dy = truss.span(member)
        size = math.hypot(dx, dy)
        arms[member.start].append(Arm(member, forces[member.name], dx / size, dy / size))
        arms[member.end].append(Arm(member, forces[member.name], -dx / size, -dy / size))
    return arms
