"""How messages name the parts of a spec."""

from .model import Rule, Spec
from .wording import excerpt


def named(rule: Rule) -> str:
    return excerpt(rule.pattern.span.text)


def in_condition(spec: Spec, condition: str) -> str:
    """Words that name the condition, with a blank in front; none if there is only one."""
    return f" in {spec.dialect.condition_word} `{condition}`" if len(spec.conditions) > 1 else ""
