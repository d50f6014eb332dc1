/* A calculator's tokens, with the commonest mistake in lexers: a keyword below the rule for names. */
%option noyywrap nounput noinput
%{
enum { NUMBER = 258, NAME, LET, PRINT };
%}

DIGIT   [0-9]
LETTER  [A-Za-z_]

%%
"let"                        return LET;
{LETTER}({LETTER}|{DIGIT})*  return NAME;
"print"                      return PRINT;
{DIGIT}+("."{DIGIT}+)?       return NUMBER;
[-+*/=()]                    return yytext[0];
[ \t\r\n]+                   ;
.                            fprintf(stderr, "stray %s\n", yytext);
%%
