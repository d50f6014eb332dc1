"""Strings that show what a pattern means: between them, they take each of its branches."""

from collections.abc import Iterator
from string import ascii_lowercase, ascii_uppercase, punctuation

from ..automata.charset import CharSet
from ..automata.regex import Alt, Chars, Concat, Regex, Repeat, postorder

_KINDS = (ascii_lowercase, "1234567890", ascii_uppercase, "_", " ", "\n", "\t", punctuation)
_LARGEST_PATTERN = 20_000
_LONGEST_VARIED = 200
_LARGE_SET = 80
"""A set with so many of ASCII's characters is written by what it leaves out, and letters show it best."""


def branch_examples(regex: Regex, most: int) -> list[str]:
    """The first repeats nothing more than it must. There are none for a pattern with a complement."""
    if regex.void or regex.has_complement or regex.size > _LARGEST_PATTERN:
        return []
    writer = _ExampleWriter(regex)
    found = dict.fromkeys([writer.write(is_shortest=True)])
    for _ in range(2 * most):
        if len(found) >= most or (len(found) > 1 and not writer.has_untaken(regex)):
            break
        found[writer.write(is_shortest=False)] = None
    return list(found)


class _ExampleWriter:
    def __init__(self, regex: Regex) -> None:
        self._regex = regex
        self._nodes = list(postorder([regex]))
        self._taken: set[tuple[Regex, Regex]] = set()
        """A choice or a repeat, with a child that some example has gone through."""
        self._untaken: set[Regex] = set()
        """The nodes in which some branch is not taken yet."""
        self._turns: dict[CharSet, int] = {}

    def has_untaken(self, node: Regex) -> bool:
        return node in self._untaken

    def write(self, is_shortest: bool) -> str:
        characters: list[str] = []
        waiting = [self._regex]
        while waiting:
            node = waiting.pop()
            # Repeats inside each other could otherwise double the length at each level.
            is_shortest |= len(characters) + len(waiting) > _LONGEST_VARIED
            if isinstance(node, Chars):
                characters.append(self._character(node.charset))
            else:
                waiting += reversed(list(self._parts(node, is_shortest)))
        self._untaken = set()
        for node in self._nodes:
            if any(self._is_new(node, child) for child in node.children):
                self._untaken.add(node)
        return "".join(characters)

    def _parts(self, node: Regex, is_shortest: bool) -> Iterator[Regex]:
        if isinstance(node, Concat):
            yield from node.children
        elif isinstance(node, Alt):
            options = [option for option in node.children if not option.void]
            option = next((option for option in options if self._is_new(node, option)), options[0])
            self._taken.add((node, option))
            yield option
        elif isinstance(node, Repeat):
            count = node.least
            if not is_shortest and not node.body.void and self._is_new(node, node.body):
                self._taken.add((node, node.body))
                count = min(max(count + 1, 2), count + 2 if node.most is None else node.most)
            yield from [node.body] * count

    def _is_new(self, node: Regex, child: Regex) -> bool:
        is_branch = not isinstance(node, Concat)
        return not child.void and (child in self._untaken or (is_branch and (node, child) not in self._taken))

    def _character(self, charset: CharSet) -> str:
        """Each time another, and of another kind where the set has several."""
        if len(charset) == 1:
            return chr(charset.ranges[0][0])
        turn = self._turns[charset] = self._turns.get(charset, -1) + 1
        kinds = [members for kind in _KINDS if (members := [c for c in kind if ord(c) in charset])]
        if not kinds:
            first, last = charset.ranges[0]
            return chr(next((c for c in range(first, min(last, first + 64) + 1) if chr(c).isalpha()), first))
        if sum(map(len, kinds)) >= _LARGE_SET:
            kinds = kinds[:1]
        members = kinds[turn % len(kinds)]
        return members[turn // len(kinds) % len(members)]
