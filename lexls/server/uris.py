"""Between URIs and paths."""

import os
import re
from urllib.parse import quote

from pygls.uris import from_fs_path, to_fs_path

_OWN_HOST = re.compile(r"^file://localhost/", re.IGNORECASE)


def path_of(uri: str) -> str | None:
    """None for a buffer that is no file."""
    try:
        path = to_fs_path(_OWN_HOST.sub("file:///", uri))
    except ValueError:
        return None
    return os.path.abspath(path) if path and "\0" not in path else None


def path_or_stand_in(uri: str, folder: str) -> str:
    """A buffer that is no file is taken to lie in `folder`, under a name that no file has."""
    return path_of(uri) or os.path.join(folder, quote(uri, safe="", errors="replace"))


def uri_of(path: str) -> str:
    uri: str | None = from_fs_path(os.path.abspath(path).encode("utf-8", "replace").decode())
    assert uri is not None
    return uri
