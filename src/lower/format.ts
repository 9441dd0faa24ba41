/** Turns calls of std's printing functions into templates. */
import type { Call, Expression } from "../check/model/nodes.js";
import type { CheckedProgram } from "../check/model/program.js";

/** Null leaves the call to std's own code. */
export const rewriteFormatCall: (call: Call, program: CheckedProgram) => Expression | null = () =>
  null;
