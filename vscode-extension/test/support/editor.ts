/** Real VS Code, with the packaged extension in a new profile, driven through Chromium. */

import assert from "node:assert/strict";
import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import os from "node:os";
import path from "node:path";
import { type Browser, chromium, type FrameLocator, type Locator, type Page } from "playwright-core";
import { extensionFolder, installedCodeServer } from "./code-server";

/** Only a failing test waits this long. */
const TIMEOUT_MS = Number(process.env.LEXLS_TIMEOUT_MS ?? 120_000);

const POLL_MS = 200;
const HOVER_TRIES = 15;

const QUIET_SETTINGS = {
  "chat.disableAIFeatures": true,
  "editor.cursorBlinking": "solid",
  "editor.minimap.enabled": false,
  "extensions.autoCheckUpdates": false,
  "extensions.ignoreRecommendations": true,
  "files.autoSave": "off",
  "git.enabled": false,
  "remote.autoForwardPorts": false,
  "security.workspace.trust.startupPrompt": "never",
  "telemetry.telemetryLevel": "off",
  "workbench.enableExperiments": false,
  "workbench.reduceMotion": "on",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.startupEditor": "none",
};

export interface Setup {
  /** The workspace, by relative path. A file that starts with `#!` is made executable. */
  files: Record<string, string>;
  trusted: boolean;
  /** All that the editor finds on PATH, outside the workspace. */
  programs: ("python" | "clangd")[];
  settings?: Record<string, unknown>;
  /** The manifest of one more extension to install. */
  otherExtension?: object;
  pixelRatio?: number;
}

export function findChromium(): string | undefined {
  return findProgram("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome");
}

function findProgram(...names: string[]): string | undefined {
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  return names
    .flatMap((name) => folders.map((folder) => path.join(folder, name)))
    .find((file) => existsSync(file));
}

export class Editor {
  readonly home = realpathSync(mkdtempSync(path.join(os.tmpdir(), "lexls-editor-")));
  readonly workspace = path.join(this.home, "my spécs");
  /** What pages reported that a sound page never does: a fault, a breach of policy, a request abroad. */
  readonly complaints: string[] = [];
  page!: Page;
  private server: ChildProcess | undefined;
  private browser: Browser | undefined;

  async start(setup: Setup): Promise<void> {
    for (const [name, text] of Object.entries(setup.files)) this.write(name, text);
    write(
      path.join(this.home, "data/User/settings.json"),
      JSON.stringify({ ...QUIET_SETTINGS, ...setup.settings }),
    );
    if (setup.otherExtension) {
      write(path.join(this.home, "extensions/other/package.json"), JSON.stringify(setup.otherExtension));
    }
    this.installPrograms(setup.programs);
    const address = await this.startCodeServer(setup.trusted);
    await this.startBrowser(setup.pixelRatio);
    await this.page.goto(`${address}?${new URLSearchParams({ folder: this.workspace }).toString()}`);
    await this.page.locator(".explorer-item").first().waitFor();
  }

  async stop(): Promise<void> {
    await this.browser?.close();
    if (this.server && this.killCodeServer()) await once(this.server, "exit");
    rmSync(this.home, { recursive: true, force: true, maxRetries: 5 });
  }

  /** Writes a file of the workspace, as another program would. */
  write(name: string, text: string): void {
    write(path.join(this.workspace, name), text);
  }

  async open(file: string): Promise<void> {
    await this.pick(file, file);
    await this.page
      .locator(`.editor-group-container.active .monaco-editor.focused[data-uri$="/${file}"]`)
      .waitFor();
  }

  async command(title: string): Promise<void> {
    await this.pick(`>${title}`, title);
  }

  async goTo(line: number, column: number): Promise<void> {
    await this.pick(`:${line}:${column}`, `line ${line}`);
    await this.status(`Ln ${line}, Col ${column}`).waitFor();
  }

  /** Rests the pointer on the start of a line until a hover has the text. */
  async hover(line: string, text: string | RegExp): Promise<Locator> {
    const hover = this.page.locator(".monaco-hover:visible", { hasText: text });
    // A hover can be dropped while the editor settles, and returns only when the pointer moves again.
    for (let triesLeft = HOVER_TRIES - 1; ; triesLeft--) {
      await this.page.mouse.move(0, 0);
      await this.line(line).hover({ position: { x: 14, y: 8 } });
      try {
        await hover.waitFor({ timeout: TIMEOUT_MS / HOVER_TRIES });
        return hover;
      } catch (error) {
        if (triesLeft === 0) throw error;
      }
    }
  }

  status(text: string | RegExp): Locator {
    return this.page.locator(".statusbar-item", { hasText: text });
  }

  /** The text editor shows a space as a no-break space, which a string here matches too. */
  line(text: string | RegExp): Locator {
    return this.page.locator(".editor-instance .view-line", { hasText: text });
  }

  /** Waits until the active editor's text matches. Saving shows what the screen does not: blanks, and every line. */
  async holds(file: string, expected: RegExp): Promise<void> {
    const deadline = Date.now() + TIMEOUT_MS;
    for (;;) {
      await this.page.keyboard.press("Control+S");
      const text = readFileSync(path.join(this.workspace, file), "utf8");
      if (expected.test(text)) return;
      if (Date.now() > deadline) assert.match(text, expected);
      await this.page.waitForTimeout(POLL_MS);
    }
  }

