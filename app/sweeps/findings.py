"""What a sweep's table says: the spread of a result, the inputs that matter to it, and how often each mode occurs."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np

from girderlab.base.arrays import Floats
from girderlab.sweeps.measures import Row
from girderlab.sweeps.sampling import Cell

Z_95 = 1.96
NO_MODE = "no result"


def spread(values: Sequence[float]) -> dict[str, Any] | None:
    """The usual statistics; None without any value."""
    if not values:
        return None
    names = ("min", "p05", "median", "p95", "max")
    found: dict[str, Any] = dict(zip(names, np.quantile(values, [0, 0.05, 0.5, 0.95, 1]).tolist(), strict=True))
    mean = float(np.mean(values))
    cov = float(np.std(values, ddof=1) / abs(mean)) if len(values) > 1 and mean else None
    return {"count": len(values), **found, "mean": mean, "cov": cov}


def mode_shares(rows: Sequence[Row], random: bool) -> list[dict[str, Any]]:
    """The share of all cases that ends in each mode, with Wilson's 95 % interval if the cases were drawn at random."""
    total, found = len(rows), []
    for mode, count in Counter(row.get("failure_mode") or NO_MODE for row in rows).most_common():
        centre = (count + Z_95**2 / 2) / (total + Z_95**2)
        half = Z_95 * math.sqrt(count * (total - count) / total + Z_95**2 / 4) / (total + Z_95**2)
        interval = [max(centre - half, 0.0), min(centre + half, 1.0)] if random else None
        found.append({"mode": mode, "cases": count, "share": count / total, "interval": interval})
    return found


def influence(inputs: dict[str, list[Cell]], response: Sequence[float]) -> dict[str, Any] | None:
    """The variance that an additive fit explains, shared among the inputs by what the fit loses without each.

    A number enters as a parabola, or as a line if cases are few, and a choice with one term for each value. None if
    the response is constant, the cases are too few, or the inputs move together so that they cannot be told apart.
    """
    y = np.array(response, float)
    varying = {name: cells for name, cells in inputs.items() if len(set(cells)) > 1}
    if not varying or np.ptp(y) <= 1e-9 * np.abs(y).max():
        return None
    terms = {name: _terms(cells, curved=len(y) >= 5 * len(varying)) for name, cells in varying.items()}
    whole = np.column_stack([np.ones(len(y)), *terms.values()])
    if len(y) <= whole.shape[1] or np.linalg.matrix_rank(whole) < whole.shape[1]:
        return None
    unexplained = _unexplained(list(terms.values()), y)
    slopes = np.linalg.lstsq(whole, y, rcond=None)[0][np.cumsum([1, *(t.shape[1] for t in terms.values())])[:-1]]
    losses = [_unexplained([t for other, t in terms.items() if other != name], y) - unexplained for name in terms]
    shares = np.maximum(losses, 0.0) * (1 - unexplained) / max(sum(losses), 1e-12)
    trends = [
        None if isinstance(cells[0], str) else "rises" if slope > 0 else "falls"
        for cells, slope in zip(varying.values(), slopes, strict=True)
    ]
    ranked = sorted(zip(terms, shares.tolist(), trends, strict=True), key=lambda entry: -entry[1])
    return {
        "inputs": [{"input": name, "share": share, "trend": trend} for name, share, trend in ranked],
        "unexplained": unexplained,
    }


def _terms(cells: list[Cell], curved: bool) -> Floats:
    if isinstance(cells[0], str):
        return np.array([[cell == level for level in sorted(set(cells))[1:]] for cell in cells], float)
    x = np.array(cells, float)
    x = (x - x.mean()) / x.std()
    return np.column_stack([x, x**2] if curved and len(set(cells)) > 2 else [x])


def _unexplained(terms: list[Floats], y: Floats) -> float:
    design = np.column_stack([np.ones(len(y)), *terms])
    return float(np.var(y - design @ np.linalg.lstsq(design, y, rcond=None)[0]) / np.var(y))
