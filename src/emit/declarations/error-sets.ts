/** Errors as values, and error sets as types, under the names that their authors gave them. */
import type { FunctionInstance, Global } from "../../check/model/program.js";
import type { ErrorSetType } from "../../check/model/types.js";
import { decodeByteString, type ByteString } from "../../syntax/source.js";
import type * as syntax from "../../syntax/tree.js";
import { commentsOf } from "../comments.js";
import { Emitter, isStd } from "../emitter.js";
import { capitalize, identifier, namespaceName } from "../names.js";
import * as js from "../../output/build.js";
import type { Declaration, Expression, Statement, TypeNode } from "../../output/tree.js";

interface NamedSet {
  readonly global: Global;
  readonly names: readonly ByteString[];
}

/** A set of std's that is smaller than this reads better spelled out. */
const SMALLEST_STD_SET = 3;

/** The sets worth naming: the user's before std's, and larger before smaller. */
function namedSets(emitter: Emitter): NamedSet[] {
  return emitter.once("error sets", null, () => {
    const sets = emitter.lowered.checked.namedTypes.flatMap((global): NamedSet[] => {
      const { value, namespace, node } = global;
      const isWritten = node.value?.kind === "error_set_type" || node.value?.kind === "binary";
      if (!isWritten || value?.kind !== "type" || value.value.kind !== "error_set") return [];
      const names = value.value.names ?? [];
      const least = isStd(namespace.file) ? SMALLEST_STD_SET : 1;
      return names.length < least ? [] : [{ global, names }];
    });
    const rank = ({ global }: NamedSet): number => (isStd(global.namespace.file) ? 1 : 0);
    return sets.sort(
      (left, right) => rank(left) - rank(right) || right.names.length - left.names.length,
    );
  });
}

function compose(emitter: Emitter, names: readonly ByteString[], isDefinition: boolean): TypeNode {
  const all = new Set(names);
  const within = namedSets(emitter).filter(
    (set) =>
      set.names.length <= all.size - (isDefinition ? 1 : 0) &&
      set.names.every((name) => all.has(name)),
  );
  const exact = within.find((set) => set.names.length === all.size);
  if (exact !== undefined) return js.namedType(errorSetDeclaration(emitter, exact.global).binding);
  const rest = new Set(names);
  const parts: TypeNode[] = [];
  for (const set of within) {
    if (set.names.filter((name) => rest.has(name)).length < 2) continue;
    for (const name of set.names) rest.delete(name);
    parts.push(js.namedType(errorSetDeclaration(emitter, set.global).binding));
  }
  const spelled = [...rest].sort().map((name) => js.keywordType(js.quote(decodeByteString(name))));
  return js.unionType(
    ...parts,
    ...(spelled.length === 0 ? [] : [js.preludeType("ZigError", js.unionType(...spelled))]),
  );
}

/** A function's inferred set is named after it when it is longer than this. */
const LONGEST_SPELLED_SET = 4;

function inferredBy(emitter: Emitter, type: ErrorSetType): FunctionInstance | undefined {
  return emitter
    .once("inferred sets", null, () => {
      const instances = [...emitter.lowered.reachable.functions.keys()].filter(
        ({ node }) => node.kind === "function" && node.infersErrors,
      );
      return new Map(
        instances.map((each) => [
          each.returnType.kind === "error_union" ? each.returnType.errorSet : null,
          each,
        ]),
      );
    })
    .get(type);
}

export function errorSetTypeOf(emitter: Emitter, type: ErrorSetType): TypeNode {
  return emitter.once("error set type", type, () => {
    const { names } = type;
    if (names === null) return js.preludeType("ZigError");
    const composed = compose(emitter, names, false);
    const instance = inferredBy(emitter, type);
    const isShort = composed.kind === "named" && composed.arguments.length === 0;
    if (instance === undefined || isShort || names.length <= LONGEST_SPELLED_SET) return composed;
    const module = emitter.moduleOf(instance.namespace.file);
    return js.namedType(
      emitter.once("inferred set", `${module.path} ${[...names].sort().join()}`, () => {
        const { namespace, node } = instance;
        const order = (namespace.parent === null ? node.start : namespace.span.start) - 0.75;
        const declaration = emitter.declare(
          `${capitalize(identifier(instance.name))}Error`,
          module,
          order,
          true,
        );
        declaration.statements.push({
          kind: "alias",
          binding: declaration.binding,
          type: composed,
          span: node,
        });
        return declaration.binding;
      }),
    );
  });
}

