"""What flex and its scanners have no room for."""

from collections.abc import Iterator

from ...automata.regex import Regex, charsets
from ...spec.diagnostic import Diagnostic, Edit, Fix, Related, Severity
from ...spec.model import Rule, Spec

MOST_NFA_STATES = 31_000
"""flex names 32,000, but gives up when it would have to grow its tables to that."""
MOST_RULES = 8_191
_LAST_ASCII = 127


def narrow_alphabet(spec: Spec) -> Iterator[Diagnostic]:
    if spec.alphabet_size > _LAST_ASCII + 1:
        return
    name = next(name for name in ("7bit", "full", "fast") if name in spec.options)
    option = spec.options[name].span
    open_rule = next((rule for rule in spec.rules if rule.regex and _takes_the_rest(rule.regex)), None)
    is_asked_for = name == "7bit"
    edit = Edit(option, "8bit") if is_asked_for else Edit(option._replace(start=option.end), " 8bit")
    yield Diagnostic(
        code="narrow-alphabet",
        severity=Severity.INFO if is_asked_for or open_rule is None else Severity.WARNING,
        span=option,
        message=f"`{option.text}` makes a 7-bit scanner, which reads outside its table on a byte over 127",
        example="é",
        condition=spec.initial,
        related=(Related(open_rule.pattern.span, "even this rule takes no such byte"),) if open_rule else (),
        help="use `%option 8bit`" + ("" if is_asked_for else ", unless the build gives flex `-8`"),
        fixes=(Fix("Use `8bit`", (edit,)),),
    )


def _takes_the_rest(regex: Regex) -> bool:
    """Only `.` and a negated class hold DEL among many others."""
    return any(_LAST_ASCII in charset and len(charset) > _LAST_ASCII // 2 for charset in charsets([regex]))


def generator_limit(spec: Spec) -> Iterator[Diagnostic]:
    rules = [rule for rule in spec.rules if rule.regex is not None]
    if len(rules) > MOST_RULES:
        message = f"flex takes at most {MOST_RULES:,} rules, and this spec has {len(rules):,}"
        advice = "match words with one rule, and look them up in a table"
        yield Diagnostic(
            "generator-limit", Severity.WARNING, rules[MOST_RULES].pattern.span, message, help=advice
        )
        return
    total = sum(map(least_nfa_states, rules))
    if total >= MOST_NFA_STATES:
        largest = max(rules, key=least_nfa_states)
        yield Diagnostic(
            code="generator-limit",
            severity=Severity.WARNING,
            span=largest.pattern.span,
            message=f"flex gives up at {MOST_NFA_STATES:,} NFA states, and these rules need at least "
            f"{total:,}; this one needs {least_nfa_states(largest):,}",
            help="shorten the counted repeats, or give flex `-Ca`, which lifts the limit",
        )


def least_nfa_states(rule: Rule) -> int:
    """flex makes a state for each character or class written out, and for each further condition."""
    return (rule.regex.size if rule.regex else 0) + len(rule.conditions) - 1
