(* An ML-Lex scanner with nested comments, and two slips that ml-lex passes in silence:
   a keyword below the rule for names, and a `+` that repeats only the last character of a string. *)
datatype lexresult = NAME of string | NUMBER of string | LET | RULER | EOF

val depth = ref 0

fun eof () = if !depth > 0 then raise Fail "unclosed comment" else EOF
%%
%structure Tokens
%s COMMENT;
letter = [A-Za-z];
digit  = [0-9];
%%
<INITIAL>[\ \t\r\n]+                 => (continue ());
<INITIAL>{letter}({letter}|{digit})* => (NAME yytext);
<INITIAL>"let"                       => (LET);
<INITIAL>{digit}+                    => (NUMBER yytext);
<INITIAL>"-="+                       => (RULER);
<INITIAL,COMMENT>"/*"                => (depth := !depth + 1; YYBEGIN COMMENT; continue ());
<COMMENT>"*/"                        => (depth := !depth - 1;
                                         if !depth = 0 then YYBEGIN INITIAL else ();
                                         continue ());
<COMMENT>.|\n                        => (continue ());
<INITIAL>.                           => (raise Fail ("stray " ^ yytext));
