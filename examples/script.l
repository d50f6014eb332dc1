/* A small scripting language, with three bugs that flex and gcc both let through. */
%option noyywrap stack
%{
enum { NAME = 258, TEXT };
static int line = 1;
%}
%x STRING

%%
[a-z]+           return NAME;
"{"              yy_push_state(INITIAL);
"}"              yy_pop_state();
\"               BEGIN(STRING);
<STRING>\"       { BEGIN(INITIAL); return TEXT; }
<STRING>[^"\n]   ;
<STRING>\n       line++;
<STRING><<EOF>>  fprintf(stderr, "%d: unclosed string\n", line);
"#".*\n          ;
\n               line++;
.                ;
%%
