"""The one rule for showing a path to another program, and the folder to show it from."""

import os
from collections.abc import Sequence


def portable_path(path: str, root: str) -> str:
    """With `/` between its parts: from `root` if it lies below that, and absolute if not."""
    whole, base = os.path.abspath(path), os.path.join(os.path.abspath(root), "")
    # Windows ignores case, that of the drive letter too.
    is_below = os.path.normcase(whole).startswith(os.path.normcase(base))
    return (whole[len(base) :] if is_below else whole).replace(os.sep, "/")


def repository_root(folder: str) -> str | None:
    """The nearest folder at or above this one that holds a `.git`."""
    folder = os.path.abspath(folder)
    while not os.path.exists(os.path.join(folder, ".git")):
        if os.path.dirname(folder) == folder:
            return None
        folder = os.path.dirname(folder)
    return folder


def patch_root(paths: Sequence[str]) -> str:
    """The folder in which to apply a patch of these files: `git apply` takes no path that leads out of it."""
    here, files = os.path.realpath(os.curdir), [os.path.realpath(path) for path in paths]

    def holds_all(folder: str | None) -> bool:
        return folder is not None and not any(os.path.isabs(portable_path(file, folder)) for file in files)

    if holds_all(here):
        return here
    root = repository_root(os.path.dirname(files[0]))
    if root is not None and holds_all(root):
        return root
    try:
        return os.path.commonpath([here, *files])
    except ValueError:  # They are on different drives.
        return os.path.dirname(files[0])
