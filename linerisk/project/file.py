"""Read and write the project file: a zip of one JSON document and the station files. It holds no code."""

import hashlib
import io
import json
import re
import zipfile
import zlib
from collections.abc import Callable, Collection
from dataclasses import replace
from typing import Any

from pydantic_core import to_json

from analysis.errors import InputError
from analysis.scenario import edits
from analysis.scenario.alternative import Alternative
from analysis.scenario.provenance import Borrowed
from analysis.scenario.scenario import Scenario
from linerisk import __version__
from linerisk.project import format_1, format_2, size_limits
from linerisk.project.model import MAX_SCENARIOS, Project
from linerisk.project.sign_off import MAX_RECOMMENDATION_LENGTH, SignOff

FORMAT = "linerisk-project"
# Raise this for any change that an older release could not read, and migrate older documents in `_without_files`.
VERSION = 3
EXTENSION = ".linerisk"
_DOCUMENT = "project.json"
_MOST_INPUTS = 2000
_REMEDY = "Download the project again, or use another copy."


class _DamagedError(InputError):
    """A project is damaged. The message says in what way."""


def to_document(project: Project) -> bytes:
    """Return a project as JSON, without its station files.

    Defaults are written too, so that a later change of a default cannot change a saved project.
    """
    document = {
        "format": FORMAT,
        "version": VERSION,
        "written_by": __version__,
        "active": project.active,
        "sign_off": project.sign_off,
        "recommendations": project.recommendations,
        "existing": {"name": project.existing_name, "inputs": project.existing},
        "alternatives": project.alternatives,
    }
    return to_json(document)


def from_document(name: str, content: bytes, file_by_digest: Callable[[str], bytes], remedy: str = _REMEDY) -> Project:
    """Return the project in a JSON document of any format, with its station files.

    `name` names the project in error messages, `file_by_digest` returns a station file's content, and `remedy` tells
    the user what to do if the project is damaged.
    """
    try:
        project = _without_files(name, content)
        return replace(project, files={digest: _checked_file(digest, file_by_digest) for digest in project.digests()})
    except _DamagedError as damage:
        raise InputError(f"{name} is damaged: {damage}. {remedy}") from None


def holds(document: bytes, project: Project) -> bool:
    """Return whether a JSON document, written by any release, describes exactly this project."""
    written = to_document(project)
    try:
        return document == written or to_document(_without_files("The saved project", document)) == written
    except InputError:
        return False


def stem(project: Project) -> str:
    """Return the name, without an extension, under which a project or its report is downloaded."""
    return re.sub(r"\W+", "-", project.scenario.line.name.lower()).strip("-") or "line"


def write(project: Project) -> bytes:
    """Return the content of a project's .linerisk file."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(_DOCUMENT, to_document(project))
        for digest, data in project.files.items():
            archive.writestr(f"data/{digest}", data)
    return content.getvalue()


def read(name: str, content: bytes) -> Project:
    """Return the project in a .linerisk file, even if the file was unpacked and zipped again inside a folder."""
    if not content.startswith(b"PK"):
        raise _not_a_project(name)
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            size_limits.check_archive(name, archive, len(content))
            members = {member.filename.replace("\\", "/"): member for member in archive.infolist()}
            folder = _folder(name, members)
            document = size_limits.document(name, archive, members[folder + _DOCUMENT])
            return from_document(
                name, document, lambda digest: size_limits.unpacked(archive, members[f"{folder}data/{digest}"])
            )
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, ValueError, RuntimeError, OSError):
        raise InputError(f"{name} is damaged: the file is incomplete or corrupted. {_REMEDY}") from None


def _folder(name: str, paths: Collection[str]) -> str:
    """Return the folder of a zip that holds project.json, or an empty string if it is at the top."""
    folders = [path.removesuffix(_DOCUMENT) for path in paths if path.rpartition("/")[2] == _DOCUMENT]
    if "" in folders:
        return ""
    if len(folders) > 1:
        raise InputError(f"{name} holds {len(folders)} projects. Make a zip of only the project that you want.")
    if folders:
        return folders[0]
    if any(path.endswith(EXTENSION) for path in paths):
        raise InputError(f"{name} is a zip with a {EXTENSION} file inside. Unpack it, and choose that file.")
    raise _not_a_project(name)


def _checked_file(digest: str, file_by_digest: Callable[[str], bytes]) -> bytes:
    """Return a station file's content, after checking it against its SHA-256 digest."""
    try:
        content = file_by_digest(digest)
    except KeyError:
        raise _DamagedError("a station file is missing from it") from None
    if hashlib.sha256(content).hexdigest() != digest:
        raise _DamagedError("a station file in it has been altered")
    return content


