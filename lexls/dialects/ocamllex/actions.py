"""What ocamllex and OCaml's `Lexing` module offer to actions, as operations of the scanner."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...automata.regex import Alt, Chars, postorder
from ...hosts.ml.ocaml import OcamlParser
from ...hosts.ml.program import MlProgram
from ...hosts.ml.scope import Vocabulary, spelling
from ...regexes import lazy_regex
from ...spec.model import Rule, Spec
from ...spec.pattern import PartKind
from ...spec.semantics import Semantics
from ...spec.trees import (
    Assign,
    Binary,
    Block,
    Call,
    Constant,
    Identifier,
    Member,
    Node,
    Op,
    Opaque,
    OpaqueKind,
    Operation,
    last_name,
)
from .entering import with_calls_first
from .lexer import BYTES, NAME

_BUFFER = "lexbuf"
_LEXING = {
    "lexeme": Op.TEXT,
    "lexeme_char": Op.CHARACTER,
    "new_line": Op.NEW_LINE,
    "flush_input": Op.SWITCH_INPUT,
    **dict.fromkeys(("lexeme_start", "lexeme_end", "lexeme_start_p", "lexeme_end_p"), Op.POSITION),
}
_FIELDS = {"lex_curr_p": (Op.NEW_LINE, Op.LINE), "lex_curr_pos": (Op.GIVE_BACK, Op.KEEP_FIRST)}
_LINE_FIELD = lazy_regex(r"\bpos_lnum\s*=([^;}]*)")
_NEXT_LINE = lazy_regex(r"[\w.]+\.pos_lnum\+1|1\+[\w.]+\.pos_lnum|succ[\w.]+\.pos_lnum")
_BINDING = lazy_regex(rf"\bas\s+({NAME})\Z")


@dataclass(frozen=True)
class _OcamllexVocabulary(Vocabulary):
    entry_points: tuple[tuple[str, int], ...] = ()
    """Each with the number of its arguments, less `lexbuf`. The header sees none."""

    def value(self, name: str, start: int, end: int) -> Node | None:
        return Opaque(OpaqueKind.LAMBDA, name, True, (name,), start, end) if self.hides(name) else None

    def call(self, name: str, arguments: Sequence[Node], start: int, end: int) -> Node | None:
        if self.hides(name):
            last = arguments[-1]
            if (name, len(arguments) - 1) in self.entry_points and spelling(last) == _BUFFER:
                target = Identifier(name, start, start + len(name))
                return Operation(Op.ENTER, (target, *arguments[:-1]), name, start, end)
            if isinstance(last, Call) and last_name(last.function).startswith("from_"):
                return Opaque(OpaqueKind.UNREAD, name, False, (name,), start, end)  # It scans another text.
            return Opaque(OpaqueKind.UNREAD, name, True, (name,), start, end)
        module, _, function = name.rpartition(".")
        # `open Lexing` and `module L = Lexing` are both common.
        if function in _LEXING and (module in ("", "Lexing", "Stdlib.Lexing") or len(module) <= 3):
            return Operation(_LEXING[function], tuple(arguments[1:]), function, start, end)
        return None

    def handed_on(self, arguments: Sequence[Node], start: int, end: int) -> Node | None:
        """`wrap entry lexbuf` most likely runs the entry point once, and makes something of its value."""
        entries = [each for each in arguments if isinstance(each, Opaque) and self.hides(each.text)]
        if len(entries) != 1 or not entries[0].steers or _BUFFER not in map(spelling, arguments):
            return None
        entry = Identifier(entries[0].text, entries[0].start, entries[0].end)
        call = Operation(Op.ENTER, (entry,), entry.name, start, end, presumed=True)
        return Block((call, Opaque(OpaqueKind.VALUE, start=start, end=end)), start, end)

    def store(self, field: Member, value: Node, start: int, end: int) -> Node | None:
        if field.name == "lex_curr_p":
            return _move_position(value, start, end)
        if field.name == "lex_curr_pos":
            if last_name(value) == "lex_start_pos":
                return Operation(Op.KEEP_FIRST, (Constant(0),), field.name, start, end)
            if isinstance(value, Binary):
                op = {("lex_curr_pos", "-"): Op.GIVE_BACK, ("lex_start_pos", "+"): Op.KEEP_FIRST}
                if found := op.get((last_name(value.left), value.operator)):
                    return Operation(found, (value.right,), field.name, start, end)
            return Opaque(OpaqueKind.UNREAD, field.name, True, (field.name,), start, end)
        return None

    def hides(self, name: str) -> bool:
        return any(name == own for own, _ in self.entry_points)

    def steers(self, name: str) -> bool:
        return self.hides(name) or name.rpartition(".")[2] in ("new_line", *_FIELDS)

    def spellings(self, op: Op) -> Sequence[str]:
        if op is Op.ENTER:
            return [name for name, _ in self.entry_points]
        functions = [name for name, own in _LEXING.items() if own is op]
        return functions + [name for name, ops in _FIELDS.items() if op in ops]

    def finish(self, action: Node) -> Node:
        return with_calls_first(action)


def _move_position(value: Node, start: int, end: int) -> Node:
    """`lexbuf.lex_curr_p <- { position with pos_lnum = ... }`."""
    if isinstance(value, Opaque) and value.text.startswith("{"):
        line = _LINE_FIELD.search(value.text)
        if line is None and "pos_lnum" not in value.text:
            return Operation(Op.POSITION, (), "lex_curr_p", start, end)
        if line and _NEXT_LINE.fullmatch("".join(line[1].split())):
            return Operation(Op.NEW_LINE, (), "lex_curr_p", start, end)
    unknown = Opaque(OpaqueKind.VALUE, "a position", start=value.start, end=value.end)
    return Assign(Operation(Op.LINE, (), "lex_curr_p", start, end), unknown, start=start, end=end)


class OcamllexProgram(MlProgram):
    semantics = Semantics(conditions_are_calls=True, constructors_are_tokens=True)

    def __init__(self, spec: Spec) -> None:
        entry_points = tuple((name, len(entry.parameters)) for name, entry in spec.conditions.items())
        super().__init__(spec, OcamlParser, _OcamllexVocabulary(), _OcamllexVocabulary(entry_points))

    def parameters(self, condition: str) -> Sequence[str]:
        return [name.text for name in self.spec.conditions[condition].parameters]

    def locals_of(self, rule: Rule) -> tuple[tuple[str, Node | None], ...]:
        arguments = [(name, None) for condition in rule.conditions for name in self.parameters(condition)]
        whole = _whole_match_names(rule)
        return (
            *arguments,
            *((name, whole.get(name) or Opaque(OpaqueKind.VALUE, name)) for name in rule.bound),
        )


def _whole_match_names(rule: Rule) -> dict[str, Node]:
    """The value of each name that `as` binds to the whole match: a `char` if that is always one byte."""
    found: dict[str, Node] = {}
    part = rule.pattern.head
    while part is not None and part.kind is PartKind.GROUP:
        if binding := _BINDING.search(rule.pattern.locate(part).text):
            nodes = postorder([part.regex])
            is_char = all(isinstance(n, Alt) or (isinstance(n, Chars) and n.charset <= BYTES) for n in nodes)
            value = Operation(Op.CHARACTER, (Constant(0),)) if is_char else Operation(Op.TEXT)
            found[binding[1]] = value._replace(spelling=binding[1])
        part = part.children[0]
    return found
