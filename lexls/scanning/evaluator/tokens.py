"""Tokens from a scan whose actions are evaluated."""

from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate

from ..driver import SPLITS, Label, Token
from .following import Firing, FollowedScan
from .performer import Assumption


class FollowedToken(Token[Label]):
    """A token of which there is more to tell than its fields."""

    _matched: str
    _assumed: bool
    assumptions: tuple[Assumption, ...]

    @property
    def matched(self) -> str:
        return self._matched

    @property
    def assumed(self) -> bool:
        return self._assumed


class TokenScan(FollowedScan[Label]):
    """It runs the plain loop, which is quicker, for as long as that will do."""

    def _index_text(self) -> None:
        self._line_starts = [0, *accumulate(len(line) + 1 for line in self.text.split("\n")[:-1])]
        self._offsets = self._leads and [0, *accumulate(map(int, self._leads))]

    def tokens(self, is_plain_at_first: bool) -> Iterator[Token[Label]]:
        if is_plain_at_first:
            yield from self
            if self.paused_at is None:
                return
        self._index_text()
        for firing in self.firings(self.paused_at or 0):
            yield self._token(firing)

    def _token(self, firing: Firing[Label]) -> Token[Label]:
        first, last, notes = max(firing.start, 0), max(firing.end, 0), firing.notes
        start, end, is_inside = first, last, False
        if self._offsets and self._leads:
            start, end, is_inside = self._offsets[first], self._offsets[last], self._leads[first] == "0"
        line = bisect_right(self._line_starts, start - is_inside)
        column = start - is_inside - self._line_starts[line - 1] + 1
        text_start = firing.start if self.performer.keeps_text else firing.text_start
        if firing.text_start < firing.start > self.performer.text_end:
            # The action gave back some of the text that earlier ones kept for it.
            text, is_split = self._shown(self.input[text_start : self.performer.text_end])
            matched = self._shown(firing.matched or self.input[firing.start : firing.match_end])[0]
        elif firing.matched is None:
            text, is_split = self._shown(self.input[text_start : firing.end])
            is_whole = text_start == firing.start and firing.end == firing.match_end
            matched = text if is_whole else self._shown(self.input[firing.start : firing.match_end])[0]
        else:
            units = self.input[text_start : firing.start] + firing.matched[: firing.end - firing.start]
            (text, is_split), matched = self._shown(units), self._shown(firing.matched)[0]
        if is_split:
            notes += (SPLITS,)
        fields = (text, line, column, firing.action.rule, firing.condition, firing.name, start, end, notes)
        if matched is text and not firing.assumed and not firing.assumptions:
            return Token(*fields)
        token = FollowedToken(*fields)
        token._matched, token._assumed, token.assumptions = matched, firing.assumed, firing.assumptions
        return token

    def _shown(self, units: str) -> tuple[str, bool]:
        """The text, or its bytes if they spell none; and whether they do not."""
        if self.machine.encoding is None or units.isascii():
            return units, False
        try:
            return units.encode("latin-1").decode(self.machine.encoding), False
        except UnicodeError:
            return units, True
