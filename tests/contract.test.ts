import { join } from "node:path";
import { expect, test } from "vitest";
import { node, projectRoot, readTree, scratch, zig2ts } from "./support/commands.js";
import { stripTypes, typeCheck } from "./support/type-check.js";

const contract = readTree(join(projectRoot, "fixtures/contract"));

test.each(["ts", "js"])("use-order.ts type-checks and runs against --emit %s", async (emit) => {
  const cwd = scratch({ ...contract, "package.json": '{ "type": "module" }' });
  const build = await zig2ts(["build", "order.zig", "-o", "out", "--emit", emit], { cwd });
  expect(build).toMatchObject({ status: 0 });

  expect(typeCheck([join(cwd, "use-order.ts")], "nodenext")).toEqual([]);
  expect(typeCheck([join(cwd, "use-order.ts")], "bundler")).toEqual([]);
  stripTypes(cwd);
  expect(await node(["use-order.js"], { cwd })).toEqual({
    status: 0,
    stdout: "contract holds\n",
    stderr: "",
  });
});
