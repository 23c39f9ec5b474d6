"""Reports as single HTML files that work offline. Every value is escaped on its way into a template."""

import base64
from datetime import date
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from girderlab.model.files.defaults import defaults_used
from girderlab.model.files.saving import toml_text
from girderlab.model.girder import Girder
from girderlab.views.drawings.input_drawing import input_figure
from girderlab.views.girder.figures import png
from girderlab.views.sheets import text as sheets


def render(template: str, **values: Any) -> str:
    """The page from one of `templates/`."""
    return _templates().get_template(f"{template}.html.jinja").render(today=date.today().isoformat(), **values)


def compile_templates() -> None:
    """Now, so that `render` is quick later."""
    for name in _templates().list_templates():
        _templates().get_template(name)


def describe_input(girder: Girder) -> dict[str, Any]:
    """What a report's section on the input needs."""
    return {
        "drawing": png(input_figure(girder)),
        "defaults": defaults_used(girder),
        "text": toml_text(girder.to_dict()),
    }


@cache
def _templates() -> Environment:
    templates = Environment(
        loader=FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters |= {
        one.__name__: one for one in (sheets.value_text, sheets.ratio_text, sheets.outcome, sheets.source_text)
    }
    templates.filters["png_address"] = lambda data: f"data:image/png;base64,{base64.b64encode(data).decode()}"
    templates.globals["version"] = version("girderlab")
    templates.tests["exceeded"] = sheets.is_exceeded
    return templates
