"""What the commands that run, draw, compare or translate a spec have in common."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from ..automata.budget import BudgetExceeded
from ..spec.diagnostic import Severity
from ..spec.model import Rule, Spec
from ..spec.wording import listing, nearest
from .formats.text import render_diagnostic
from .terminal import Failure, Paint, visible


def is_runnable(spec: Spec) -> bool:
    """False, once they are printed, if the spec has errors."""
    if report_errors(spec):
        return False
    if spec.lacks_rules or any(rule.is_broken for rule in spec.rules):
        raise Failure(f"{spec.source.path}: some rules cannot be read from this file alone")
    return True


def choose_condition(spec: Spec, name: str | None) -> str:
    """`INITIAL` serves for the initial condition in every dialect."""
    if name in spec.conditions:
        assert name is not None
        return name
    if name in (None, "INITIAL"):
        return spec.initial
    guess = nearest(str(name), spec.conditions)
    advice = f"did you mean `{guess}`?" if guess else f"use {listing(list(spec.conditions), 'or', most=8)}"
    raise Failure(f"the spec has no {spec.dialect.condition_word} `{name}`; {advice}")


def place_of(spec: Spec, rule: Rule) -> str:
    source = rule.pattern.span.source
    return f"line {rule.line}" if source is spec.source else f"{visible(source.path)}:{rule.line}"


@contextmanager
def within_budget(work: str, advice: str = "`--max-states` raises the budget") -> Iterator[None]:
    try:
        yield
    except BudgetExceeded as excess:
        raise Failure(f"{work} needs {excess}; {advice}") from None


def report_errors(spec: Spec) -> bool:
    """Print the spec's errors on standard error, and say whether it has any."""
    errors = [problem for problem in spec.problems if problem.severity is Severity.ERROR]
    if errors:
        print(*(render_diagnostic(error, Paint(sys.stderr)) for error in errors), sep="\n", file=sys.stderr)
    return bool(errors)
