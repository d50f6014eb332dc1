/** The shape of a TextMate grammar, and the pieces that several dialects use. */

export interface Rule {
  name?: string;
  contentName?: string;
  match?: string;
  begin?: string;
  end?: string;
  while?: string;
  captures?: Captures;
  beginCaptures?: Captures;
  endCaptures?: Captures;
  patterns?: Rule[];
  include?: string;
}

type Captures = Record<number, Rule>;

export interface Grammar {
  scopeName: string;
  patterns: Rule[];
  repository: Record<string, Rule>;
}

/** The language of a dialect's actions. */
export interface Host {
  scope: string;
  grammar: Rule[];
  /** A `//` comment, as far as the generator ignores braces in it. */
  lineComment: string;
}

export const re = String.raw;
/** Unlike `$`, this does not match again once a rule has taken the newline. */
export const LINE_END = re`(?=\n)`;
export const NEVER = "(?!)";
export const SEPARATOR = "keyword.control.section";
export const BLOCK_MARK = "keyword.control.directive.block";
export const DIRECTIVE = "keyword.control.directive";
export const CONDITION = "entity.name.type.condition";
export const DEFINITION = "variable.other.constant.definition";

export function include(...names: string[]): Rule[] {
  return names.map((name) => ({ include: name }));
}

/** Captures that give groups 1, 2 and so on a scope each. */
export function groups(...scopes: string[]): Captures {
  return Object.fromEntries(scopes.map((name, index) => [index + 1, { name }]));
}

export function whole(name: string): Captures {
  return { 0: { name } };
}

export const flatComment: Rule = { name: "comment.block", begin: re`/\*`, end: re`\*/` };

/** What a pattern is made of in flex and JFlex. Tried after the dialect's own atoms. */
export const commonAtoms: Rule[] = [
  { name: "keyword.control.eof", match: "(?i)<<EOF>>" },
  { name: "string.quoted.double", begin: '"', end: `"|${LINE_END}`, patterns: include("#escape") },
  ...include("#escape", "#class"),
  { name: "keyword.operator.quantifier.regexp", match: re`[*+?]|\{\s*\d+\s*(?:,\s*\d*\s*)?\}` },
  { name: "keyword.operator.or.regexp", match: re`\|` },
  { name: "keyword.control.anchor.regexp", match: re`[\^$/]` },
  { name: "constant.other.character-class.regexp", match: re`\.` },
  { name: "punctuation.definition.group.regexp", match: "[()]" },
  { name: "string.regexp constant.other.literal", match: re`\w+|\S` },
];

/** Whole lines of host code between two marks. The closing mark ends it whatever the code left open. */
export function codeBlock(open: string, close: string, host: Host): Rule {
  return {
    begin: open,
    end: `^${close}`,
    captures: whole(BLOCK_MARK),
    patterns: [{ name: host.scope, begin: re`\G`, while: `^(?!${close})`, patterns: host.grammar }],
  };
}

/**
 * The `#code` and `#braces` rules, for actions. An action ends where the generator's count of braces
 * says, so the counting is done here. The host's grammar sees only the runs of text between braces,
 * as captures, from which it cannot run on into the next rule.
 */
export function actionRules(host: Host): Record<string, Rule> {
  const closedLiteral = re`"(?:\\.|[^"\\\n])*+"|'(?:\\.|[^'\\\n])*+'`;
  return {
    braces: {
      begin: re`\{`,
      end: re`\}`,
      captures: whole("punctuation.section.block"),
      patterns: include("#braces", "#code"),
    },
    code: {
      patterns: [
        flatComment,
        { name: "comment.line.double-slash", match: host.lineComment },
        {
          match: re`(?:[^{}"'/\n]++|${closedLiteral}|/(?![*/]))++`,
          captures: { 0: { patterns: host.grammar } },
        },
        {
          name: "string.quoted.double",
          begin: '"',
          end: `"|${LINE_END}`,
          patterns: [{ name: "constant.character.escape", match: re`\\(?:.|\n)` }],
        },
        { name: "string.quoted.single", match: "'.*" },
      ],
    },
  };
}
