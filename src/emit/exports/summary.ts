/** The public declarations that a library leaves out, each with its reason and its cure. */
import type {
  CheckedProgram,
  FunctionDeclaration,
  Namespace,
  Omission,
  PublicDeclaration,
} from "../../check/model/program.js";
import { instanceParameters, isWithinGeneric, joinPath } from "../../check/model/public-names.js";
import type { Type } from "../../check/model/types.js";
import type { Obstacle } from "../../ir/program.js";
import { decodeByteString, type Span } from "../../syntax/source.js";
import type * as syntax from "../../syntax/tree.js";
import { isStd } from "../emitter.js";
import { capitalize } from "../names.js";

export interface LeftOut {
  /** One name, or several that are left out for one reason. */
  readonly names: string[];
  readonly span: Span;
  /** What follows "since". */
  readonly reason: string;
  readonly cure: string;
  /** It does not compile or cannot be translated, as against having no form in JavaScript. */
  readonly isFault: boolean;
}

type Explanation = Pick<LeftOut, "reason" | "cure"> & { readonly isFault?: boolean };

type Subject = Pick<PublicDeclaration, "name" | "namespace" | "span">;

const IN_SETTINGS = `add to "instances" in zig2ts.json`;

/** An argument of the right kind, which the user then changes to the one that they want. */
function exampleFor(parameter: syntax.Parameter, type: Type | null): string {
  const name = decodeByteString(parameter.name?.text ?? "value");
  if (parameter.type === null && /writer|^w$|^out/i.test(name)) return "*std.Io.Writer";
  if (parameter.type === null && /reader/i.test(name)) return "*std.Io.Reader";
  if (type === null) return parameter.isComptime ? "undefined" : "u32";
  if (type.kind === "type") return "u32";
  if (type.kind === "bool") return "true";
  if (type.kind === "enum" && type.fields.length > 0)
    return `.${decodeByteString(type.fields[0]!.name)}`;
  if (type.kind === "struct") return ".{}";
  if (type.kind === "optional") return "null";
  if (type.kind === "pointer" && type.size === "slice") return `""`;
  return /integer|float|comptime_int/.test(type.kind) ? "4" : name;
}

const DO_WITHOUT = "Do without it on this target";

function explainObstacle(obstacle: Obstacle): Explanation {
  if (obstacle.kind === "unsupported")
    return { reason: `zig2ts cannot translate this: ${obstacle.cause}`, cure: DO_WITHOUT };
  return {
    reason: `it needs the extern '${decodeByteString(obstacle.name)}', and zig2ts links no native code`,
    cure: obstacle.isFunction
      ? "To supply that from JavaScript, pass --externs ./host.js"
      : "Define that variable in Zig",
  };
}

/** It is no mistake for a generic type to have a function that suits only some of its instances. */
function explainOmission({ cause, diagnostics }: Omission, isMistake: boolean): Explanation {
  if (cause === "withdrawn")
    return {
      reason: "its author has made it a compile error",
      cure: "Its message says what to use",
    };
  if (cause === "test-only")
    return { reason: "it compiles only in tests", cure: "Use it from a Zig test" };
  const { message } = diagnostics[0]!;
  if (cause === "refused") return { reason: message, cure: DO_WITHOUT };
  return isMistake
    ? { reason: `it does not compile: ${message}`, cure: "Mend the Zig at this line" }
    : {
        reason: `it does not compile for this type: ${message}`,
        cure: "Zig would refuse a call of it too",
      };
}

export class Summary {
  private readonly entries = new Map<string, LeftOut & { readonly isStandard: boolean }>();
  private readonly program: CheckedProgram;
  private readonly paths: ReadonlyMap<Namespace, readonly string[]>;

  constructor(program: CheckedProgram, paths: ReadonlyMap<Namespace, readonly string[]>) {
    this.program = program;
    this.paths = paths;
    for (const omission of program.omissions) this.addOmission(omission);
  }

  /** By file and line, with std's last. */
  sorted(): LeftOut[] {
    return [...this.entries.values()].sort(
      (left, right) =>
        Number(left.isStandard) - Number(right.isStandard) ||
        left.span.file.path.localeCompare(right.span.file.path, "en") ||
        left.span.start - right.span.start,
    );
  }

