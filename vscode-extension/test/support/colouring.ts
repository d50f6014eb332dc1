/** Runs our grammars as VS Code does, with VS Code's own C++ and Java grammars embedded. */

import { readFileSync } from "node:fs";
import path from "node:path";
import * as oniguruma from "vscode-oniguruma";
import * as textmate from "vscode-textmate";
import { GRAMMARS } from "../../languages/grammars";
import { installedCodeServer } from "./code-server";

export type Language = keyof typeof GRAMMARS;

export interface ColouredLine {
  text: string;
  tokens: textmate.IToken[];
  /** The scopes of a blank line put after this one: what this line leaves open. */
  leavesOpen: string[];
}

const builtIn = path.join(installedCodeServer().root, "lib/vscode/extensions");
const read = (file: string) => readFileSync(path.join(builtIn, file), "utf8");
const sources: Record<string, string> = {
  ...Object.fromEntries(
    Object.values(GRAMMARS).map((grammar) => [grammar.scopeName, JSON.stringify(grammar)]),
  ),
  "source.cpp": read("cpp/syntaxes/cpp.tmLanguage.json"),
  "source.cpp.embedded.macro": read("cpp/syntaxes/cpp.embedded.macro.tmLanguage.json"),
  "source.java": read("java/syntaxes/java.tmLanguage.json"),
};

const registry = new textmate.Registry({
  onigLib: oniguruma
    .loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")))
    .then(() => oniguruma),
  loadGrammar(scope) {
    const source = sources[scope];
    return Promise.resolve(source ? textmate.parseRawGrammar(source, "grammar.json") : null);
  },
});

export async function colour(language: Language, spec: string): Promise<ColouredLine[]> {
  const grammar = await registry.loadGrammar(`source.${language}`);
  if (!grammar) throw new Error(`There is no grammar for ${language}.`);
  let state = textmate.INITIAL;
  return spec.split(/\r\n|\r|\n/).map((text) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(text, state);
    state = ruleStack;
    return {
      text,
      tokens,
      get leavesOpen() {
        return grammar.tokenizeLine("", ruleStack).tokens[0]?.scopes.slice(1) ?? [];
      },
    };
  });
}

export function scopesAt(line: ColouredLine, column: number): string[] {
  return line.tokens.find((token) => token.startIndex <= column && column < token.endIndex)?.scopes ?? [];
}

/** The scopes open where the rules end: at flex's second `%%`, or else at the end of the file. */
export function openAfterRules(language: Language, lines: ColouredLine[]): string[] {
  const code = lines.findIndex((line) => scopesAt(line, 0).includes("meta.section.code"));
  return lines.at(language === "lex" && code > 0 ? code - 1 : -1)?.leavesOpen ?? [];
}
