import { spawn } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { afterAll } from "vitest";

export const projectRoot = resolve(import.meta.dirname, "../..");
export const cli = join(projectRoot, "dist/cli.js");

export interface Finished {
  status: number | null;
  stdout: string;
  stderr: string;
}

interface Settings {
  cwd: string;
  stdin?: string;
  env?: Record<string, string>;
}

export function execute(program: string, words: string[], settings: Settings): Promise<Finished> {
  const env = { ...process.env, NO_COLOR: "1", FORCE_COLOR: undefined, ...settings.env };
  const child = spawn(program, words, { cwd: settings.cwd, env, timeout: 170_000 });
  const streams = { stdout: "", stderr: "" };
  child.stdout.setEncoding("utf8").on("data", (text) => (streams.stdout += text));
  child.stderr.setEncoding("utf8").on("data", (text) => (streams.stderr += text));
  // A program need not read its input.
  child.stdin.on("error", () => undefined).end(settings.stdin ?? "");
  return new Promise((done, fail) => {
    child.on("error", fail).on("close", (status) => done({ status, ...streams }));
  });
}

export function node(words: string[], settings: Settings): Promise<Finished> {
  return execute(process.execPath, words, settings);
}

export function zig2ts(words: string[], settings: Settings): Promise<Finished> {
  return node([cli, ...words], settings);
}

const scratchRoot = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "zig2ts-test-")));
afterAll(() => fs.rmSync(scratchRoot, { recursive: true, force: true }));

export function writeTree(folder: string, files: Record<string, string | Uint8Array>): void {
  for (const [path, content] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(folder, path)), { recursive: true });
    fs.writeFileSync(join(folder, path), content);
  }
}

/** A new folder holding the given files, removed when the test file ends. */
export function scratch(files: Record<string, string | Uint8Array> = {}): string {
  const folder = fs.mkdtempSync(join(scratchRoot, "case-"));
  writeTree(folder, files);
  return folder;
}

/** The text of every file in a folder, by relative path. */
export function readTree(folder: string): Record<string, string> {
  const paths = fs.readdirSync(folder, { recursive: true, encoding: "utf8" }).sort();
  return Object.fromEntries(
    paths
      .filter((path) => fs.statSync(join(folder, path)).isFile())
      .map((path) => [path.replaceAll("\\", "/"), fs.readFileSync(join(folder, path), "utf8")]),
  );
}