def _without_files(name: str, content: bytes) -> Project:
    """Return the project in a JSON document of any format, without loading its station files."""
    document = _parse(name, content)
    try:
        build_project = _current_project if document["version"] == VERSION else _migrated_project
        project = build_project(document)
        project = _with_sign_off(project, document)
        project.digests()  # This resolves every alternative, so that an invalid one is refused now.
    except (KeyError, TypeError, AttributeError):
        raise _DamagedError("the data of its line or alternatives is incomplete") from None
    except _DamagedError:
        raise
    except InputError as error:
        raise InputError(f"{name} cannot be opened. {error}") from None
    return project


def _with_sign_off(project: Project, document: dict[str, Any]) -> Project:
    """Add a document's sign-off. The one recommendation of format 2 belongs to the scenario that it was printed on."""
    fields = {**document.get("sign_off", {})}
    recommendations = {project.active: fields.pop("recommendation", ""), **document.get("recommendations", {})}
    if not all(isinstance(text, str) and len(text) <= MAX_RECOMMENDATION_LENGTH for text in recommendations.values()):
        raise _DamagedError("a recommendation in it is too long or is not text")
    kept = {name: text for name, text in recommendations.items() if text}
    return replace(project, sign_off=SignOff(**fields), recommendations=kept)


def _current_project(document: dict[str, Any]) -> Project:
    """Build a project from a document in the current format."""
    existing_name = document["existing"]["name"]
    _check_names([existing_name, *document["alternatives"].keys()], document["active"])
    if any(len(stored["borrowed"]) > _MOST_INPUTS for stored in document["alternatives"].values()):
        raise _DamagedError("an alternative in it has too many entries")
    existing = Scenario(**document["existing"]["inputs"])
    alternatives = {
        name: Alternative(
            edits.single_inputs(existing, stored["changes"]), tuple(Borrowed(**mark) for mark in stored["borrowed"])
        )
        for name, stored in document["alternatives"].items()
    }
    return Project(existing, alternatives, document["active"], existing_name)


def _migrated_project(document: dict[str, Any]) -> Project:
    """Build a project from a document in format 1 or 2."""
    stored = document["scenarios"]
    _check_names(list(stored.keys()), document["active"], document["baseline"] or document["active"])
    read_scenario = format_1.scenario if document["version"] == 1 else format_2.scenario
    scenarios = {name: read_scenario(inputs) for name, inputs in stored.items()}
    return format_2.project(scenarios, document["active"], document["baseline"])


def _check_names(names: list[str], *referred_to: str) -> None:
    """Refuse scenario names that are repeated or too many, or that do not include every name in `referred_to`."""
    is_valid = all(isinstance(name, str) for name in names) and len(set(names)) == len(names) <= MAX_SCENARIOS
    if not is_valid or not set(referred_to) <= set(names):
        raise _DamagedError("its list of alternatives is inconsistent")


def _parse(name: str, content: bytes) -> dict[str, Any]:
    """Parse a project's JSON, and refuse a document that is not a project or is from a newer release."""
    try:
        document = json.loads(content, object_pairs_hook=_group_of_inputs)
    except (ValueError, RecursionError):
        raise _DamagedError("its list of inputs cannot be read") from None
    if (
        not isinstance(document, dict)
        or document.get("format") != FORMAT
        or not isinstance(document.get("version"), int)
    ):
        raise _not_a_project(name)
    if document["version"] > VERSION:
        raise InputError(
            f"{name} was saved by a newer Linerisk, in format {document['version']}. This release reads up to format "
            f"{VERSION}. Upgrade Linerisk to open it."
        )
    return document


def _group_of_inputs(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Return one JSON object. One with far more names than there are inputs would be slow to refuse later."""
    if len(pairs) > _MOST_INPUTS:
        raise ValueError("too many names")
    return dict(pairs)


def _not_a_project(name: str) -> InputError:
    return InputError(f"{name} is not a Linerisk project. Choose a {EXTENSION} file made by Download project.")
