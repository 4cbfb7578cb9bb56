"""Notes as a report's reader needs them: what was found, without what to do in the dashboard."""

import re

_PLACE = re.compile(r",? (on the [A-Z][\w ]* page|under [A-Z]\w*|in the \w+ tab|use New towers)\b")
_ORDER = re.compile(r"(add|correct|enter|give|load|look|rename|see|take|type) ", re.IGNORECASE)


def finding(note: str) -> str:
    """A note begins with what was found, so its first clause stays."""
    first, *clauses = re.split(r"(?<=\.) (?=[A-Z])|(?<=[:;]) ", note)
    if place := _PLACE.search(first):
        first = first[: place.start()] + "."
    kept = [first]
    for clause in clauses:
        if _ORDER.match(clause) or _PLACE.search(clause):
            kept[-1] = kept[-1].rstrip(":;.") + "."
        else:
            kept.append(clause)
    return " ".join(kept)
