"""These functions keep a user's text from being read as markup or as a formula."""

import html
import re

_MARKDOWN_MARKS = re.compile(r"([\\`*_\[\]<>#|~$&]|^[-+])", re.MULTILINE)
# No backslash stops an address from becoming a link, or :name: an emoji. An invisible joiner does.
_AUTOMATIC = re.compile(r"(:(?=\S)|@|www(?=\.)|-(?=[->])|^\d+(?=[.)] ))", re.IGNORECASE | re.MULTILINE)
_FORMULA_START = re.compile(r'(?:^|(?<=[;\t\r\n]))(?=[\s"]*[-=+@])')


def for_markdown(text: str) -> str:
    """Return text that Markdown shows literally, with no formatting, links, images or emoji."""
    return _MARKDOWN_MARKS.sub(r"\\\1", _AUTOMATIC.sub("\\1\N{WORD JOINER}", text))


def for_chart(text: str) -> str:
    """Return text that Plotly shows literally. Plotly would read HTML tags, and %{...} in hover text."""
    return html.escape(text, quote=False).replace("%{", "%\N{WORD JOINER}{")


def for_csv(text: str) -> str:
    """Return a cell's text, with an apostrophe wherever a spreadsheet could start a formula.

    Excel in Brazil and much of Europe splits a CSV file at semicolons, even inside our quotes. The text after a
    semicolon, a tab or a line break can therefore become a cell of its own.
    """
    if re.fullmatch(r"[-+][\d.,eE+-]*", text):
        return text
    return _FORMULA_START.sub("'", text)
