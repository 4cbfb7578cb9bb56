"""Synthetic towers of any size."""

from analysis.line.steel import Geometry
from analysis.line.steel_rows import AngleSection, Attachment, Bar, Node

_CORNERS = ((1, 1), (-1, 1), (-1, -1), (1, -1))


def mast(panels):
    """Return a square mast that is 30 m high, with 13 members in each panel."""
    nodes = [
        Node(name=f"{level}.{corner}", x_m=x, y_m=y, z_m=30 * level / panels, is_support=level == 0)
        for level in range(panels + 1)
        for corner, (x, y) in enumerate(_CORNERS)
    ]
    bars = []
    for level in range(1, panels + 1):
        bars.append((f"{level}.0", f"{level}.2", "brace"))
        for corner in range(4):
            top = f"{level}.{corner}"
            beside = (corner + 1) % 4
            bars += [
                (top, f"{level - 1}.{corner}", "leg"),
                (top, f"{level - 1}.{beside}", "brace"),
                (top, f"{level}.{beside}", "brace"),
            ]
    return Geometry(
        nodes=nodes,
        bars=[
            Bar(name=str(number), start=a, end=b, section=kind, role="leg" if kind == "leg" else "eccentric")
            for number, (a, b, kind) in enumerate(bars)
        ],
        sections=[
            AngleSection(name="leg", width_m=0.2, thickness_m=0.02),
            AngleSection(name="brace", width_m=0.05, thickness_m=0.004),
        ],
        attachments=[Attachment(node=f"{panels}.0")],
    )
