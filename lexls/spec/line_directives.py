"""Matches the lines of a generated scanner with those of its spec.

A `#line` is only a first guess. flex miscounts after some comments, and the spec may have been edited
since. So each run of copied lines is looked for in the spec, starting where its `#line` says.
"""

import re
from collections.abc import Collection
from typing import NamedTuple

from ..regexes import lazy_regex
from .source import Source

_DIRECTIVE = lazy_regex(r'^#[ \t]*(?:line[ \t]+)?(\d{1,9})[ \t]+"((?:[^"\\\n]|\\.)*)"', re.MULTILINE)
_FARTHEST = 400
_BLOCKS_AHEAD = 30
_LINES_COMPARED = 3


class Block(NamedTuple):
    """The lines from one `#line` to the next."""

    start: int
    """Its first line in the scanner."""
    length: int
    name: str
    line: int
    """Its first line in the file that is named."""


def named_files(scanner_text: str) -> set[str]:
    return {_unescaped(name) for name in {found[2] for found in _DIRECTIVE.finditer(scanner_text)}}


def blocks_of(scanner: Source) -> list[Block]:
    directives = list(_DIRECTIVE.finditer(scanner.text))
    lines = [*(scanner.line_of(found.start()) for found in directives), len(scanner.line_starts) + 1]
    return [
        Block(start=line + 1, length=following - line - 1, name=_unescaped(found[2]), line=int(found[1]))
        for found, line, following in zip(directives, lines, lines[1:], strict=False)
    ]


class LineMap:
    """`names` are those by which the scanner knows the spec."""

    def __init__(self, scanner: Source, spec: Source, names: Collection[str]) -> None:
        self._scanner, self._spec = scanner, spec
        self._spec_lines = [_bare(line) for line in re.split(r"\r\n?|\n", spec.text)]
        own = [block for block in blocks_of(scanner) if block.name in names]
        self._copies = [(block, self._opening(block)) for block in own]
        self.pairs: list[tuple[int, int]] = []
        """Each line of the scanner that is a copy, with its line in the spec."""
        shift = 0
        for index, (block, opening) in enumerate(self._copies):
            found = self._shift(index, shift) if opening else None
            shift = shift if found is None else found
            self._pair(block, block.line + shift)

    def spec_line(self, scanner_line: int) -> int | None:
        """The generator's own lines go with the nearest that is a copy, if that is close."""
        # `case 7:` and the like stand above their action, and one line ends it.
        below = [pair for pair in self.pairs if scanner_line - 1 <= pair[0] <= scanner_line + 4]
        nearest = min(below, key=lambda pair: abs(pair[0] - scanner_line), default=None)
        return nearest[1] if nearest else None

    def scanner_line(self, spec_line: int) -> int | None:
        """For a line that was not copied, that of the next one that was."""
        later = {line: place for place, line in self.pairs if line >= spec_line}
        return later[min(later)] if later else None

    def _text(self, scanner_line: int) -> str:
        return _bare(self._scanner.line_span(scanner_line).text)

    def _opening(self, block: Block) -> list[tuple[int, str]]:
        """Its first line with text, as an offset from its start, and those that follow at once."""
        texts = [self._text(block.start + row) for row in range(min(block.length, 50))]
        first = next((row for row, text in enumerate(texts) if text), 0)
        return [(row, text) for row, text in enumerate(texts[first : first + _LINES_COMPARED], first) if text]

    def _fit(self, index: int, shift: int) -> int:
        """How many of a block's opening lines stand in the spec at this shift."""
        block, opening = self._copies[index]
        for count, (row, text) in enumerate(opening):
            if not self._holds(block.line + shift + row, text):
                return count
        return len(opening)

    def _holds(self, spec_line: int, text: str) -> bool:
        return 0 < spec_line <= len(self._spec_lines) and text in self._spec_lines[spec_line - 1]

    def _shift(self, index: int, last: int) -> int | None:
        """Neighbouring actions are often alike, so the blocks that follow decide among the places."""
        if self._run(index, last) == min(_BLOCKS_AHEAD, len(self._copies) - index):
            return last
        near = sorted(range(last - _FARTHEST, last + _FARTHEST), key=lambda shift: abs(shift - last))
        reached = self.pairs[-1][1] if self.pairs else 0
        block, opening = self._copies[index]
        fitting = [shift for shift in near if self._fit(index, shift)]
        onward = [shift for shift in fitting if block.line + shift + opening[0][0] >= reached] or fitting
        close = [shift for shift in onward if abs(shift - last) <= _LINES_COMPARED] or onward
        return max(close, key=lambda shift: (self._fit(index, shift), self._run(index, shift)), default=None)

    def _run(self, index: int, shift: int) -> int:
        """How many blocks in a row fit. One that has only the generator's text fits anywhere."""
        ahead = range(index, min(index + _BLOCKS_AHEAD, len(self._copies)))
        for count, other in enumerate(ahead):
            if self._copies[other][1] and not self._fit(other, shift):
                return count
        return len(ahead)

    def _pair(self, block: Block, spec_line: int) -> None:
        """A block ends with lines of the generator's own. An empty action is an empty line."""
        rows = [
            row
            for row in range(block.length)
            if (text := self._text(block.start + row)) and self._holds(spec_line + row, text)
        ]
        is_empty = block.length > 0 and not self._text(block.start)
        if rows or (is_empty and 0 < spec_line <= len(self._spec_lines)):
            self.pairs += [(block.start + row, spec_line + row) for row in range(max(rows, default=0) + 1)]


def _bare(line: str) -> str:
    """Without blanks, marks around code, and letters that another encoding would spell differently."""
    return re.sub(r"%[{}]|[^!-~]+", "", line)


def _unescaped(name: str) -> str:
    return re.sub(r'\\([\\"])', r"\1", name)