  addGeneric(declaration: PublicDeclaration): void {
    const { item, namespace } = declaration;
    if (item.kind !== "function" || this.hasNamedInstance(item.declaration)) return;
    const name = decodeByteString(declaration.name);
    const outer = this.paths.get(namespace)?.[0];
    const { node, type } = item.declaration;
    const given = instanceParameters(item.declaration).map((parameter) =>
      exampleFor(parameter, type.parameters[node.parameters.indexOf(parameter)]!.type),
    );
    const path = joinPath(outer ?? "", name);
    const suffix = given.includes("u32") ? "U32" : /^[A-Z]/.test(name) ? "Instance" : "";
    const line = `${JSON.stringify(path + suffix)}: ${JSON.stringify(`${path}(${given.join(", ")})`)}`;
    const cure =
      outer === undefined
        ? `Give its type a public name, and then ${IN_SETTINGS} an instance of it`
        : `${capitalize(IN_SETTINGS)}, with your own arguments: ${line}`;
    this.add(declaration, { reason: "it is generic", cure });
  }

  addRefused(declaration: PublicDeclaration, obstacle: Obstacle): void {
    this.add(declaration, { ...explainObstacle(obstacle), isFault: true });
  }

  addExtern(declaration: PublicDeclaration): void {
    this.add(declaration, {
      reason: "it is extern",
      cure: "Import it from the module that defines it",
    });
  }

  addComptimeOnly(declaration: PublicDeclaration): void {
    const cure = "Give it a type that exists at run time, or read it in a public function";
    this.add(declaration, { reason: "it exists only at compile time", cure });
  }

  addStandardNamespace(declaration: PublicDeclaration): void {
    const path = this.nameOf(declaration);
    const cure = `For each member that you want, ${IN_SETTINGS}: "NAME": "${path}.NAME"`;
    this.add(declaration, { reason: "it is a whole file of std", cure });
  }

  private addOmission(omission: Omission): void {
    const { cause, namespace, diagnostics } = omission;
    const isMistake = cause === "faulty" && !isStd(namespace.file) && !isWithinGeneric(namespace);
    const span = (isMistake ? diagnostics[0]!.span : null) ?? omission.span;
    const isFault = cause !== "withdrawn" && !isStd(namespace.file);
    this.add({ ...omission, span }, { ...explainOmission(omission, isMistake), isFault });
  }

  /** Whether the `instances` setting has an entry for the generic. */
  private hasNamedInstance({ node }: FunctionDeclaration): boolean {
    const isWithin = (span: Span): boolean =>
      span.file === node.file && span.start >= node.start && span.end <= node.end;
    return this.program.publicDeclarations.some(({ item, span, namespace }) => {
      if (item.kind === "instance") return item.instance.node === node;
      const value = item.kind === "global" ? item.global.value : null;
      const made = value?.kind === "type" && "namespace" in value.value && value.value.namespace;
      return made && isWithin(made.span) && span.file !== namespace.file.tree.file;
    });
  }

  private nameOf({ name, namespace }: Subject): string {
    const outer = this.paths.get(namespace)?.[0] ?? decodeByteString(namespace.qualifiedName);
    return joinPath(outer, decodeByteString(name));
  }

  private add(subject: Subject, { reason, cure, isFault = false }: Explanation): void {
    const { namespace, span } = subject;
    // The types of std that a library merely mentions have no declarations of its own.
    if (isStd(namespace.file) && !this.paths.has(namespace)) return;
    // The instances of a generic type share a line, and so do the members of a type of std's.
    const where = isStd(namespace.file) ? namespace.owner.id : `${span.file.path} ${span.start}`;
    const key = `${where} ${reason.replace(/:.*/s, "")}`;
    const alike = this.entries.get(key);
    if (alike !== undefined) alike.names.push(this.nameOf(subject));
    else
      this.entries.set(key, {
        names: [this.nameOf(subject)],
        span,
        reason,
        cure,
        isFault,
        isStandard: isStd(namespace.file),
      });
  }
}
