"""Turns a draft's rules into the spec's: their patterns, their states and the actions that they share."""

from typing import NamedTuple

from ...spec.diagnostic import error
from ...spec.model import Name, Prefix, Rule, Scope, Spec
from ...spec.pattern import Pattern, PatternToken, TokenKind
from ...spec.source import Span
from ..names import undefined_condition
from .cursor import RuleDraft, SpecDraft
from .macros import MacroTable
from .rules import EOF


class _Listed(NamedTuple):
    """A rule's states, and whether those are all of them."""

    names: tuple[str, ...]
    is_known: bool


def link(draft: SpecDraft, macros: MacroTable) -> Spec:
    spec = draft.spec
    macros.define_all(rule.pattern for rule in draft.rules)
    states = _States(draft)
    for written, action in zip(draft.rules, _actions(draft), strict=True):
        conditions, is_known = states.of(written)
        is_eof = written.pattern.text == spec.dialect.eof_pattern == EOF
        if is_eof:
            pattern = Pattern(written.pattern, (PatternToken(TokenKind.ANCHOR, 0, len(EOF)),))
            if written.fault is not None:
                draft.report_late(written.fault)
        else:
            pattern = macros.rule_pattern(written.pattern, written.fault)
        if pattern.tail is not None and written.action is None:
            message = "a rule with a lookahead cannot share the next rule's action"
            draft.report_late(error(_bar(written), message, "give it an action of its own"))
            is_known = False
        if not is_known:
            pattern = pattern._replace(head=None, tail=None)
        spec.rules.append(
            Rule(
                len(spec.rules),
                written.span,
                pattern,
                action,
                conditions,
                written.prefix,
                written.scope,
                spec.rules[-1].code if spec.rules and spec.rules[-1].action == action else None,
                is_eof=is_eof and is_known and written.fault is None,
                shares_action=written.action is None,
            )
        )
    _settle_eof_rules(spec)
    return spec


class _States:
    def __init__(self, draft: SpecDraft) -> None:
        self._draft, self._spec = draft, draft.spec
        self._order = {name: index for index, name in enumerate(self._spec.conditions)}
        inclusive = tuple(name for name, state in self._spec.conditions.items() if not state.exclusive)
        self._unlisted = _Listed(inclusive, True)
        self._of_scopes: dict[Scope | None, _Listed] = {None: _Listed((), True)}
        for scope in self._spec.scopes:
            self._of_scopes[scope] = self._widened(scope.parent, scope.prefix)
        unlisted = (rule for rule in reversed(draft.rules) if rule.prefix is None and rule.scope is None)
        self._last_unlisted = next(unlisted, None)

    def of(self, rule: RuleDraft) -> _Listed:
        """To be asked of each rule in turn."""
        if rule.prefix is None and rule.scope is None:
            if rule is self._last_unlisted:
                self._last_unlisted = None
            return self._unlisted
        listed = self._widened(rule.scope, rule.prefix)
        # A later rule with no list is also in states that only the including spec has, so in a fragment
        # this rule must not be seen to shadow it.
        if self._spec.is_fragment and self._last_unlisted is not None:
            return listed._replace(is_known=False)
        return listed

    def _widened(self, scope: Scope | None, prefix: Prefix | None) -> _Listed:
        """A list inside a group adds to the group's states."""
        outer = self._of_scopes[scope]
        if prefix is None:
            return outer
        names, is_known = set(outer.names), outer.is_known and bool(prefix.names)
        for name in prefix.names:
            if name.text in self._order:
                names.add(name.text)
            else:
                is_known = False
                self._report_undeclared(name)
        return _Listed(tuple(sorted(names, key=self._order.__getitem__)), is_known)

    def _report_undeclared(self, name: Name) -> None:
        self._spec.lacks_rules = True
        if not (self._draft.lacks_names or self._draft.is_full):
            self._draft.report_late(undefined_condition(self._spec, name))


def _actions(draft: SpecDraft) -> list[Span]:
    """Each rule's action. One that ends in `|` has the next."""
    actions: list[Span] = []
    for rule in reversed(draft.rules):
        if rule.action is None and not actions:
            if not draft.spec.lacks_rules:
                draft.report_late(error(_bar(rule), "no rule follows this `|`", "give the rule an action"))
            actions.append(rule.span._replace(start=rule.span.end))
        else:
            actions.append(rule.action or actions[-1])
    return actions[::-1]


def _bar(rule: RuleDraft) -> Span:
    return rule.span._replace(start=rule.span.end - 1)


def check_result_type(draft: SpecDraft) -> None:
    """With `%int` the end of input gives -1, which cannot be of another `%type`."""
    spec = draft.spec
    named = {directive.name.text: directive for directive in spec.directives}
    integer = next((name for name in ("%int", "%integer", "%standalone") if name in named), None)
    ends_otherwise = not named.keys().isdisjoint(("%eofval{", "%cup", "%cup2", "%byaccj")) or any(
        rule.is_eof and rule.prefix is None and rule.scope is None for rule in spec.rules
    )
    if integer and "%type" in named and not ends_otherwise and not spec.lacks_rules:
        message = f"`%type` and `{integer}` both say what the scanner returns"
        draft.report_late(error(named["%type"].span, message, "remove one of them"))


def _settle_eof_rules(spec: Spec) -> None:
    """A state runs the first `<<EOF>>` rule that lists it, or else the first that lists no state."""
    taken: set[str] = set()
    rules = [rule for rule in spec.rules if rule.is_eof]
    general = [rule for rule in rules if rule.prefix is None and rule.scope is None]
    for rule in rules:
        if rule.prefix is not None or rule.scope is not None:
            rule.conditions = tuple(name for name in rule.conditions if name not in taken)
            taken.update(rule.conditions)
    for rule in general:
        rule.conditions = ()
    if general:
        general[0].conditions = tuple(name for name in spec.conditions if name not in taken)
