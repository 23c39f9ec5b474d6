import pytest
from helpers.inputs import beam

from girderlab.model.files.doubts import doubts
from girderlab.model.sections import TABULATED
from girderlab.validation.population import Trial, plastic_moment, realistic_girder, run_population, summary


def test_the_population_is_seeded_sound_and_varied():
    girders = [realistic_girder(number) for number in range(48)]
    assert realistic_girder(7) == girders[7] != realistic_girder(7, seed=2)
    assert {girder.girder.section for girder in girders} == set(TABULATED)
    assert not any(map(doubts, girders))
    tables = [table for girder in girders for table in girder.strands]
    assert any(table.path for table in tables) and any(table.debond for table in tables)
    assert {girder.deck is None for girder in girders} == {True, False}


def test_the_plastic_moment_of_a_rectangle():
    for hardened, force in ((False, 600 * 500), (True, 600 * 625)):
        block = force / (40 * 200)
        assert plastic_moment(beam(), 1500, hardened) == pytest.approx(force * (350 - block / 2), rel=1e-4)


def test_a_run_reports_the_peak_against_the_plastic_limit():
    (trial,) = run_population(1, seed=3, workers=0)
    assert trial.status == "peak-passed"
    assert 0.4 < trial.over_hardened < trial.over_plastic < 1.2


def test_the_summary_names_each_kind_of_miss():
    trials = [
        Trial(0, "", "peak-passed", "", "flexure", 1.05, 0.95),
        Trial(1, "", "peak-passed", "", "flexure", 1.2, 1.1),
        Trial(2, "", "not-converged", ""),
        Trial(3, "", "crashed", ""),
        Trial(4, "", "failed-early", ""),
    ]
    found = summary(trials)
    assert [found[key] for key in ("peak_passed", "beyond_hardening", "without_peak", "crashed")] == [
        2,
        [1],
        [2, 4],
        [3],
    ]
    assert found["failed_early"] == [4]
