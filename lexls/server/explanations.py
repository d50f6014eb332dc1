"""A page for each diagnostic code, written to the user's cache folder so that a client can link to it."""

import os
from functools import cache

from ..export.documentation import explanation
from ..workspace import user_cache
from .uris import uri_of


@cache
def explanation_uri(code: str, cache_folder: str) -> str | None:
    """None if the page cannot be written."""
    page = os.path.join(cache_folder, f"{code}.md")
    try:
        user_cache.store(page, explanation(code))
    except OSError:
        return None
    return uri_of(page)
