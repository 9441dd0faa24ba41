/** Struct, tuple, union and array literals. */
import type { Aggregate, Expression } from "../../check/model/nodes.js";
import type { StructType, UnionType } from "../../check/model/types.js";
import { isUndefined } from "../../ir/build.js";
import { carriesWord, isArrayLike, isExternUnion, isPacked } from "../../ir/forms.js";
import * as js from "../../output/build.js";
import { effectsOf } from "../../output/tidy.js";
import type { Statement } from "../../output/tree.js";
import type * as syntax from "../../syntax/tree.js";
import { commentsOf } from "../comments.js";
import { defaultOf, instantiate, runtimeFields } from "../declarations/classes.js";
import { packedMaker, packedSetter } from "../declarations/packed.js";
import { fieldKey } from "../names.js";
import { arrayFrom } from "../support/arrays.js";
import { layoutOf } from "../support/layouts.js";
import { blankOf, variantOf } from "../support/operations.js";
import type { Body, Code } from "./body.js";
import { emitAs, emitOperands, notePurpose } from "./values.js";

function unionLiteral(body: Body, type: UnionType, index: number, payload: Code): Code {
  const { emitter } = body;
  if (isPacked(type))
    return js.call(packedSetter(emitter, type, index), blankOf(emitter, type, false), payload);
  if (isExternUnion(type))
    return js.helper(
      "externUnion",
      layoutOf(emitter, type, true),
      js.string(fieldKey(type, index)),
      payload,
    );
  if (type.fields[index]!.type.kind === "void") body.push(...effectsOf(payload));
  return variantOf(type, index, payload);
}

/** The comments beside a field in the literal as written. */
function fieldComments(node: Aggregate, type: StructType, index: number): Statement[] {
  const written = "kind" in node.span ? (node.span as syntax.Node) : null;
  if (written?.kind !== "struct_literal") return [];
  const field = written.fields.find(({ name }) => name.text === type.fields[index]!.name);
  const isOnOwnLine =
    field !== undefined && written.file.text.slice(written.start, field.name.start).includes("\n");
  return isOnOwnLine
    ? commentsOf({ ...field.name, end: field.value.end }).filter((each) => each.kind !== "blank")
    : [];
}

export function emitAggregate(body: Body, node: Aggregate): Code {
  const { emitter } = body;
  const { type } = node;
  const wide = body.isWide(node);
  const isImplied = ({ index, isDefault, value }: Aggregate["entries"][number]): boolean => {
    const preset = isDefault ? defaultOf(emitter, type, index) : null;
    return preset !== null && isUndefined(preset) === isUndefined(value);
  };
  const entries = node.entries.filter((entry) => !isImplied(entry));
  if ("fields" in type)
    for (const { index, value } of entries) notePurpose(body, value, type.fields[index]!.name);
  const values: Expression[] = entries.map((entry) => entry.value);
  const codes = emitOperands(body, values, (value, at) =>
    emitAs(
      body,
      value,
      isArrayLike(type)
        ? wide
        : carriesWord(value.type) && body.lowered.plan.widths.ofField(type, entries[at]!.index),
    ),
  );
  if (type.kind === "union") return unionLiteral(body, type, entries[0]!.index, codes[0]!);
  if (isArrayLike(type) || (type.kind === "struct" && type.isTuple)) {
    const isInOrder = entries.every(
      (entry, at) => at === 0 || entries[at - 1]!.index < entry.index,
    );
    const byIndex = new Map(
      entries.map((entry, at) => [
        entry.index,
        isInOrder ? codes[at]! : body.hold(codes[at]!, "element", entry.value),
      ]),
    );
    if (!isArrayLike(type))
      return js.array(runtimeFields(emitter, type).map((index) => byIndex.get(index)!));
    return arrayFrom(
      emitter,
      type,
      Array.from({ length: type.length }, (_, index) => byIndex.get(index)!),
      wide,
    );
  }
  const struct = type as StructType;
  const properties = entries.map(({ index }, at) => ({
    key: fieldKey(struct, index),
    value: codes[at]!,
    comments: fieldComments(node, struct, index),
  }));
  return isPacked(struct)
    ? js.call(packedMaker(emitter, struct), js.object(properties))
    : instantiate(emitter, struct, properties);
}
