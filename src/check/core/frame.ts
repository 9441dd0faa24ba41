/** The state of one walk over syntax: a function body, a comptime call or a declaration's value. */
import type { Note } from "../../syntax/diagnostic.js";
import { LIMITS } from "../../syntax/limits.js";
import type { ByteString, Span } from "../../syntax/source.js";
import type * as syntax from "../../syntax/tree.js";
import type { Place } from "../expressions/places.js";
import type { Arrival, Flow } from "../flow/join.js";
import type { Expression } from "../model/nodes.js";
import type { FunctionType, Type } from "../model/types.js";
import type { Value } from "../model/values.js";
import type { Session } from "../session.js";
import { fail, note } from "./errors.js";
import { enforce } from "./limits.js";
import type { Scope } from "./scope.js";
import type { Unit } from "./unit.js";

/** Why code is evaluated at comptime. Without a span, the note points at the faulty expression. */
export interface Reason {
  readonly message: string;
  readonly span: Span | null;
  readonly elaborate: (() => Note[]) | null;
}

export function because(
  message: string,
  span: Span | null = null,
  elaborate: Reason["elaborate"] = null,
): Reason {
  return { message, span, elaborate };
}

/** Code that runs only under a run-time condition, or any number of times. */
export interface Region {
  readonly depth: number;
  readonly span: Span;
  readonly loop: Span | null;
}

export interface FunctionContext {
  readonly node: syntax.FunctionNode | syntax.Test;
  readonly name: ByteString;
  readonly returnType: Type;
  readonly comptimeArguments: readonly (Value | null)[];
  readonly isComptimeCall: boolean;
  /** Null in a test, and in a comptime or inline call. */
  readonly type: FunctionType | null;
  /** The `return`s of an inline call, from which its result may prove comptime-known. */
  readonly returns: Arrival[] | null;
}

/** Run-time work that a comptime-known operand still has to do. */
export interface Effect {
  readonly kind: "effect";
  readonly expression: Expression;
}

const OLDER_QUOTA_FACTOR = 100;

export class Frame {
  readonly session: Session;
  readonly unit: Unit;
  /** The declaration being checked, after which the types made here are named. */
  readonly ownerName: ByteString;
  scope: Scope;
  flow: Flow | null = null;
  /** Null in run-time code. */
  comptime: Reason | null;
  region: Region | null = null;
  function: FunctionContext | null = null;
  isInTypeOf = false;
  /** The name that a type gets if `node` makes one; a null name is that of the current call. */
  naming: { readonly node: syntax.Node; readonly name: ByteString | null } | null = null;
  /** A switch on a caught error, whose prongs join those of the construct around it. */
  errorSwitch: syntax.Node | null = null;
  /** A branching expression that is wanted as a place, and so is checked for its address. */
  addressedChoice: syntax.Node | null = null;
  /** The literals that are built where they are stored, and that place if it is comptime memory. */
  destinations: Map<syntax.Node, Place | null> | null = null;
  /** The run-time operands and effects of the expressions under way, in evaluation order. */
  readonly trail: (Expression | Effect)[] = [];

  constructor(
    session: Session,
    unit: Unit,
    ownerName: ByteString,
    scope: Scope,
    comptime: Reason | null,
  ) {
    this.session = session;
    this.unit = unit;
    this.ownerName = ownerName;
    this.scope = scope;
    this.comptime = comptime;
  }

  get depth(): number {
    return this.region === null ? 0 : this.region.depth;
  }

  /** Returns the region to restore afterwards. */
  enterRegion(span: Span, isLoop: boolean): Region | null {
    const outer = this.region;
    this.region = { depth: this.depth + 1, span, loop: isLoop ? span : (outer?.loop ?? null) };
    return outer;
  }

  raiseQuota(quota: number): void {
    const { unit } = this;
    unit.branchQuota = Math.max(unit.branchQuota, Math.min(quota, LIMITS.comptimeSteps.most));
    unit.requestedQuota = Math.max(unit.requestedQuota, quota);
  }

  countBranch(span: Span): void {
    const { unit } = this;
    if (++unit.branchCount <= unit.branchQuota) return;
    enforce("comptimeSteps", unit.branchCount, span);
    // An older program set its quota for another std, and for a compiler that counted otherwise.
    const isOlder = this.session.options.dialect !== undefined;
    if (isOlder && unit.branchCount <= unit.branchQuota * OLDER_QUOTA_FACTOR) return;
    fail(span, `evaluation exceeded ${unit.branchQuota} backwards branches`, [
      note(span, `use @setEvalBranchQuota() to raise the branch limit from ${unit.branchQuota}`),
    ]);
  }
}
