import { resolve } from "node:path";
import { describe, expect, test } from "vitest";
import { build } from "../dist/index.js";
import { diskHost } from "../dist/node.js";
import { node, writeTree } from "./support/commands.js";
import { expectAsRecorded, findFixtures } from "./support/fixtures.js";

// NAME.mjs calls NAME.zig as JavaScript would, and must see what a caller in Zig sees.
describe.each(["Debug", "ReleaseFast"])("%s", (mode) => {
  for (const { name, folder, file, recording } of findFixtures(["import"])) {
    test(name, async () => {
      const stem = file.replace(/\.zig$/, "");
      const disk = diskHost();
      const host = {
        ...disk,
        currentDirectory: folder,
        readFile: (path) => disk.readFile(resolve(folder, path)),
      };
      const outputDirectory = `out/${stem}`;
      const { errors, files } = await build({
        host,
        file,
        outputDirectory,
        mode,
        emit: "js",
        format: false,
      });
      expect(errors).toEqual([]);
      const texts = Object.fromEntries(
        files.map(({ path, text }) => [`${outputDirectory}/${path}`, text]),
      );
      writeTree(folder, { ...texts, "package.json": '{ "type": "module" }' });
      expectAsRecorded(expect, await node([`${stem}.mjs`], { cwd: folder }), recording);
    });
  }
});