  suggestion(text: string): Locator {
    return this.page.locator(".suggest-widget .monaco-list-row.focused", { hasText: text });
  }

  language(name: string): Locator {
    return this.page.locator('[id="status.editor.mode"]').getByText(name, { exact: true });
  }

  lens(text: string): Locator {
    return this.page.locator(".codelens-decoration a", { hasText: text });
  }

  logLine(text: string): Locator {
    return this.page.locator(".output-view .view-line", { hasText: text }).first();
  }

  problem(text: string | RegExp): Locator {
    return this.page.locator(".markers-panel .monaco-list-row", { hasText: text });
  }

  /** The content of the panel that is in sight. */
  get panel(): FrameLocator {
    return this.page
      .locator("iframe.webview:visible")
      .last()
      .contentFrame()
      .locator("#active-frame")
      .contentFrame();
  }

  private async pick(query: string, label: string): Promise<void> {
    await this.page.keyboard.press("Control+P");
    await this.page.locator(".quick-input-box input").fill(query);
    await this.page.locator(".quick-input-list .monaco-list-row", { hasText: label }).first().click();
  }

  private installPrograms(programs: Setup["programs"]): void {
    const tools = path.join(this.home, "tools");
    mkdirSync(path.join(tools, "bin"), { recursive: true });
    // A Python that has nothing installed.
    if (programs.includes("python")) execFileSync("python3", ["-m", "venv", "--without-pip", tools]);
    if (programs.includes("clangd")) {
      const clangd = findProgram("clangd");
      if (!clangd) throw new Error("These tests need clangd on PATH.");
      symlinkSync(clangd, path.join(tools, "bin/clangd"));
    }
    // VS Code takes its environment from a login shell. This one leads into the workspace first, as it
    // does when a project's tools are activated.
    write(
      path.join(this.home, ".profile"),
      `export PATH="${this.workspace}/bin:${tools}/bin" PYTHONPATH="${this.workspace}"\n`,
    );
  }

  private startCodeServer(trusted: boolean): Promise<string> {
    const { node, root } = installedCodeServer();
    const [data, extensions] = [path.join(this.home, "data"), path.join(this.home, "extensions")];
    const env = {
      HOME: this.home,
      PATH: "/usr/bin:/bin",
      SHELL: "/bin/bash",
      LANG: "C.UTF-8",
      EXTENSIONS_GALLERY: "{}",
    };
    const base = [
      path.join(root, "out/node/entry.js"),
      "--user-data-dir",
      data,
      "--extensions-dir",
      extensions,
    ];
    execFileSync(node, [...base, "--install-extension", path.join(extensionFolder, "lexls.vsix")], { env });
    const switchedOff = [
      "telemetry",
      "update-check",
      "proxy",
      "getting-started-override",
      ...(trusted ? ["workspace-trust"] : []),
    ];
    const flags = [
      "--bind-addr",
      "127.0.0.1:0",
      "--auth",
      "none",
      ...switchedOff.map((name) => `--disable-${name}`),
    ];
    // In a process group of its own, so that one signal ends the extension host and the server too.
    const server = (this.server = spawn(node, [...base, ...flags], { env, detached: true }));
    process.once("exit", () => this.killCodeServer());
    for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => process.exit(1));
    return new Promise((resolve, reject) => {
      let output = "";
      const read = (chunk: Buffer) => {
        output += chunk.toString();
        const address = /listening on (http:\S+)/.exec(output)?.[1];
        if (address) resolve(address);
      };
      server.stdout.on("data", read);
      server.stderr.on("data", read);
      server.once("exit", () => reject(new Error(`code-server stopped:\n${output}`)));
    });
  }

  /** False if it was not running. */
  private killCodeServer(): boolean {
    const { pid, exitCode, signalCode } = this.server ?? {};
    return !!pid && exitCode === null && signalCode === null && process.kill(-pid, "SIGKILL");
  }

  private async startBrowser(pixelRatio = 1): Promise<void> {
    const executablePath = findChromium();
    if (!executablePath) throw new Error("These tests need Chromium on PATH.");
    const args = ["--disable-gpu", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"];
    this.browser = await chromium.launch({ executablePath, args });
    const viewport = { width: 1280, height: 800 };
    this.page = await this.browser.newPage({ viewport, locale: "en-US", deviceScaleFactor: pixelRatio });
    this.page.setDefaultTimeout(TIMEOUT_MS);
    this.page.on("pageerror", ({ stack = "" }) => {
      if (stack.includes("dist/pages")) this.complaints.push(stack);
    });
    this.page.on("console", (message) => {
      if (/violates .* Content Security Policy/.test(message.text())) this.complaints.push(message.text());
    });
    this.page.on("request", (request) => {
      // VS Code's service worker answers for its vscode-resource hosts from the disk.
      const { protocol, hostname } = new URL(request.url());
      if (protocol.startsWith("http") && !/^127\.0\.0\.1$|\.vscode-resource\./.test(hostname))
        this.complaints.push(request.url());
    });
  }
}

function write(file: string, text: string): void {
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, text, { mode: text.startsWith("#!") ? 0o755 : 0o644 });
}
