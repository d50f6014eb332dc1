r"""An action compares `input()` with `EOF`, but flex 2.6 returns 0 at the end of the input.

Severity: info

A loop that waits for `EOF` never ends if the file stops inside the comment or string that it skips.
Older releases of flex did return `EOF`, so portable code tests for both.

## Bad

```flex
%%
"#"  { int c; while ((c = input()) != '\n' && c != EOF) continue; }
```

## Good

```flex
%%
"#"  { int c; while ((c = input()) != '\n' && c != EOF && c != 0) continue; }
```
"""

from collections.abc import Iterator

from ..analysis.analysis import Analysis
from ..hosts.c_family.tokens import is_word, located_tokens
from ..spec.diagnostic import Diagnostic, Severity

DIALECTS = ("flex",)

_ZEROS = ("0", "'\\0'", "'\\000'", "NULL", "YY_NULL")
_ORDERINGS = ("<", "<=", ">", ">=")
_COMPARISONS = ("==", "!=", *_ORDERINGS)
_READ = "input()"


def run(analysis: Analysis) -> Iterator[Diagnostic]:
    spec = analysis.spec
    for rule in spec.rules:
        action = rule.action.text
        if "EOF" in action and not rule.shares_action:
            readers = spec.api.read.difference(spec.action_reader.macros)
            offset = _comparison_with_eof(action, readers)
            if offset is not None:
                yield Diagnostic(
                    "input-never-eof",
                    Severity.INFO,
                    rule.action.part(offset, offset + len("EOF")),
                    "at the end of the input, `input()` in flex 2.6 returns 0 and never `EOF`",
                    help="test for 0 as well, or scan this text with rules in a condition of its own",
                )


def _comparison_with_eof(action: str, readers: frozenset[str]) -> int | None:
    """The offset of an `EOF` that a character read is compared with, unless something would catch a 0."""
    located = _with_reads_folded(list(located_tokens(action)), readers)
    tokens = ["", "", *(token for token, _ in located), "", ""]
    found = None
    for at, token in enumerate(tokens):
        if token != _READ:
            continue
        before, after = tokens[at - 1], tokens[at + 1]
        if after in _COMPARISONS or before in _COMPARISONS:
            operator, other = (after, at + 2) if after in _COMPARISONS else (before, at - 2)
            if tokens[other] in _ZEROS or operator in _ORDERINGS:
                return None
            if tokens[other] == "EOF" and found is None:
                found = located[other - 2][1]
        elif before in ("!", "&&", "||") or after in ("&&", "||", "?") or tokens[at - 2] in ("if", "while"):
            return None
        elif tokens[at - 2] == "switch":
            labels = {tokens[i + 1]: i + 1 for i in range(at, len(tokens) - 1) if tokens[i] == "case"}
            if not labels.keys().isdisjoint(_ZEROS):
                return None
            if "EOF" in labels and found is None:
                found = located[labels["EOF"] - 2][1]
    return found


def _with_reads_folded(located: list[tuple[str, int]], readers: frozenset[str]) -> list[tuple[str, int]]:
    """The tokens, with one `_READ` for each call, each `(c = input())`, and each later use of such a `c`."""
    folded: list[tuple[str, int]] = []
    holders = set()
    for token, offset in located:
        folded.append((token, offset))
        last = [text for text, _ in folded[-6:]]
        for length in (3, 4):  # `input()`, or `input(scanner)`.
            is_call = len(last) >= length and last[-length] in readers and last[1 - length] == "("
            if token == ")" and is_call and (length == 3 or is_word(last[-2])):
                folded[-length:] = [(_READ, offset)]
                if len(folded) > 2 and folded[-2][0] == "=":
                    holders.add(folded[-3][0])
                    folded[-3:] = [(_READ, offset)]
                break
        else:
            if last[-3:] == ["(", _READ, ")"] and not (len(last) > 3 and last[-4] and is_word(last[-4])):
                folded[-3:] = [(_READ, offset)]
    return [(_READ if token in holders else token, offset) for token, offset in folded]
