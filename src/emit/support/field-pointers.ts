/** The function that makes pointers to one field, for code that does so over and over. */
import type { StructType } from "../../check/model/types.js";
import type { Emitter } from "../emitter.js";
import { capitalize, fieldKey, identifier } from "../names.js";
import * as js from "../../output/build.js";
import type { Expression } from "../../output/tree.js";

export function fieldPointersOf(emitter: Emitter, type: StructType, index: number): Expression {
  return emitter.once("field pointers", type.fields[index], () => {
    const key = fieldKey(type, index);
    const name = `pointerTo${capitalize(identifier(type.fields[index]!.name))}`;
    const { binding, statements } = emitter.declare(name, emitter.supportModule(type), 0, true);
    const read = js.lambda(["parent"], (parent) => js.member(parent, key));
    const write = js.lambda(["target", "value"], (target, value) =>
      js.assignment(js.member(target, key), value),
    );
    const maker = js.helper("fieldPointers", js.string(key), read, write);
    statements.push(
      js.variable(
        "const",
        binding,
        maker,
        js.preludeType("FieldPointerMaker", js.keywordType(js.quote(key))),
      ),
    );
    return js.reference(binding);
  });
}
