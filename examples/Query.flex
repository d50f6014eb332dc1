/* A query language in any script. `"or"` is lost to the rule for words, and JFlex does not say so. */
%%
%class Query
%unicode
%int

%{
  static final int WORD = 1, PHRASE = 2, AND = 3, OR = 4, ERROR = 5;
%}

Word = \p{L} [\p{L}\p{Nd}]*

%%
"and" | "&"  { return AND; }
{Word}       { return WORD; }
"or"         |
"|"          { return OR; }
\" ~\"       { return PHRASE; }
\s+          { }
[^]          { return ERROR; }
