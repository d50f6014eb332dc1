"""Front ends: text in, a `Spec` and its syntax diagnostics out. Private."""

from importlib import import_module

from ..spec.cache import Cache
from ..spec.diagnostic import error
from ..spec.model import Spec
from ..spec.source import Source
from .detect import DIALECT_NAMES as DIALECT_NAMES
from .detect import detect, reconsider
from .front_end import FrontEnd, ParseOptions


def front_end_named(name: str) -> FrontEnd:
    """It is loaded on first use."""
    found: FrontEnd = import_module(f"{__name__}.{name}.front_end").FRONT_END
    return found


def front_ends() -> list[FrontEnd]:
    return [front_end_named(name) for name in DIALECT_NAMES]


def parse(source: Source, options: ParseOptions | None = None, cache: Cache | None = None) -> Spec:
    """`cache` is that of the document, if it will have other versions."""
    options = options or ParseOptions()
    cache = Cache() if cache is None else cache

    def parse_as(name: str) -> Spec:
        return front_end_named(name).parse(source, options, cache)

    if options.dialect is not None:
        return reconsider(parse_as(options.dialect), parse_as)
    found = detect(source, options.previous_dialect)
    if found.foreign_format is None:
        return reconsider(parse_as(found.dialect), parse_as)
    spec = Spec(source, front_end_named(found.dialect), 256, cache)
    spec.foreign_format = found.foreign_format
    message = f"this is {found.foreign_format}, not a spec that lexls reads"
    advice = "if it is one, say which with `--dialect` or in lexls.toml"
    spec.problems.append(error(source.line_span(1), message, advice, "unsupported-format"))
    return spec
