#!/usr/bin/env node
/** The `zig2ts` command. */
import { CommanderError } from "commander";
import { parseArguments } from "./arguments.js";
import { deferSignals } from "./interruption.js";
import { STATUS, UsageError } from "./job.js";
import { runOnce, watch } from "./supervise.js";
import { writeError } from "./terminal.js";

async function main(): Promise<number> {
  try {
    const job = parseArguments(process.argv.slice(2));
    if (job.command === "build") deferSignals();
    return await (job.options.watch ? watch(job) : runOnce(job));
  } catch (thrown) {
    if (thrown instanceof CommanderError) {
      return thrown.exitCode === 0 ? STATUS.success : STATUS.wrongCall;
    }
    if (!(thrown instanceof UsageError)) throw thrown;
    writeError(thrown.message);
    return STATUS.wrongCall;
  }
}

process.exitCode = await main();
