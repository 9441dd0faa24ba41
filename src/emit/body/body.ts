/** The state of one function while its statements are emitted. */
import type { Defer, Expression, Label, Local } from "../../check/model/nodes.js";
import type { FunctionInstance, Namespace } from "../../check/model/program.js";
import type { Type } from "../../check/model/types.js";
import { carriesWord } from "../../ir/forms.js";
import * as js from "../../output/build.js";
import type * as output from "../../output/tree.js";
import type { LoweredProgram } from "../../representation/plan.js";
import type { Emitter } from "../emitter.js";
import { typeOf } from "../types.js";
import { Narrowing } from "./narrowing.js";

export type Code = output.Expression;

/** Storage that can be read and replaced. */
export interface Place {
  read(): Code;
  write(value: Code): Code;
  /** For an element: the object that is there, read only to be filled. */
  slot?(): Code;
}

/** Where an expression's value goes. */
export type Destination =
  | { readonly kind: "discard" }
  /** `deferDepth` is how many defers were pending at the `return`; later ones are no errdefer's. */
  | { readonly kind: "return"; readonly wide: boolean; readonly deferDepth: number }
  | {
      readonly kind: "store";
      readonly wide: boolean;
      readonly place: Place;
      readonly inPlace: boolean;
      /** The place is a variable's own vector, which can take new lanes where it is. */
      readonly reusesLanes?: boolean;
    };

export const DISCARD: Destination = { kind: "discard" };

export interface LocalStorage {
  readonly code: Code;
  /** `code` is a `Box` that holds the value. */
  readonly isBoxed: boolean;

  /** For a pointer that is only ever dereferenced: what it points at. It then has no `code`. */
  readonly target?: Place;
}

/** A vector that is one scalar in every lane, or whose lanes can be worked out one at a time. */
export type Lanes = { readonly code: Code } & (
  { readonly scalar: Code } | { readonly laneAt: (index: Code) => Code }
);

/** A construct that `break` or `continue` can name. */
export interface JumpTarget {
  readonly destination: Destination;
  readonly type: Type;
  readonly deferDepth: number;
  readonly exit: output.JumpLabel;
  /** The jump that starts the next round. */
  readonly repeat: output.Statement | null;
  /** Sets the next operand of a labelled switch. */
  readonly restart: ((operand: Expression) => void) | null;
}

export interface PendingDefer {
  readonly node: Defer;
  readonly safe: boolean;
  /** A `finally` block runs it, so exits do not. */
  readonly isFinally: boolean;
  /** Tells the `finally` block of an errdefer which error is on its way out. */
  readonly failure: Code | null;
}

/** Whether TypeScript infers the right type for a constant with this value. */
function isSelfDescribing(code: Code): boolean {
  if (code.kind === "conditional")
    return isSelfDescribing(code.then) && isSelfDescribing(code.otherwise);
  if (code.kind === "binary" && code.operator === "??")
    return code.right.kind !== "object" && code.right.kind !== "array";
  if (code.kind === "present") return code.operand.kind !== "literal";
  return code.kind !== "object" && code.kind !== "array" && code.kind !== "literal";
}

export class Body {
  readonly emitter: Emitter;
  readonly lowered: LoweredProgram;
  readonly namespace: Namespace;
  /** Null in the initial value of a global or field. */
  readonly instance: FunctionInstance | null;
  /** Where statements go now. */
  statements: output.Statement[] = [];
  safe: boolean;
  readonly locals = new Map<Local, LocalStorage>();
  /** The rows of tables that were looked up before their loop. */
  readonly heldRows = new Map<Expression, Code>();
  readonly targets = new Map<Label, JumpTarget>();
  defers: PendingDefer[] = [];
  /** Defers with early exits become `finally` blocks, instead of being repeated at each exit. */
  usesFinally = false;
  /** Bindings that are never assigned. */
  readonly fixed = new Set<output.Binding>();
  readonly narrowing = new Narrowing();
  /** The types of the constants in loops, in case they turn out to need writing. */
  readonly unwrittenTypes = new Map<output.Binding, () => output.TypeNode>();
  /** The offsets of the statements whose comments have been written. */
  readonly commented = new Set<number>();
  /** How many error handlers and loops enclose what is being emitted. */
  handlerDepth = 0;
  loopDepth = 0;
  /** What some nodes' values are for, which gives the best names for their temporaries. */
  readonly purposes = new Map<Expression, string>();
  /** How the vectors that have been emitted can give one lane without being made. */
  readonly lanes = new Map<Expression, Lanes>();
  /** In a function with tail calls: whether it was itself reached by one. */
  chained: Code | null = null;

