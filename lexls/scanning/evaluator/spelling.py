"""Words for trees and values: a test as it might be written, and the name of a returned token."""

import re

from ...spec.semantics import Semantics
from ...spec.trees import (
    Assign,
    Binary,
    Block,
    Call,
    Cast,
    Char,
    Constant,
    Identifier,
    If,
    Index,
    Member,
    Node,
    Op,
    Opaque,
    Operation,
    Unary,
    last_name,
)
from ..driver import character_literal
from .values import Items, Named, Origin, Shape, Symbol, Unknown, Value, as_character

_BINDINGS = ("||", "&&", "|", "^", "&", "== !=", "< > <= >=", "<< >> >>>", "+ -", "* / %")
_BINDING = {word: level for level, words in enumerate(_BINDINGS, 1) for word in words.split()}
_TIGHTEST = len(_BINDINGS) + 1
_LONGEST_SPELLING = 70
_MAKER = re.compile(r"make_(\w+)")
_END_NAME = re.compile(r"EOF|(?:^|_)(?:END|EOI|EOS|NULL)$|END_?OF_?(?:FILE|INPUT)|^(?:eof|none)$", re.I)


def spelled(node: Node) -> str:
    """An expression in C's notation, cut short if it is long."""
    text = _spelled(node, 0)
    return text if len(text) <= _LONGEST_SPELLING else text[: _LONGEST_SPELLING - 3] + "..."


def _spelled(node: Node, binding: int) -> str:
    """`binding` is how tightly it must bind to go without parentheses."""
    own, text = _TIGHTEST, "..."
    if isinstance(node, Constant):
        text = _literal(node.value)
    elif isinstance(node, Identifier):
        text = last_name(node)
    elif isinstance(node, Member):
        text = f"{_spelled(node.owner, own)}{node.separator}{node.name}"
    elif isinstance(node, Index):
        text = f"{_spelled(node.owner, own)}[{_spelled(node.position, 0)}]"
    elif isinstance(node, Unary):
        text = node.operator + _spelled(node.operand, own)
    elif isinstance(node, Binary):
        own = _BINDING.get(node.operator, 1)
        text = f"{_spelled(node.left, own)} {node.operator} {_spelled(node.right, own + 1)}"
    elif isinstance(node, Assign):
        target = _spelled(node.target, own)
        if node.operator in ("+", "-") and node.value.start == node.value.end:
            text = target + node.operator * 2 if node.gives_old_value else node.operator * 2 + target
        else:
            own, text = 0, f"{target} {node.operator}= {_spelled(node.value, 0)}"
    elif isinstance(node, Cast):
        return _spelled(node.operand, binding)
    elif isinstance(node, (Call, Operation)):
        arguments = ", ".join(_spelled(argument, 0) for argument in node.arguments)
        name = _spelled(node.function, own) if isinstance(node, Call) else node.spelling
        is_bare = isinstance(node, Operation) and not arguments and node.op is not Op.READ
        text = name if is_bare else f"{name}({arguments})"
    elif isinstance(node, If) and node.otherwise is not None:
        own, text = 0, f"{_spelled(node.test, 1)} ? {_spelled(node.then, 1)} : {_spelled(node.otherwise, 0)}"
    elif isinstance(node, Block) and node.items:
        return node.text or _spelled(node.items[-1], binding)
    elif isinstance(node, Opaque):
        text = node.text or text
    return text if own >= binding else f"({text})"


def _literal(value: int | str | None) -> str:
    if isinstance(value, Char):
        return character_literal(as_character(value))
    if isinstance(value, str):
        return (
            '"' + ascii(f"'\"{value[:_LONGEST_SPELLING]}")[4:-1].replace("\\'", "'").replace('"', '\\"') + '"'
        )
    return "null" if value is None else str(value).lower()


def token_part(value: Value, semantics: Semantics) -> Value:
    """Of a returned value, the part that says which token it is. Often that is the whole."""
    if isinstance(value, Unknown) and value.origin is Origin.CALL:
        if maker := _MAKER.fullmatch(value.name):
            return Symbol(maker[1])
        if semantics.constructors_are_tokens:
            return Symbol(value.name) if value.name[:1].isupper() else value
        parts = value.parts
    elif isinstance(value, Items) and value.shape is Shape.RECORD:
        parts = value.values
    else:
        return value
    for part in parts:
        part = token_part(part, semantics)
        held = part.guess if isinstance(part, Unknown) and part.choices else part
        if isinstance(held, Symbol) or (isinstance(held, Named) and not held.is_condition):
            return part
    return value


def token_name(part: Value) -> str | None:
    """`ID`, `'+'` or `42`, for what `token_part` gives."""
    if isinstance(part, Named):
        return None if part.is_condition else part.name
    if isinstance(part, Symbol):
        return part.name
    return _literal(part) if isinstance(part, int) and not isinstance(part, bool) else None


def means_end(part: Value, semantics: Semantics) -> bool | None:
    """Whether a caller takes the token for the end of the input. None if that is not known."""
    if isinstance(part, (Symbol, Named)) and _END_NAME.search(part.name):
        return True
    if isinstance(part, int):
        if semantics.zero_ends_input:
            return part <= 0 and not isinstance(part, Char)
        # Many a caller stops at zero, whatever the generator's own mark is.
        return None if part == 0 and not isinstance(part, Named) else part == -1
    return True if part is None else False if isinstance(part, Symbol) else None
