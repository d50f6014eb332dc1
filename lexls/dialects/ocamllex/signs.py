"""How to recognise an ocamllex spec. Moscow ML's look the same, but are saved as `.lex`."""

from ..signs import Sample, Signs, has

_ENTRY_POINT = r"\n[ \t]*+rule +\w[\w ']*+=\s*+(?:parse|shortest)\b"
# Characters in backquotes, or Standard ML's declarations and actions.
_MOSCOW_ML = r"`(?:[^`\\]|\\.{1,3})`|\n[ \t]*+(?:val|datatype|fun) +\w[^\n>]*=|\bgetLexeme|\n;\s*\Z"


def _is_sure(sample: Sample) -> bool:
    path, text = sample.path.lower(), sample.undivided
    if path.endswith(".mll"):
        return True
    return (
        "rule" in text and has(_ENTRY_POINT, text) and not path.endswith(".lex") and not has(_MOSCOW_ML, text)
    )


SIGNS = Signs(is_sure=_is_sure)
