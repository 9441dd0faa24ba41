/** Emits the templates that stand for std's printing functions. */
import { decodeText } from "../../prelude/host/text.js";
import type { Intrinsic } from "../check/model/nodes.js";
import type { Type } from "../check/model/types.js";
import type { Template, TemplatePart, TemplateTag } from "../ir/template.js";
import { isWrapper, payloadOf } from "../ir/forms.js";
import { bytesFromByteString, type ByteString } from "../syntax/source.js";
import type { Body, Code } from "./body/body.js";
import { enumObject } from "./declarations/aliases.js";
import * as js from "../output/build.js";

/** Unlike other text in the output, this keeps the bytes that are not UTF-8. */
function textOf(bytes: ByteString): string {
  return decodeText(bytesFromByteString(bytes));
}

function emitTag(tag: TemplateTag): Code {
  if (tag.kind !== "log") return js.prelude(tag.kind);
  const log = js.prelude("log");
  return js.member(
    tag.scope === "default" ? log : js.method(log, "scoped", js.string(textOf(tag.scope))),
    tag.level,
  );
}

function emitName(body: Body, type: Type, value: Code): Code {
  if (type.kind === "enum")
    return js.method(js.prelude("fmt"), "tag", enumObject(body.emitter, type), value);
  return js.member(value, type.kind === "union" ? "tag" : "name");
}

/** `type` is that of the first operand. */
function emitPart(
  body: Body,
  part: TemplatePart,
  type: Type | undefined,
  operands: readonly Code[],
): Code {
  const { style } = part;
  const fmt = js.prelude("fmt");
  if (style === "by" || style === "with") return js.method(fmt, style, ...operands);

  if (part.depth > 0 && type !== undefined && "child" in type) {
    const inner = { ...part, depth: part.depth - 1 };
    const isPlain = inner.depth === 0 && style === "plain" && part.options[0] === "";
    const each = js.lambda([inner.depth > 0 ? "row" : "item"], (item) => {
      const code = emitPart(body, inner, type.child, [item]);
      const texts = [textOf(part.text), ""];
      return inner.depth > 0 || part.text === ""
        ? code
        : { kind: "template", tag: null, texts, values: [code] };
    });
    return js.method(fmt, "list", operands[0]!, ...(isPlain ? [] : [each]));
  }

  const [value, ...counts] =
    style === "text"
      ? [js.string(textOf(part.text)), ...operands]
      : (operands as [Code, ...Code[]]);
  const texts = part.options.map(textOf);
  const written: Code =
    counts.length === 0
      ? js.string(texts[0]!)
      : { kind: "template", tag: null, texts, values: counts };
  const options = counts.length === 0 && texts[0] === "" ? [] : [written];
  switch (style) {
    case "plain":
    case "text":
    case "name": {
      const shown = style === "name" ? emitName(body, type!, value) : value;
      return options.length === 0 ? shown : js.call(fmt, shown, written);
    }
    case "float":
    case "scientific": {
      const float = isWrapper(type!) ? payloadOf(type) : type!;
      const bits = float.kind === "float" ? float.bits : 64;
      return js.method(fmt, style, value, ...(bits === 64 ? options : [written, js.number(bits)]));
    }
    case "codePoint":
      return js.method(fmt, style, value);
    default:
      return js.method(fmt, style, value, ...options);
  }
}

export function emitTemplate(body: Body, node: Intrinsic, operands: readonly Code[]): Code {
  const { tag, texts, parts } = node.detail as Template;
  let next = 0;
  const values = parts.map((part) =>
    emitPart(
      body,
      part,
      node.operands[next]?.type,
      operands.slice(next, (next += part.operandCount)),
    ),
  );
  return { kind: "template", tag: emitTag(tag), texts: texts.map(textOf), values };
}
