/** Takes the pictures in docs/images from the packaged extension: `npm run screenshots`. */

import { readFileSync } from "node:fs";
import { Editor } from "../test/support/editor";

const THEMES = { dark: "Dark Modern", light: "Light Modern" };
const SAMPLE = `let rate = 2.75; /* per day */
if (rate >= 3) { say("high"); }
else { owed = rate * 30 @ iffy; }`;

async function shoot(name: string, theme: string): Promise<void> {
  const editor = new Editor();
  /** Leaves out the title bar and the status bar. */
  const save = (view: string, clip = { x: 0, y: 35, width: 1280, height: 674 }) =>
    editor.page.screenshot({
      path: `../docs/images/vscode-${view}-${name}.png`,
      animations: "disabled",
      clip,
    });
  try {
    await editor.start({
      files: Object.fromEntries(
        ["calc.l", "number.l"].map((file) => [file, readFileSync(`test/specs/${file}`, "utf8")]),
      ),
      trusted: true,
      programs: ["python"],
      pixelRatio: 1.5,
      settings: { "workbench.colorTheme": theme },
    });
    await editor.page.setViewportSize({ width: 1280, height: 740 });
    await editor.open("calc.l");
    await editor.command("View: Toggle Primary Side Bar Visibility");
    await editor.lens("INITIAL").waitFor();
    await editor.page.locator(".squiggly-warning").waitFor({ state: "attached" });
    await editor.goTo(11, 3);
    await editor.command("Show or Focus Hover");
    await editor.page
      .locator(".monaco-hover", { hasText: /minimal/i })
      .getByText("Quick Fix...")
      .waitFor();
    await save("problem", { x: 0, y: 35, width: 900, height: 600 });

    await editor.command("lexls: Open Playground");
    await editor.panel.locator(".token").first().waitFor();
    await editor.panel.getByLabel("Sample text").fill(SAMPLE);
    await editor.panel.locator(".token", { hasText: "else" }).click({ force: true });
    await editor.panel.locator(".lost").waitFor();
    await editor.page.mouse.move(0, 400);
    await save("playground");

    await editor.panel.getByRole("button", { name: "Map" }).click();
    await editor.panel.locator("#e0-1.visited").waitFor({ state: "attached" });
    await editor.page.mouse.move(0, 400);
    await save("map");

    await editor.command("View: Close All Editors");
    await editor.open("number.l");
    await editor.lens("INITIAL").click();
    await editor.panel.locator("#s0").waitFor();
    await editor.page.mouse.move(640, 400);
    await editor.page.mouse.down();
    await editor.page.mouse.move(440, 400);
    await editor.page.mouse.up();
    await editor.page.mouse.move(0, 0);
    await editor.panel.getByLabel("Text to trace").fill("0.25");
    await editor.panel.getByText("Accepted by").waitFor();
    await save("automaton");
  } finally {
    await editor.stop();
  }
}

void (async () => {
  for (const [name, theme] of Object.entries(THEMES)) await shoot(name, theme);
})();
