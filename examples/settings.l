/* A settings file: `key = "value"` lines and nested (* comments *). lexls finds nothing wrong here. */
%option noyywrap nounput noinput nodefault stack noyy_top_state
%{
enum { KEY = 258, EQUALS, TEXT, QUOTE, ERROR };
%}

%x COMMENT STRING

KEY  [a-z][a-z0-9_]*

%%
{KEY}       return KEY;
"="         return EQUALS;
\"          { BEGIN(STRING); return QUOTE; }
"(*"        yy_push_state(COMMENT);
[ \t\r\n]+  ;
.           return ERROR;

<STRING>{
    [^"\\\n]+|\\.  return TEXT;
    \"             { BEGIN(INITIAL); return QUOTE; }
    \\|\n          { BEGIN(INITIAL); return ERROR; }
}

<COMMENT>{
    "(*"  yy_push_state(COMMENT);
    "*)"  yy_pop_state();
    .|\n  ;
}

<STRING,COMMENT><<EOF>>  { BEGIN(INITIAL); return ERROR; }
%%
