/* Written by lexls for clangd. It declares what a scanner from flex 2.6.4 has above the code of the
   spec's first section. The LEXLS_ macros say which options the spec has. */
#pragma GCC system_header

#define FLEX_SCANNER
#define YY_FLEX_MAJOR_VERSION 2
#define YY_FLEX_MINOR_VERSION 6
#define YY_FLEX_SUBMINOR_VERSION 4
#define FLEX_BETA

#ifdef LEXLS_CLASS
#include <iostream>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#else
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#endif
#include <inttypes.h>

#define FLEXINT_H
typedef int8_t flex_int8_t;
typedef int16_t flex_int16_t;
typedef int32_t flex_int32_t;
typedef uint8_t flex_uint8_t;
typedef uint16_t flex_uint16_t;
typedef uint32_t flex_uint32_t;
typedef flex_uint8_t YY_CHAR;
typedef int yy_state_type;

#define yyconst const
#define yynoreturn __attribute__((__noreturn__))
#define YY_NULL 0
#define YY_END_OF_BUFFER_CHAR 0
#define YY_BUFFER_NEW 0
#define YY_BUFFER_NORMAL 1
#define YY_BUFFER_EOF_PENDING 2
#define YY_END_OF_BUFFER (YY_NUM_RULES + 1)
#define YY_STATE_EOF(condition) (YY_END_OF_BUFFER + 1 + (condition))
#define YY_SC_TO_UI(character) ((YY_CHAR) (character))
#ifndef YY_BUF_SIZE
#define YY_BUF_SIZE 16384
#endif

#ifndef YY_TYPEDEF_YY_SIZE_T
#define YY_TYPEDEF_YY_SIZE_T
typedef size_t yy_size_t;
#endif

#ifndef YY_TYPEDEF_YY_BUFFER_STATE
#define YY_TYPEDEF_YY_BUFFER_STATE
/// One source of input, with the text that has been read from it.
typedef struct yy_buffer_state *YY_BUFFER_STATE;
#endif

#ifndef YY_STRUCT_YY_BUFFER_STATE
#define YY_STRUCT_YY_BUFFER_STATE
struct yy_buffer_state {
#ifdef LEXLS_CLASS
  std::streambuf *yy_input_file;
#else
  FILE *yy_input_file;
#endif
  char *yy_ch_buf, *yy_buf_pos;
  int yy_buf_size, yy_n_chars, yy_is_our_buffer, yy_is_interactive, yy_at_bol;
  int yy_bs_lineno, yy_bs_column, yy_fill_buffer, yy_buffer_status;
};
#endif

/* A reentrant scanner's functions take its handle last, and its variables are fields behind `yyg`. */
#ifdef LEXLS_REENTRANT
#ifndef YY_TYPEDEF_YY_SCANNER_T
#define YY_TYPEDEF_YY_SCANNER_T
/// The handle of a reentrant scanner.
typedef void *yyscan_t;
#endif
#define LEXLS_ONLY yyscan_t yyscanner
#define LEXLS_LAST , yyscan_t yyscanner
#define LEXLS_PASS_ONLY yyscanner
#define LEXLS_PASS_LAST , yyscanner
#define LEXLS_OWN(name) yyg->name
#define yytext yyg->yytext_r
#define yyleng yyg->yyleng_r
#define yyin yyg->yyin_r
#define yyout yyg->yyout_r
#define yyextra yyg->yyextra_r
#define yy_flex_debug yyg->yy_flex_debug_r
#define yylineno (YY_CURRENT_BUFFER_LVALUE->yy_bs_lineno)
#define yycolumn (YY_CURRENT_BUFFER_LVALUE->yy_bs_column)
#define yytext_ptr yytext_r
#else
#define LEXLS_ONLY void
#define LEXLS_LAST
#define LEXLS_PASS_ONLY
#define LEXLS_PASS_LAST
#define LEXLS_OWN(name) (name)
#define yytext_ptr yytext
#endif

