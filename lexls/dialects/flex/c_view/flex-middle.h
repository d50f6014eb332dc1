/* Written by lexls for clangd. It declares what a scanner from flex 2.6.4 has between the code of the
   spec's first section and its actions: all that the code may replace, or must come before. */
#pragma GCC system_header

#if !defined YY_NO_UNISTD_H && __has_include(<unistd.h>)
#include <unistd.h>
#endif

#ifndef YY_EXTRA_TYPE
#define YY_EXTRA_TYPE void *
#endif
#ifndef YYLMAX
#define YYLMAX 8192
#endif

#ifdef LEXLS_REENTRANT
struct yyguts_t {
  YY_EXTRA_TYPE yyextra_r;
#ifdef LEXLS_ARRAY
  char yytext_r[YYLMAX];
#else
  char *yytext_r;
#endif
  int yyleng_r, yylineno_r, yy_flex_debug_r;
  FILE *yyin_r, *yyout_r;
#ifdef LEXLS_BRIDGE
  YYSTYPE *yylval_r;
#endif
#ifdef LEXLS_LOCATIONS
  YYLTYPE *yylloc_r;
#endif
  YY_BUFFER_STATE *yy_buffer_stack;
  size_t yy_buffer_stack_top, yy_buffer_stack_max;
  char yy_hold_char, *yy_c_buf_p;
  int yy_n_chars, yy_init, yy_start, yy_did_buffer_switch_on_eof, yy_more_flag, yy_more_len;
  int yy_start_stack_ptr, yy_start_stack_depth, *yy_start_stack;
};
int yylex_init(yyscan_t *scanner);
int yylex_init_extra(YY_EXTRA_TYPE extra, yyscan_t *scanner);
int yyget_column(yyscan_t yyscanner);
void yyset_column(int column, yyscan_t yyscanner);
#ifdef LEXLS_BRIDGE
#define yylval yyg->yylval_r
#endif
#ifdef LEXLS_LOCATIONS
#define yylloc yyg->yylloc_r
#endif
#endif

#ifndef LEXLS_CLASS
int yylex_destroy(LEXLS_ONLY);
char *yyget_text(LEXLS_ONLY);
int yyget_leng(LEXLS_ONLY);
int yyget_lineno(LEXLS_ONLY);
void yyset_lineno(int line LEXLS_LAST);
FILE *yyget_in(LEXLS_ONLY);
void yyset_in(FILE *file LEXLS_LAST);
FILE *yyget_out(LEXLS_ONLY);
void yyset_out(FILE *file LEXLS_LAST);
int yyget_debug(LEXLS_ONLY);
void yyset_debug(int is_on LEXLS_LAST);
YY_EXTRA_TYPE yyget_extra(LEXLS_ONLY);
void yyset_extra(YY_EXTRA_TYPE extra LEXLS_LAST);
#ifdef LEXLS_BRIDGE
YYSTYPE *yyget_lval(LEXLS_ONLY);
void yyset_lval(YYSTYPE *value LEXLS_LAST);
#endif
#ifdef LEXLS_LOCATIONS
YYLTYPE *yyget_lloc(LEXLS_ONLY);
void yyset_lloc(YYLTYPE *location LEXLS_LAST);
#endif

#ifndef YY_SKIP_YYWRAP
#ifdef __cplusplus
extern "C"
#endif
int yywrap(LEXLS_ONLY);
#endif

#ifndef YY_NO_UNPUT
void yyunput(int character, char *text LEXLS_LAST);
#endif

#ifndef YY_NO_INPUT
#ifdef __cplusplus
int yyinput(LEXLS_ONLY);
#else
int input(LEXLS_ONLY);
#endif
#endif

#ifdef LEXLS_STACK
#ifndef LEXLS_REENTRANT
extern int yy_start_stack_ptr, yy_start_stack_depth, *yy_start_stack;
#endif
#ifndef LEXLS_NO_YY_PUSH_STATE
void yy_push_state(int condition LEXLS_LAST);
#endif
#ifndef LEXLS_NO_YY_POP_STATE
void yy_pop_state(LEXLS_ONLY);
#endif
#ifndef LEXLS_NO_YY_TOP_STATE
int yy_top_state(LEXLS_ONLY);
#endif
#endif
#endif

#ifndef ECHO
#ifdef LEXLS_CLASS
#define ECHO LexerOutput(yytext, yyleng)
#else
#define ECHO do { (void) fwrite(yytext, 1, (size_t) yyleng, yyout); } while (0)
#endif
#endif

#ifndef YY_FATAL_ERROR
#ifdef LEXLS_CLASS
#define YY_FATAL_ERROR(message) LexerError(message)
#else
#define YY_FATAL_ERROR(message) yy_fatal_error(message LEXLS_PASS_LAST)
#endif
#endif

#ifndef YY_INPUT
#define YY_INPUT(buffer, result, size) { (void) (buffer); (result) = (size); }
#endif
#ifndef yyterminate
#define yyterminate() return YY_NULL
#endif
#ifndef YY_READ_BUF_SIZE
#define YY_READ_BUF_SIZE 8192
#endif
#ifndef YY_START_STACK_INCR
#define YY_START_STACK_INCR 25
#endif
#ifndef YY_EXIT_FAILURE
#define YY_EXIT_FAILURE 2
#endif
#ifndef YY_USER_ACTION
#define YY_USER_ACTION
#endif
#ifndef YY_BREAK
#define YY_BREAK break;
#endif

#ifndef YY_DECL
#if defined LEXLS_CLASS
#define YY_DECL int yyFlexLexer::yylex()
#elif defined LEXLS_LOCATIONS
#define YY_DECL int yylex(YYSTYPE *yylval_param, YYLTYPE *yylloc_param LEXLS_LAST)
#elif defined LEXLS_BRIDGE
#define YY_DECL int yylex(YYSTYPE *yylval_param LEXLS_LAST)
#else
#define YY_DECL int yylex(LEXLS_ONLY)
#endif
#endif
