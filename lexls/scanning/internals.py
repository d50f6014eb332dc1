"""Code that reads the generated scanner's insides, and so depends on rules that never run."""

from ..spec.model import Rule, Spec


def internal_read(spec: Spec, names: frozenset[str]) -> str | None:
    """One of `names` that the spec's code or actions use."""
    for span in (*spec.code, *(rule.action for rule in spec.rules)):
        text = span.text
        if any(name in text for name in names):
            for token, _ in spec.dialect.host.located_tokens(text):
                if token in names:
                    return token
    return None


def internal_relying_on(spec: Spec, rule: Rule) -> str | None:
    """The name, if the code uses one, whose value would change were the rule removed."""
    anchored = [other for other in spec.rules if other.pattern.at_line_start]
    names = spec.api.rule_numbers | spec.api.line_start if anchored == [rule] else spec.api.rule_numbers
    return internal_read(spec, names)
