from collections import Counter

from girderlab.validation import screen
from girderlab.validation.specimens import select


def test_the_screen_is_fixed_and_covers_every_programme():
    chosen = screen.choose(select(["all"]))
    assert Counter(one.programme for one in chosen) == {
        "tx28": 4,
        "lehigh": 4,
        "inverted-t": 4,
        "inomata": 8,
        "illinois": 12,
    }
    assert [one.name for one in chosen] == [one.name for one in screen.choose(select(["all"]))]


def test_a_comparison_lists_only_what_moved():
    before = {"set": {name: {"ratio": 1.0, "mode": "flexure"} for name in "abcd"}}
    changes = {"a": {"ratio": 1.01, "mode": "flexure"}, "b": {"ratio": 0.8, "mode": "flexure"}}
    now = {"set": before["set"] | changes | {"c": {"ratio": None, "mode": None}}}
    head, *moved = screen.compare(now, before)
    assert "3 of  4: 0.94" in head and "was  4 of  4: 1.00" in head
    assert [line.split()[:2] for line in moved] == [["b", "0.80"], ["c", "no"]]
