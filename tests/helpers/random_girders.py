"""Hypothesis strategies for valid girders, and the mirror image of one."""

from copy import deepcopy
from random import Random

from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st

from girderlab.model.sections import TABULATED, Outline


def seeded(examples):
    return settings(
        max_examples=examples,
        derandomize=True,
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
        phases=[Phase.generate],
    )


@st.composite
def girder_data(draw, holes=True):
    return _girder(lambda low, high: draw(st.integers(low, high)), draw(st.text(max_size=20)), holes)


def numbered_girder(number):
    """Always the same one. What Hypothesis draws changes with the source of the test and of the product."""
    return _girder(Random(number).randint, f"Girder {number}", holes=True)


def _girder(integer, title, holes):
    """A short girder in mm, with no symmetry to rely on."""

    def between(low, high):
        return integer(int(low), int(high))

    section = list(TABULATED)[between(0, len(TABULATED) - 1)]
    height = Outline.standard(section).height
    length = between(5 * height, 8 * height)
    data = {
        "title": title,
        "units": "si",
        "girder": {"section": section, "length": length, "concrete": {"fc": between(40, 80), "fci": between(30, 40)}},
        "strands": [{"rows": [[65, between(4, 10)]], "diameter": "0.5 in", "initial_stress": between(900, 1400)}],
        "stirrups": [{"bar": "#4", "fy": "60 ksi", "x": list(range(between(40, 90), length - 40, between(150, 400)))}],
        "bars": [{"area": between(400, 1200), "fy": 420, "y": int(height) - 50}],
        "supports": [{"x": between(110, 400), "length": 200}, {"x": length - between(110, 400), "length": 150}],
        "loads": [{"x": between(0.3 * length, 0.7 * length), "length": between(150, 500)}],
    }
    if between(0, 1):
        data["deck"] = {"width": 1800, "thickness": between(150, 230), "haunch": between(0, 60), "concrete": {"fc": 30}}
    if between(0, 1):
        data["zones"] = [{"x": [0, between(200, 900)], "width": 500}]
    if holes and between(0, 1):
        del data["stirrups"]
        x, size = between(0.2 * length, 0.4 * length), between(0.1 * height, 0.3 * height)
        data["openings"] = [
            {"x": [x, x + size], "y": [int(0.4 * height), int(0.6 * height)]},
            {"centre": [between(0.6 * length, 0.8 * length), between(0.4 * height, 0.6 * height)], "diameter": size},
        ][: between(1, 2)]
    return data


def mirrored(data):
    """The same girder, end for end."""
    data, length = deepcopy(data), data["girder"]["length"]
    for name in ("zones", "openings", "stirrups", "supports", "loads"):
        for table in data.get(name, []):
            if "centre" in table:
                table["centre"][0] = length - table["centre"][0]
            else:
                x = table["x"]
                table["x"] = [length - each for each in reversed(x)] if isinstance(x, list) else length - x
    return data
