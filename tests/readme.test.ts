import * as fs from "node:fs";
import { join } from "node:path";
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
