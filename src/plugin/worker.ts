/** Answers a bundler's requests, on a stack that is large enough for deep comptime code. */
import { parentPort } from "node:worker_threads";
import type { Answer, Question } from "./background.js";
import { compileRoot } from "./compile-root.js";
import { declare } from "./declarations.js";
import type { Tasks } from "./tasks.js";

const tasks: Tasks = { compile: compileRoot, declare };

async function answer({ task, argument }: Question): Promise<Answer> {
  try {
    return { result: await tasks[task](argument as never) };
  } catch (thrown) {
    return { fault: thrown instanceof Error ? thrown : new Error(String(thrown)) };
  }
}

parentPort?.on("message", (question: Question) => {
  void answer(question).then((reply) => parentPort?.postMessage(reply));
});
