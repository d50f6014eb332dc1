"""Finds the place in a pattern at which ml-lex and ml-ulex part."""

import re
from collections.abc import Iterator

from ...automata.alphabet import Alphabet
from ...automata.budget import Budget, BudgetExceeded
from ...automata.lazy import LazyDfa
from ...automata.regex import Regex, charsets
from ...automata.search import shortest
from ...regexes import lazy_regex
from ...spec.diagnostic import Severity
from ...spec.pattern import Part
from ...spec.wording import excerpt, quoted
from ..ordered.terminals import RefusedPattern, Remark, Terminal
from .lexer import MllexLexer
from .programs import ML_LEX, ML_ULEX
from .tree import build_tree

_STATES, _STEPS = 2_000, 200_000
_CLASS_MEMBER = lazy_regex(r"\\[0-9]{3}|\\[\s\S]|[\s\S]")
_SWALLOWED_DEFINITION = lazy_regex(r"\n[ \t]*[A-Za-z][\w']*[ \t]*=\Z")


def refused_by(program: str, remark: Remark) -> Remark:
    """What to say where only the other program has an error."""
    return remark._replace(
        message=f"only {_other(program)} accepts this: to {program}, {remark.message}"
    ).misread()


def different_symbols(cut: MllexLexer, other: MllexLexer) -> Iterator[Remark]:
    """Where the other program cuts the same text differently, or refuses it."""
    theirs = {terminal.start: terminal for terminal in other.terminals}
    for own in {terminal.start: terminal for terminal in cut.terminals}.values():
        if other.refusal is not None and own.end > other.refusal.start:
            yield _refusal(cut, other, own)
            return
        match = theirs.get(own.start)
        if match is None or (match.end, match.value) != (own.end, own.value):
            yield _symbol(cut, own, match)
            if match is None or match.end != own.end:
                return
    if other.refusal is not None:
        yield refused_by(other.reading.program, other.refusal)
    elif len(other.terminals) > len(cut.terminals) and (odd := re.search("[\f\v]", cut.text)):
        yield Remark(
            *odd.span(), "ml-lex skips this character, and ml-ulex matches it", "remove it"
        ).misread()


def _refusal(cut: MllexLexer, other: MllexLexer, own: Terminal) -> Remark:
    assert other.refusal is not None
    if cut.text[own.start] == "[" and other.refusal.start == own.start and cut.reading.program == ML_ULEX:
        return _symbol(cut, own, None)
    if _SWALLOWED_DEFINITION.search(cut.text, 0, own.end):
        message = "with no `;` above, ml-ulex takes this line for more of that pattern, and ml-lex refuses it"
        return Remark(own.start, own.end, message, "end the line above with `;`").misread(Severity.WARNING)
    return refused_by(other.reading.program, other.refusal)


def _symbol(cut: MllexLexer, own: Terminal, theirs: Terminal | None) -> Remark:
    written = cut.text[own.start : own.end]
    members = _CLASS_MEMBER.findall(written[1:-1]) if written[0] == "[" else []
    advice = replacement = None
    if " " in members or "\t" in members:
        message = f"ml-lex drops the blank from {excerpt(written)}, and ml-ulex keeps it"
        replacement = "[" + "".join({" ": "\\ ", "\t": "\\t"}.get(member, member) for member in members) + "]"
    elif r"\h" in written:
        message = r"`\h` is the letter h to ml-ulex 110.79, and beyond ASCII to ml-lex and later ml-ulex"
        advice = r"with `%full`, write `[\128-\255]`"
    elif r"\128" in written and not cut.reading.is_full:
        message, advice = r"`\128` is one byte to ml-ulex, and every byte over 127 to ml-lex", "add `%full`"
    elif members and ({r"\]", r"\093"} & set(members) or theirs is None or theirs.end != own.end):
        message = f"ml-lex ends {excerpt(written)} at a different `]` than ml-ulex: it ignores the backslash"
        advice = 'match `"]"` outside the class, or leave it out by the ranges around it'
    elif members:
        message = f"in {excerpt(written)}, a backslash protects `-` and `^` from ml-ulex, but not from ml-lex"
        advice = "put `-` last in the class, and `^` anywhere but first"
    else:
        message, advice = (
            f"ml-lex and ml-ulex read {excerpt(written)} differently",
            "write three decimal digits",
        )
    return Remark(own.start, own.end, message, advice, replacement).misread()


def different_grouping(terminals: list[Terminal], text: str, head: Part, program: str) -> Iterator[Remark]:
    """Whether the other program's tree for the same terminals matches other strings."""
    suspect = _suspect(terminals)
    if suspect is None:
        return
    try:
        other = build_tree(terminals, text, _other(program)).head
    except RefusedPattern:
        return
    assert other is not None
    regexes = {program: head.regex, _other(program): other.regex}
    try:
        found = _distinction(regexes)
    except BudgetExceeded:
        yield suspect
        return
    if found is not None:
        message = f"{suspect.message}: only {found[0]} matches {quoted(found[1], 40)}"
        yield suspect._replace(message=message, example=found[1])


def _suspect(terminals: list[Terminal]) -> Remark | None:
    """The first `(` or quantifier at which ml-lex leaves the usual precedence."""
    inner_groups: list[Terminal | None] = [
        None
    ]  # For each open level, a `(` that is not first in its sequence.
    run_lengths = [0]
    previous = "_BAR"
    for terminal in terminals:
        if terminal.type == "OPEN":
            if previous not in ("_BAR", "OPEN", "HAT"):
                inner_groups[-1] = terminal
            run_lengths[-1] = 1
            inner_groups.append(None)
            run_lengths.append(0)
        elif terminal.type == "CLOSE":
            del inner_groups[-1], run_lengths[-1]
        elif terminal.type == "ATOM":
            run_lengths[-1] += 1
        elif terminal.type == "_BAR":
            run_lengths[-1] = 0
            if group := inner_groups[-1]:
                message = "to ml-lex, the alternatives after this group start at its `(`"
                return Remark(
                    group.start, group.end, message, "put this alternative in parentheses"
                ).misread()
        elif terminal.type == previous == "QUANTIFIER" and run_lengths[-1] > 1:
            message = "to ml-lex, a second quantifier covers all that comes before it"
            advice = "say what it covers with parentheses; no quantifier is lazy"
            return Remark(terminal.start, terminal.end, message, advice).misread()
        previous = terminal.type
    return None


def _distinction(regexes: dict[str, Regex]) -> tuple[str, str] | None:
    """A program, and a shortest string that only its regex matches."""
    if regexes[ML_LEX] is regexes[ML_ULEX]:
        return None
    budget = Budget(_STATES, steps=_STEPS)
    dfa = LazyDfa(Alphabet(charsets(regexes.values()), 256))
    programs = {dfa.pattern(regex, budget): program for program, regex in regexes.items()}
    start = dfa.combine(programs)

    def is_disputed(state: int) -> bool:
        return len(dfa.accepted(state, budget)) == 1

    text = shortest(dfa.alphabet, start, lambda state: dfa.edges(state, budget), is_disputed, budget)
    return None if text is None else (programs[dfa.accepted(dfa.run(start, text, budget), budget)[0]], text)


def _other(program: str) -> str:
    return ML_LEX if program == ML_ULEX else ML_ULEX
