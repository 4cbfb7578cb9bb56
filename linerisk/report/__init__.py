"""A project's results as one file to hand over."""

from analysis.errors import InputError
from analysis.studies.evaluation import Memory
from linerisk.project.model import Project


def write(project: Project, suffix: str, memory: Memory | None = None) -> bytes:
    """Return the project's report in the format of `suffix`, which is ".html", ".xlsx" or ".json"."""
    # The writers are slow to import, and most runs only show the download buttons.
    from linerisk.report import as_html, as_json, as_workbook
    from linerisk.report.contents import gather

    writers = {".html": as_html.document, ".xlsx": as_workbook.workbook, ".json": as_json.document}
    if suffix.lower() not in writers:
        raise InputError(
            f"A report cannot be written as '{suffix}'. Use a file name that ends in .html, .xlsx or .json."
        )
    return writers[suffix.lower()](gather(project, memory))
