%option noyywrap
%x COMMENT

DIGIT   [0-9]
NAME    [a-z_][a-z0-9_]*

%%
"let"                 return LET;
"if"                  return IF;
{NAME}                return ID;
"else"                return ELSE;
{DIGIT}+              return INT;
{DIGIT}+"."{DIGIT}+   return REAL;
\"[^"\n]*\"           return STRING;
"<="|">="|"=="        return COMPARE;
[-+*/=<>(){};]        return *yytext;
[ \t\r\n]+            ;

"/*"                  BEGIN(COMMENT);
<COMMENT>{
  "*/"                BEGIN(INITIAL);
  [^*]+|"*"           ;
  <<EOF>>             yyterminate();
}
%%
