"""What the client has chosen, on top of `lexls.toml`."""

from collections.abc import Mapping
from typing import NamedTuple

from ..checks import CODES
from ..spec.cache import Cache
from ..workspace.settings import ConfigError, Settings, settings_for

SECTION = "lexls"
_FILE_KEYS = {
    "select": "select",
    "ignore": "ignore",
    "severity": "severity",
    "maxStates": "max-states",
    "caseless": "caseless",
    "dialect": "dialect",
}


class ClientSettings(NamedTuple):
    """`overrides` has the keys of `lexls.toml`."""

    overrides: Mapping[str, object]
    inlay_hints: bool
    code_lens: bool

    @classmethod
    def of(cls, *layers: object) -> "ClientSettings":
        """Later layers win. Other keys are ignored, since clients keep their own in the same section."""
        # Lua has one value for the empty list and the empty table, and neither says anything.
        given = {
            key: value
            for layer in layers
            if isinstance(layer, dict)
            for key, value in layer.items()
            if value not in (None, [], {})
        }
        overrides = {name: given[key] for key, name in _FILE_KEYS.items() if key in given}
        return cls(overrides, given.get("inlayHints") is not False, given.get("codeLens") is not False)

    def for_file(self, path: str, cache: Cache) -> tuple[Settings, list[str]]:
        """The settings, and an error for each source of them that had to be left out."""
        settings, errors = Settings(), []
        try:
            settings = settings_for(path, CODES, cache)
        except ConfigError as fault:
            errors.append(str(fault))
        for key, value in self.overrides.items():
            try:
                settings = settings.updated({key: value}, CODES)
            except ConfigError as fault:
                errors.append(f"in the editor's settings: {fault}")
        return settings, errors
