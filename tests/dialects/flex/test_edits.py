"""After an edit, only its own piece of the rules is read again. The result is that of a fresh reading."""

from random import Random

from lexls.dialects.flex import layout
from lexls.spec.cache import Cache
from tests.support import spec_of

LINES = [
    '"if" return 1;\n',
    "[a-z]+ {\n  name();\n}\n",
    '<A>"x" |\n',
    "<A,B>{D}+ { n++; }\n",
    "<*>\\n ;\n",
    "<B>{\n  y BEGIN(A);\n}\n",
    "<<EOF>> stop();\n",
    "  /* a note\n<A>z ; */\n",
    "\n",
]
TYPED = [*LINES, "{", "}", '"', "\n", "<", "A", " ", "%%\n", "/*", ""]
HEAD = "%x A B\nD [0-9]\n%%\n"


def reading(spec):
    rules = [
        (
            *(span[1:] for span in (rule.span, rule.pattern.span, rule.action)),
            rule.prefix and [(name.text, name.span[1:]) for name in rule.prefix.names],
            (rule.code, rule.conditions, rule.regex),
        )
        for rule in spec.rules
    ]
    return rules, [(problem.span[1:], problem.message) for problem in spec.problems]


def test_random_edits_read_as_they_do_with_no_remembered_layout(monkeypatch):
    random, cache = Random(1), Cache()
    for _ in range(30):
        text = HEAD + "".join(random.choices(LINES, k=12))
        for _ in range(12):
            start = random.randint(len(HEAD), len(text))
            text = text[:start] + random.choice(TYPED) + text[start + random.choice([0, 0, 1, 9]) :]
            remembered = reading(spec_of(text, cache=cache))
            with monkeypatch.context() as patch:
                patch.setattr("lexls.dialects.flex.rules.plain_rules", lambda *_: {})
                assert remembered == reading(spec_of(text)), text


def test_only_the_edited_pieces_are_read(monkeypatch):
    text, cache, read = HEAD + "".join(f'"k{n}" return {n};\n' for n in range(100)), Cache(), []
    spec_of(text, cache=cache)
    original = layout._rules_in_piece
    monkeypatch.setattr(
        layout, "_rules_in_piece", lambda piece, *rest: read.append(piece) or original(piece, *rest)
    )
    edited = text.replace('"k20"', '"one"').replace('"k50"', '"other"')
    assert len(spec_of(edited, cache=cache).rules) == 100
    assert read == ['"one" return 20;\n', '"other" return 50;\n']
