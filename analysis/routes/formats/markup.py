"""This module parses the XML of KML and GPX files."""

from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from analysis.errors import InputError


def parse(name: str, text: bytes, kind: str) -> Element:
    """Parse XML and refuse entities. Namespace prefixes are dropped, because real files use undeclared ones."""

    def refuse(*_: object) -> None:
        raise InputError(f"{name} declares XML entities, which are not read. Save it again as plain {kind}.")

    builder = TreeBuilder()
    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = True
    parser.StartElementHandler = lambda tag, attributes: builder.start(tag.rpartition(":")[2], attributes)
    parser.EndElementHandler = lambda tag: builder.end(tag.rpartition(":")[2])
    parser.CharacterDataHandler = builder.data
    parser.EntityDeclHandler = refuse
    try:
        parser.Parse(text, True)
    except expat.ExpatError as error:
        raise InputError(f"{name} is not valid {kind} at line {error.lineno}. Export it again.") from None
    return builder.close()
