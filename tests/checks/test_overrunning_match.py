import pytest

from tests.support.marked import JFLEX, MLLEX, assert_marks

NOTE = '%x C\n%%\n"/*" BEGIN(C);\n<C>"*/" BEGIN(0);\n'


@pytest.mark.parametrize(
    "marked",
    [
        '%%\nⓘ"(*"(.|\\n)*"*)" ;\nⓘ`.+` ;\n',
        '%%\n"(*"([^*]|"*"+[^*)])*"*"+")" ;\n`([^`]|``)*` ;\n"#".*\\n ;\n.*";" ;\n',
        JFLEX + '%%\n"(*" ~"*)" { }\nⓘ"<" [^]* ">" { }\n',
        'Q ["]\nANY .\n%%\nⓘ(L?{Q}{ANY}*{Q})|x ;\n',
        "%%\nⓘ\\\"(\\\\.|[^\"\\n])*\\\" ;\nⓘ'(\\\\'|[^'])*' ;\n",
        "%%\n\\\"(\\\\.|[^\"\\\\\\n])*\\\" ;\n'[^']*' ;\n",
        '%%\nⓘ"/*"([^*]|\\*[^/])*"*/" ;\n',
        JFLEX + '%%\n"/*" ~"*/" { }\nⓘ"/**" ~"*/" { }\n',
        JFLEX + '%%\n"/**" [^/] ~"*/" { }\n"/*" ~"*/" { }\n',
        "rule token = parse\n  | ⓘ'\"' _* '\"' { 1 }\n",
        MLLEX + '%%\n%%\nⓘ"(*".*"*)" => (1);\n',
        NOTE + "<C>ⓘ.* ;\n<C>\\n ;\n",
        NOTE + '<C>[^*]+ ;\n<C>ⓘ"*"+ ;\n',
        NOTE + '<C>[^*]+ ;\n<C>"*" ;\n',
        NOTE + '<C>[^*]+ ;\n<C>"*"+"/" BEGIN(0);\n<C>"*"+ ;\n',
        "%x R\n%%\n# BEGIN(R);\n<R>\\n BEGIN(0);\n<R>ⓘ[ \\n]+ ;\n<R>. ;\n",
        '%x S\n%%\n\\" BEGIN(S);\n<S>\\" BEGIN(0);\n<S>\\\\\\"|\\"\\" ;\n<S>.|\\n ;\n',
        NOTE + 'ⓘ"/**" { doc = 1; BEGIN(C); }\n<C>.|\\n ;\n',
        NOTE + '"/**" { doc = 1; BEGIN(C); }\n"/**/" ;\n<C>.|\\n ;\n',
        '%%\n"["[^]]+"]:".* ;\n',
        '%x C D\n%%\n"[" BEGIN(C);\n<C>"/*" { back = YY_START; BEGIN(D); }\n<C>"//".*|.|\\n ;\n',
        NOTE + '"/**"/[^/] { doc = 1; BEGIN(C); }\n<C>.|\\n ;\n',
    ],
)
def test_marks(marked):
    assert_marks("overrunning-match", marked)
