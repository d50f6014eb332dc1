"""Changes to files, as a patch that `git apply` takes."""

import difflib
import os
import re
import sys
from collections.abc import Sequence

from ..spec.source import Source
from ..workspace.decoding import encode
from ..workspace.paths import patch_root, portable_path
from .terminal import print_error


def print_patch(changes: Sequence[tuple[Source, Source]]) -> None:
    """Each change is a file's old and new text."""
    root = patch_root([old.path for old, _ in changes])
    for old, new in changes:
        name = os.fsencode(portable_path(os.path.realpath(old.path), root))
        lines = difflib.diff_bytes(difflib.unified_diff, _lines(old), _lines(new), b"a/" + name, b"b/" + name)
        for line in lines:
            ending = b"" if line.endswith(b"\n") else b"\n\\ No newline at end of file\n"
            sys.stdout.buffer.write(line + ending)
    if root != os.path.realpath(os.curdir):
        print_error(f"apply this patch in {root}")


def _lines(source: Source) -> list[bytes]:
    """In the file's own bytes, unless those are too wide for a patch."""
    wide = source.encoding.startswith(("utf-16", "utf-32"))
    data = ("\ufeff" + source.text).encode("utf-8", "replace") if wide else encode(source, source.text)
    return re.findall(rb"[^\n]*\n|[^\n]+", data)
