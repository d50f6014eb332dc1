r"""A rule lists a condition that is not declared, or an action changes to one.

Severity: error

Before a rule, JFlex refuses the name. flex prints a line, drops the name and exits with 0, so the rule
silently becomes active in `INITIAL` instead.

In `BEGIN`, `yybegin` and their kin, or in a comparison with the current condition, it is the compiler that
refuses it. Where a header or a base class might define the name, lexls warns only if it is one slip away
from the name of a condition.

## Bad

```flex
%x STRING
%%
\"         BEGIN(STRING);
<STRNG>\"  BEGIN(INITIAL);
```

## Good

```flex
%x STRING
%%
\"          BEGIN(STRING);
<STRING>\"  BEGIN(INITIAL);
```
"""

import re
from collections.abc import Iterator
from itertools import chain

from ..analysis.analysis import Analysis
from ..hosts.c_family.tokens import DEFINE
from ..scanning.host_code import search_of
from ..scanning.to_parser.surroundings import unseen_imports
from ..spec.code_search import Body, CodeSearch
from ..spec.diagnostic import Diagnostic, Edit, Fix, Related, Severity
from ..spec.misspelling import near_miss
from ..spec.source import Span
from ..spec.trees import Binary, Call, Identifier, Node, Op, Operation, Switch, last_name
from ..spec.wording import nearest

_JUMPS = (Op.BEGIN, Op.PUSH)
_NAME = r"([A-Za-z_]\w*+)(?!\s*+(?:[(.\[]|->|::))"
_MOST_NAMES = 50
_MOST_RELATED = 20


def run(analysis: Analysis) -> Iterator[Diagnostic]:
    """The front ends report the names before rules."""
    spec = analysis.spec
    if spec.lacks_rules or spec.is_fragment:
        return
    search = search_of(analysis)
    wrappers = _wrappers(search)
    reported = {problem.span.text for problem in spec.problems}
    for name in [name for name in _candidates(search, wrappers) if name not in reported][:_MOST_NAMES]:
        places = _places_as_condition(search, name, wrappers)
        if places and (finding := _finding(analysis, name, places)):
            yield finding


def _wrappers(search: CodeSearch) -> dict[str, int]:
    """The spec's functions that change to a condition that they are given, with that parameter's index."""
    program, found = search.program, {}
    spellings = [name for op in _JUMPS for name in program.spellings(op) if search.may_hold(name)]
    for name in {function for spelling in spellings for function in program.functions_naming(spelling)}:
        bodies = search.functions(name)
        if len(bodies) == 1 and bodies[0].function and bodies[0].function.parameters:
            targets = search.about(bodies[0], _names_of_conditions)
            for index, parameter in enumerate(bodies[0].function.parameters):
                if parameter.name in targets:
                    found[name] = index
    return found


def _names_of_conditions(body: Body) -> set[str]:
    return {last_name(node) for node in _conditions_in(body, {})}


def _candidates(search: CodeSearch, wrappers: dict[str, int]) -> Iterator[str]:
    """A search of the text, so that the actions of a sound spec need not be parsed."""
    spec, program = search.spec, search.program
    jumps = [name for op in _JUMPS for name in program.spellings(op) if search.may_hold(name)]
    current = [name for name in program.spellings(Op.CONDITION) if search.may_hold(name)]
    definitions = (each for block in spec.code for each in spec.cache.call(DEFINE.findall, block.text))
    macros = [name for name, body in definitions if any(jump in body for jump in (*jumps, *wrappers))]
    forms = [rf"{re.escape(name)}\b[\s(]+(?:\w+\s*,\s*)?{_NAME}" for name in wrappers if wrappers[name]]
    forms += [rf"{re.escape(name)}\b[\s(]+{_NAME}" for name in (*jumps, *wrappers, *macros)]
    forms += [rf"{name}(?:\(\))?\s*[=!]=\s*{_NAME}" for name in current]
    texts = [*(block.text for block in spec.code), *spec.action_texts]
    found = chain.from_iterable(spec.cache.each(re.compile(form).findall, texts) for form in forms)
    for name in dict.fromkeys(chain.from_iterable(found)):
        if (
            name not in spec.conditions
            and name not in spec.dialect.host.keywords
            and not search.defines(name)
        ):
            yield name


def _places_as_condition(search: CodeSearch, name: str, wrappers: dict[str, int]) -> list[Span]:
    """Where the name is written, if it is only ever used as a condition. Otherwise it may be a variable."""
    bodies = None
    places = []
    for mention in search.each_mention(name):
        if re.match(r"\s*(?:=(?!=)|\+\+|--)", mention.source.text[mention.end : mention.end + 8]):
            return []
        bodies = search.bodies_naming(name) if bodies is None else bodies
        uses = (
            body.span(node)
            for body in bodies
            if body.origin.touches(mention.source, mention.start)
            for node in _conditions_in(body, wrappers)
            if isinstance(node, Identifier) and node.name == name
        )
        if not any(use.touches(mention.source, mention.start) for use in uses):
            return []
        places.append(mention)
    return places


def _conditions_in(body: Body, wrappers: dict[str, int]) -> Iterator[Node]:
    """The expressions that stand for a condition."""
    for node in body.compiled_nodes():
        if isinstance(node, Operation) and node.op in _JUMPS:
            yield from node.arguments[:1]
        elif isinstance(node, Call) and (index := wrappers.get(last_name(node.function))) is not None:
            yield from node.arguments[index : index + 1]
        elif isinstance(node, Binary) and node.operator in ("==", "!="):
            if _is_current(node.left) or _is_current(node.right):
                yield from (node.left, node.right)
        elif isinstance(node, Switch) and _is_current(node.subject):
            yield from (value for case in node.cases for value in case.values)


def _is_current(node: Node) -> bool:
    return isinstance(node, Operation) and node.op is Op.CONDITION


def _finding(analysis: Analysis, name: str, places: list[Span]) -> Diagnostic | None:
    spec, grammar = analysis.spec, analysis.grammar
    if grammar is not None and (
        name in grammar.constants or search_of(analysis).mentions(name, grammar.code)
    ):
        return None
    meant = spec.initial if name in ("INITIAL", "YYINITIAL") else near_miss(name, spec.conditions)
    may_be_imported = bool(unseen_imports(analysis))
    # `state` beside the condition `STATE` is likelier to be a variable.
    if may_be_imported and (meant is None or name[0].islower() != meant[0].islower()):
        return None
    meant = meant or nearest(name, spec.conditions)
    message = f"the {spec.dialect.condition_word} `{name}` is not declared"
    return Diagnostic(
        code="undefined-condition",
        severity=Severity.WARNING if may_be_imported else Severity.ERROR,
        span=places[0],
        message=f"{message}; did you mean `{meant}`?" if meant else message,
        related=tuple(Related(place, "also here") for place in places[1:_MOST_RELATED]),
        help=None if meant else "declare it above the rules",
        fixes=(Fix(f"Change to `{meant}`", tuple(Edit(place, meant) for place in places)),) if meant else (),
    )
