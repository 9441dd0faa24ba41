/**
 * Where pointers go. One walk over the program answers two kinds of question.
 *
 * - Escape: what may happen to a pointer once it is made. Facts flow backwards along each
 *   assignment, from where a pointer is used to where it came from.
 * - Aliasing: whether two pointers may point into the same variable. The two sides of each
 *   assignment are unified into one region, as in Steensgaard's analysis.
 *
 * Pointers are followed through locals, parameters and results. One that is stored anywhere else, or
 * given to code that is not modelled here, escapes. All that escapes is one shared region, in which
 * `effects.ts` tells memory apart by type.
 */
import { forEachChild } from "../check/model/children.js";
import type {
  Binary,
  Builtin,
  Call,
  Comparison,
  Expression,
  For,
  If,
  Intrinsic,
  Label,
  Local,
  Switch,
  While,
} from "../check/model/nodes.js";
import type { FunctionInstance, Global } from "../check/model/program.js";
import type { Type } from "../check/model/types.js";
import { elementOf, holdsPointer, isExternUnion, isSlice } from "../ir/forms.js";
import {
  bodiesOf,
  isForeignFunction,
  isPreludeFunction,
  type Reachable,
  type Roots,
} from "../ir/program.js";
import { isPlainTemplate } from "../ir/template.js";
import { calleeOf, capturesOf, enclosingPlace, rootOf, testedBy } from "../ir/walk.js";
import { CallTargets, type Targets } from "./call-targets.js";

/** What may happen to a pointer, as bits. */
export const Fate = {
  /** It may be kept where this analysis does not follow it. That implies all the others. */
  escapes: 1,
  writtenThrough: 2,
  /** Its address is compared, so a pointer to a copy would not do. */
  compared: 4,
  /** It leaves its function as an argument or a result. */
  passed: 8,
} as const;

const ANY_FATE = 15;

/** A set of pointers: those that some variable or expression may hold. */
class Pointers {
  fate = 0;
  /** The sets whose pointers flow into this one. */
  readonly sources: Pointers[] = [];
  private parent: Pointers | null = null;

  /** The one set that stands for all that were unified with this. */
  get region(): Pointers {
    let top = this.parent ?? this;
    while (top.parent !== null) top = top.parent;
    if (top !== this) this.parent = top;
    return top;
  }

  unify(other: Pointers): void {
    const [kept, merged] = [this.region, other.region];
    if (kept !== merged) merged.parent = kept;
  }
}

/** Memory that pointers of one region may reach. Two regions never overlap. */
export type Region = object;

/** The pointers in a value, and those that can be loaded through them at any depth. */
interface Holder {
  readonly direct: Pointers | null;
  readonly indirect: Pointers | null;
}

const DISCARDED: Holder = { direct: null, indirect: null };

/** The result of these holds the pointers of its operands, and no others. */
const FORWARDING = new Set(["ptrCast", "fieldParentPtr", "wrap", "view", "offset"]);
/** These read through their operands and keep nothing. */
const READING = new Set(["wyhash", "panic", "tagName"]);

export class PointsTo {
  private readonly all: Pointers[] = [];
  private readonly shared = this.make();
  private readonly escaped: Holder = { direct: this.make(ANY_FATE), indirect: this.make(ANY_FATE) };
  /** Of locals, and of functions for their results. */
  private readonly holders = new Map<Local | FunctionInstance, Holder>();
  /** The pointers to each variable. */
  private readonly addresses = new Map<Local | Global, Pointers>();
  /** The pointer behind each access, where that is not just a local. */
  private readonly accessed = new Map<Expression, Pointers>();
  private readonly indirectCalls = new Map<Targets, Holder[]>();
  private readonly exits = new Map<Label, Holder>();
  /** The labels of the switches that capture by pointer. */
  private readonly pointingSwitches = new Set<Label>();
  private readonly typesWithPointers = new Map<Type, boolean>();
  private readonly targets: CallTargets;
  private result: Holder = this.escaped;

  private constructor(targets: CallTargets) {
    this.targets = targets;
  }

  static analyse(reachable: Reachable, roots: Roots, targets: CallTargets): PointsTo {
    const analysis = new PointsTo(targets);
    analysis.addProgram(reachable, roots);
    analysis.solve();
    return analysis;
  }

  /** What may happen to the pointers to a variable, or to its parts. */
  fateOfAddress(variable: Local | Global): number {
    return this.addresses.get(variable)?.fate ?? 0;
  }

  /** What may happen to the pointer that a local holds. */
  fateOfValue(local: Local): number {
    return this.holders.get(local)?.direct?.fate ?? 0;
  }

