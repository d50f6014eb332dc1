"""Specs with a cursor in them: `▏` marks it, and a second `▏` the end of a selection."""

from lexls.ide.cursor import Cursor
from lexls.spec.source import Source
from lexls.workspace.settings import Settings
from lexls.workspace.snapshot import Snapshot

MARK = "▏"

FLEX = r"""%option noyywrap
%x STR
%{
enum { IF = 258, NAME };
%}
/* Pieces
   of names. */
DIGIT  [0-9]
ID     [a-z]([a-z]|{DIGIT})*
%%
if        { return IF; }
{ID}      { return NAME; }
else      { puts("😀"); }
"😀"{DIGIT}+  {
            /* STR follows */ BEGIN(STR);
          }
<STR>{
  \"      { BEGIN(INITIAL); }
  [^"]+   |
  <<EOF>> { yyterminate(); }
}
%%
int main(void) { BEGIN STR; return yylex(); }
"""

JFLEX = r"""import java.io.*;
%%
%class Lexer
%unicode
%xstate STR
Digit = [0-9]
Id    = \p{L} ([:letter:] | {Digit})*
%%
"if"      { return sym.IF; }
{Id}      { return sym.STR; }
"else"    { return 3; }
"😀" {Digit}+  { yybegin(STR); }
<STR> {
  \"      { yybegin(YYINITIAL); }
  ~"*/"   { /* skip */ }
}
"""


def snapshot_of(marked, dialect="flex", path=None):
    source = Source(str(path or "/nowhere/spec"), marked.replace(MARK, ""))
    return Snapshot(source, Settings(dialect=dialect), None, {})


def cursor_in(marked, dialect="flex", path=None):
    spec = snapshot_of(marked, dialect, path).parse()
    return Cursor(spec, spec.source, marked.index(MARK))


def marked_in(text, piece):
    """`text` with the marks of `piece`, which is found in it."""
    bare = piece.replace(MARK, "")
    assert bare in text
    return text.replace(bare, piece, 1)
