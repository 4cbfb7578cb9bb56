"""Who stands behind a project's report, and what they recommend."""

from analysis.inputs import Inputs, option


class SignOff(Inputs):
    author: str = option("", "Author", max_length=80, help="Who made the study.")
    approver: str = option("", "Approver", max_length=80, help="Who signs it.")
    revision: str = option("", "Revision", max_length=20, help="As your documents number them.")
    recommendation: str = option("", "Recommendation", max_length=800, help="In your own words, for the first page.")
    has_appendix: bool = option(
        False, "Add every input and method as an appendix", help="The workbook always has every input."
    )
