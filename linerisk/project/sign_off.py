"""Declare the sign-off of a project's report."""

from analysis.inputs import Inputs, option


class SignOff(Inputs):
    """The report's author, approver, revision and recommendation, and whether it has an appendix."""

    author: str = option("", "Author", max_length=80, help="The name of the person who carried out the study.")
    approver: str = option(
        "", "Approver", max_length=80, help="The name of the person who approves and signs the report."
    )
    revision: str = option(
        "", "Revision", max_length=20, help="The report's revision number or letter, in your company's numbering."
    )
    recommendation: str = option(
        "",
        "Recommendation",
        max_length=800,
        help="Write your recommendation. It is printed on the report's first page.",
    )
    has_appendix: bool = option(
        False,
        "Add every input and method as an appendix",
        help="The appendix lists every input and each study's method. The workbook always has every input.",
    )
