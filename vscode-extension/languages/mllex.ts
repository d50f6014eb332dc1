/** The TextMate grammar of ML-Lex. Blanks and line breaks end nothing there, and only code has comments. */

import { smlRules } from "./ml";
import {
  CONDITION,
  DEFINITION,
  DIRECTIVE,
  type Grammar,
  groups,
  include,
  LINE_END,
  NEVER,
  re,
  type Rule,
  SEPARATOR,
  whole,
} from "./textmate";

const NAME = re`[A-Za-z][\w']*`;
const CODE = "meta.embedded.block.sml";

const parenthesised: Rule = {
  contentName: CODE,
  begin: re`\((?!\*)`,
  end: re`\)`,
  captures: whole("punctuation.section.block"),
  patterns: include("#code", "#parenthesised"),
};

const definitions: Rule = {
  name: "meta.section.definitions",
  begin: re`\G`,
  end: "(?=%%)",
  patterns: [
    {
      begin: re`%[sS]\b`,
      end: ";|(?=%)",
      beginCaptures: whole(DIRECTIVE),
      patterns: [{ name: CONDITION, match: NAME }],
    },
    {
      begin: re`%(?:header|arg)\b`,
      end: ";|(?=%)",
      beginCaptures: whole(DIRECTIVE),
      patterns: [parenthesised],
    },
    { name: DIRECTIVE, match: re`%\w+` },
    {
      contentName: "meta.pattern",
      begin: re`(${NAME})\s*(=)`,
      end: ";|^(?=%%)",
      beginCaptures: groups(DEFINITION, "keyword.operator.assignment"),
      patterns: include("#atom"),
    },
  ],
};

const rules: Rule = {
  name: "meta.section.rules",
  begin: "%%",
  end: NEVER,
  beginCaptures: whole(SEPARATOR),
  patterns: [
    {
      name: "meta.conditions",
      begin: "<",
      end: `>|${LINE_END}`,
      patterns: [{ name: CONDITION, match: NAME }],
    },
    {
      name: "meta.action",
      begin: "=>",
      end: ";",
      beginCaptures: whole("keyword.operator.arrow"),
      patterns: [...include("#comment"), parenthesised],
    },
    ...include("#atom"),
  ],
};

export const mllex: Grammar = {
  scopeName: "source.mllex",
  patterns: [
    { name: `meta.section.code ${CODE}`, begin: re`\A(?!%%)`, end: "(?=%%)", patterns: include("#code") },
    { begin: "%%", end: NEVER, beginCaptures: whole(SEPARATOR), patterns: [definitions, rules] },
  ],
  repository: {
    ...smlRules("^(?=%%)"),
    parenthesised,
    escape: { name: "constant.character.escape", match: re`\\(?:\d{3}|.)` },
    atom: {
      patterns: [
        { name: "variable.other.constant.reference", match: re`\{${NAME}\}` },
        { name: "string.quoted.double", begin: '"', end: `"|${LINE_END}`, patterns: include("#escape") },
        ...include("#escape"),
        {
          name: "string.regexp.set",
          begin: re`(\[\^?)`,
          end: re`(\])|${LINE_END}`,
          captures: groups("punctuation.definition.character-class.regexp"),
          patterns: include("#escape"),
        },
        { name: "keyword.operator.quantifier.regexp", match: re`[*+?]|\{\d+(?:,\d+)?\}` },
        { name: "keyword.operator.or.regexp", match: re`\|` },
        { name: "keyword.control.anchor.regexp", match: re`\^` },
        { name: "constant.other.character-class.regexp", match: re`\.` },
        { name: "punctuation.definition.group.regexp", match: "[()]" },
        { name: "string.regexp constant.other.literal", match: re`\w+|\S` },
      ],
    },
  },
};
