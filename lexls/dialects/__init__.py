"""Front ends: text in, a `Spec` and its syntax diagnostics out. Private.

Each dialect is a folder that offers `DIALECT`, `parse` and `parse_pattern`, and is loaded on first use.
"""

from collections.abc import Callable
from importlib import import_module
from typing import NamedTuple, Protocol, cast

from ..spec.diagnostic import error
from ..spec.dialect import Dialect
from ..spec.model import Spec
from ..spec.recent import count_parse
from ..spec.source import Source
from .decoding import read_source
from .detect import detect

DIALECT_NAMES = ("flex", "jflex")


class ParseOptions(NamedTuple):
    """dialect: overrides detection. previous_dialect: stands while the text gives no clear sign.
    caseless: the build passes flex `-i`.
    read: opens an included file, or raises `UnreadableFile`. An editor answers with unsaved text.
    """

    dialect: str | None = None
    previous_dialect: str | None = None
    caseless: bool = False
    read: Callable[[str], Source] = read_source


class FrontEnd(Protocol):
    DIALECT: Dialect

    def parse(self, source: Source, options: ParseOptions) -> Spec:
        """Never raises, whatever the text."""

    def parse_pattern(self, pattern: str, options: ParseOptions) -> Spec:
        """A spec whose one rule has this pattern."""


def front_end(name: str) -> FrontEnd:
    return cast(FrontEnd, import_module(f"{__name__}.{name}"))


def parse(source: Source, options: ParseOptions | None = None) -> Spec:
    options = options or ParseOptions()
    count_parse()
    if options.dialect is not None:
        return front_end(options.dialect).parse(source, options)
    found = detect(source, options.previous_dialect)
    if found.foreign_format is None:
        return front_end(found.dialect).parse(source, options)
    spec = Spec(source, front_end(found.dialect).DIALECT, 256)
    spec.foreign_format = found.foreign_format
    message = f"this is {found.foreign_format}, not a flex or JFlex spec"
    advice = "if it is one, say which with `--dialect` or in lexls.toml"
    spec.problems.append(error(source.line_span(1), message, advice, "unsupported-format"))
    return spec
