"""Finds a name in a spec's host code. Only the code that holds the name is parsed."""

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from typing import NamedTuple, TypeVar, TypeVarTuple, cast

from ..regexes import lazy_regex
from .diagnostic import Edit, Fix
from .host import Host
from .model import Rule, Spec
from .program import Program
from .source import Span, shared_ends
from .trees import (
    Block,
    Call,
    Constant,
    Function,
    Identifier,
    If,
    Member,
    Node,
    Opaque,
    OpaqueKind,
    Operation,
    children,
)

T = TypeVar("T")
Arguments = TypeVarTuple("Arguments")

_CHANGED_BEFORE = lazy_regex(r"(?:\+\+|--|(?<!&)&)[\s(]*(?:\w+\s*(?:\.|->)\s*)?\Z")
_CHANGED_AFTER = lazy_regex(r"[\s)]*(?:\+\+|--|[-+]=|=(?!=|\s*\d+\s*[;,)]))")
_ENDS_BLOCK = lazy_regex(r"[\s)]*;\s*(?:\}|else\b|/[/*]|\Z)")
_SET_AFTER = lazy_regex(r"\s*=(?!=)")


class Body(NamedTuple):
    """An action, a function, or code that runs around the actions."""

    tree: Node
    origin: Span
    """What the tree's offsets count from."""
    rule: Rule | None = None
    function: Function | None = None
    """None for code that runs inside the scanning function."""

    def span(self, node: Node) -> Span:
        return self.origin.part(node.start, max(node.start, node.end))

    def compiled_nodes(self) -> Iterator[Node]:
        """As `walk`, without the code that a setting of the build may leave out."""
        waiting = [self.tree]
        while waiting:
            node = waiting.pop()
            if not (type(node) is If and _is_setting(node.test)):
                yield node
                waiting += children(node)[::-1]

    def statements(self) -> Iterator[Node]:
        """Of `compiled_nodes`, those that stand as a statement."""
        for node in self.compiled_nodes():
            if isinstance(node, Block):
                yield from node.items
            elif isinstance(node, If) and self.span(node).text.startswith("if"):
                yield from (branch for branch in (node.then, node.otherwise) if branch is not None)

    def adding_return(self, statement: Node) -> Fix | None:
        """A fix that returns the value of a statement, unless code that follows would be cut off."""
        span = self.span(statement)
        if not _ENDS_BLOCK.match(span.source.text, span.end, self.origin.end):
            return None
        before = text_before(span, span.start - self.origin.start)
        opening = before[len(before.rstrip("( \t")) :].lstrip()
        start = span.start - len(opening)
        return Fix("Add `return`", (Edit(Span(span.source, start, start), "return "),))


class _LastSearch:
    """Which names the latest version's text holds. To find that one is absent takes reading all of it."""

    def __init__(self, era: int) -> None:
        self._text, self._held = "", dict[str, bool]()

    def answers_for(self, text: str) -> dict[str, bool]:
        """Those that still stand: an edit can bring in a name, or take one out, only where it is made."""
        head, tail = shared_ends(self._text, text)
        margin = max(map(len, self._held), default=0)
        old, new = (each[max(head - margin, 0) : len(each) - tail + margin] for each in (self._text, text))
        self._text = text
        self._held = {name: held for name, held in self._held.items() if name not in old and name not in new}
        return self._held


