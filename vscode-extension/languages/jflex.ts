/**
 * The TextMate grammar of JFlex. Neither a blank nor a line break ends a pattern there, so whatever is
 * not a directive, a state list, a comment or an action is coloured as a pattern.
 */

import {
  actionRules,
  codeBlock,
  commonAtoms,
  CONDITION,
  DEFINITION,
  DIRECTIVE,
  flatComment,
  type Grammar,
  groups,
  type Host,
  include,
  LINE_END,
  NEVER,
  re,
  type Rule,
  SEPARATOR,
  whole,
} from "./textmate";

const NAME = re`[[:alpha:]_$][\w$]*`;
/** A brace that opens neither a macro's name nor a count. */
const OPEN_BRACE = re`\{(?!\s*(?:${NAME}|\d+\s*(?:,\s*\d+)?)\s*\})`;

const java: Host = {
  scope: "meta.embedded.block.java",
  grammar: include("source.java"),
  lineComment: "//.*",
};

const userCode: Rule = {
  name: `meta.section.code ${java.scope}`,
  begin: re`(?=\S)`,
  while: "^(?!%%)",
  patterns: java.grammar,
};

const includeDirective: Rule = {
  match: re`^\s*(%include)\s+(.*)`,
  captures: groups(DIRECTIVE, "string.unquoted.path"),
};

const definitions: Rule = {
  name: "meta.section.definitions",
  begin: re`\G`,
  end: "^(?=%%)",
  patterns: [
    codeBlock(re`^\s*%\{`, re`\s*%\}`, {
      ...java,
      grammar: include("source.java#class-body", "source.java"),
    }),
    codeBlock(re`^\s*%[a-z]+\{`, re`\s*%[a-z]*\}`, java),
    includeDirective,
    {
      begin: re`^\s*(%[sx](?:tates?|states?)?)\b`,
      end: LINE_END,
      beginCaptures: groups(DIRECTIVE),
      patterns: [...include("#comment"), { name: CONDITION, match: NAME }],
    },
    {
      begin: re`^\s*(?=%\w)`,
      end: LINE_END,
      patterns: [
        ...include("#comment"),
        { name: DIRECTIVE, match: re`%[\w-]+` },
        { name: "constant.numeric", match: re`\d[\d.]*` },
        { name: "support.type.property-name.option", match: re`[\w$.-]+` },
      ],
    },
    { match: re`^\s*(${NAME})\s*(=)`, captures: groups(DEFINITION, "keyword.operator.assignment") },
    ...include("#comment", "#atom"),
  ],
};

/** Straight after a state list, even on a later line, a brace opens a group and not an action. */
const stateList: Rule = {
  begin: re`(?:^|(?<=\{))\s*<(?=\s*(?:${NAME}\s*(?:[,>]|$)|$))`,
  end: re`(?!\G)(?:(${OPEN_BRACE})|(?=\S)(?!/[*/]))`,
  endCaptures: groups("punctuation.section.scope"),
  patterns: [
    {
      name: "meta.conditions",
      begin: re`\G`,
      end: re`>|(?=["{\[])`,
      patterns: [...include("#comment"), { name: CONDITION, match: NAME }],
    },
    ...include("#comment"),
  ],
};

const rules: Rule = {
  name: "meta.section.rules",
  begin: "^(%%).*",
  end: NEVER,
  beginCaptures: groups(SEPARATOR),
  patterns: [
    includeDirective,
    stateList,
    {
      name: "meta.action",
      contentName: java.scope,
      begin: OPEN_BRACE,
      end: re`\}`,
      captures: whole("punctuation.section.block"),
      patterns: include("#braces", "#code"),
    },
    { name: "punctuation.section.scope", match: re`\}(?=\s*(?:$|\}|/[*/]))` },
    ...include("#comment", "#atom"),
  ],
};

export const jflex: Grammar = {
  scopeName: "source.jflex",
  patterns: [
    { begin: "^(%%).*", end: NEVER, beginCaptures: groups(SEPARATOR), patterns: [definitions, rules] },
    // A file made for %include starts in the middle, with text that cannot start a Java file.
    { begin: re`^(?=\s*(?:${NAME}\s*=|%[a-z{]))`, end: NEVER, patterns: [definitions, rules] },
    { ...rules, begin: re`^(?=\s*[<"\[{(])` },
    flatComment,
    { name: "comment.line.double-slash", match: "//.*" },
    userCode,
  ],
  repository: {
    ...actionRules(java),
    comment: {
      patterns: [...include("#nestingComment"), { name: "comment.line.double-slash", match: "//.*" }],
    },
    nestingComment: {
      name: "comment.block",
      begin: re`/\*+(?!/)|/(?=\*+/)`,
      end: re`\*+/`,
      patterns: include("#nestingComment"),
    },
    atom: {
      patterns: [
        ...include("#macro", "#predefinedClass"),
        { name: "keyword.operator.negation.regexp", match: "[!~]" },
        ...commonAtoms,
      ],
    },
    macro: { name: "variable.other.constant.reference", match: re`\{\s*${NAME}\s*\}` },
    predefinedClass: {
      name: "support.type.posix-class",
      match: re`\[:(?:jletter|jletterdigit|letter|digit|uppercase|lowercase):\]|\\[pP]\{[^}\n]*\}`,
    },
    escape: {
      patterns: [
        { name: "constant.character.escape", begin: re`\\u\{`, end: re`\}|(?=[^\h\s])` },
        { name: "constant.character.escape", match: re`\\(?:u\h{4}|U\h{6}|x\h{2}|[0-3]?[0-7]{1,2}|.)` },
      ],
    },
    class: {
      name: "string.regexp.set",
      begin: re`(\[\^?)`,
      end: re`(\])|${LINE_END}`,
      captures: groups("punctuation.definition.character-class.regexp"),
      patterns: [
        { name: "string.quoted.double", begin: '"', end: `"|${LINE_END}`, patterns: include("#escape") },
        { name: "keyword.operator.set", match: re`&&|--|~~|\|\|` },
        ...include("#macro", "#predefinedClass", "#escape", "#class"),
      ],
    },
  },
};
