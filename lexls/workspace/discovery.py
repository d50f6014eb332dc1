"""Finds the specs under a folder."""

import os
from collections.abc import Callable, Iterable
from itertools import islice

from ..dialects import front_ends
from ..spec.source import UnreadableFile
from .files import read_source
from .git import listed_files
from .paths import portable_path, repository_root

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
    listed = listed_files(folder)
    paths = _walk(folder, suffixes, on_error) if listed is None else listed
    return sorted({os.path.normpath(p) for p in paths if p.lower().endswith(suffixes) and os.path.isfile(p)})


def _walk(folder: str, suffixes: tuple[str, ...], on_error: Callable[[OSError], None] | None) -> list[str]:
    """With no git to ask, `.gitignore` files still count."""
    paths = []
    rules = {folder: _rules_from_above(folder)}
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


def _rules_from_above(folder: str) -> list[Callable[[str], bool | None]]:
    """Nearest first, up to the repository's root. None count for a folder that they ignore."""
    root, above, rules = repository_root(folder), os.path.abspath(folder), []
    while root is not None and above != root:
        above = os.path.dirname(above)
        rules.append(_ignore_rules(above))
    return [] if _is_ignored(os.path.join(folder, ""), rules) else rules


def _is_ignored(path: str, rules: list[Callable[[str], bool | None]]) -> bool:
    return next((verdict for rule in rules if (verdict := rule(path)) is not None), False)


def _ignore_rules(folder: str) -> Callable[[str], bool | None]:
    from .ignoring import IgnoreRules  # With git to ask, pathspec need not be loaded.

    try:
        rules = IgnoreRules(read_source(os.path.join(folder, ".gitignore")).text.splitlines())
    except (UnreadableFile, ValueError):
        return lambda _: None

    def verdict(path: str) -> bool | None:
        return rules.verdict(portable_path(path, folder) + "/" * path.endswith(os.sep))

    return verdict
