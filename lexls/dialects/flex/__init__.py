"""The front end for flex 2.6.4 and POSIX lex. Private."""

from ...spec.diagnostic import Edit, Fix, error
from ...spec.limits import MAX_PROBLEMS
from ...spec.model import Rule, Section, Spec
from ...spec.source import Source, Span
from .. import ParseOptions
from .declarations import read_declarations
from .definitions import Definitions
from .lexer import pattern_end
from .options import Options
from .rules import read_rules
from .traits import DIALECT

__all__ = ["DIALECT", "parse", "parse_pattern"]


def parse(source: Source, options: ParseOptions) -> Spec:
    spec = Spec(source, DIALECT, 256)
    text = _text_as_meant(spec)
    settings = Options(options.caseless)
    bodies, rules_offset = read_declarations(spec, text, settings)
    mode = settings.mode(spec.byte_encoding)
    spec.alphabet_size = mode.alphabet_size
    definitions = Definitions(spec, bodies, mode)
    if rules_offset is not None and not definitions.is_full:
        code_offset = read_rules(spec, text, rules_offset, definitions)
        if code_offset is not None:
            spec.code.append(Span(source, code_offset, len(text)))
            spec.sections.append(Section("code", spec.code[-1]))
    definitions.finish()
    settings.finish(spec)
    if len(spec.problems) > MAX_PROBLEMS:
        message = f"there are more than {MAX_PROBLEMS:,} errors, and the rest are not shown"
        spec.problems[MAX_PROBLEMS:] = [
            error(spec.problems[MAX_PROBLEMS].span, message, code="limit-exceeded")
        ]
    return spec


def parse_pattern(pattern: str, options: ParseOptions) -> Spec:
    source = Source("<pattern>", pattern)
    spec = Spec(source, DIALECT, 256)
    definitions = Definitions(spec, [], Options(options.caseless).mode("utf-8"))
    whole, end = Span(source, 0, len(pattern)), pattern_end(pattern, 0, definitions.mode)
    if end < len(pattern) or not pattern:
        message = "a blank ends a flex pattern" if pattern else "the pattern is empty"
        spec.problems.append(error(whole.part(end, len(pattern)), message, 'write a blank as `" "`'))
    else:
        action = whole.part(end, end)
        spec.rules.append(Rule(0, whole, definitions.rule_pattern(whole), action, (DIALECT.initial,)))
    definitions.finish()
    return spec


def _text_as_meant(spec: Spec) -> str:
    """The text to read, with the same offsets. A form of file that flex refuses costs one error."""
    source = spec.source
    first_line = source.line_span(1) if source.bom or "\r" in source.text else Span(source, 0, 0)
    wide = source.encoding.startswith(("utf-16", "utf-32"))
    if wide or source.bom:
        form = f"is saved as {source.encoding[:6].upper()}" if wide else "starts with a byte-order mark"
        fix = Fix("Save as UTF-8 with no byte-order mark", (), safe=True)
        problem = error(first_line, f"the file {form}, which flex cannot read", "save it as plain UTF-8")
        spec.problems.append(problem._replace(fixes=(fix,)))
    if "\n" in source.text or "\r" not in source.text:
        return source.text
    text = source.text.replace("\r", "\n")
    fix = Fix("End lines with LF", (Edit(Span(source, 0, len(text)), text),), safe=True)
    problem = error(first_line, "lines end in a bare CR, so flex reads the file as one line")
    spec.problems.append(problem._replace(fixes=(fix,)))
    return text
