import { expect, test } from "vitest";
import { node, projectRoot } from "./support/commands.js";

test("damaged fixtures give output or a diagnostic", async () => {
  const words = ["dist/development/fuzz.js", "--count", "500", "--seed", "1", "fixtures/language"];
  const { status, stdout } = await node(words, { cwd: projectRoot });
  expect(stdout).toContain('"faults":0');
  const { accepted, refused } = JSON.parse(stdout);
  expect(accepted + refused).toBe(500);
  expect(accepted).toBeGreaterThan(0);
  expect(status).toBe(0);
});
