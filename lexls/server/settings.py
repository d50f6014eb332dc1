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
_CODE_LANGUAGES = (None, "c", "c++")


class ClientSettings(NamedTuple):
    overrides: Mapping[str, object]
    """With the keys of `lexls.toml`."""
    inlay_hints: bool
    code_lens: bool
    code_help: bool
    code_language: str | None
    code_flags: tuple[str, ...]
    errors: tuple[str, ...]
    """One for each value, outside `overrides`, that had to be left out."""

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
        language, flags, errors = given.get("codeLanguage"), given.get("codeFlags", []), []
        if language not in _CODE_LANGUAGES:
            errors.append(f"`codeLanguage` must be `c` or `c++`, not {language!r}")
            language = None
        if not isinstance(flags, list) or not all(isinstance(flag, str) for flag in flags):
            errors.append(f"`codeFlags` must be a list of strings, not {flags!r}")
            flags = []
        return cls(
            overrides={name: given[key] for key, name in _FILE_KEYS.items() if key in given},
            inlay_hints=given.get("inlayHints") is not False,
            code_lens=given.get("codeLens") is not False,
            code_help=given.get("codeHelp") is not False,
            code_language=language,
            code_flags=tuple(flags),
            errors=tuple(errors),
        )

    def for_file(self, path: str, cache: Cache) -> tuple[Settings, list[str]]:
        """The settings, and an error for each source of them that had to be left out."""
        settings, errors, own_errors = Settings(), [], list(self.errors)
        try:
            settings = settings_for(path, CODES, cache)
        except ConfigError as fault:
            errors.append(str(fault))
        for key, value in self.overrides.items():
            try:
                settings = settings.updated({key: value}, CODES)
            except ConfigError as fault:
                own_errors.append(str(fault))
        return settings, [*errors, *(f"in the editor's settings: {error}" for error in own_errors)]


class Configuration:
    """The client's `lexls` section, as it is everywhere and as it is for each document."""

    def __init__(self) -> None:
        self.initial: object = None
        """From `initializationOptions`."""
        self.general: object = None
        """As the client last sent it or gave it."""
        self._own: dict[str, dict[str, object]] = {}
        """By URI, the keys whose value is another there."""

    def set_own(self, uri: str, general: object, scoped: object) -> None:
        """From the client's answers without a scope and with one."""
        general = general if isinstance(general, dict) else {}
        scoped = scoped if isinstance(scoped, dict) else general
        self._own[uri] = {
            key: scoped.get(key) for key in {*general, *scoped} if scoped.get(key) != general.get(key)
        }

    def forget(self, uri: str) -> None:
        self._own.pop(uri, None)

    def settings(self, uri: str) -> ClientSettings:
        general = self.general if isinstance(self.general, dict) else {}
        return ClientSettings.of(self.initial, general | self._own.get(uri, {}))
