%option noyywrap

DIGIT   [0-9]
HEX     [0-9a-f]

%%
{DIGIT}+              return INT;
"0x"{HEX}+            return HEXADECIMAL;
{DIGIT}+"."{DIGIT}+   return REAL;
".."                  return RANGE;
%%
