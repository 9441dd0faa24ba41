/**
 * Every pass, in order. The required ones make a program that is right, however slow. The optional
 * ones only remove or reshape, so a wrong answer can be traced by turning them off.
 */
import { borrow } from "./optional/borrow.js";
import { boundIntegers } from "./optional/bound-integers.js";
import { copyBytes } from "./optional/copy-bytes.js";
import { flattenElements } from "./optional/flatten-elements.js";
import { formatTemplates } from "./optional/format-templates.js";
import { hoistRows } from "./optional/hoist-rows.js";
import { hoistTables } from "./optional/hoist-tables.js";
import { holdSignedWords } from "./optional/hold-signed-words.js";
import { indexBuffers } from "./optional/index-buffers.js";
import { inlineKnownCalls } from "./optional/inline-known-calls.js";
import { move } from "./optional/move.js";
import { poolArrays } from "./optional/pool-arrays.js";
import { recycleObjects } from "./optional/recycle-objects.js";
import { remakeConstants } from "./optional/remake-constants.js";
import { removeChecks } from "./optional/remove-checks.js";
import { reorderOperands } from "./optional/reorder-operands.js";
import { returnLastTry } from "./optional/return-last-try.js";
import { reuseArrays } from "./optional/reuse-arrays.js";
import { shareImmutable } from "./optional/share-immutable.js";
import { shareReads } from "./optional/share-reads.js";
import { splitArrays } from "./optional/split-arrays.js";
import { storeFields } from "./optional/store-fields.js";
import { storeInPlace } from "./optional/store-in-place.js";
import type { FunctionPass, Pass, PlannedPass, ProgramPass } from "./pass.js";
import { buildInPlace } from "./required/build-in-place.js";
import { chooseStores } from "./required/choose-stores.js";
import { dropIdleStatements } from "./required/drop-idle-statements.js";
import { expandConstants } from "./required/expand-constants.js";
import { findHoldersLast } from "./required/find-holders-last.js";
import { insertChecks } from "./required/insert-checks.js";
import { insertCopies } from "./required/insert-copies.js";
import { linkAllocators } from "./required/link-allocators.js";
import { linkExterns } from "./required/link-externs.js";
import { markTailCalls } from "./required/mark-tail-calls.js";
import { planRepresentation } from "./required/plan-representation.js";
import { readBasesLast } from "./required/read-bases-last.js";

function required<Run>(name: string, run: Run): Pass<Run> {
  return { name, isOptional: false, run };
}

function optional<Run>(name: string, run: Run): Pass<Run> {
  return { name, isOptional: true, run };
}

/** These run on each function as it is reached, since they decide what else is. */
export const FUNCTION_PASSES: readonly FunctionPass[] = [
  optional("format-templates", formatTemplates),
  optional("recycle-objects", recycleObjects),
  required("link-allocators", linkAllocators),
  required("link-externs", linkExterns),
  optional("inline-known-calls", inlineKnownCalls),
  required("build-in-place", buildInPlace),
  optional("store-fields", storeFields),
  required("drop-idle-statements", dropIdleStatements),
  optional("hoist-tables", hoistTables),
  required("expand-constants", expandConstants),
  optional("return-last-try", returnLastTry),
  required("mark-tail-calls", markTailCalls),
  optional("split-arrays", splitArrays),
  optional("share-reads", shareReads),
];

/** These settle what is read, written and pointed at. */
export const PROGRAM_PASSES: readonly ProgramPass[] = [
  optional("copy-bytes", copyBytes),
  optional("reuse-arrays", reuseArrays),
  optional("pool-arrays", poolArrays),
  required("read-bases-last", readBasesLast),
  required("find-holders-last", findHoldersLast),
  optional("bound-integers", boundIntegers),
  required("plan-representation", planRepresentation),
];

/** These follow the plan. None of them adds a store or an address, so the analyses stay true. */
export const PLANNED_PASSES: readonly PlannedPass[] = [
  optional("share-immutable", shareImmutable),
  optional("flatten-elements", flattenElements),
  optional("hold-signed-words", holdSignedWords),
  optional("remake-constants", remakeConstants),
  optional("index-buffers", indexBuffers),
  required("choose-stores", chooseStores),
  required("insert-checks", insertChecks),
  required("insert-copies", insertCopies),
  optional("store-in-place", storeInPlace),
  optional("remove-checks", removeChecks),
  optional("borrow", borrow),
  optional("move", move),
  optional("hoist-rows", hoistRows),
  optional("reorder-operands", reorderOperands),
];

export const PASSES: readonly Pass<unknown>[] = [
  ...FUNCTION_PASSES,
  ...PROGRAM_PASSES,
  ...PLANNED_PASSES,
];