  /** The region that JavaScript's pointers are in. */
  get sharedRegion(): Region {
    return this.shared.region;
  }

  /** Null for a place that was made after the analysis, which may be anywhere. */
  regionOf(place: Expression): Region | null {
    const root = rootOf(place);
    if (root.kind === "local") return this.addressOf(root.local).region;
    if (root.kind === "global") return this.addressOf(root.global).region;
    const pointer = pointerBehind(root);
    return pointer === null ? this.sharedRegion : this.regionBehind(pointer);
  }

  regionBehind(pointer: Expression): Region | null {
    const known =
      pointer.kind === "local"
        ? this.holders.get(pointer.local)?.direct
        : this.accessed.get(pointer);
    return known?.region ?? null;
  }

  private make(fate = 0): Pointers {
    const made = new Pointers();
    made.fate = fate;
    this.all.push(made);
    return made;
  }

  private addressOf(variable: Local | Global): Pointers {
    let found = this.addresses.get(variable);
    if (found === undefined) this.addresses.set(variable, (found = this.make()));
    return found;
  }

  private holderOf(owner: Local | FunctionInstance): Holder {
    if (!this.hasPointers("returnType" in owner ? owner.returnType : owner.type)) return DISCARDED;
    let found = this.holders.get(owner);
    if (found === undefined) {
      found = { direct: this.make(), indirect: this.make() };
      this.shared.unify(found.indirect!);
      this.holders.set(owner, found);
    }
    return found;
  }

  private hasPointers(type: Type): boolean {
    let answer = this.typesWithPointers.get(type);
    if (answer === undefined) this.typesWithPointers.set(type, (answer = holdsPointer(type)));
    return answer;
  }

  private flow(source: Pointers | null, target: Pointers | null): void {
    if (source === null || target === null) return;
    target.sources.push(source);
    target.unify(source);
  }

  private assign(source: Holder, target: Holder): void {
    this.flow(source.direct, target.direct);
    this.flow(source.indirect, target.indirect);
  }

  /** The holder may get a pointer to anything in the shared region. */
  private share({ direct }: Holder): void {
    if (direct !== null) this.shared.unify(direct);
  }

  private addProgram(reachable: Reachable, roots: Roots): void {
    this.share(this.escaped);
    this.shared.unify(this.escaped.indirect!);
    for (const global of roots.globals) this.flow(this.addressOf(global), this.escaped.direct);
    for (const initial of [...reachable.globals.values(), ...reachable.presets])
      if (initial !== null) this.visit(initial, this.escaped);
    for (const instance of [...roots.functions, ...reachable.pointedAt]) {
      for (const parameter of instance.parameters) this.share(this.holderOf(parameter));
      this.assign(this.holderOf(instance), this.escaped);
    }
    for (const [instance, body] of bodiesOf(reachable)) {
      this.result = this.holderOf(instance);
      for (const { direct } of [
        this.result,
        ...instance.parameters.map((each) => this.holderOf(each)),
      ])
        if (direct !== null) direct.fate |= Fate.passed;
      this.visit(body, DISCARDED);
    }
  }

  private solve(): void {
    const pending = this.all.filter(({ fate }) => fate !== 0);
    for (let each = pending.pop(); each !== undefined; each = pending.pop()) {
      for (const source of each.sources) {
        if ((source.fate | each.fate) === source.fate) continue;
        source.fate |= each.fate;
        pending.push(source);
      }
    }
  }

  /** Memory is read or written through `pointer`. What is loaded from it goes to `loaded`. */
  private access(pointer: Expression, fate: number, loaded: Holder): void {
    let indirect: Pointers | null = null;
    if (loaded !== DISCARDED) {
      this.shared.unify((indirect = this.make()));
      this.flow(indirect, loaded.direct);
      this.flow(indirect, loaded.indirect);
    }
    const own = pointer.kind === "local" ? this.holderOf(pointer.local).direct : null;
    const direct = own ?? this.make();
    direct.fate |= fate;
    if (own === null) this.accessed.set(pointer, direct);
    this.visit(pointer, { direct: own === null ? direct : null, indirect });
  }

  /** Visits the indexes on the way to a place, and gives its root. */
  private walkTo(place: Expression): Expression {
    if (place.kind === "element") this.visit(place.index, DISCARDED);
    const enclosing = enclosingPlace(place);
    return enclosing === null ? place : this.walkTo(enclosing);
  }

