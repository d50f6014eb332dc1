/* A small language's tokens. One rule can never match. */
%option noyywrap nounput noinput
%x COMMENT STRING
%{
enum { LET = 258, IF, ELSE, NAME, NUMBER, TEXT, ERROR };
%}

DIGIT  [0-9]
WORD   [a-z_][a-z0-9_]*

%%
"let"                   return LET;
"if"                    return IF;
{WORD}                  return NAME;
"else"                  return ELSE;
{DIGIT}+("."{DIGIT}+)?  return NUMBER;
[-+*/=<>(){};]          return yytext[0];
[ \t\r\n]+              ;
"/*"                    BEGIN(COMMENT);
\"                      BEGIN(STRING);

<COMMENT>{
  "*/"                  BEGIN(INITIAL);
  [^*]+|"*"             ;
}
<STRING>{
  \"                    { BEGIN(INITIAL); return TEXT; }
  [^"]+                 ;
}
<COMMENT,STRING><<EOF>> { BEGIN(INITIAL); return ERROR; }
.                       return ERROR;
%%
