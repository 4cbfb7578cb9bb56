"""The project file: a zip of one JSON document and the station files, named by digest. It holds no code."""

import hashlib
import io
import json
import zipfile
import zlib
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from pydantic_core import to_json

from analysis.errors import InputError
from analysis.scenario.scenario import Scenario
from analysis.tables.limits import MAX_UNPACKED_BYTES
from linerisk import __version__
from linerisk.project import format_1
from linerisk.project.model import MAX_SCENARIOS, Project, digests_in
from linerisk.project.sign_off import SignOff

FORMAT = "linerisk-project"
# Raise this for any change that an older release could not read, and migrate older documents in `_without_files`.
VERSION = 2
EXTENSION = ".linerisk"
_DOCUMENT = "project.json"


def to_document(project: Project) -> bytes:
    """Every input is written, defaults too, so that a later change of default cannot change a saved project."""
    document = {
        "format": FORMAT,
        "version": VERSION,
        "written_by": __version__,
        "active": project.active,
        "baseline": project.baseline,
        "sign_off": project.sign_off,
        "scenarios": project.scenarios,
    }
    return to_json(document)


def from_document(name: str, content: bytes, file_by_digest: Callable[[str], bytes]) -> Project:
    project = _without_files(name, content)
    files = {}
    for digest in {digest for scenario in project.scenarios.values() for digest in digests_in(scenario)}:
        try:
            files[digest] = file_by_digest(digest)
        except KeyError:
            raise _damaged(name, "a station file is missing from it") from None
        if hashlib.sha256(files[digest]).hexdigest() != digest:
            raise _damaged(name, "a station file in it has been altered")
    return replace(project, files=files)


def holds(document: bytes, project: Project) -> bool:
    """Whether this document, of any release, is of this project."""
    written = to_document(project)
    return document == written or to_document(_without_files("The saved project", document)) == written


def write(project: Project) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(_DOCUMENT, to_document(project))
        for digest, data in project.files.items():
            archive.writestr(f"data/{digest}", data)
    return content.getvalue()


def read(name: str, content: bytes) -> Project:
    if not content.startswith(b"PK"):
        raise _not_a_project(name)
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if _DOCUMENT not in archive.namelist():
                raise _not_a_project(name)
            if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
                raise InputError(f"{name} unpacks to more than 1 GB, which is the limit for a project.")
            return from_document(name, archive.read(_DOCUMENT), lambda digest: archive.read(f"data/{digest}"))
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, ValueError, RuntimeError, OSError):
        raise _damaged(name, "it is cut short or corrupted") from None


def _without_files(name: str, content: bytes) -> Project:
    document = _parse(name, content)
    try:
        scenarios = {
            label: format_1.scenario(inputs) if document["version"] == 1 else Scenario(**inputs)
            for label, inputs in document["scenarios"].items()
        }
        active, baseline, sign_off = document["active"], document["baseline"], SignOff(**document.get("sign_off", {}))
        if active not in scenarios or baseline not in (*scenarios, None) or len(scenarios) > MAX_SCENARIOS:
            raise _damaged(name, "its list of scenarios is inconsistent")
    except (KeyError, TypeError, AttributeError):
        raise _damaged(name, "its scenarios are incomplete") from None
    except InputError as error:
        raise InputError(f"{name} cannot be opened. {error}") from None
    return Project(scenarios, active, baseline, sign_off=sign_off)


def _parse(name: str, content: bytes) -> dict[str, Any]:
    try:
        document = json.loads(content)
    except (ValueError, RecursionError):
        raise _damaged(name, "its list of inputs cannot be read") from None
    if (
        not isinstance(document, dict)
        or document.get("format") != FORMAT
        or not isinstance(document.get("version"), int)
    ):
        raise _not_a_project(name)
    if document["version"] > VERSION:
        raise InputError(
            f"{name} was saved by a newer Linerisk, in format {document['version']}; this one reads up to format "
            f"{VERSION}. Upgrade Linerisk to open it."
        )
    return document


def _not_a_project(name: str) -> InputError:
    return InputError(f"{name} is not a Linerisk project. Choose a {EXTENSION} file made by Download project.")


def _damaged(name: str, how: str) -> InputError:
    return InputError(f"{name} is damaged: {how}. Download it again, or use another copy.")
