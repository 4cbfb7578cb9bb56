"""`linerisk store` lists, deletes and compacts what the server's store holds."""

import argparse

from analysis.formatting import count
from linerisk.hosting import upkeep
from linerisk.hosting.store import Store


def configure(parser: argparse.ArgumentParser) -> None:
    """Add this command's actions and their arguments to its parser."""
    actions = parser.add_subparsers(dest="action", required=True)
    listing = actions.add_parser("list", help="list the owners, or one owner's drafts and shared links")
    listing.add_argument("--owner", metavar="ID", help="the owner whose drafts and shared links to list")
    listing.set_defaults(run=_list)
    deleting = actions.add_parser("delete", help="delete one project, or everything of one owner, permanently")
    which = deleting.add_mutually_exclusive_group(required=True)
    which.add_argument("--owner", metavar="ID", help="the owner's id, as it is listed")
    which.add_argument("--project", metavar="ID", help="the project's id; write --project=ID if it starts with a dash")
    deleting.set_defaults(run=_delete)
    compacting = actions.add_parser("compact", help="delete expired drafts, and give free space back to the disk")
    compacting.set_defaults(run=_compact)


def _list(options: argparse.Namespace) -> int:
    """Print the owners or one owner's projects, and return the exit code."""
    store = Store.from_environment()
    if options.owner is None:
        print(f"{'Owner':10}{'Projects':>9}{'MB':>9}  Last used")
        for use in upkeep.owners(store):
            print(f"{use.owner:10}{use.projects:9}{use.megabytes:9.2f}  {use.last_used}")
        return 0
    projects = upkeep.projects_of(store, options.owner)
    print(f"{'Project':10}{'Kind':6}{'MB':>9}  Last used   Title")
    for project in projects:
        # A user's title must not send control codes to the operator's terminal.
        title = "".join(filter(str.isprintable, project.title))
        print(f"{project.id:10}{project.kind:6}{project.megabytes:9.2f}  {project.last_used}  {title}")
    return 0


def _delete(options: argparse.Namespace) -> int:
    """Delete the chosen projects, print how many there were, and return the exit code."""
    deleted = upkeep.delete(Store.from_environment(), owner=options.owner, project=options.project)
    print(f"Deleted {count(deleted, 'project')}. Run 'linerisk store compact' to give the space back to the disk.")
    return 0


def _compact(_: argparse.Namespace) -> int:
    """Compact the store, print its size before and after, and return the exit code."""
    before_mb, after_mb = upkeep.compact(Store.from_environment())
    print(f"The store took {before_mb:.1f} MB, and now takes {after_mb:.1f} MB.")
    return 0
