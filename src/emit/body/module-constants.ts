/** Values that a function makes once, in its module, instead of on every call. */
import * as js from "../output/build.js";
import type { Body, Code } from "./body.js";

/** `value` may use only the prelude, since it is made while other modules may still be loading. */
export function moduleConstant(body: Body, name: string, value: Code): Code {
  const { emitter, namespace, instance } = body;
  const order = (instance?.node.start ?? 0) - 0.5;
  const declaration = emitter.declare(name, emitter.moduleOf(namespace.file), order, true);
  declaration.statements.push(js.variable("const", declaration.binding, value));
  return js.reference(declaration.binding);
}

/** A word of text in a busy function of std's, such as a field's name in JSON. Other code stays. */
export function keptLiteral(body: Body, code: Code): Code {
  const { emitter, namespace, instance } = body;
  if (code.kind !== "call" || instance === null || namespace.file.moduleName !== "std") return code;
  const isLiteral =
    code.callee.kind === "reference" && code.callee.binding === js.preludeBinding("literal");
  const [text] = code.arguments;
  const word = isLiteral && text?.kind === "literal" ? /^"(\w{0,32})"$/.exec(text.text)?.[1] : null;
  if (typeof word !== "string" || !body.lowered.calls.isRepeated(instance)) return code;
  return emitter.once("kept literal", `${namespace.file.relativePath} ${word}`, () =>
    moduleConstant(body, `text_${word || "empty"}`, code),
  );
}