  constructor(emitter: Emitter, namespace: Namespace, instance: FunctionInstance | null) {
    this.emitter = emitter;
    this.lowered = emitter.lowered;
    this.namespace = namespace;
    this.instance = instance;
    const { mode } = emitter.lowered.checked;
    this.safe = instance !== null && (mode === "Debug" || mode === "ReleaseSafe");
  }

  push(...statements: output.Statement[]): void {
    this.statements.push(...statements);
  }

  /** The statements that `emit` adds, kept apart. */
  collect(emit: () => void): output.Statement[] {
    const outer = this.statements;
    const collected: output.Statement[] = [];
    this.statements = collected;
    emit();
    this.statements = outer;
    return collected;
  }

  /** For the body of an arrow function: each constant that `emit` holds becomes an argument. */
  asExpression(emit: () => Code): Code {
    let code = js.UNDEFINED;
    const held = this.collect(() => (code = emit()));
    return held.reduceRight((inner, statement) => {
      if (statement.kind !== "variable" || statement.value === null)
        throw new Error(`a ${statement.kind} statement cannot stand in an expression`);
      return js.call(
        js.arrow([{ binding: statement.binding, type: null }], inner),
        statement.value,
      );
    }, code);
  }

  /** Whether what is being emitted may run over and over. */
  get isHot(): boolean {
    const { instance, lowered, loopDepth } = this;
    return instance !== null && (loopDepth > 0 || lowered.plan.isHot(instance));
  }

  isWide(node: Expression): boolean {
    return carriesWord(node.type) && this.lowered.plan.widths.ofExpression(node);
  }

  typeOf(node: Expression): output.TypeNode {
    return typeOf(this.emitter, node.type, this.isWide(node));
  }

  /** Whether the code gives the same value wherever it is written. */
  isSettled(code: Code): boolean {
    if (code.kind === "present" || code.kind === "cast") return this.isSettled(code.operand);
    return code.kind === "literal" || (code.kind === "reference" && this.fixed.has(code.binding));
  }

  /** `const binding = code`, with a type where TypeScript would infer a wrong one. */
  constant(
    binding: output.Binding,
    code: Code,
    type: (() => output.TypeNode) | null,
  ): output.VariableStatement {
    if (this.loopDepth > 0 && type !== null) this.unwrittenTypes.set(binding, type);
    this.fixed.add(binding);
    return js.variable(
      "const",
      binding,
      code,
      type !== null && !isSelfDescribing(code) ? type() : null,
    );
  }

  /** Evaluates the code here, once, and gives what stands for its value from then on. */
  hold(code: Code, name: string | output.Binding, node: Expression | null = null): Code {
    if (typeof name === "string" && this.isSettled(code)) return code;
    const binding = typeof name === "string" ? js.temporary(name) : name;
    this.push({
      ...this.constant(binding, code, node && (() => this.typeOf(node))),
      span: node?.span,
    });
    return js.reference(binding);
  }

  /** For code that is about to be written twice with nothing in between. */
  reuse(code: Code, name: string, node: Expression | null = null): Code {
    return js.isSimple(code) && this.narrowing.isPath(code) ? code : this.hold(code, name, node);
  }
}

export function variablePlace(code: Code): Place {
  return { read: () => code, write: (value) => js.assignment(code, value) };
}
