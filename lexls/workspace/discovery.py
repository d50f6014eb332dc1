"""Finds the specs under a folder."""

import os
import subprocess
from collections.abc import Callable, Iterable
from itertools import islice

from ..dialects import front_ends
from ..spec.source import UnreadableFile
from .files import read_source

# An editor may be opened on a home folder.
_MOST_FOLDERS = 200_000


def spec_suffixes(with_includes: bool = False) -> tuple[str, ...]:
    found: list[str] = []
    for front_end in front_ends():
        found += front_end.suffixes + (front_end.include_suffixes if with_includes else ())
    return tuple(dict.fromkeys(found))


def specs_under(folder: str, on_error: Callable[[OSError], None] | None = None) -> list[str]:
    return files_under(folder, spec_suffixes(), on_error)


def specs_and_includes_under(folders: Iterable[str]) -> list[str]:
    suffixes = spec_suffixes(with_includes=True)
    return list(dict.fromkeys(path for folder in folders for path in files_under(folder, suffixes)))


def files_under(
    folder: str, suffixes: tuple[str, ...], on_error: Callable[[OSError], None] | None = None
) -> list[str]:
    """Files with one of the suffixes, in any case, that git does not ignore. Links to folders are skipped."""
    listed = _listed_by_git(folder)
    paths = _walk(folder, suffixes, on_error) if listed is None else listed
    return sorted({os.path.normpath(p) for p in paths if p.lower().endswith(suffixes) and os.path.isfile(p)})


def _listed_by_git(folder: str) -> list[str] | None:
    """None outside a work tree, and for a folder that is itself ignored: that was asked for by name."""

    def git(*arguments: str) -> subprocess.CompletedProcess[bytes]:
        # A repository's own configuration must not get to run a program.
        command = ["git", "-c", "core.fsmonitor=false", "-C", folder, *arguments]
        return subprocess.run(command, capture_output=True, stdin=subprocess.DEVNULL)

    try:
        if git("check-ignore", "--quiet", ".").returncode != 1:
            return None
        listing = git("ls-files", "-z", "--cached", "--others", "--exclude-standard")
    except OSError:
        return None
    if listing.returncode:
        return None
    paths = []
    for name in filter(None, listing.stdout.split(b"\0")):
        path = os.path.join(folder, os.fsdecode(name))
        is_nested_repository = os.path.exists(os.path.join(path, ".git")) and not os.path.islink(path)
        paths += (_listed_by_git(path) or []) if is_nested_repository else [path]
    return paths


def _walk(folder: str, suffixes: tuple[str, ...], on_error: Callable[[OSError], None] | None) -> list[str]:
    """With no git to ask, `.gitignore` files at and below the folder still count."""
    paths = []
    rules: dict[str, list[Callable[[str], bool | None]]] = {}
    for parent, folders, files in islice(os.walk(folder, onerror=on_error), _MOST_FOLDERS):
        own = [_ignore_rules(parent)] if ".gitignore" in files else []
        inherited = own + rules.pop(parent, [])
        folders[:] = [
            name
            for name in folders
            if name != ".git" and not _is_ignored(os.path.join(parent, name, ""), inherited)
        ]
        rules.update({os.path.join(parent, name): inherited for name in folders})
        found = (os.path.join(parent, name) for name in files if name.lower().endswith(suffixes))
        paths += [path for path in found if not _is_ignored(path, inherited)]
    return paths


def _is_ignored(path: str, rules: list[Callable[[str], bool | None]]) -> bool:
    return next((verdict for rule in rules if (verdict := rule(path)) is not None), False)


def _ignore_rules(folder: str) -> Callable[[str], bool | None]:
    from pathspec import GitIgnoreSpec

    try:
        rules = GitIgnoreSpec.from_lines(read_source(os.path.join(folder, ".gitignore")).text.splitlines())
    except (UnreadableFile, ValueError):
        return lambda _: None
    return lambda path: rules.check_file(path[len(os.path.join(folder, "")) :]).include
