r"""A rule returns a token that the parser's grammar does not declare, or never uses.

Severity: warning

A name that the grammar does not declare is missing from the parser's header, so the scanner does not
compile. Where another header might define it, lexls speaks only if it is very like a token's name.

It is an info for tokens and characters that the grammar could take, but that no production holds. Each is
a syntax error wherever it stands, which may be intended, as for a reserved word. They share one finding.
What a catch-all rule returns is not counted, nor is a token whose name says that it is an error.

```bison
%token NUMBER
%%
sum: NUMBER | sum '+' NUMBER ;
```

## Bad

```flex
%%
[0-9]+  return NUMBR;
"+"     return '+';
```

## Good

```flex
%%
[0-9]+  return NUMBER;
"+"     return '+';
```
"""

import os
import re
from collections.abc import Iterator

from ..analysis.analysis import Analysis
from ..automata.regex import Chars
from ..parser_grammars.bison_lexemes import character_name
from ..regexes import lazy_regex
from ..scanning.to_parser.returns import Returned, Returns, returns_of
from ..scanning.to_parser.texts import rules_taking, takes_any_character
from ..scanning.to_parser.undeclared import Undeclared, undeclared_names
from ..scanning.to_parser.unreturned import unreturned_tokens
from ..spec.diagnostic import Diagnostic, Edit, Fix, Related, Severity
from ..spec.model import Rule
from ..spec.trees import Char
from ..spec.wording import listing

_MEANS_ERROR = lazy_regex(
    r"err|invalid|illegal|unknown|unexpected|undef|unterm|unclosed|unrec|bad|junk|garbage|reserved|eof|fail",
    re.IGNORECASE,
)
_MOST_RELATED = 20
_LARGEST_CLASS = 30


def run(analysis: Analysis) -> Iterator[Diagnostic]:
    returns = returns_of(analysis)
    if returns is None:
        return
    for undeclared in analysis.shared(undeclared_names):
        yield _undeclared(returns, undeclared)
    if not returns.has_filter:
        yield from _unused(returns)


def _undeclared(returns: Returns, undeclared: Undeclared) -> Diagnostic:
    grammar, name, meant = returns.grammar, undeclared.name, undeclared.meant
    message = f"{os.path.basename(grammar.source.path)} declares no token `{name}`"
    related = [Related(mention, "also here") for mention in undeclared.mentions[1:_MOST_RELATED]]
    keyword = "terminal" if grammar.format == "cup" else "%token"
    help, fixes = f"declare it there with `{keyword}`", []
    if meant is not None:
        token = grammar.constants.get(meant) or grammar.tokens[meant]
        message, help = f"{message}; did you mean `{meant}`?", ""
        related.insert(0, Related(token.declaration, f"`{token.name}` is declared here"))
        if edits := tuple(Edit(mention, meant) for mention in undeclared.mentions if mention.text == name):
            fixes.append(Fix(f"Change to `{meant}`", edits))
    elif any(production.left == name for production in grammar.productions):
        help = f"`{name}` is a nonterminal there, and a scanner can return only tokens"
    return Diagnostic(
        code="unknown-token",
        severity=Severity.WARNING if undeclared.is_certain else Severity.INFO,
        span=undeclared.mentions[0],
        message=message,
        related=tuple(related),
        help=help or None,
        fixes=tuple(fixes),
    )


def _unused(returns: Returns) -> Iterator[Diagnostic]:
    analysis, grammar = returns.analysis, returns.grammar
    blamed = {each.suspect.rule for each in analysis.shared(unreturned_tokens) if each.suspect}
    unused: dict[str, Rule] = {}
    for rule, returned in returns.live:
        for name in () if rule in blamed else _unused_names(returns, rule, returned):
            unused.setdefault(name, rule)
    # The parser's own code may test for a token, or skip it.
    handled = returns.search.words([*grammar.code, *grammar.actions]) if unused else set()
    names = [name for name in unused if name not in handled and grammar.token_prefix + name not in handled]
    if not names:
        return
    them = "it is" if len(names) == 1 else "each is"
    yield Diagnostic(
        code="unknown-token",
        severity=Severity.INFO,
        span=unused[names[0]].pattern.span,
        message=f"no production of {os.path.basename(grammar.source.path)} uses "
        f"{listing([f'`{name}`' for name in names], 'or')}, so {them} always a syntax error",
        related=tuple(
            Related(unused[name].pattern.span, f"this rule returns `{name}`")
            for name in names[1:_MOST_RELATED]
            if unused[name] is not unused[names[0]]
        ),
    )


def _unused_names(returns: Returns, rule: Rule, returned: Returned) -> list[str]:
    grammar, token = returns.grammar, returned.token
    if token is None:
        names = _unused_characters(returns, rule, returned) if grammar.format == "bison" else []
    elif grammar.uses(token.name) or token.number == 0 or _MEANS_ERROR.search(token.name):
        names = []
    else:
        names = [token.name]
    # A rule that reports an error returns its token in order to stop the parser.
    is_error = any(_MEANS_ERROR.search(call.name) for call in returned.outcome.calls)
    return [] if not names or is_error or takes_any_character(returns.analysis, rule) else names


def _unused_characters(returns: Returns, rule: Rule, returned: Returned) -> list[str]:
    """Only those that stand for themselves. Any other may be a way to force a syntax error."""
    value, regex = returned.outcome.token, rule.regex
    if isinstance(value, Char):
        codes = [int(value)]
    elif returned.is_character and isinstance(regex, Chars) and len(regex.charset) < _LARGEST_CLASS:
        codes = [code for code in regex.charset if returns.token_of(code) is None]
    else:
        return []
    fuel = returns.analysis.fuel()
    return [
        character_name(code)
        for code in codes
        if 0 < code < 128 and rule in rules_taking(returns.analysis, chr(code), fuel)
    ]
