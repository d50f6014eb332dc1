"""Diagnostics about names, which read the same in every dialect."""

from collections.abc import Iterable, Sequence

from ..spec.diagnostic import Diagnostic, Edit, Fix, Related, Severity, error
from ..spec.model import Name, Spec
from ..spec.wording import nearest

_MOST_GUESSES = 50


def undefined_name(spec: Spec, name: Name, known: Iterable[str]) -> Diagnostic:
    word = spec.dialect.definition_word
    return _undefined(spec, "undefined-name", name, known, f"no {word} is named `{name.text}`", "define it")


def undefined_condition(spec: Spec, name: Name) -> Diagnostic:
    message = f"the {spec.dialect.condition_word} `{name.text}` is not declared"
    remedy = "declare it with `%s`" + " or `%x`" * spec.dialect.has_exclusive_conditions
    return _undefined(spec, "undefined-condition", name, spec.conditions, message, remedy)


def duplicate_name(word: str, name: Name, first: Name | None, severity: Severity, outcome: str) -> Diagnostic:
    """`outcome` says what the generator makes of it."""
    related = () if first is None else (Related(first.span, "the first is here"),)
    message = f"there is already a {word} named `{name.text}`: {outcome}"
    return Diagnostic(
        "duplicate-name", severity, name.span, message, related=related, help="rename or remove one of them"
    )


def recursive_name(cycle: Sequence[Name], severity: Severity) -> Diagnostic:
    """`cycle` holds the uses that lead round: each stands in the definition that the one before names."""
    path = [use.text for use in cycle]
    if len(path) > 8:
        path[4:-2] = ["..."]
    return Diagnostic(
        "recursive-name",
        severity,
        cycle[-1].span,
        f"`{cycle[-1].text}` is defined in terms of itself: {' -> '.join([cycle[-1].text, *path])}",
        related=tuple(Related(use.span, f"`{use.text}` is used here") for use in cycle[:-1][:8]),
        help="a pattern cannot nest: write the repetition with `*` or `+`, or count the depth in actions",
    )


def _undefined(
    spec: Spec, code: str, name: Name, known: Iterable[str], message: str, remedy: str
) -> Diagnostic:
    guess = nearest(name.text, known) if len(spec.problems) < _MOST_GUESSES else None
    if guess is None:
        return error(name.span, message, f"{remedy} above the rules", code)
    fix = Fix(f"Change to `{guess}`", (Edit(name.span, guess),))
    return error(name.span, f"{message}; did you mean `{guess}`?", None, code)._replace(fixes=(fix,))
