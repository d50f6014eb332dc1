import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";

const PREFACE = `Software that this extension carries

Each Python package's licence is in its .dist-info folder under server/.

@viz-js/viz holds two programs in object form. Graphviz is under the Eclipse Public License; its
source and licence are at https://graphviz.org. Expat is under the MIT licence; its source and
licence are at https://libexpat.github.io.`;

/** The licence of each npm package that some bundled source file belongs to. */
export function notices(sources: string[]): string {
  const packages = new Set(
    sources.flatMap((source) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(source) ?? []),
  );
  return [PREFACE, ...[...packages].sort().map(notice)].join(`\n\n${"-".repeat(80)}\n`) + "\n";
}

function notice(folder: string): string {
  const read = (file: string) => readFileSync(path.join(folder, file), "utf8").trim();
  const { name, version, license } = JSON.parse(read("package.json")) as Record<
    "name" | "version" | "license",
    string
  >;
  const texts = readdirSync(folder)
    .filter((file) => /^licen[cs]e/i.test(file))
    .map(read);
  return [`${name} ${version} (${license})`, ...texts].join("\n\n");
}
