"""This module describes what an alternative's works do to towers that stay in place."""

from analysis.inputs import Inputs, fact, quantity, specs
from analysis.line.section import Section

_SHORTEST_M = 0.1  # A string or an attachment height of zero would mean something else.


class Alterations(Inputs):
    """These values are calculated from an alternative's changes. The user does not enter them."""

    mean_raise_m: float = quantity(
        0.0,
        "Mean raise of the attachment points",
        "m",
        ge=0,
        le=400,
        help="Raised attachment points lengthen the lever arm of the wind load on a typical tower.",
    )
    greatest_raise_m: float = quantity(
        0.0,
        "Greatest raise of an attachment point",
        "m",
        ge=0,
        le=400,
        help="The members are checked for the tower whose attachment points are raised most.",
    )
    added_height_m: float = quantity(
        0.0, "Height added to the towers", "m", ge=-200, le=200, help="Every attachment point moves by this amount."
    )
    added_string_m: float = quantity(
        0.0, "Length added to the strings", "m", ge=-30, le=30, help="The conductor hangs lower by this amount."
    )
    span_ratio: float = quantity(
        1.0,
        "New span divided by existing span",
        gt=0,
        le=200,
        help="The section's distances are multiplied by this ratio.",
    )
    clearances_for_kv: float | None = fact(
        "Required clearances entered for",
        "kV",
        ge=1,
        le=1200,
        help="This is the line voltage for which the required clearances were entered.",
    )

    def is_in_use(self, path: str) -> bool:
        """Return whether the alteration has been made."""
        return path in specs(Alterations) and self.get(path) != Alterations.model_fields[path].default

    def applied_to(self, section: Section) -> Section:
        """Return the section with the attachment points where the altered towers and strings put them."""
        if not self.added_height_m and not self.added_string_m and self.span_ratio == 1:
            return section
        towers = []
        for number, tower in enumerate(section.towers, start=1):
            is_suspension = tower.string_length_m > 0 and number not in (1, len(section.towers))
            string_m = tower.string_length_m
            if is_suspension:
                string_m = max(string_m + self.added_string_m, _SHORTEST_M)
            attachment_m = tower.attachment_m + self.added_height_m - (string_m - tower.string_length_m)
            towers.append(
                tower.replace(
                    distance_m=self.span_ratio * tower.distance_m,
                    attachment_m=max(attachment_m, _SHORTEST_M),
                    string_length_m=string_m,
                )
            )
        return section.replace(
            towers=tuple(towers),
            ground=tuple(point.replace(distance_m=self.span_ratio * point.distance_m) for point in section.ground),
            obstacles=tuple(row.replace(distance_m=self.span_ratio * row.distance_m) for row in section.obstacles),
        )
