"""Declare the subject and the sign-off of a project's report."""

from typing import Literal

from analysis.inputs import Inputs, option

Subject = Literal["rating", "uprating", "structural"]
SUBJECTS: dict[Subject, str] = {"rating": "Line rating", "uprating": "Uprating", "structural": "Structural risk"}
MAX_RECOMMENDATION_LENGTH = 800
MAX_LOGO_LENGTH = 300_000


class SignOff(Inputs):
    """The report's subject, author, approver, revision and logo, and whether it has an appendix."""

    subject: Subject | None = option(
        None,
        "Subject",
        choices=SUBJECTS,
        help="The subject sets the question on the first page, and the studies that are reported in full.",
    )
    author: str = option("", "Author", max_length=80, help="The name of the person who carried out the study.")
    approver: str = option(
        "", "Approver", max_length=80, help="The name of the person who approves and signs the report."
    )
    revision: str = option(
        "", "Revision", max_length=20, help="The report's revision number or letter, in your company's numbering."
    )
    logo: str = option("", "Logo", max_length=MAX_LOGO_LENGTH, help="A PNG picture, in Base64.")
    has_appendix: bool = option(
        False,
        "Add every input and method as an appendix",
        help="The appendix lists every input and each study's method. The workbook always has every input.",
    )
