"""Finds the specs under a folder."""

import os
import subprocess
from collections.abc import Callable

from ..dialects.decoding import UnreadableFile, read_source

SUFFIXES = (".l", ".ll", ".lex", ".lxx", ".lpp", ".l++", ".flex", ".jflex", ".jlex")


def specs_under(folder: str, on_error: Callable[[OSError], None]) -> list[str]:
    """Files with a spec's suffix, in any case, that git does not ignore. Links to folders are skipped."""
    listed = _listed_by_git(folder)
    paths = _walk(folder, on_error) if listed is None else listed
    return sorted({os.path.normpath(p) for p in paths if p.lower().endswith(SUFFIXES) and os.path.isfile(p)})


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


def _walk(folder: str, on_error: Callable[[OSError], None]) -> list[str]:
    """With no git to ask, `.gitignore` files at and below the folder still count."""
    paths = []
    rules: dict[str, list[Callable[[str], bool | None]]] = {}
    for parent, folders, files in os.walk(folder, onerror=on_error):
        own = [_ignore_rules(parent)] if ".gitignore" in files else []
        inherited = own + rules.pop(parent, [])
        folders[:] = [
            name
            for name in folders
            if name != ".git" and not _is_ignored(os.path.join(parent, name, ""), inherited)
        ]
        rules.update({os.path.join(parent, name): inherited for name in folders})
        found = (os.path.join(parent, name) for name in files if name.lower().endswith(SUFFIXES))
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
