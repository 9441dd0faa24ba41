/** `zig2ts init`: writes the settings that suit the current folder. */
import * as fs from "node:fs";
import { directoryOf, resolvePath } from "../driver/paths.js";
import { SCRIPT_NAME } from "../project/manifest.js";
import { SETTINGS_NAME } from "../project/settings.js";
import { CompileError } from "../syntax/diagnostic.js";
import { byteStringFromBytes, decodeByteString } from "../syntax/source.js";
import { scanToken, startOfText } from "../syntax/tokenizer.js";
import { UsageError } from "./job.js";
import { writeAll } from "./terminal.js";

const SKIPPED = /^(?:\..*|node_modules|zig-out|zig-cache|zig-pkg|build\.zig)$/;
const SCHEMA = "./node_modules/zig2ts/dist/schema.json";
const TYPESCRIPT_SIGNS = ["tsconfig.json", "deno.json", "deno.jsonc"];

function zigFilesIn(folder: string): string[] {
  return fs
    .readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !SKIPPED.test(name))
    .flatMap((entry) => {
      const path = resolvePath(folder, entry.name);
      if (entry.isDirectory()) return zigFilesIn(path);
      return entry.isFile() && path.endsWith(".zig") ? [path] : [];
    });
}

/** Reads tokens and no more, so that a file with a mistake in it still counts. */
function importsOf(path: string): string[] {
  const file = { path, text: byteStringFromBytes(fs.readFileSync(path)), comments: [] };
  const words: string[] = [];
  try {
    let token = scanToken(file, startOfText(file));
    for (; token.start < file.text.length; token = scanToken(file, token.end))
      words.push(file.text.slice(token.start, token.end));
  } catch (thrown) {
    if (!(thrown instanceof CompileError)) throw thrown;
  }
  return words
    .filter((_word, index) => words[index - 2] === "@import")
    .map((literal) => resolvePath(directoryOf(path), decodeByteString(literal.slice(1, -1))));
}

/** The fewest files from which all the others are imported. Files may import each other. */
function findRoots(files: readonly string[]): string[] {
  const imports = new Map(files.map((file) => [file, importsOf(file)]));
  const reachOf = (file: string): Set<string> => {
    const reached = new Set([file]);
    for (const each of reached) for (const next of imports.get(each) ?? []) reached.add(next);
    return reached;
  };
  const depthOf = (file: string): number => file.split("/").length;
  const candidates = files
    .map((file) => ({ file, reach: reachOf(file) }))
    .sort((a, b) => b.reach.size - a.reach.size || depthOf(a.file) - depthOf(b.file));
  const covered = new Set<string>();
  const roots: string[] = [];
  for (const { file, reach } of candidates) {
    if (covered.has(file)) continue;
    roots.push(file);
    for (const each of reach) covered.add(each);
  }
  return roots.sort();
}

export function init(): void {
  if (fs.lstatSync(SETTINGS_NAME, { throwIfNoEntry: false }) !== undefined)
    throw new UsageError(`${SETTINGS_NAME} is here already`);
  // A Zig project's script says what its roots are.
  const roots = fs.existsSync(SCRIPT_NAME) ? undefined : findRoots(zigFilesIn(".").sort());
  if (roots?.length === 0) throw new UsageError("there is no Zig file in this folder or below it");
  const isTypeScript = TYPESCRIPT_SIGNS.some((name) => fs.existsSync(name));
  // TypeScript projects seldom compile what lies outside src/.
  const out = isTypeScript && fs.existsSync("src") ? "src/generated" : "generated";
  const settings = { $schema: SCHEMA, roots, out, emit: isTypeScript ? "ts" : "js", api: "plain" };
  const text = `${JSON.stringify(settings, null, 2)}\n`;
  fs.writeFileSync(SETTINGS_NAME, text, { flag: "wx" });
  writeAll(1, `Wrote ${SETTINGS_NAME}:\n${text}Next, run \`zig2ts build\`.\n`);
}
