"""HTML from templates, with every value escaped."""

import jinja2

from linerisk.output.tabulation import as_text, for_reading, without_empty_columns

_TEMPLATES = jinja2.Environment(
    loader=jinja2.PackageLoader("linerisk.output"),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.filters["as_text"] = as_text
_TEMPLATES.filters["for_reading"] = for_reading
_TEMPLATES.filters["without_empty_columns"] = without_empty_columns


def render(template: str, **values: object) -> str:
    """Return the HTML of the named template, filled with these values and with each value escaped."""
    return _TEMPLATES.get_template(template).render(values)
