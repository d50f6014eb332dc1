"""What lexls asks of git. All of it works from any folder, and inside a hook."""

import os
import subprocess

from ..spec.source import Source, UnreadableFile
from .decoding import decode
from .files import read_source
from .paths import portable_path, repository_root
from .programs import find_program

# A hook is given these for the folder in which it starts. In any other, they make git see a wrong work tree.
_LOCAL_VARIABLES = ("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR", "GIT_PREFIX")


def listed_files(folder: str) -> list[str] | None:
    """The files that are not ignored.

    None with no git or no work tree, and for a folder that is itself ignored: that was asked for by name.
    """
    try:
        if _git(folder, "check-ignore", "--quiet", ".").returncode != 1:
            return None
        listing = _git(folder, "ls-files", "-z", "--cached", "--others", "--exclude-standard")
    except OSError:
        return None
    if listing.returncode:
        return None
    paths = []
    for name in filter(None, listing.stdout.split(b"\0")):
        path = os.path.join(folder, os.fsdecode(name))
        is_nested_repository = os.path.exists(os.path.join(path, ".git")) and not os.path.islink(path)
        paths += (listed_files(path) or []) if is_nested_repository else [path]
    return paths


class GitRevision:
    """The files of the repository around a path, as they were in one revision. Raises `UnreadableFile`."""

    def __init__(self, name: str, path: str) -> None:
        root = repository_root(os.path.dirname(os.path.realpath(path)))
        if root is None:
            raise UnreadableFile("it is not in a git repository")
        self._name, self._root = name, root
        try:
            found = _git(root, "rev-parse", "--verify", "--quiet", "--end-of-options", f"{name}^{{tree}}")
        except OSError:
            raise UnreadableFile("reading a revision needs `git` on the PATH") from None
        if found.returncode:
            raise UnreadableFile(
                found.stderr.decode(errors="replace").strip() or f"git knows no revision `{name}`"
            )
        self._tree = found.stdout.decode().strip()

    def read(self, path: str) -> Source:
        relative = portable_path(os.path.realpath(path), self._root)
        if os.path.isabs(relative):  # It lies outside the repository, and has no other version.
            return read_source(path)
        shown = _git(self._root, "cat-file", "blob", f"{self._tree}:{relative}")
        if shown.returncode:
            raise UnreadableFile(f"there is no such file in `{self._name}`")
        return decode(path, shown.stdout)


def _git(folder: str, *arguments: str) -> subprocess.CompletedProcess[bytes]:
    program = find_program("git")
    if program is None:
        raise FileNotFoundError("git")
    environment = {name: value for name, value in os.environ.items() if name not in _LOCAL_VARIABLES}
    # A repository's own configuration must not get to run a program.
    command = [program, "-c", "core.fsmonitor=false", "-C", folder, *arguments]
    return subprocess.run(command, capture_output=True, stdin=subprocess.DEVNULL, env=environment)
