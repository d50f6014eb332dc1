from lexls.ide.colouring import colours
from lexls.spec.source import Span
from tests.support.editing import snapshot_of


def coloured(text, start=0, end=None):
    spec = snapshot_of(text).parse()
    found = colours(spec, Span(spec.source, start, end or len(text)))
    return [(text[stretch.start : stretch.end], stretch.colour) for stretch in found]


def test_each_part_of_a_spec_has_its_colour():
    assert coloured('%option stack\n%x S\nD [0-9]\n%%\n<S>^"a"{D}+\\n  { code; }\n') == [
        *[("%option", "keyword"), ("stack", "property"), ("%x", "keyword"), ("S", "enumMember")],
        *[("D", "macro"), ("[0-9]", "regexp"), ("%%", "keyword"), ("S", "enumMember"), ("^", "keyword")],
        *[('"a"', "string"), ("{D}", "macro"), ("+", "operator"), ("\\n", "number")],
    ]


def test_no_stretch_holds_a_line_end():
    assert coloured("/* a\r\n\r\nb */\r\n") == [("/* a", "comment"), ("b */", "comment")]


def test_a_range_cuts_what_crosses_it():
    assert coloured("/* a\nb */\n%%\n", 5, 9) == [("b */", "comment")]