class CodeSearch:
    def __init__(self, spec: Spec, program: Program) -> None:
        self.spec, self.program = spec, program
        self._text = "\n".join(source.text for source in spec.sources)
        self._held = spec.cache.call(_LastSearch, spec.cache.era).answers_for(self._text)
        self._finders: dict[Span, Callable[[str], Iterable[int]]] = {}

    @cached_property
    def own_actions(self) -> list[Rule]:
        """The rules but for those that run a later rule's action."""
        return [rule for rule in self.spec.rules if not rule.shares_action]

    @cached_property
    def all_code(self) -> list[Span]:
        return [*self.spec.code, *(rule.action for rule in self.own_actions)]

    def may_hold(self, name: str) -> bool:
        """A quick test, which also finds it in comments and in longer names."""
        if name not in self._held:
            self._held[name] = name in self._text
        return self._held[name]

    def mentions(self, name: str, blocks: Iterable[Span] | None = None) -> list[Span]:
        """Where the name is written, outside comments and strings. By default, in all of the spec's code."""
        return list(self.each_mention(name, blocks))

    def each_mention(self, name: str, blocks: Iterable[Span] | None = None) -> Iterator[Span]:
        if blocks is None:
            blocks = self._code_naming(name) if self.may_hold(name) else ()
        for block in blocks:
            if block.source.text.find(name, block.start, block.end) >= 0:
                for offset in self._finder(block)(name):
                    yield block.part(offset, offset + len(name))

    def is_mentioned(self, name: str) -> bool:
        """Whether `mentions` has any. It is soon known if an action has one."""
        call, host, actions = self.spec.cache.call, self.spec.dialect.host, self.spec.action_texts
        if any(call(_mentions, host, actions[index], name) for index in self.program.rules_naming(name)):
            return True
        return any(self.each_mention(name, self.spec.code))

    def _code_naming(self, name: str) -> list[Span]:
        """It may give too much."""
        if not name.isidentifier():
            return self.all_code
        rules = (self.spec.rules[index] for index in sorted(self.program.rules_naming(name)))
        return [*self.spec.code, *(rule.action for rule in rules if not rule.shares_action)]

    def _finder(self, block: Span) -> Callable[[str], Iterable[int]]:
        """A block may be long, so its text is cut out and looked up only once."""
        if block not in self._finders:
            self._finders[block] = self.spec.cache.call(self.spec.dialect.host.token_finder, block.text)
        return self._finders[block]

    def words(self, blocks: Iterable[Span]) -> set[str]:
        """The tokens of some code, for when many names are to be looked for."""
        cache, host = self.spec.cache, self.spec.dialect.host
        return set().union(*(cache.call(host.token_set, block.text) for block in blocks))

    def own_actions_where(
        self, test: Callable[[str, *Arguments], object], *arguments: *Arguments
    ) -> list[Rule]:
        """Those of `own_actions` whose text passes a test, which must be a pure function."""
        return [rule for rule in self.spec.rules_by_action(test, *arguments) if not rule.shares_action]

    def actions_naming(self, *names: str) -> list[Body]:
        """Directly or through macros. It may give too many."""
        held = filter(self.may_hold, names)
        indexes = {index for name in held for index in self.program.rules_naming(name)}
        rules = [self.spec.rules[index] for index in sorted(indexes)]
        return [self.action(rule) for rule in rules if not rule.shares_action]

    def bodies_naming(self, name: str) -> list[Body]:
        """As `actions_naming`, with the functions and the code around the actions."""
        if not self.may_hold(name):
            return []
        found = self.actions_naming(name)
        for hooks in self.program.hooks():
            found += [Body(hook.body, self.spec.code[hook.block]) for hook in hooks]
        for function in self.program.functions_naming(name):
            found += self.functions(function)
        return found

    def action(self, rule: Rule) -> Body:
        return Body(self.program.action(rule.index), rule.action, rule=rule)

    def about(self, body: Body, question: Callable[[Body], T]) -> T:
        """Remembers an answer that speaks only of the body's tree, for as long as that is the same."""
        # The tree is kept with its answer, so that its id stays its own.
        slot = self.spec.cache.call(_slot, question, id(body.tree))
        if not slot:
            slot += body.tree, question(body)
        return cast(T, slot[1])

    def functions(self, name: str) -> list[Body]:
        functions = self.program.functions(name) if self.may_hold(name) else ()
        return [
            Body(function.body, self.spec.code[function.block], function=function) for function in functions
        ]

    def nodes_named(self, name: str) -> list[tuple[Body, Node]]:
        """Each use of a name that is surely compiled: an `Operation`, a `Call` or an `Identifier`."""
        found: list[tuple[Body, Node]] = []
        for body in self.bodies_naming(name):
            callees = set()
            for node in body.compiled_nodes():
                if isinstance(node, Call):
                    callees.add(id(node.function))
                named = node.function if isinstance(node, Call) else node
                spelling = named.spelling if isinstance(named, Operation) else ""
                if (
                    name in (spelling, isinstance(named, Identifier) and named.name)
                    and id(node) not in callees
                ):
                    found.append((body, node))
        return found

    def value_statement_at(self, rule: Rule, place: Span) -> Node | None:
        """The statement that holds the place, if it is a name, a constant or a call."""
        body = self.action(rule)
        for statement in body.statements():
            span = body.span(statement)
            if isinstance(statement, Identifier | Member | Constant | Call) and span.touches(*place[:2]):
                return statement
        return None

    def defines(self, name: str) -> bool:
        """Whether the spec has a macro, a function or a variable of that name."""
        program = self.program
        return self.may_hold(name) and (
            program.defines_macro(name) or bool(program.functions(name)) or program.variable(name) is not None
        )


def _slot(question: object, tree: int) -> list[object]:
    return []


def _mentions(host: Host, code: str, name: str) -> bool:
    return name in code and any(True for _ in host.token_finder(code)(name))


def text_before(span: Span, most: int = 60) -> str:
    return span.source.text[max(0, span.start - most) : span.start]


def reads_of_constant(mentions: list[Span]) -> list[Span]:
    """Of all the mentions of a variable, those that read it. None do if any may count it up or down."""
    for mention in mentions:
        if _CHANGED_BEFORE.search(text_before(mention)) or _CHANGED_AFTER.match(
            mention.source.text, mention.end
        ):
            return []
    return [mention for mention in mentions if not _SET_AFTER.match(mention.source.text, mention.end)]


def _is_setting(test: Node) -> bool:
    return isinstance(test, Opaque) and test.kind is OpaqueKind.SETTING