  private takeAddress(place: Expression, target: Holder): void {
    const root = this.walkTo(place);
    const pointer = pointerBehind(root);
    if (pointer !== null) {
      const direct = target.direct ?? this.make();
      this.accessed.set(pointer, direct);
      return this.visit(pointer, { direct, indirect: target.indirect });
    }
    if (root.kind === "global") return this.flow(this.addressOf(root.global), target.direct);
    if (root.kind === "local") {
      this.flow(this.addressOf(root.local), target.direct);
      // Anything may be stored in the variable through the pointer.
      this.share(this.holderOf(root.local));
    } else this.share(target);
    const contents = target.indirect;
    this.visit(root, { direct: contents, indirect: contents });
  }

  /** Where the pointers in a value go when it is stored in `place`. */
  private storeTo(place: Expression): Holder {
    const root = this.walkTo(place);
    if (root.kind === "local") return this.holderOf(root.local);
    const pointer = pointerBehind(root);
    if (pointer !== null) this.access(pointer, Fate.writtenThrough, DISCARDED);
    else if (root.kind !== "global") this.visit(root, this.escaped);
    return this.escaped;
  }

  private capture(node: If | While | Switch): void {
    const operand = testedBy(node);
    const captures = capturesOf(node);
    const isPointedAt = captures.some(({ byPointer }) => byPointer);
    const tested =
      captures.length === 0 ? DISCARDED : { direct: this.make(), indirect: this.make() };
    for (const { local, byPointer } of captures) {
      const holder = this.holderOf(local);
      if (byPointer === isPointedAt) this.assign(tested, holder);
      else for (const each of [holder.direct, holder.indirect]) this.flow(tested.indirect, each);
    }
    if (tested.indirect !== null) this.shared.unify(tested.indirect);
    // The operands of `continue :label` escape, so the captures may then point anywhere.
    if (node.kind === "switch" && node.label !== null) {
      this.share(tested);
      if (isPointedAt) this.pointingSwitches.add(node.label);
    }
    if (isPointedAt) this.takeAddress(operand, tested);
    else this.visit(operand, tested);
  }

  private loopOver({ inputs }: For): void {
    for (const input of inputs) {
      if (input.kind === "range") {
        for (const bound of [input.from, input.to])
          if (bound !== null) this.visit(bound, DISCARDED);
        continue;
      }
      const { operand, capture } = input;
      const holder = capture === null ? DISCARDED : this.holderOf(capture.local);
      if (operand.type.kind === "pointer" && !capture?.byPointer) this.access(operand, 0, holder);
      else this.visit(operand, holder);
    }
  }

  /** One holder for each argument, which flows to every function that the pointer may name. */
  private parametersBehind(targets: Targets, count: number): Holder[] {
    let holders = this.indirectCalls.get(targets);
    if (holders === undefined) {
      holders = Array.from({ length: count }, (_, index) => {
        const holder = { direct: this.make(Fate.passed), indirect: this.make() };
        this.share(holder);
        // With no function in sight, the pointer is one of the prelude's.
        if (targets.isForeign || targets.functions.length === 0) this.assign(holder, this.escaped);
        for (const each of targets.functions) this.assign(holder, this.parameterOf(each, index));
        return holder;
      });
      this.indirectCalls.set(targets, holders);
    }
    return holders;
  }

  private parameterOf(callee: FunctionInstance, index: number): Holder {
    const parameter = callee.parameters[index];
    if (parameter === undefined || isForeignFunction(callee)) return this.escaped;
    if (!isPreludeFunction(callee)) return this.holderOf(parameter);
    // No function of the prelude keeps a constant slice.
    const isOnlyRead = isSlice(parameter.type) && parameter.type.isConst;
    return isOnlyRead ? { direct: this.make(Fate.passed), indirect: null } : this.escaped;
  }

  private call(node: Call, target: Holder): void {
    const callee = calleeOf(node);
    if ("kind" in callee) {
      this.visit(node.callee as Expression, DISCARDED);
      const parameters = this.parametersBehind(this.targets.of(callee), node.arguments.length);
      node.arguments.forEach((each, index) => this.visit(each, parameters[index] ?? this.escaped));
      return this.share(target);
    }
    node.arguments.forEach((each, index) => this.visit(each, this.parameterOf(callee, index)));
    if (isForeignFunction(callee) || isPreludeFunction(callee)) this.share(target);
    else this.assign(this.holderOf(callee), target);
  }

