import pytest

from lexls.spec.diagnostic import apply_edits
from tests.support import diagnostics_of


def moved(text, dialect):
    dead = [found for found in diagnostics_of(text, dialect) if found.code == "unreachable-rule"]
    assert len(dead) > 1
    edits = {fix.edits for found in dead for fix in found.fixes if "rules that it hides" in fix.title}
    assert len(edits) <= 1
    return apply_edits(text, edits.pop()) if edits else None


@pytest.mark.parametrize(
    ("dialect", "before", "after"),
    [
        (
            "flex",
            '%%\n[0-9]+ n();\n  /* names */\n[a-z]+ id();\nif a();\n"+" p();\nelse b();\n. c();\n',
            '%%\n[0-9]+ n();\nif a();\n"+" p();\nelse b();\n  /* names */\n[a-z]+ id();\n. c();\n',
        ),
        (
            "flex",
            '%%\r\n_ |\r\n[a-z]+ id();\r\n  if a();\r\ndo|"+" p();\r\nelse |\r\n"-" b();\r\n',
            '%%\r\nif a();\r\ndo|"+" p();\r\nelse |\r\n"-" b();\r\n_ |\r\n[a-z]+ id();\r\n',
        ),
        (
            "flex",
            "%s S\n%%\n[a-z]+ id();\nif a();\n<S>{\n  else b();\n  0 c();\n}\n",
            "%s S\n%%\nif a();\n<S>{\n  else b();\n  0 c();\n}\n[a-z]+ id();\n",
        ),
        (
            "jflex",
            '%%\n%%\n[a-z]+ { id(); }\n"if" { a(); }\n"else" { b(); }',
            '%%\n%%\n"if" { a(); }\n"else" { b(); }\n[a-z]+ { id(); }\n',
        ),
        (
            "mllex",
            "%%\n%%\n[a-z]+ => (ID);\nif => (IF);\nelse => (ELSE);\n",
            "%%\n%%\nif => (IF);\nelse => (ELSE);\n[a-z]+ => (ID);\n",
        ),
        (
            "ocamllex",
            "rule t = parse\n    ['a'-'z']+ { ID }\n  | \"if\" { IF }\n  | \"do\" { DO }\n  | _ { X }\n",
            "rule t = parse\n  | \"if\" { IF }\n  | \"do\" { DO }\n  | ['a'-'z']+ { ID }\n  | _ { X }\n",
        ),
    ],
)
def test_one_fix_revives_all_the_keywords(dialect, before, after):
    assert moved(before, dialect) == after
    assert not {found.code for found in diagnostics_of(after, dialect)} & {"unreachable-rule", "syntax-error"}


@pytest.mark.parametrize(
    "text",
    [
        "%%\n[a-z]+ id();\nif a();\n. other();\nelse b();\n",
        "%%\n[a-z]+ id();\nif a();\n[a-z]+ again();\nelse b();\n",
        "%%\n<INITIAL>{\n[a-z]+ id();\n}\nif a();\nelse b();\n",
    ],
)
def test_no_move_that_would_cost_the_rule_its_names_or_its_scope(text):
    assert moved(text, "flex") is None
