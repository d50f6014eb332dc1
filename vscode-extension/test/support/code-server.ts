import { execFileSync } from "node:child_process";
import path from "node:path";

export const extensionFolder = path.resolve(__dirname, "../..");

/** Where code-server and its Node are. They are installed first if they are missing. */
export function installedCodeServer(): { node: string; root: string } {
  const script = path.join(extensionFolder, "scripts/install-code-server.sh");
  const home = execFileSync("bash", [script], {
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
  }).trim();
  return { node: path.join(home, "bin/node"), root: path.join(home, "share/code-server") };
}
