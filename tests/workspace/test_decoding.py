"""Files as people save them give the clean file's findings, on the same lines and columns."""

import pytest

from lexls.analysis.analysis import Analysis
from lexls.checks import check
from lexls.dialects import parse
from lexls.spec.source import BinaryFile
from lexls.workspace.decoding import decode, encode
from lexls.workspace.settings import Settings

FLEX = (
    '/* WORDS */\nD [0-9]\n%x A\n%%\n[^ 0-9]+ BEGIN(A);\n{D}+ |\n<A>y ;\n<A>{\n(?#WORDS)x ;\n}\n"WORD"|0 ;\n'
)
JFLEX = (
    '// WORDS\n%%\n%int\nD = [0-9]\n%%\n[^ 0-9]+ { return 1; }\n"WORD" /* WORDS */ x { return 2; }\n{D} { }\n'
)
WORDS = {
    "latin-1": "déjà vu à Noël",
    "cp1252": "don’t “quote” é",
    "cp1251": "правила для чисел и слов",
    "gbk": "识别数字和单词的规则",
    "big5": "這是一個簡單的規則",
    "shift_jis": "数字を表示するソース",
    "euc_kr": "숫자와 단어를 읽는 규칙",
}


def findings(data):
    source = decode("spec.lex", data)
    assert encode(source, source.text) == data
    found = check(Analysis(parse(source)), Settings())
    return [(d.code, *source.position(d.span.start), *source.position(d.span.end)) for d in found]


def filled(template, words):
    return template.replace("WORDS", words).replace("WORD", words.split()[0])


@pytest.mark.parametrize("template", [FLEX, JFLEX])
@pytest.mark.parametrize("encoding", WORDS)
def test_legacy_encodings(template, encoding):
    text = filled(template, WORDS[encoding])
    assert findings(text.encode(encoding)) == findings(text.encode())
    assert "unreachable-rule" in [code for code, *_ in findings(text.encode())]


@pytest.mark.parametrize("template", [FLEX, JFLEX])
@pytest.mark.parametrize("ends", [["\r\n"], ["\n", "\r\n"], [" \t\n"]])
def test_line_ends(template, ends):
    text = "".join(line + ends[n % len(ends)] for n, line in enumerate(template.splitlines()))
    assert findings(text.encode()) == findings(template.encode())


@pytest.mark.parametrize(
    "data",
    [
        *(FLEX.encode(form) for form in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")),
        FLEX.encode()[:-1],
        FLEX.replace("\n", "\r").encode(),
    ],
)
def test_a_form_that_flex_refuses_costs_one_error(data):
    found = findings(data)
    assert [entry for entry in found if entry[0] != "syntax-error"] == findings(FLEX.encode())
    assert len(found) == len(findings(FLEX.encode())) + 1


@pytest.mark.parametrize("pattern", ["[a-zé]", "[éèàç]", "[àéÀÉ]", "[A-ZÅÄÖ]+", "[ÀÂÇÉ]", "[ÄÖÜäöüß]x[é]"])
def test_accented_letters_are_not_taken_for_a_two_byte_encoding(pattern):
    text = f"%%\n{pattern} ;\n"
    assert len(decode("a.l", text.encode("latin-1")).text) == len(text)


def test_a_stray_byte_leaves_the_rest_as_utf8():
    data = "/* é é é é é */".encode() + b"\xff"
    assert decode("a.l", data).text.startswith("/* é é")
    assert encode(decode("a.l", data), decode("a.l", data).text) == data


@pytest.mark.parametrize("data", [b"\x7fELF\0\0\1", b"\xff\xfe\0\xd8a"])
def test_binary_files_are_refused(data):
    with pytest.raises(BinaryFile):
        decode("a.l", data)
