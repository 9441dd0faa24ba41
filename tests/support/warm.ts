/** Does what the command line does in a worker that stays warm, in a fraction of the time. */
import { afterAll } from "vitest";
import { Runner } from "../../scripts/conformance/runner.js";
import type { Case } from "../../scripts/conformance/worker.js";
import type { Finished } from "./commands.js";
import type { Fixture } from "./fixtures.js";

const runner = new Runner(150);
afterAll(() => runner.close());

/** One at a time, since the working folder belongs to the whole process. */
export async function runWarm(cwd: string, job: Case): Promise<Finished> {
  const before = process.cwd();
  process.chdir(cwd);
  try {
    const { seen, report, stack } = await runner.run(job, 170);
    if (seen.fault !== null) throw new Error(`${seen.fault}\n${stack}`);
    return { status: seen.status, stdout: seen.stdout, stderr: report + seen.stderr };
  } finally {
    process.chdir(before);
  }
}

export function runFixture({ folder, file, recording }: Fixture, settings: Partial<Case>) {
  return runWarm(folder, {
    action: recording.command,
    file,
    arguments: recording.args,
    stdin: Buffer.from(recording.stdin ?? ""),
    ...settings,
  });
}
