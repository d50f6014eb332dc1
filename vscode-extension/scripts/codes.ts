/** Lists the server's diagnostic codes in the settings, so that the two cannot drift apart. */

import type manifest from "../package.json";
import { ISOLATED } from "../src/host/launch/python";
import { python } from "./pip";

export interface Code {
  code: string;
  summary: string;
}

/** What `lexls explain` lists: on each line a code, its severity and a sentence. */
export async function bundledCodes(): Promise<Code[]> {
  const listing = await python(...ISOLATED, "-B", "-X", "utf8", "dist/server/launch.py", "explain");
  return Array.from(listing.matchAll(/^(\S+) +\S+ +(.+)$/gm), ([, code = "", summary = ""]) => ({
    code,
    summary,
  }));
}

export function withCodes(source: typeof manifest, codes: Code[]): typeof manifest {
  const result = structuredClone(source);
  const settings = result.contributes.configuration.properties;
  const sorted = codes.toSorted((a, b) => a.code.localeCompare(b.code));
  for (const list of [settings["lexls.select"], settings["lexls.ignore"]]) {
    Object.assign(list.items, {
      enum: sorted.map(({ code }) => code),
      enumDescriptions: sorted.map(({ summary }) => summary.replaceAll("`", "")),
    });
  }
  const severities = settings["lexls.severity"];
  const entries = sorted.map(({ code, summary }) => [
    code,
    { ...severities.additionalProperties, description: summary.replaceAll("`", "") },
  ]);
  Object.assign(severities, { properties: Object.fromEntries(entries) as object });
  return result;
}
