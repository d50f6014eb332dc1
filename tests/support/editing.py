"""Specs with a cursor in them: `▏` marks it, and a second `▏` the end of a selection."""

from lexls.ide.cursor import Cursor
from lexls.spec.source import Source
from lexls.workspace.grammars import GrammarFinder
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

MLLEX = r"""datatype lexresult = NUMBER of string | EOF
val depth = ref 0
fun eof () = EOF
%%
%s COMMENT;
digit = [0-9];
%%
<INITIAL>{digit}+ => (NUMBER yytext);
<INITIAL>"(*"     => (depth := 1; YYBEGIN COMMENT; continue ());
<COMMENT>"*)"     => (YYBEGIN INITIAL; continue ());
.|\n              => (continue ());
"""

OCAMLLEX = r"""{
type token = NUMBER of int | EOF
let number text = NUMBER (int_of_string text)
}
let digit = ['0'-'9']
let digit = digit | '_'

rule token = parse
  | digit+ as n { number n }
  | "(*"        { comment 0 lexbuf }
  | eof         { EOF }
and comment depth = parse
  | "(*" { comment (depth + 1) lexbuf }
  | "*)" { if depth = 0 then token lexbuf else comment (depth - 1) lexbuf }
  | _    { comment depth lexbuf }
"""


def snapshot_of(marked, dialect="flex", path=None):
    source = Source(str(path or "/nowhere/spec"), marked.replace(MARK, ""))
    return Snapshot(source, Settings(dialect=dialect), None, {})


def cursor_in(marked, dialect="flex", path=None):
    spec = snapshot_of(marked, dialect, path).parse()
    return Cursor(spec, spec.source, marked.index(MARK))


def grammars_of(cursor):
    return GrammarFinder().find(cursor.spec).candidates


def marked_in(text, piece):
    """`text` with the marks of `piece`, which is found in it."""
    bare = piece.replace(MARK, "")
    assert bare in text
    return text.replace(bare, piece, 1)
