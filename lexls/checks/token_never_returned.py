r"""The parser's grammar needs a token that no rule returns.

Severity: warning

Every input that needs the token is then a syntax error. Usually a `return` was lost, a line was copied and
its token not changed, or a start condition has the token's name. The finding is at the rule that was
likeliest meant to return it, and points to a production that needs it. Tokens with no such rule share one
finding. `error` and tokens that serve only `%prec` are never expected.

It is an info where the token might still reach the parser: some action returns what lexls cannot know, or
other code stands between the scanner and the parser. [grammar.md](grammar.md) says how the grammar is found.

```bison
%token NUMBER PRINT
%%
line: PRINT NUMBER ;
```

## Bad

```flex
%%
"print"  return NUMBER;
[0-9]+   return NUMBER;
```

## Good

```flex
%%
"print"  return PRINT;
[0-9]+   return NUMBER;
```
"""

from collections.abc import Iterator

from ..analysis.analysis import Analysis
from ..scanning.to_parser.examples import examples_of
from ..scanning.to_parser.returns import Returns, returns_of
from ..scanning.to_parser.suspects import Cause, Suspect
from ..scanning.to_parser.unreturned import Unreturned, unreturned_tokens
from ..spec.diagnostic import Diagnostic, Edit, Fix, Related, Severity
from ..spec.model import Rule
from ..spec.trees import Call
from ..spec.wording import listing, quoted

_MOST_RELATED = 20
_MOST_EXAMPLES = 20


def run(analysis: Analysis) -> Iterator[Diagnostic]:
    returns = returns_of(analysis)
    if returns is None:
        return
    by_rule: dict[Rule | None, list[Unreturned]] = {}
    for each in analysis.shared(unreturned_tokens):
        by_rule.setdefault(each.suspect and each.suspect.rule, []).append(each)
    for index, group in enumerate(by_rule.values()):
        finding, first = _finding(returns, group), group[0]
        if first.suspect is not None:
            finding = _at_suspect(returns, finding, group, first.suspect)
            if first.doubt is None and index < _MOST_EXAMPLES:
                routes = ([use] for use in returns.derivations.useful_uses(first.token.name))
                if example := examples_of(analysis).running(first.suspect.rule, routes, first.suspect.text):
                    finding = finding._replace(example=example.text, condition=example.condition)
        yield finding


def _finding(returns: Returns, group: list[Unreturned]) -> Diagnostic:
    names = listing([f"`{each.token.name}`" for each in group])
    them = "it" if len(group) == 1 else "them"
    related = [
        Related(
            returns.derivations.useful_uses(each.token.name)[0].span, f"`{each.token.name}` is needed here"
        )
        for each in group[:_MOST_RELATED]
    ]
    doubt, unsure_rule = group[0].doubt, group[0].unsure_rule
    verb = "is seen to return" if doubt else "returns"
    if unsure_rule is not None:
        related.append(Related(unsure_rule.pattern.span, "lexls cannot tell what this rule returns"))
    return Diagnostic(
        code="token-never-returned",
        severity=Severity.INFO if doubt else Severity.WARNING,
        span=returns.spec.rules_start,
        message=f"the grammar needs {names}, but no rule {verb} {them}",
        related=tuple(related),
        help=doubt or f"add a rule that returns {them}, or take {them} out of the grammar",
    )


def _at_suspect(
    returns: Returns, finding: Diagnostic, group: list[Unreturned], suspect: Suspect
) -> Diagnostic:
    spec, token, rule = returns.spec, group[0].token, suspect.rule
    text = quoted(suspect.text or "")
    other = f"`{suspect.other.name}`" if suspect.other else ""
    help = None
    if suspect.cause is Cause.HIDDEN:
        reason = f"here `{token.constant}` is the number of the {spec.dialect.condition_word}"
        help = f"give the {spec.dialect.condition_word} another name"
        declared = Related(spec.condition_span(token.constant or ""), "it is declared here")
        finding = finding._replace(related=(*finding.related, declared))
    elif suspect.cause is Cause.NOT_RETURNED:
        reason = "this action names it, with no `return`"
    elif suspect.cause is Cause.NO_TOKEN:
        reason = f"this rule takes {text} and returns nothing"
    elif suspect.cause is Cause.BARE_NUMBER:
        reason = f"this rule returns a bare number for {text}"
    elif suspect.cause is Cause.OTHER_TOKEN:
        reason = f"this rule returns {other} for {text}"
    else:
        reason = f"this rule returns {other}, like the one beside it"
    fix = _fix(returns, group[0], suspect) if len(group) == 1 else None
    return finding._replace(
        span=suspect.mention or rule.pattern.span,
        message=f"{finding.message}: {reason}",
        help=group[0].doubt or help,
        fixes=(fix,) if fix else (),
    )


def _fix(returns: Returns, unreturned: Unreturned, suspect: Suspect) -> Fix | None:
    token, mention = unreturned.token, suspect.mention
    if mention is None:
        return None
    if suspect.cause is Cause.NOT_RETURNED:
        statement = returns.search.value_statement_at(suspect.rule, mention)
        # In C a token is a number, so a call that is given one has some other purpose.
        if statement is None or (isinstance(statement, Call) and returns.grammar.language == "c"):
            return None
        return returns.search.action(suspect.rule).adding_return(statement)
    if suspect.cause is not Cause.OTHER_TOKEN:
        return None
    is_bare = mention.source.text[mention.start - 1] in " \t("
    is_made = returns.by(suspect.rule)[0].is_made
    name = token.constant and (token.name if is_made else token.constant)
    name = name or (token.name if is_bare and token.character is not None else None)
    return Fix(f"Return `{name}`", (Edit(mention, name),)) if name else None
