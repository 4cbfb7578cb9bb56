"""This module packs all of a user's projects into one zip."""

import io
import zipfile

from linerisk.hosting.store import Store, StoreError
from linerisk.project import file as project_file


def archive(store: Store, owner: str) -> bytes:
    """Return a zip with a project file for each of the owner's drafts. A text file names any that cannot be read."""
    content = io.BytesIO()
    problems = []
    with zipfile.ZipFile(content, "w") as packed:
        for number, entry in enumerate(store.entries("draft", owner), 1):
            try:
                project = store.load("draft", entry.id, owner)
            except StoreError as error:
                problems.append(f"{entry.title}: {error}")
                continue
            if project:
                name = f"{number:02}-{project_file.stem(project)}{project_file.EXTENSION}"
                packed.writestr(name, project_file.write(project))
        if problems:
            packed.writestr("Projects that could not be read.txt", "\n".join(problems))
    return content.getvalue()
