"""How to recognise an ML-Lex spec. Its sections are Standard ML, definitions and rules."""

from ..signs import CLEAR, Sample, Sign, Signs, has, has_c_or_java

_DIRECTIVE = r"\n[ \t]*+(?:%header\s*+\(|%structure +\w|%arg\s*+\(|(?:data)?type +lexresult *=)"
_DECLARATION = r"\n[ \t]*+(?:(?:fun|val|datatype|structure|exception) +\w|\w+ *=[^\n]*;[ \t]*\n)"
_RULE = r"=>\s*+\((?s:.){0,2000}?\)\s*+;"
_BRACED_RULE = r"\n[ \t]*+(?:[\"\[\\<]|\.\s|\{\w+\})[^\n]*?[\s>]\{[\s}]"


def _is_sure(sample: Sample) -> bool:
    has_rules = "=>" in sample.third
    if not (has_rules or any(word in sample.declarations for word in ("lexresult", "%header", "%structure"))):
        return False
    if has_c_or_java(sample):
        return False
    if has(_DIRECTIVE, sample.declarations):
        return True
    return (
        has(_RULE, sample.third)
        and has(_DECLARATION, sample.declarations)
        and not has(_BRACED_RULE, sample.third)
    )


SIGNS = Signs(
    scored=(Sign(r"\n[^\n]{1,200}=>\s*+\((?:continue|lex|YYBEGIN)\b", ("second", "third"), CLEAR),),
    is_sure=_is_sure,
)
