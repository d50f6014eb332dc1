import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";
import { after, before, describe, it } from "node:test";
import { extensionFolder } from "./code-server";
import { Editor, findChromium, type Setup } from "./editor";

export function spec(name: string): string {
  return readFileSync(path.join(extensionFolder, "test/specs", name), "utf8");
}

type Step = (title: string, body: () => Promise<void>) => void;

/**
 * One scenario in one editor. Each step builds on those before it, so the first to fail ends the
 * scenario, and leaves a screenshot in test-results/. With LEXLS_SCREENSHOTS set, every step leaves one.
 */
export function scenario(name: string, setup: Setup, steps: (editor: Editor, step: Step) => void): void {
  const skip = !process.env.CI && !findChromium() && "Chromium is not installed";
  describe(name, { skip }, () => {
    const editor = new Editor();
    const screenshot = (title: string) =>
      editor.page.screenshot({ path: path.join(extensionFolder, "test-results", `${title}.png`) });
    let failed = false;
    before(() => editor.start(setup));
    after(() => editor.stop());
    steps(editor, (title, body) => {
      it(title, async (test) => {
        if (failed) {
          test.skip("an earlier step failed");
          return;
        }
        try {
          await body();
          assert.deepEqual(editor.complaints, []);
          if (process.env.LEXLS_SCREENSHOTS) await screenshot(`${name}, ${title}`);
        } catch (error) {
          failed = true;
          await screenshot(name);
          throw error;
        }
      });
    });
  });
}
