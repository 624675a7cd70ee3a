// A real Neovim, set up with the very lines that docs/editors.md gives.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { test } from "node:test";
import { inProject } from "./vscode.js";

test("Neovim marks an unknown word, after a letter outside the Basic Multilingual Plane", (context) => {
  const folder = mkdtempSync(join(tmpdir(), "headcorner-"));
  context.after(() => rmSync(folder, { recursive: true }));
  const [, setUp] = /```lua\n(.*?)```/s.exec(readFileSync(inProject("docs/editors.md"), "utf8"));
  writeFileSync(join(folder, "init.lua"), setUp);
  writeFileSync(join(folder, "g.hcg"), 'start S\nrule S -> "𐌰" *V\nword sleeps: V\ntest "𐌰 sleps"\n');

  // Without the last command, an error in Lua would leave Neovim waiting.
  const script = inProject("tests/editors/neovim.lua");
  const options = ["--headless", "--clean", "-n", "-u", "init.lua", "g.hcg", "-S", script, "-c", "cquit"];
  const PATH = inProject(".venv/bin") + delimiter + process.env.PATH;
  const printed = execFileSync("nvim", options, {
    cwd: folder,
    env: { ...process.env, PATH, XDG_CACHE_HOME: folder, XDG_STATE_HOME: folder },
    stdio: ["ignore", "pipe", "inherit"],
    timeout: 120_000,
  });

  // Neovim counts bytes, from 0.
  const marks = JSON.parse(printed).map(({ code, lnum, col, end_col }) => [code, lnum, col, end_col]);
  assert.deepEqual(marks, [["unknown-word", 3, 11, 16]]);
});
