/** The state of the plain API while it is being written, and what it knows of each Zig type. */
import type { Namespace } from "../check/model/program.js";
import * as js from "../output/build.js";
import type { PreludeType } from "../output/prelude-names.js";
import type {
  Binding,
  Declaration,
  Expression,
  Module,
  Statement,
  TypeNode,
} from "../output/tree.js";
import type { Places } from "./places.js";
import type { Translated } from "./translated.js";

/** How the values of a Zig type look in the plain API. Nothing is written until it is asked for. */
export interface Mapping {
  input(): TypeNode;
  output(): TypeNode;
  /** What a callback is given, where that is not `output`. */
  lent?(): TypeNode;
  /** A reference to the prelude's converter for it. */
  converter(): Expression;
  /** `input` and `output` are the same type. */
  readonly isSymmetric?: boolean;
  /** Its translated form is its plain form. */
  readonly isUnchanged?: boolean;
  /** Checks a value that goes in without a converter, as for a number. */
  check?(value: Expression, place: Expression): Expression;
  /** The value that callers never pass. */
  supply?(): Expression;
  /** What goes in when it is left out. */
  fallback?(): Expression | undefined;
}

/**
 * The parts of a module, in the order in which they must run. Only the first has what a reader is
 * looking for, and nothing in it runs as the module loads.
 */
const SECTIONS = ["interface", "converters", "constants", "namespaces"] as const;
export type Section = (typeof SECTIONS)[number];

export function documentation(lines: readonly string[]): Statement[] {
  return lines.length === 0 ? [] : [{ kind: "comment", style: "doc", lines }];
}

export function bindingIn(converter: Expression): Binding {
  return (converter as Extract<Expression, { kind: "reference" }>).binding;
}

export class Context {
  readonly translated: Translated;
  readonly places: Places;
  /** The containers whose objects are being written. */
  readonly unfinished = new Set<Namespace>();
  /** The root being written. What several roots share stays with the first that needs it. */
  root!: Namespace;
  private module!: Module;
  private readonly identities = new Map<Binding, number>();
  private sections = new Map<Section, Declaration[]>();
  private readonly tables = new Map<string, Map<unknown, unknown>>();
  private readonly queue: (() => void)[] = [];

  constructor(translated: Translated, places: Places) {
    this.translated = translated;
    this.places = places;
  }

  /** Fills a module with all that `work` asks for. */
  write(root: Namespace, module: Module, work: () => void): void {
    this.root = root;
    this.module = module;
    this.sections = new Map(SECTIONS.map((section) => [section, []]));
    work();
    // Work adds more work, which this loop then reaches too.
    for (const each of this.queue) each();
    this.queue.length = 0;
    this.sections.get("converters")![0]?.comments.push({
      kind: "comment",
      style: "line",
      lines: [" How each Zig type is checked and converted."],
    });
    for (const section of this.sections.values())
      for (const declaration of section) module.declarations.push(declaration);
  }

  /** The same key gives the same answer within a table, and `make` runs once for it. */
  once<T>(table: string, key: unknown, make: () => T): T {
    const entries = this.tables.get(table) ?? new Map<unknown, unknown>();
    this.tables.set(table, entries);
    if (!entries.has(key)) entries.set(key, make());
    return entries.get(key) as T;
  }

  /** Puts work off, so that types which lead back to themselves can be named first. */
  later(work: () => void): void {
    this.queue.push(work);
  }

  /** A declaration that is in no section yet. One that is `generated` yields its name. */
  declare(name: string, generated: boolean): Declaration {
    const binding = js.binding(name, this.module, generated);
    return { binding, statements: [], comments: [], exported: false, order: 0 };
  }

  /** It goes at the end of the section, or else just after `previous` if that is in the section. */
  add(section: Section, declaration: Declaration, previous?: Declaration): void {
    const list = this.sections.get(section)!;
    const position = previous === undefined ? -1 : list.lastIndexOf(previous);
    list.splice(position === -1 ? list.length : position + 1, 0, declaration);
  }

  /** A constant for a converter. Those that it is made from come before it. */
  converter(key: string, name: string, make: () => Expression): Expression {
    const binding = this.once("converter", key, (): Binding => {
      const value = make();
      return this.declareConverter(name, "Converter", value);
    });
    return js.reference(binding);
  }

  declareConverter(name: string, type: PreludeType, value: Expression): Binding {
    const declaration = this.declare(`as${name}`, true);
    declaration.statements.push(
      js.variable("const", declaration.binding, value, js.preludeType(type)),
    );
    this.add("converters", declaration);
    this.identities.set(declaration.binding, this.identities.size);
    return declaration.binding;
  }

  /** A number for a converter, for the keys of those that are made from it. */
  identityOf(converter: Expression): number {
    return this.identities.get(bindingIn(converter))!;
  }
}
