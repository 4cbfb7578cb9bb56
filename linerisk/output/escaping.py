"""Keeping users' text as text, wherever it is shown."""

import html
import re

_MARKDOWN_MARKS = re.compile(r"([\\`*_\[\]<>#|~$&]|^[-+])", re.MULTILINE)
# No backslash stops an address from becoming a link, or :name: an emoji. An invisible joiner does.
_AUTOMATIC = re.compile(r"(:(?=\S)|@|www(?=\.)|-(?=[->])|^\d+(?=[.)] ))", re.IGNORECASE | re.MULTILINE)


def for_markdown(text: str) -> str:
    return _MARKDOWN_MARKS.sub(r"\\\1", _AUTOMATIC.sub("\\1\N{WORD JOINER}", text))


def for_chart(text: str) -> str:
    """Plotly reads tags in any text, and %{...} in hover text."""
    return html.escape(text, quote=False).replace("%{", "%\N{WORD JOINER}{")


def for_csv(text: str) -> str:
    """A spreadsheet would run a cell that starts like a formula."""
    starts_formula = text.lstrip().startswith(("=", "+", "-", "@")) and not re.fullmatch(r"[-+][\d.,eE+-]*", text)
    return f"'{text}" if starts_formula else text
