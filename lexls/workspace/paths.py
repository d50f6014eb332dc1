"""The one rule for showing a path to another program."""

import os


def portable_path(path: str, root: str) -> str:
    """With `/` between its parts: from `root` if it lies below that, and absolute if not."""
    whole, base = os.path.abspath(path), os.path.join(os.path.abspath(root), "")
    # Windows ignores case, that of the drive letter too.
    is_below = os.path.normcase(whole).startswith(os.path.normcase(base))
    return (whole[len(base) :] if is_below else whole).replace(os.sep, "/")
