/** The TextMate grammar of flex. */

import {
  actionRules,
  BLOCK_MARK,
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

const NAME = re`[A-Za-z_][\w-]*`;

const cpp: Host = {
  scope: "meta.embedded.block.cpp",
  grammar: include("source.cpp"),
  // flex does not know these comments: it counts a brace in one, unless a quote hides it.
  lineComment: re`//(?:"[^"\n]*"?|'[^'\n]*'?|\{[^{}\n]*\}|[^{}\n])*+`,
};

const indentedCode: Rule = {
  contentName: cpp.scope,
  begin: re`^[ \t]+(?=\S)`,
  end: LINE_END,
  patterns: include("#code"),
};

const definitions: Rule = {
  name: "meta.section.definitions",
  begin: re`\A(?!%%)`,
  end: "^(?=%%)",
  patterns: [
    codeBlock(re`^%\{`, re`%\}`, cpp),
    {
      contentName: cpp.scope,
      begin: re`^%top[ \t]*\{`,
      end: re`\}`,
      captures: whole(BLOCK_MARK),
      patterns: include("#braces", "#code"),
    },
    indentedCode,
    flatComment,
    {
      begin: "^%[sSxX][A-Za-z]*",
      end: LINE_END,
      beginCaptures: whole(DIRECTIVE),
      patterns: [{ name: CONDITION, match: NAME }],
    },
    {
      begin: re`^(?:%[A-Za-z]+|#line\b)`,
      end: LINE_END,
      beginCaptures: whole(DIRECTIVE),
      patterns: [
        { name: "string.quoted.double", match: '"[^"\\n]*"?' },
        { name: "constant.numeric", match: re`\d+\b` },
        { name: "support.type.property-name.option", match: re`[\w+-]+` },
      ],
    },
    {
      contentName: "meta.pattern",
      begin: re`^(${NAME})[ \t]*`,
      end: LINE_END,
      beginCaptures: groups(DEFINITION),
      patterns: include("#atom"),
    },
  ],
};

/** Until the first rule, an indented line is code. After it, it is a rule. */
const prologue: Rule = {
  begin: re`\G`,
  end: re`^(?=\S)(?!%\{|/\*)`,
  patterns: [
    codeBlock(re`^[ \t]*%\{(?!.*%\})`, re`[ \t]*%\}`, cpp),
    ...include("#percentBraces"),
    indentedCode,
    flatComment,
  ],
};

const action: Rule = {
  name: "meta.action",
  contentName: cpp.scope,
  begin: re`[ \t]+(?=\S)|(?=/[*/])`,
  end: LINE_END,
  patterns: include("#braces", "#code"),
};

const rule: Rule = {
  name: "meta.rule",
  begin: re`(?=\S)`,
  end: LINE_END,
  patterns: [
    { name: "meta.pattern", begin: re`\G`, end: re`(?=\s)`, patterns: include("#atom") },
    {
      begin: re`[ \t]+(\|)`,
      end: LINE_END,
      beginCaptures: groups("keyword.control.shared-action"),
      patterns: include("#comment"),
    },
    ...include("#percentBraces"),
    action,
  ],
};

const rules: Rule = {
  name: "meta.section.rules",
  begin: re`\G`,
  end: "^(?=%%)",
  patterns: [
    prologue,
    ...include("#percentBraces"),
    {
      name: "meta.conditions",
      begin: re`^[ \t]*<(?!<)`,
      end: re`>|(?<![,\s])(?=\s)`,
      patterns: [{ name: CONDITION, match: re`${NAME}|\*` }],
    },
    { name: "punctuation.section.scope", match: re`\{(?!${NAME}\})|\}` },
    { ...action, begin: "(?=/[*/])" },
    rule,
  ],
};

const userCode: Rule = {
  name: "meta.section.code",
  contentName: cpp.scope,
  begin: "^(%%).*",
  end: NEVER,
  beginCaptures: groups(SEPARATOR),
  patterns: cpp.grammar,
};

/** Blanks, line breaks and comments do not end a pattern inside `(?x: )`. */
function freeSpacedGroup(begin: string): Rule {
  return {
    begin,
    end: re`\)|^(?=%%)`,
    captures: whole("punctuation.definition.group.regexp"),
    patterns: [flatComment, ...include("#patternComment", "#freeSpacedGroup", "#atom")],
  };
}

export const lex: Grammar = {
  scopeName: "source.lex",
  patterns: [
    definitions,
    { begin: "^(%%).*", end: NEVER, beginCaptures: groups(SEPARATOR), patterns: [rules, userCode] },
  ],
  repository: {
    ...actionRules(cpp),
    comment: { patterns: [flatComment, { name: "comment.line.double-slash", match: "//.*" }] },
    percentBraces: {
      contentName: cpp.scope,
      begin: re`[ \t]*(%\{)`,
      end: re`(%\}).*`,
      captures: groups(BLOCK_MARK),
      patterns: [flatComment, { match: re`(?:(?!%\}|/\*).)+`, captures: { 0: { patterns: cpp.grammar } } }],
    },
    patternComment: { name: "comment.block", begin: re`\(\?#`, end: re`\)` },
    freeSpacedGroup: freeSpacedGroup(re`\((?:\?[A-Za-z-]*:)?`),
    atom: {
      patterns: [
        ...include("#patternComment"),
        freeSpacedGroup(re`(?i)\(\?[is]*x[isx-]*:`),
        { name: "punctuation.definition.group.regexp", match: re`(?i)\(\?[isx-]*:` },
        { name: "variable.other.constant.reference", match: re`\{${NAME}\}` },
        { name: "keyword.operator.set", match: re`\{[-+]\}` },
        ...commonAtoms,
      ],
    },
    escape: { name: "constant.character.escape", match: re`\\(?:x\h{1,2}|[0-7]{1,3}|.)` },
    class: {
      name: "string.regexp.set",
      begin: re`(\[\^?)\]?`,
      end: re`(\])|${LINE_END}`,
      captures: groups("punctuation.definition.character-class.regexp"),
      patterns: [{ name: "support.type.posix-class", match: re`\[:\^?[A-Za-z]+:\]` }, ...include("#escape")],
    },
  },
};