  /** False for an operation that is not modelled. */
  private operate(node: Builtin | Intrinsic, target: Holder): boolean {
    const { name, operands } = node;
    const [first, second] = operands;
    if (FORWARDING.has(name)) for (const operand of operands) this.visit(operand, target);
    else if (READING.has(name) || (node.kind === "intrinsic" && isPlainTemplate(node))) {
      for (const operand of operands) this.visit(operand, DISCARDED);
      this.share(target);
    } else if (name === "memset" || name === "memcpy" || name === "memmove") {
      this.access(first!, Fate.writtenThrough, DISCARDED);
      const element = elementOf(first!.type);
      if (name === "memset") this.visit(second!, this.escaped);
      else
        this.access(second!, 0, element && !this.hasPointers(element) ? DISCARDED : this.escaped);
    } else return false;
    return true;
  }

  /** The pointers in the node's value go to `wanted`. */
  private visit(node: Expression, wanted: Holder): void {
    const target = wanted !== DISCARDED && this.hasPointers(node.type) ? wanted : DISCARDED;
    if ("label" in node && node.label !== null && node.kind !== "break" && node.kind !== "continue")
      this.exits.set(node.label, target);
    const forward = (...results: readonly (Expression | null)[]): void => {
      for (const result of results) if (result !== null) this.visit(result, target);
    };
    const discard = (child: Expression | null): void => {
      if (child !== null) this.visit(child, DISCARDED);
    };
    switch (node.kind) {
      case "constant":
      case "global":
        return this.share(target);
      case "local":
        return this.assign(this.holderOf(node.local), target);
      case "dereference":
        return this.access(node.pointer, 0, target);
      case "element":
        discard(node.index);
        return node.base.type.kind === "pointer"
          ? this.access(node.base, 0, target)
          : forward(node.base);
      case "field":
      case "unwrap":
        // An extern union may show a pointer as a number, or a number as a pointer.
        if (!isExternUnion(node.base.type)) return forward(node.base);
        break;
      case "address":
        return this.takeAddress(node.place, target);
      case "coerce":
        if (!this.hasPointers(node.operand.type)) this.share(target);
        return forward(node.operand);
      case "slice":
      case "copy":
      case "try":
      case "aggregate":
      case "catch":
      case "orelse":
        return forEachChild(node, forward);
      case "binary":
        if (node.right.type.kind !== "pointer") return forEachChild(node, forward);
        return this.compare(node);
      case "comparison":
        return this.compare(node);
      case "builtin":
      case "intrinsic":
        if (this.operate(node, target)) return;
        break;
      case "call":
        return this.call(node, target);
      case "declare":
        return this.visit(node.value, this.holderOf(node.local));
      case "assign":
        return this.visit(node.value, this.storeTo(node.target));
      case "destructure": {
        const parts = { direct: this.make(), indirect: this.make() };
        for (const each of node.targets) {
          if (each.kind === "discard") continue;
          this.assign(
            parts,
            each.kind === "assign" ? this.storeTo(each.place) : this.holderOf(each.local),
          );
        }
        return this.visit(node.value, parts);
      }
      case "block":
      case "defer":
      case "logical":
      case "unary":
        return forEachChild(node, discard);
      case "sequence":
        node.effects.forEach(discard);
        return forward(node.result);
      case "if":
        this.capture(node);
        return forward(node.then, node.otherwise);
      case "while":
        this.capture(node);
        [node.body, node.step].forEach(discard);
        return forward(node.otherwise);
      case "for":
        this.loopOver(node);
        discard(node.body);
        return forward(node.otherwise);
      case "switch":
        this.capture(node);
        return node.prongs.forEach((prong) => forward(prong.body));
      case "break":
        return void (
          node.value && this.visit(node.value, this.exits.get(node.label) ?? this.escaped)
        );
      case "continue":
        if (node.value === null) return;
        // The switch may capture its next operand by pointer.
        return this.pointingSwitches.has(node.label)
          ? this.takeAddress(node.value, this.escaped)
          : this.visit(node.value, this.escaped);
      case "return":
        return void (node.value && this.visit(node.value, this.result));
    }
    // What is not modelled may keep its operands, and may give any pointer.
    this.share(target);
    forEachChild(node, (child) => this.visit(child, this.escaped));
  }

  private compare({ left, right }: Binary | Comparison): void {
    const isNullTest = left.kind === "constant" || right.kind === "constant";
    const isSeen = !isNullTest && this.hasPointers(left.type);
    for (const side of [left, right])
      this.visit(side, isSeen ? { direct: this.make(Fate.compared), indirect: null } : DISCARDED);
  }
}

/** The pointer that the root of a place is reached through, if there is one. */
export function pointerBehind(root: Expression): Expression | null {
  if (root.kind === "dereference") return root.pointer;
  return root.kind === "element" ? root.base : null;
}
