"""A linear programme that breaks off says nothing about the girder."""

import pytest
from helpers.beams import bar, beam, stirrups
from scipy.optimize import OptimizeResult

from girderlab import find_truss, girder_from_dict
from girderlab.stm.finding import ground_optimiser

GIRDER = girder_from_dict(beam(bars=bar(), stirrups=stirrups(), analysis={"element_size": 100}))


def test_a_search_that_runs_out_of_time_says_so(monkeypatch):
    monkeypatch.setattr(ground_optimiser, "TIME_LIMIT", 0.0)
    found = find_truss(GIRDER)
    assert not found.met and "solver gave up" in found.reason and "Time limit" in found.reason


@pytest.mark.parametrize(("status", "words"), [(4, "solver gave up"), (2, "no truss of its steel")])
def test_only_an_infeasible_programme_means_no_truss(monkeypatch, status, words):
    answer = OptimizeResult(success=False, status=status, message="")
    monkeypatch.setattr(ground_optimiser, "linprog", lambda *_, **__: answer)
    assert words in find_truss(GIRDER).reason