/** An error set is a union of strings, so what the author says of each error joins the set's own words. */
function withMemberComments(node: Global["node"]): Statement[] {
  const comments = commentsOf(node);
  const membersIn = (value: syntax.Node | null): readonly syntax.Name[] =>
    value?.kind === "binary"
      ? [value.left, value.right].flatMap(membersIn)
      : value?.kind === "error_set_type"
        ? value.names
        : [];
  const lines = membersIn(node.value).flatMap((name) =>
    commentsOf(name)
      .flatMap((each) => (each.kind === "comment" ? each.lines : []))
      .map((line, index) =>
        index === 0 ? ` - \`${decodeByteString(name.text)}\`:${line}` : `  ${line}`,
      ),
  );
  if (lines.length === 0) return comments;
  const last = comments.at(-1);
  return last?.kind === "comment" && last.style === "doc"
    ? [...comments.slice(0, -1), { ...last, lines: [...last.lines, "", ...lines] }]
    : [...comments, { kind: "comment", style: "doc", lines }];
}

/** The alias for a constant whose value is an error set. */
export function errorSetDeclaration(emitter: Emitter, global: Global): Declaration {
  return emitter.once("error set", global, () => {
    const { namespace, name, node, value } = global;
    const isVague = name === "Error" && isStd(namespace.file);
    const prefix = isVague
      ? capitalize(namespaceName(namespace))
      : namespace.parent === null
        ? ""
        : `${namespaceName(namespace)}_`;
    const declaration = emitter.declare(
      prefix + identifier(name),
      emitter.moduleOf(namespace.file),
      node.start,
      false,
    );
    const names =
      value?.kind === "type" && value.value.kind === "error_set" ? value.value.names : null;
    declaration.comments.push(...withMemberComments(node));
    emitter.later(() => {
      const type = names === null ? js.preludeType("ZigError") : compose(emitter, names, true);
      declaration.statements.push({
        kind: "alias",
        binding: declaration.binding,
        type,
        span: node,
      });
    });
    return declaration;
  });
}

/** `error.Name`, from the one table of the errors that the program names. */
export function errorValue(emitter: Emitter, name: ByteString): Expression {
  const { declaration, names } = emitter.once("errors", null, () => ({
    declaration: emitter.declare("error", emitter.ownModule("errors"), 0, true),
    names: new Set<string>(),
  }));
  const key = decodeByteString(name);
  if (!names.has(key)) {
    names.add(key);
    emitter.last(() =>
      emitter.once("error table", names.size, () => {
        const sorted = [...names].sort();
        const table = js.helper("errorTable", js.array(sorted.map(js.string)));
        const type = js.preludeType(
          "ErrorTable",
          js.unionType(...sorted.map(js.quote).map(js.keywordType)),
        );
        declaration.statements = [js.variable("const", declaration.binding, table, type)];
      }),
    );
  }
  return js.member(js.reference(declaration.binding), key);
}

/** The names of all errors, in the order that gives each its number. */
export function errorNumbers(emitter: Emitter): Expression {
  return js.reference(
    emitter.once("error numbers", null, () => {
      const declaration = emitter.declare("errorNumbers", emitter.ownModule("errors"), 1, true);
      emitter.last(() => {
        const names = emitter.lowered.checked.errorNames.map((name) =>
          js.string(decodeByteString(name)),
        );
        const type = { kind: "list", element: js.keywordType("string") } as const;
        declaration.statements = [js.variable("const", declaration.binding, js.array(names), type)];
      });
      return declaration.binding;
    }),
  );
}
