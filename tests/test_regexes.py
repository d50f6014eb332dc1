"""Possessive repeats of groups match alike on every Python."""

import importlib
import pkgutil
import re
from re import _parser

import pytest

import lexls
from lexls.regexes import _LazyRegex, compile_regex, with_atomic_groups


@pytest.mark.parametrize(
    ("pattern", "text", "matched"),
    [
        (r"(?:ab?c)*+", "aca", "ac"),
        (r"(?:a(?!b))++", "aab", "a"),
        (r"(?:x|a(?=c)){0,3}+", "xab", "x"),
        (r"(?:[(\]]\)b)*+", "()b])", "()b"),
        (r"((?:ab?c)*+d)*+", "acddac", "acdd"),
    ],
)
def test_a_failed_round_takes_no_text(pattern, text, matched):
    assert compile_regex(pattern).match(text)[0] == matched
    assert re.match(with_atomic_groups(pattern), text)[0] == matched


def as_possessive(tree):
    """A parsed pattern as plain lists, with `(?>x*)` written as `x*+`."""
    if not isinstance(tree, _parser.SubPattern | list | tuple):
        return tree
    items = [as_possessive(item) for item in tree]
    if items[:1] and items[0] is _parser.ATOMIC_GROUP:
        (kind, *repeat), *rest = items[1]
        if kind is _parser.MAX_REPEAT and not rest:
            return [_parser.POSSESSIVE_REPEAT, *repeat]
    return items


def test_each_of_lexls_s_patterns_is_rewritten_to_the_same_tree():
    names = [module.name for module in pkgutil.walk_packages(lexls.__path__, "lexls.")]
    modules = [importlib.import_module(name) for name in names if not name.endswith(("__main__", "embedded"))]
    regexes = [
        value for module in modules for value in vars(module).values() if isinstance(value, _LazyRegex)
    ]
    rewritten = [regex for regex in regexes if with_atomic_groups(regex.pattern) != regex.pattern]
    assert len(rewritten) > 20
    for regex in rewritten:
        old, new = (
            _parser.parse(p, regex._flags) for p in (regex.pattern, with_atomic_groups(regex.pattern))
        )
        assert as_possessive(old) == as_possessive(new), regex.pattern