#if defined LEXLS_CLASS
#include <FlexLexer.h>
#else
#ifndef LEXLS_REENTRANT
#ifdef LEXLS_ARRAY
extern char yytext[];
#else
extern char *yytext;
#endif
extern int yyleng, yylineno, yy_flex_debug;
extern FILE *yyin, *yyout;
extern YY_BUFFER_STATE *yy_buffer_stack;
extern size_t yy_buffer_stack_top, yy_buffer_stack_max;
extern char yy_hold_char, *yy_c_buf_p;
extern int yy_n_chars, yy_init, yy_start, yy_did_buffer_switch_on_eof, yy_more_flag, yy_more_len;
#endif

void yyrestart(FILE *file LEXLS_LAST);
YY_BUFFER_STATE yy_create_buffer(FILE *file, int size LEXLS_LAST);
void yy_switch_to_buffer(YY_BUFFER_STATE buffer LEXLS_LAST);
void yy_delete_buffer(YY_BUFFER_STATE buffer LEXLS_LAST);
void yy_flush_buffer(YY_BUFFER_STATE buffer LEXLS_LAST);
void yypush_buffer_state(YY_BUFFER_STATE buffer LEXLS_LAST);
void yypop_buffer_state(LEXLS_ONLY);
#ifndef LEXLS_NO_YY_SCAN_BUFFER
YY_BUFFER_STATE yy_scan_buffer(char *base, yy_size_t size LEXLS_LAST);
#endif
#ifndef LEXLS_NO_YY_SCAN_STRING
YY_BUFFER_STATE yy_scan_string(const char *text LEXLS_LAST);
#endif
#ifndef LEXLS_NO_YY_SCAN_BYTES
YY_BUFFER_STATE yy_scan_bytes(const char *bytes, int length LEXLS_LAST);
#endif
void yyensure_buffer_stack(LEXLS_ONLY);
void yy_load_buffer_state(LEXLS_ONLY);
void yy_init_buffer(YY_BUFFER_STATE buffer, FILE *file LEXLS_LAST);
yy_state_type yy_get_previous_state(LEXLS_ONLY);
int yy_get_next_buffer(LEXLS_ONLY);
void yynoreturn yy_fatal_error(const char *message LEXLS_LAST);
#endif

void *yyalloc(yy_size_t size LEXLS_LAST);
void *yyrealloc(void *memory, yy_size_t size LEXLS_LAST);
void yyfree(void *memory LEXLS_LAST);

#define BEGIN LEXLS_OWN(yy_start) = 1 + 2 *
#define YY_START (LEXLS_OWN(yy_start) / 2)
#define YYSTATE YY_START
#define REJECT { goto find_rule; }
#define yymore() (LEXLS_OWN(yy_more_flag) = 1)
#define yyless(length) do { LEXLS_OWN(yy_n_chars) = (length); } while (0)
#define unput(character) yyunput(character, (char *) yytext LEXLS_PASS_LAST)
#define YY_MORE_ADJ 0
#define YY_RESTORE_YY_MORE_OFFSET
#define YY_DO_BEFORE_ACTION LEXLS_OWN(yy_c_buf_p) = yy_cp;
#define YY_CURRENT_BUFFER_LVALUE LEXLS_OWN(yy_buffer_stack)[LEXLS_OWN(yy_buffer_stack_top)]
#define YY_CURRENT_BUFFER (LEXLS_OWN(yy_buffer_stack) ? YY_CURRENT_BUFFER_LVALUE : NULL)
#define YY_FLUSH_BUFFER yy_flush_buffer(YY_CURRENT_BUFFER LEXLS_PASS_LAST)
#define YY_NEW_FILE yyrestart(yyin LEXLS_PASS_LAST)
#define YY_AT_BOL() (YY_CURRENT_BUFFER_LVALUE->yy_at_bol)
#define yy_set_bol(is_at_start) { YY_CURRENT_BUFFER_LVALUE->yy_at_bol = (is_at_start); }
#define yy_set_interactive(is_on) { YY_CURRENT_BUFFER_LVALUE->yy_is_interactive = (is_on); }
#define yy_new_buffer yy_create_buffer
