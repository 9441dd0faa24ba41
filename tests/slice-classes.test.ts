import { join } from "node:path";
import { format, resolveConfig } from "prettier";
import { expect, test } from "vitest";
import { sliceClassFiles } from "../scripts/slice-classes.js";
import { projectRoot } from "./support/commands.js";

test.each(sliceClassFiles())("%s is what the template makes", async (path, text) => {
  const filepath = join(projectRoot, path);
  const formatted = await format(text, { ...(await resolveConfig(filepath)), filepath });
  await expect(formatted).toMatchFileSnapshot(filepath);
});
