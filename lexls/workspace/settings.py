"""Settings, and the `lexls.toml` files that hold them. Private; the file's format is public."""

import os
import re
from collections.abc import Collection, Mapping
from typing import Literal, NamedTuple

from ..automata.budget import DEFAULT_MAX_STATES
from ..dialects import DIALECT_NAMES
from ..spec.cache import Cache
from ..spec.diagnostic import Severity
from ..spec.source import UnreadableFile
from ..spec.wording import listing, nearest
from .files import read_source
from .paths import portable_path

FILE_NAME = "lexls.toml"
_KEYS = ("select", "ignore", "exclude", "max-states", "severity", "caseless", "dialect", "grammar")
_SEVERITIES = {severity.label: severity for severity in Severity}


class ConfigError(Exception):
    """The message names the key or the value at fault, and the file if there is one."""


class Settings(NamedTuple):
    """What holds for one spec. `select` and `ignore` never share a code."""

    select: frozenset[str] = frozenset()
    ignore: frozenset[str] = frozenset()
    severity: tuple[tuple[str, Severity], ...] = ()
    max_states: int = DEFAULT_MAX_STATES
    caseless: bool = False
    dialect: str | None = None
    grammar: str | Literal[False] | None = None
    """The path of the parser's grammar; False for none; None to look for it."""
    excluded: bool = False

    def updated(self, table: Mapping[str, object], codes: Collection[str]) -> "Settings":
        """These settings, overridden by a table with the keys of `lexls.toml`, `files` aside."""
        for key in table:
            _require_known(key, _KEYS, "key")
        select = frozenset(_codes(table, "select", codes))
        ignore = frozenset(_codes(table, "ignore", codes))
        _strings(table, "exclude")
        max_states = table.get("max-states", self.max_states)
        if type(max_states) is not int or max_states < 1:
            raise ConfigError(f"`max-states` must be a whole number above 0, not {max_states!r}")
        caseless = table.get("caseless", self.caseless)
        if not isinstance(caseless, bool):
            raise ConfigError(f"`caseless` must be true or false, not {caseless!r}")
        dialect = self.dialect
        if "dialect" in table:
            dialect = _require_known(table["dialect"], DIALECT_NAMES, "dialect")
        grammar = table.get("grammar", self.grammar)
        if not (grammar is None or grammar is False or (isinstance(grammar, str) and grammar)):
            raise ConfigError(f"`grammar` must be a path or false, not {grammar!r}")
        severity = dict(self.severity)
        for code, label in _table(table, "severity").items():
            severity[_require_known(code, codes, "code")] = _SEVERITIES[
                _require_known(label, _SEVERITIES, "severity")
            ]
        return self._replace(
            select=(self.select | select) - ignore,
            ignore=(self.ignore - select) | ignore,
            severity=tuple(severity.items()),
            max_states=max_states,
            caseless=caseless,
            dialect=dialect,
            grammar=grammar,
        )


def find_config(spec_path: str) -> str | None:
    """The nearest `lexls.toml` at or above a spec's folder."""
    folder = os.path.dirname(os.path.abspath(spec_path))
    while not os.path.isfile(candidate := os.path.join(folder, FILE_NAME)):
        if os.path.dirname(folder) == folder:
            return None
        folder = os.path.dirname(folder)
    return candidate


def settings_for(spec_path: str, codes: tuple[str, ...], cache: Cache) -> Settings:
    """A spec's settings from its `lexls.toml`, which is parsed only if its text is new to the cache.

    `codes` are the known diagnostic codes.
    """
    path = find_config(spec_path)
    if path is None:
        return Settings()
    relative = portable_path(spec_path, os.path.dirname(path))
    try:
        settings = cache.call(_settings_from, read_source(path).text, relative, codes, cache)
    except (ConfigError, UnreadableFile) as fault:
        raise ConfigError(f"{path}: {fault}") from None
    if settings.grammar:
        grammar = os.path.normpath(os.path.join(os.path.dirname(path), settings.grammar))
        if not os.path.isfile(grammar):
            raise ConfigError(f"{path}: `grammar` names {settings.grammar!r}, which is not a file")
        return settings._replace(grammar=grammar)
    return settings


def _settings_from(text: str, relative: str, codes: tuple[str, ...], cache: Cache) -> Settings:
    return _resolve(cache.call(_parse, text), relative, codes)


def _parse(text: str) -> dict[str, object]:
    import tomllib  # Most runs have no file to read.

    try:
        return tomllib.loads(text)
    except (tomllib.TOMLDecodeError, RecursionError) as fault:
        raise ConfigError(str(fault)) from None


def _resolve(document: dict[str, object], relative: str, codes: Collection[str]) -> Settings:
    files = _table(document, "files")
    tables: list[tuple[Mapping[str, object], bool]] = [
        ({k: document[k] for k in document if k != "files"}, True)
    ]
    tables += [(_table(files, glob), _matches([glob], relative)) for glob in files]
    settings = Settings()
    for table, applies in tables:
        # Every table is checked, so that a mistake shows whichever spec is asked about.
        updated = settings.updated(table, codes)
        if applies:
            excluded = _matches(_strings(table, "exclude"), relative)
            settings = updated._replace(excluded=settings.excluded or excluded)
    return settings


def _matches(globs: list[str], relative: str) -> bool:
    """Globs mean what they do as the lines of a `.gitignore`."""
    if not globs:
        return False
    from .ignoring import IgnoreRules

    try:
        return IgnoreRules(re.sub(r"^(!?)\./", r"\1/", glob) for glob in globs).ignores(relative)
    except ValueError:
        raise ConfigError(f"{listing([repr(glob) for glob in globs], 'or')} is not a valid glob") from None


def _table(table: Mapping[str, object], key: str) -> dict[str, object]:
    value = table.get(key, {})
    if not isinstance(value, dict):
        raise ConfigError(f"`{key}` must be a table, not {value!r}")
    return value


def _strings(table: Mapping[str, object], key: str) -> list[str]:
    value = table.get(key, [])
    if not isinstance(value, list | tuple) or not all(isinstance(item, str) for item in value):
        raise ConfigError(f"`{key}` must be a list of strings, not {value!r}")
    return list(value)


def _codes(table: Mapping[str, object], key: str, codes: Collection[str]) -> list[str]:
    return [_require_known(code, codes, "code") for code in _strings(table, key)]


def _require_known(value: object, known: Collection[str], what: str) -> str:
    if isinstance(value, str) and value in known:
        return value
    guess = nearest(str(value), known)
    if guess:
        raise ConfigError(f"unknown {what} `{value}`; did you mean `{guess}`?")
    choices = listing([f"`{choice}`" for choice in known], "or", most=8)
    raise ConfigError(
        f"unknown {what} `{value}`; " + ("`lexls explain` lists them" if what == "code" else f"use {choices}")
    )
