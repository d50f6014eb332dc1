import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";
import { scenario, spec } from "../support/suite";

const MARKUP = "<img src=x onerror=alert(1)>";
const files = {
  "calc.l": spec("calc.l"),
  "number.l": spec("number.l"),
  "odd.l": `%%\n"${MARKUP}" return 1;\n"%41)\\r\\n" return 2;\n"%41)\\r\\n" return 3;\n`,
  "large.l": "%%\n[01]*1[01]{9} ;\n",
};

scenario("the panels", { files, trusted: true, programs: ["python"] }, (editor, step) => {
  const sample = () => editor.panel.getByLabel("Sample text");
  const row = (text: string | RegExp) =>
    editor.panel.getByRole("listbox").getByRole("option").filter({ hasText: text });
  const card = (text: string | RegExp) => editor.panel.locator(".card", { hasText: text });
  const heading = (name: string | RegExp) => editor.panel.getByRole("heading", { name });
  const focusSpec = () => editor.command("View: Focus First Editor Group");

  step("colours tokens by rule as the sample is typed", async () => {
    await editor.open("calc.l");
    await editor.command("lexls: Open Playground");
    await editor.panel.locator("textarea:focus").waitFor();
    await editor.panel.locator(".token").first().waitFor();
    await sample().fill("");
    await editor.page.keyboard.type('if "😋" @ x else');
    await card(/else.*returns ID/).waitFor();
    const tokens = await editor.panel
      .locator(".token:not(.grey)")
      .evaluateAll((spans) =>
        spans.map((span) => [span.textContent, getComputedStyle(span).backgroundColor]),
      );
    assert.deepEqual(
      tokens.map(([text]) => text),
      ["if", '"😋"', "@", "x", "else"],
    );
    const colours = tokens.map(([, colour]) => colour);
    assert.equal(colours[3], colours[4]);
    assert.equal(new Set(colours).size, 4);
    assert.equal(await editor.panel.locator(".token.unmatched").innerText(), "@");
  });

  step("says which rule lost, and leads to it", async () => {
    assert.match(await editor.panel.locator(".lost").innerText(), /"else".*line 11.*later/s);
    await editor.panel.locator(".lost button").click();
    await editor.status("Ln 11,").waitFor();
  });

  step("follows an edit of the spec that is not saved", async () => {
    await editor.goTo(18, 1);
    await editor.page.keyboard.type("@ return AT;");
    await row(/@AT/).waitFor();
    assert.equal(await editor.panel.locator(".token.unmatched").count(), 0);
  });

  step("walks the tokens from the keyboard", async () => {
    await editor.panel.getByRole("listbox").press("Home");
    await card(/returns IF.*in INITIAL/).waitFor();
    await editor.page.keyboard.press("Enter");
    await editor.status("Ln 9,").waitFor();
  });

  step("starts in another condition", async () => {
    await editor.panel.getByLabel("Start in").selectOption("COMMENT");
    await card("in COMMENT").waitFor();
    await editor.panel.getByLabel("Start in").selectOption("INITIAL");
    await card("returns IF").waitFor();
  });

  step("treats spec and sample as text", async () => {
    await focusSpec();
    await editor.open("odd.l");
    await editor.panel.getByRole("status").getByText("0 tokens").waitFor();
    await sample().fill(MARKUP);
    await editor.panel.locator(".won", { hasText: MARKUP }).waitFor();
    assert.equal(await editor.panel.locator("img").count(), 0);
  });

  step("opens a diagnostic's example in one click, and keeps the sample", async () => {
    await editor.panel.locator(".examples button", { hasText: "line 4" }).waitFor();
    await focusSpec();
    await editor.lens("INITIAL: 3 rules").waitFor();
    const hover = await editor.hover("return 3", "in the playground");
    await hover.getByText("in the playground").click();
    await editor.panel.locator(".lost", { hasText: "line 4" }).waitFor();
    assert.equal(await sample().inputValue(), "%41)␍\n");
    await editor.panel.getByRole("button", { name: "Back to my sample" }).click();
    await editor.panel.locator(".won", { hasText: MARKUP }).waitFor();
  });

  step("keeps each spec's sample when the panel is closed", async () => {
    await editor.command("View: Close Editor");
    await editor.open("calc.l");
    await editor.command("lexls: Open Playground");
    await row(/@AT/).waitFor();
    assert.equal(await sample().inputValue(), 'if "😋" @ x else');
  });

  step("traces a token in the automaton", async () => {
    await editor.panel.getByRole("button", { name: "Trace" }).click();
    await editor.page.locator(".tab.active", { hasText: "Automaton" }).waitFor();
    await editor.panel.locator(".verdict", { hasText: /Accepted by"if"/ }).waitFor();
  });

  step("opens a condition's automaton from its code lens", async () => {
    await focusSpec();
    await editor.open("number.l");
    await editor.lens("INITIAL: 4 rules").click();
    await editor.panel.getByText("9 states", { exact: true }).waitFor();
    assert.equal(await editor.panel.locator(".node:has(ellipse)").count(), 9);
  });

  step("lights a path step by step", async () => {
    const lit = () =>
      editor.panel
        .locator(".edge.visited")
        .allTextContents()
        .then((all) => all.map((label) => label.trim()).sort());
    await editor.panel.getByLabel("Text to trace").fill("0xf?");
    await editor.panel
      .locator(".verdict", { hasText: /No edge takes “\?”. “0xf” was accepted.*line 8/ })
      .waitFor();
    assert.deepEqual(await lit(), ["0", "[0-9a-f]", "x"]);
    await editor.panel.getByLabel("Previous step").click({ clickCount: 2 });
    await editor.panel.getByText("Not accepted here").waitFor();
    assert.deepEqual(await lit(), ["0", "x"]);
  });

  step("pans and zooms", async () => {
    const start = editor.panel.locator("#s0");
    const before = await start.boundingBox();
    await editor.panel.locator(".graph").press("ArrowLeft");
    const panned = await start.boundingBox();
    await editor.page.keyboard.press("+");
    const zoomed = await start.boundingBox();
    assert.ok(
      before && panned && zoomed && panned.x > before.x && zoomed.width > panned.width,
      "it moved and grew",
    );
    await editor.page.keyboard.press("0");
  });

  step("links an accepting state to its rule", async () => {
    await editor.panel.locator(".node", { hasText: "RANGE" }).click();
    await editor.status("Ln 10,").waitFor();
  });

  step("draws each stage of the rule at the cursor, and follows that rule", async () => {
    await editor.goTo(10, 2);
    await editor.command("lexls: Show Automaton");
    await heading(/^Minimal DFA of[^`]*"\.\."[^`]*$/).waitFor();
    await editor.panel.getByRole("button", { name: "NFA", exact: true }).click();
    await heading(/NFA of.*"\.\."/).waitFor();
    await focusSpec();
    await editor.goTo(10, 1);
    await editor.page.keyboard.insertText("x ;\ny");
    await heading(/NFA of.*y"\.\."/).waitFor();
  });

  step("saves the picture as SVG", async () => {
    await editor.panel.getByRole("button", { name: "Save as SVG" }).click();
    await editor.page.locator(".quick-input-list .monaco-list-row", { hasText: ".." }).first().waitFor();
    await editor.page.locator(".quick-input-widget").getByRole("button", { name: "OK" }).click();
    await editor.page.locator(".explorer-item", { hasText: "number-nfa.svg" }).waitFor();
    assert.match(
      readFileSync(path.join(editor.workspace, "number-nfa.svg"), "utf8"),
      /<svg.*id="s3".*<\/svg>/s,
    );
  });

  step("cuts a large automaton down, and says so", async () => {
    await focusSpec();
    await editor.open("large.l");
    await editor.command("lexls: Show Automaton");
    await editor.panel.getByRole("button", { name: "Minimal" }).click();
    await editor.panel.getByText(/Cut down to \d+ of 1,024 states/).waitFor();
    const [frame, start] = await Promise.all(
      [".graph", "#s0"].map((part) => editor.panel.locator(part).boundingBox()),
    );
    assert.ok(
      frame && start && start.y > frame.y && start.y < frame.y + frame.height,
      "the start is in sight",
    );
    assert.ok(start.height > 16, "the states are large enough to read");
  });

  step("explains a bad setting once, and recovers", async () => {
    await focusSpec();
    editor.write(".vscode/settings.json", JSON.stringify({ "lexls.pythonPath": "no-such-python" }));
    const toasts = editor.page.locator(".notification-toast");
    await toasts.filter({ hasText: "names no-such-python" }).waitFor();
    await editor.panel.getByText("The server is not running").waitFor();
    assert.equal(await toasts.count(), 1);
    editor.write(".vscode/settings.json", "{}");
    await editor.panel.getByText("Cut down to").waitFor();
  });

  step("passes settings to the server, and restarts it", async () => {
    await editor.lens("INITIAL: 1 rule").waitFor();
    editor.write(".vscode/settings.json", JSON.stringify({ "lexls.codeLens": false }));
    await editor.lens("INITIAL: 1 rule").waitFor({ state: "detached" });
    await editor.command("lexls: Show Log");
    await editor.logLine("Running").waitFor();
    await editor.command("View: Clear Output");
    await editor.logLine("Running").waitFor({ state: "detached" });
    await editor.command("lexls: Restart Server");
    await editor.logLine("Running").waitFor();
    await editor.open("large.l");
    await editor.status(/flex · [\d,]+ states/).waitFor();
  });
});
