import json

from helpers.rating import span_tables
from typer.testing import CliRunner

from girderlab import girder_from_dict, save_girder
from girderlab.cli import build


def run(folder, *arguments, **live):
    data = span_tables()
    save_girder(girder_from_dict(data | {"live_load": data["live_load"] | live}), folder / "girder.toml")
    return CliRunner().invoke(build("rate"), ["rate", str(folder / "girder.toml"), *arguments])


def test_json_has_one_rating_for_each_id(tmp_path):
    done = run(tmp_path, "--json", impact=0.1)
    found = json.loads(done.stdout)
    ids = [each["id"] for each in found["ratings"]]
    assert (done.exit_code, found["met"], len(set(ids))) == (0, True, len(ids))
    assert {"flexure", "shear", "service-iii", "deck-shear", "tie-at-bearing", "horizontal-shear"} <= set(ids)


def test_a_permit_below_1_exits_1_and_its_name_stays_text(tmp_path):
    permit = {"name": "[red]<b>Crane", "axles": [150, 150], "gaps": [60]}
    done = run(tmp_path, "--out", str(tmp_path / "out"), impact=0.1, permits=[permit])
    assert (done.exit_code, "Below 1: [red]<b>Crane." in done.stdout) == (1, True)
    page = (tmp_path / "out" / "rate.html").read_text(encoding="utf-8")
    assert ("&lt;b&gt;Crane" in page, "<b>Crane" in page) == (True, False)
