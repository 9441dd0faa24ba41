import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { ESLint } from "eslint";
import { expect, test } from "vitest";
import { projectRoot, zig2ts } from "./support/commands.js";

const read = (path) => fs.readFileSync(join(projectRoot, path), "utf8");
const readme = read("README.md");
const firstSample = (language) => new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``).exec(readme)[1];

test("the README's sample is what the compiler writes", async () => {
  const example = "fixtures/examples/collatz.zig";
  expect(read(example)).toContain(firstSample("zig"));
  const { stdout } = await zig2ts(["build", example, "--stdout"], { cwd: projectRoot });
  expect(stdout).toContain(firstSample("ts"));
});

test("the README links to every page of the docs, and to no other", () => {
  const linked = new Set(readme.match(/(?<=\(docs\/)[^)#]+/g));
  expect([...linked].sort()).toEqual(fs.readdirSync(join(projectRoot, "docs")).sort());
});

const pages = [
  "README.md",
  ...fs.readdirSync(join(projectRoot, "docs")).map((name) => `docs/${name}`),
].filter((path) => path.endsWith(".md"));

test.each(pages)("the links of %s lead somewhere", (page) => {
  const anchorsOf = (path) =>
    read(path)
      .match(/(?<=^#+ ).*/gm)
      .map((title) =>
        title
          .toLowerCase()
          .replace(/[^\w -]/g, "")
          .replaceAll(" ", "-"),
      );
  const prose = read(page).replace(/```[^]*?```|`[^`\n]*`/g, "");
  for (const [, file, anchor] of prose.matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)) {
    const target = file === "" ? page : join(dirname(page), file);
    expect(fs.existsSync(join(projectRoot, target)), target).toBe(true);
    if (anchor !== "") expect(anchorsOf(target), target).toContain(anchor);
  }
});

const sourceFolders = fs
  .readdirSync(join(projectRoot, "src"))
  .filter((name) => !name.includes("."));

test("the architecture page names the folders of src/, and no other", () => {
  const named = new Set(read("docs/architecture.md").match(/(?<=`src\/)\w+(?=\/)/g));
  expect([...named].sort()).toEqual(sourceFolders.sort());
});

test("the linter stops each phase from importing a later one", async () => {
  const phases = [
    ...["syntax", "std", "check", "compatibility", "ir", "analysis", "representation", "passes"],
    ...["output", "emit", "api", "project", "driver", "node", "plugin", "inspector", "cli"],
  ];
  expect([...phases, "overlays"].sort()).toEqual(sourceFolders.sort());
  const linter = new ESLint({ cwd: projectRoot });
  const text = phases.map((phase) => `import "../${phase}/part.js";`).join("\n");
  for (const [index, phase] of phases.entries()) {
    const [{ messages }] = await linter.lintText(text, { filePath: `src/${phase}/new.ts` });
    const analyses = ["output", "emit", "api"].includes(phase) ? ["analysis", "passes"] : [];
    expect(messages.map(({ line }) => phases[line - 1])).toEqual([
      ...analyses,
      ...phases.slice(index + 1),
    ]);
  }
});
