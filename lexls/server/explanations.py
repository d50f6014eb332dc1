"""A page for each diagnostic code, written to the user's cache folder so that a client can link to it."""

import os
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path

from .. import __version__
from ..export.documentation import explanation


@cache
def explanation_uri(code: str) -> str | None:
    """None if the page cannot be written."""
    text = explanation(code)
    try:
        page = _cache_folder() / "lexls" / __version__ / f"{code}.md"
        with suppress(OSError, UnicodeError):
            if page.read_text("utf-8") == text:
                return page.as_uri()
        page.parent.mkdir(parents=True, exist_ok=True)
        page.write_text(text, "utf-8")
        return page.as_uri()
    except (OSError, RuntimeError):
        return None


def _cache_folder() -> Path:
    chosen = os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME", "")
    if os.path.isabs(chosen):
        return Path(chosen)
    return Path.home() / ("Library/Caches" if sys.platform == "darwin" else ".cache")
