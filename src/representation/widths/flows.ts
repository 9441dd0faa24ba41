/** Reads the program for the ways in which a `usize` gets from one place to another. */
import type {
  Call,
  Capture,
  Destructure,
  Expression,
  For,
  Label,
  Switch,
} from "../../check/model/nodes.js";
import type { FunctionInstance } from "../../check/model/program.js";
import type { Type } from "../../check/model/types.js";
import { pointerIn } from "../../ir/casts.js";
import { carriesWord, isArrayLike, isWord, preludeStructName } from "../../ir/forms.js";
import type { Ranges } from "../../ir/intervals.js";
import { isPreludeFunction, type Reachable, type Roots } from "../../ir/program.js";
import { deferredArguments } from "../../ir/template.js";
import { calleeType, directCallee, forEachNode } from "../../ir/walk.js";
import { isWithinKnown } from "../../std/known.js";
import { containerOf, linkCast, linkParts } from "./casts.js";
import { join, type Places } from "./places.js";
import { COUNT, HUGE, Use, type Slot } from "./slots.js";
import { Values } from "./values.js";

/** The parts of std that calculate with their callers' numbers. */
const ARITHMETIC_FILES = [
  "bit_set.zig",
  "math.zig",
  "fmt.zig",
  "Random.zig",
  "json.zig",
  "zon.zig",
  "simd.zig",
] as const;

export class FlowBuilder {
  private readonly places: Places;
  private readonly values: Values;
  private readonly constructs = new Map<Label, Expression>();
  private result: Slot | null = null;

  constructor(places: Places, ranges: Ranges) {
    this.places = places;
    this.values = new Values(places, ranges);
  }

  slotOf(node: Expression): Slot | null {
    return this.values.of(node);
  }

  addProgram(reachable: Reachable, roots: Roots): void {
    const { places } = this;
    for (const [instance, body] of reachable.functions) {
      const { file } = instance.namespace;
      this.values.container = containerOf(instance.namespace);
      places.graph.isBookkeeping =
        file.moduleName === "std" && !isWithinKnown(file, ...ARITHMETIC_FILES);
      this.result = places.result(instance);
      for (const local of instance.parameters) {
        const slot = places.variable(local);
        if (slot) slot.representative.isBoundary = true;
      }
      if (body) this.addTree(body);
      else this.addExtern(instance);
    }
    this.values.container = null;
    for (const [global, initial] of reachable.globals) {
      if (!initial) continue;
      this.addTree(initial);
      this.pass(initial, places.variable(global));
    }
    for (const preset of reachable.presets) this.addTree(preset);
    for (const instance of reachable.pointedAt) places.joinSignature(instance);
    for (const instance of roots.functions) {
      for (const local of instance.parameters) places.variable(local)?.raise(COUNT);
      places.result(instance)?.use(Use.other);
    }
    for (const type of roots.types) places.raiseFields(type, COUNT);
  }

  private addExtern(instance: FunctionInstance): void {
    const isPrelude = isPreludeFunction(instance);
    // The prelude takes plain numbers, and runs of either form.
    const slots = instance.parameters
      .filter(({ type }) => !isPrelude || type.kind !== "pointer")
      .map((local) => this.places.variable(local));
    for (const slot of [...slots, this.result]) {
      if (isPrelude) slot?.pin();
      else slot?.raise(COUNT).use(Use.other);
    }
  }

  private addTree(tree: Expression): void {
    forEachNode(tree, (node) => {
      this.places.graph.site = node.span;
      this.values.of(node);
      this.addFlows(node);
    });
  }

  private pass(source: Expression | null, target: Slot | null): void {
    if (source && target) this.places.pass(source.type, this.values.read(source), target);
  }

  private use(node: Expression | null, how: number): void {
    if (node && isWord(node.type)) this.values.of(node)?.use(how);
  }

  private capture(capture: Capture | null, source: Slot | null): void {
    if (capture) join(source, this.places.variable(capture.local));
  }

