"""What `shear` finds, in N, mm and MPa; `to_dict` gives the file's units."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from girderlab.base.arrays import Floats
from girderlab.base.calculation import Line
from girderlab.base.units import Kind
from girderlab.model.girder import Girder
from girderlab.sectional.section.flexure import Flexure
from girderlab.sectional.section.loading import LoadCase
from girderlab.sectional.section.prestress import StrandStress


@dataclass(frozen=True, eq=False)
class MethodResult:
    """One method's prediction, without factors. Outside its range there is no load, and `reason` says why."""

    id: str
    title: str
    source: str
    unverified: str  # the part of the method that was not confirmed in a public source
    x: Floats
    strength: Floats  # under the failure load; NaN where the method does not apply
    demand: Floats  # the size of the shear under the failure load
    reason: str | None = None
    failure_load: float | None = None  # the least applied load at which a section's shear reaches its strength
    location: float | None = None
    shear: float | None = None  # at that section
    mid_span_load: float | None = None  # the load at which the middle of that shear span would fail
    flexural_load: float | None = None
    lines: tuple[Line, ...] = ()

    @property
    def mode(self) -> str | None:
        """ "shear" or "flexure", whichever comes first."""
        if self.failure_load is None:
            return None
        return "flexure" if self.flexural_load is not None and self.flexural_load < self.failure_load else "shear"

    @property
    def predicted_load(self) -> float | None:
        """The load of that mode."""
        return self.flexural_load if self.mode == "flexure" else self.failure_load


@dataclass(frozen=True)
class Check:
    """One inequality at its worst section. Only a `binding` one decides the verdict."""

    id: str
    title: str
    source: str
    binding: bool
    x: float
    demand: float
    capacity: float
    kind: Kind
    lines: tuple[Line, ...] = ()
    load_at_capacity: float | None = None  # of the ties, without factors
    unverified: bool = False
    basis: str = "code"  # "research" if it is not a rule of the chosen code
    assumed: tuple[str, ...] = ()
    situation: str = ""  # the stage or position, unless it is the last stage under the whole load

    @property
    def ratio(self) -> float:
        """Demand over capacity; infinite where something is asked and nothing is there."""
        if self.demand <= 0:
            return 0.0
        return self.demand / self.capacity if self.capacity > 0 else math.inf

    @property
    def met(self) -> bool:
        return self.ratio <= 1 + 1e-9


@dataclass(frozen=True)
class Basis:
    """What was asked for."""

    code: str = "aashto"
    load: float | None = None  # unfactored
    nominal: bool = False
    at: float | None = None
    long_term: bool = False
    dead_load_in_fpc: bool = True
    code_only: bool = False

    @property
    def design(self) -> bool:
        """Whether the checks are factored."""
        return self.load is not None and not self.nominal


@dataclass(frozen=True, eq=False)
class ShearFindings:
    """Each method's prediction, the flexural strength, and the checks.

    The checks are made at the load that was given, or else, for information, at the code's predicted load.
    """

    girder: Girder
    basis: Basis
    case: LoadCase
    methods: dict[str, MethodResult]
    flexure: Flexure
    prestress: list[StrandStress]
    checks: tuple[Check, ...] = ()
    checked_load: float | None = None
    not_checked: dict[str, str] = field(default_factory=dict)  # the reason, for methods that give no check
    warnings: tuple[str, ...] = ()
    incomplete: tuple[str, ...] = ()  # why a check that applies could not be made

    @property
    def x(self) -> Floats:
        """The sections along the girder; under a moving load, those of its worst position by the code."""
        return self.methods[self.basis.code].x

    @property
    def met(self) -> bool:
        """False if a load was given and a binding check fails, or one that applies could not be made."""
        if self.basis.load is None:
            return True
        return not self.incomplete and all(check.met for check in self.checks if check.binding)

    def demand_at(self, load: float) -> Floats:
        """The size of the unfactored shear at each `x` under an applied load."""
        return np.abs((self.case.dead + self.case.pattern * (load - self.case.held)).shear(self.x))

    def to_dict(self) -> dict[str, Any]:
        """The object that `girderlab shear --json` prints, in the file's units."""
        return {
            "units": self.girder.units,
            "title": self.girder.title,
            "code": self.basis.code,
            "load": self._out(self.basis.load, "force"),
            "factored": self.basis.design,
            "met": self.met,
            "incomplete": list(self.incomplete),
            "methods": [self._method(method) for method in self.methods.values()],
            "flexure": self._flexure(),
            "prestress": [
                {name: self._out(getattr(group, name), "stress") for name in _STRAND_STRESSES}
                for group in self.prestress
            ],
            "checked_load": self._out(self.checked_load, "force"),
            "checks": [self._check(check) for check in self.checks],
            "not_checked": self.not_checked,
            "warnings": list(self.warnings),
        }

    def _out(self, value: float | None, kind: Kind) -> float | None:
        if value is None or not math.isfinite(value):
            return None
        return float(f"{self.girder.unit_system.out(value, kind):.6g}")

    def _each(self, values: Floats, kind: Kind) -> list[float | None]:
        return [self._out(value, kind) for value in values.tolist()]

    def _method(self, method: MethodResult) -> dict[str, Any]:
        forces = ("failure_load", "shear", "mid_span_load", "predicted_load")
        return {
            **{name: getattr(method, name) for name in ("id", "title", "source", "reason", "mode")},
            "unverified": bool(method.unverified),
            **{name: self._out(getattr(method, name), "force") for name in forces},
            "location": self._out(method.location, "length"),
            "x": self._each(method.x, "length"),
            "strength": self._each(method.strength, "force"),
            "demand": self._each(method.demand, "force"),
        }

    def _flexure(self) -> dict[str, Any]:
        flexure = self.flexure
        moments = ("cracking_moment", "yield_moment", "ultimate_moment")
        curvature = self._each(flexure.curvature * self.girder.unit_system.size("length"), "none")
        return {
            "load": self._out(flexure.load, "force"),
            "location": self._out(flexure.location, "length"),
            "limit": flexure.limit,
            **{name: self._out(getattr(flexure, name), "moment") for name in moments},
            "cracking_load": self._out(flexure.load_at(flexure.cracking_moment), "force"),
            "yield_load": self._out(flexure.load_at(flexure.yield_moment), "force"),
            "moment_curvature": [
                list(point) for point in zip(curvature, self._each(flexure.moment, "moment"), strict=True)
            ],
        }

    def _check(self, check: Check) -> dict[str, Any]:
        return {
            **{
                name: getattr(check, name)
                for name in ("id", "title", "source", "binding", "met", "unverified", "basis")
            },
            "assumed": list(check.assumed),
            "situation": check.situation or None,
            "x": self._out(check.x, "length"),
            "demand": self._out(check.demand, check.kind),
            "capacity": self._out(check.capacity, check.kind),
            "ratio": self._out(check.ratio, "none"),
            "load_at_capacity": self._out(check.load_at_capacity, "force"),
        }


_STRAND_STRESSES = ("initial", "after_release", "effective", "long_term_loss")
