import * as fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { build } from "../dist/index.js";
import { diskHost } from "../dist/node.js";
import { projectRoot } from "./support/commands.js";

/** A Zig block that is followed at once by a TypeScript block. `vitest -u` rewrites the second. */
const PAIR = /```zig\n((?:(?!```)[^])*)```\n\n```ts\n(?:(?!```)[^])*```/g;

async function translate(source) {
  const disk = diskHost();
  const readFile = (path) =>
    path === "sample.zig" ? new TextEncoder().encode(source) : disk.readFile(path);
  const { errors, files } = await build({
    host: { ...disk, readFile },
    file: "sample.zig",
    outputDirectory: "out",
  });
  expect(errors.map((error) => error.text)).toEqual([]);
  const { text } = files.find((file) => /^(out\/)?sample\.ts$/.test(file.path));
  return `${text.replace(/^(\/\/ Generated.*|\/\* eslint.*|\/\/# sourceMappingURL.*|import [^;]*;)\n/gm, "").trim()}\n`;
}

const snapshots = fs
  .readdirSync(join(projectRoot, "fixtures/snapshots"))
  .map((name) => `fixtures/snapshots/${name}`);

test.each(["docs/translation.md", ...snapshots])(
  "%s shows what the compiler writes",
  async (page) => {
    const path = join(projectRoot, page);
    const text = fs.readFileSync(path, "utf8");
    const translations = [];
    for (const [, source] of text.matchAll(PAIR)) translations.push(await translate(source));
    expect(translations.length).toBeGreaterThan(0);
    const current = text.replace(
      PAIR,
      (_, source) => `\`\`\`zig\n${source}\`\`\`\n\n\`\`\`ts\n${translations.shift()}\`\`\``,
    );
    await expect(current).toMatchFileSnapshot(path);
  },
);