  private addFlows(node: Expression): void {
    const { places, values } = this;
    const own = values.of(node);
    if ("label" in node && node.label && node.kind !== "break" && node.kind !== "continue") {
      this.constructs.set(node.label, node);
    }
    switch (node.kind) {
      case "field":
        return this.pinAllocatorSizes(node.base.type);
      case "element":
        if (own && node.base.type.kind !== "vector") own.representative.isMemory = true;
        return this.use(node.index, Use.index);
      case "slice":
        this.use(node.from, Use.index);
        return this.use(node.to, Use.index);
      case "binary":
        if (node.type.kind === "pointer") this.use(node.right, Use.index);
        return;
      case "comparison":
        if (!isWord(node.left.type)) join(values.of(node.left), values.of(node.right));
        this.use(node.left, Use.compared);
        return this.use(node.right, Use.compared);
      case "coerce":
        if (!own) this.use(node.operand, Use.other);
        linkParts(places, values.side(node.operand), values.side(node));
        if (pointerIn(node.operand.type) && pointerIn(node.type)?.child.kind === "anyopaque") {
          linkCast(places, values.side(node.operand), values.side(node), null);
        }
        return;
      case "builtin":
        return values.addEffects(node);
      case "intrinsic":
        for (const operand of node.operands) {
          this.use(operand, node.name === "template" ? Use.other : own ? 0 : Use.index);
        }
        for (const [value, local] of node.name === "template" ? deferredArguments(node) : []) {
          this.pass(value, places.variable(local));
        }
        return;
      case "aggregate":
        this.pinAllocatorSizes(node.type);
        for (const { index, value } of node.entries) {
          this.pass(value, isArrayLike(node.type) ? own : places.field(node.type, index));
        }
        return;
      case "call":
        return this.call(node);
      case "declare":
        return this.pass(node.value, places.variable(node.local));
      case "assign": {
        const { operator, target, value } = node;
        if (!operator) return this.pass(value, values.of(target));
        if (target.type.kind === "pointer") return this.use(value, Use.index);
        if (!carriesWord(target.type)) return;
        const stored = values.operate(operator, target.type, [target, value], null);
        return places.pass(target.type, stored, values.of(target));
      }
      case "destructure":
        return this.destructure(node);
      case "if":
      case "while":
        this.capture(node.condition.capture, values.of(node.condition.operand));
        if (node.kind === "if") this.pass(node.then, own);
        else values.boundSquare(node.condition.operand);
        return this.pass(node.otherwise, own);
      case "for":
        this.forInputs(node);
        return this.pass(node.otherwise, own);
      case "switch":
        return this.prongs(node);
      case "break":
      case "continue": {
        const construct = this.constructs.get(node.label);
        if (!construct) return;
        const isRepeat = node.kind === "continue" && construct.kind === "switch";
        return this.pass(node.value, values.of(isRepeat ? construct.operand : construct));
      }
      case "return":
        return this.pass(node.value, this.result);
      case "catch":
      case "orelse":
        if (own && !values.of(node.operand)) own.raise(HUGE);
        this.pass(node.operand, own);
        return this.pass(node.kind === "catch" ? node.handler : node.fallback, own);
      default:
        return;
    }
  }

  /** The prelude declares these functions, with plain numbers. */
  private pinAllocatorSizes(type: Type): void {
    if (type.kind !== "struct" || preludeStructName(type) !== "AllocatorVTable") return;
    for (const field of type.fields) {
      const signature = pointerIn(field.type)?.child;
      if (signature?.kind !== "function") continue;
      signature.parameters.forEach((_, index) => this.places.signature(signature, index)?.pin());
    }
  }

  private call(node: Call): void {
    const callee = directCallee(node);
    const type = callee ? null : calleeType(node.callee as Expression);
    node.arguments.forEach((argument, index) => {
      const local = callee?.parameters[index];
      if (local) this.pass(argument, this.places.variable(local));
      else if (type?.kind === "function") this.pass(argument, this.places.signature(type, index));
    });
  }

  private destructure({ targets, value }: Destructure): void {
    const { places, values } = this;
    targets.forEach((target, index) => {
      if (target.kind === "discard") return;
      const source = isArrayLike(value.type) ? values.of(value) : places.field(value.type, index);
      if (target.kind === "assign") places.pass(target.place.type, source, values.of(target.place));
      else join(source, places.variable(target.local));
    });
  }

  private forInputs({ inputs }: For): void {
    for (const input of inputs) {
      if (input.kind === "elements") {
        this.capture(input.capture, this.values.of(input.operand));
        continue;
      }
      // However far off the end is, the index gets there one step at a time.
      const bounds = [input.from, input.to].flatMap(
        (bound) => (bound && this.values.read(bound)) ?? [],
      );
      const estimate = (from: number, to = COUNT): number => Math.max(from, Math.min(to, COUNT));
      this.capture(input.capture, this.places.graph.derive("reduction", bounds, HUGE, estimate));
    }
  }

  private prongs(node: Switch): void {
    const { operand } = node;
    const { type } = operand;
    for (const { items, capture, isDefault, body } of node.prongs) {
      this.pass(body, this.values.of(node));
      const captured = capture && this.places.variable(capture.local);
      if (!captured) continue;
      if (type.kind !== "union") join(this.values.of(operand), captured);
      else if (!isDefault) {
        for (const { value } of items) {
          const tag = type.tagType?.fields.find(
            (each) => value.kind === "enum" && each.value === value.value,
          );
          const payload = this.places.field(
            type,
            type.fields.findIndex(({ name }) => name === tag?.name),
          );
          if (payload) payload.join(captured);
          else captured.raise(HUGE);
        }
      }
    }
  }
}
