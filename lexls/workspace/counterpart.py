"""The line of a generated scanner that goes with a line of its spec, and the other way round."""

import os
from collections.abc import Mapping, Sequence

from ..spec.line_directives import LineMap, blocks_of
from ..spec.source import Source, Span, UnreadableFile
from .discovery import specs_and_includes_under
from .generated import find_scanner, names_for, read_generated, resolve
from .settings import Settings
from .snapshot import Snapshot


def in_scanner(
    spec: Source, line: int, roots: Sequence[str], output_name: str | None
) -> tuple[str, int] | str:
    """The scanner's path and the line in it, or why there is none."""
    name = os.path.basename(spec.path)
    path = find_scanner(spec.path, roots, output_name)
    if path is None:
        return f"no scanner was found whose `#line`s name {name}: generate it first"
    scanner = Source(path, read_generated(path))
    lines = LineMap(scanner, spec, names_for(scanner.text, path, spec.path))
    found = lines.scanner_line(line)
    if found is None:
        return f"nothing from this line on is in {os.path.basename(path)}"
    return path, found


def in_spec(path: str, line: int, roots: Sequence[str], unsaved: Mapping[str, Source]) -> Span | str:
    """The start of the rule or the line of code, or why there is none."""
    scanner, own_name = Source(path, read_generated(path)), os.path.basename(path)
    blocks = [block for block in blocks_of(scanner) if _file_name(block.name) not in (own_name, "<stdout>")]
    if not blocks:
        return f"{own_name} has no `#line` that names a spec"
    name = min(
        blocks, key=lambda block: max(block.start - line, line - (block.start + block.length - 1))
    ).name
    spec_path = resolve(name, path) or _only_namesake(name, roots)
    snapshot = Snapshot(scanner, Settings(), unsaved=unsaved)
    try:
        source = snapshot.read(spec_path or "")
    except UnreadableFile:
        return f"{name}, from which {own_name} was generated, cannot be found"
    found = LineMap(scanner, source, {name}).spec_line(line)
    if found is None:
        return f"this line is the generator's own, and comes from no line of {_file_name(name)}"
    text = source.line_span(found)
    start = text.end - len(text.text.lstrip())
    return Span(source, start, start)


def _only_namesake(name: str, roots: Sequence[str]) -> str | None:
    found = [path for path in specs_and_includes_under(roots) if os.path.basename(path) == _file_name(name)]
    return found[0] if len(found) == 1 else None


def _file_name(name: str) -> str:
    return os.path.basename(name.replace("\\", "/"))
