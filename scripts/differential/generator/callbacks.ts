/** Code that runs where it is easily overlooked: in a `format` method, and while a function returns. */
import { markStatement } from "../parts.js";
import { expression } from "./expressions.js";
import { findPart, findRepeatable, isAddressable, observe } from "./places.js";
import { including, nested, pure, type Place, type Scope } from "./scope.js";
import { assignment, statements } from "./statements.js";
import { contains, isAggregate, scalarsIn } from "./types.js";

/** Changes a part of the place, and perhaps more. */
function changing(scope: Scope, place: Place): string {
  const inside = including(scope, place);
  const more = scope.random.oneIn(3) ? `{ ${statements(inside, 2)} }` : "";
  return `${markStatement(assignment(pure(inside), findPart(scope, place)))} ${more}`;
}

/** Prints with a `{f}` whose method changes something that was copied, or passed as an argument. */
export function formatMethod(scope: Scope): string | null {
  const { random } = scope;
  const whole = scope.isComptime
    ? null
    : findRepeatable(scope, (each) => isAddressable(each) && isAggregate(each.type));
  if (!whole) return null;
  const { code, type } = whole;
  const [self, writer, held, buffer] = ["self", "writer", "v", "buffer"].map((stem) =>
    scope.freshName(stem),
  );
  const inner = nested(scope);
  const isVisible = inner.places.some((each) => each.code === code) && random.oneIn(2);
  const target = { code: isVisible ? code : `${self}.target.*`, type, isMutable: true };
  // Standard error holds the answer, so a print to it must write nothing.
  const isSilent = random.oneIn(4);
  const method = `pub fn format(${self}: @This(), ${writer}: *std.Io.Writer) std.Io.Writer.Error!void {
${changing(inner, target)} try ${writer}.writeAll("${isSilent ? "" : "f"}"); }`;
  const value = isVisible
    ? `struct { ${method} }{}`
    : `struct { target: *${type.name}, ${method} }{ .target = &${code} }`;
  const isShown =
    !isSilent && !contains(type, /pointer|slice|float/) && scalarsIn(type) <= 9 && random.oneIn(2);
  const operands = isShown
    ? `"{any}{f}{any}", .{ ${code}, ${value}, ${code} }`
    : `"{f}", .{${value}}`;
  const room = `var ${buffer}: [4096]u8 = undefined;`;
  const printing = isSilent
    ? `std.debug.print(${operands});`
    : random.pick([
        `${room} support.mix(std.fmt.bufPrint(&${buffer}, ${operands}) catch unreachable);`,
        `${room} var ${buffer}_writer: std.Io.Writer = .fixed(&${buffer}); ${buffer}_writer.print(${operands}) catch unreachable; support.mix(${buffer}_writer.buffered());`,
        `support.mix(std.fmt.count(${operands}));`,
        `support.mix(std.fmt.allocPrint(support.arena.allocator(), ${operands}) catch unreachable);`,
      ]);
  return `{ ${markStatement(`const ${held} = ${code};`)} ${markStatement(`{ ${printing} }`)}
${observe(scope, { code: held!, type })} ${observe(scope, whole)} }`;
}

/** Calls a function that returns a local, which a pointer changes after it is read. */
export function pointedReturn(scope: Scope): string | null {
  if (scope.isComptime) return null;
  const { random } = scope;
  const type = random.pick(scope.types.filter(isAggregate));
  const [name, first, local, alias, label] = ["function", "first", "v", "alias", "block"].map(
    (stem) => scope.freshName(stem),
  );
  const part = findPart(scope, { code: local!, type, isMutable: true }, isAddressable);
  if (!part) return null;
  const change = changing(nested(scope), { code: `${alias}.*`, type: part.type, isMutable: true });
  const later = `${label}: { ${change} break :${label} true; }`;
  const [result, ending] = random.pick([
    [type.name, `defer { ${change} } return ${local};`],
    [`?${type.name}`, `defer { ${change} } return ${local};`],
    [type.name, `return support.first(${local}, ${later});`],
    [`struct { ${type.name}, bool }`, `return .{ ${local}, ${later} };`],
    [
      `struct { before: ${type.name}, later: bool }`,
      `return .{ .before = ${local}, .later = ${later} };`,
    ],
  ]);
  const start = random.oneIn(2) ? first : expression(nested(scope), type);
  return `support.mix(struct { fn ${name}(${first}: ${type.name}) ${result} {
var ${local}: ${type.name} = ${start}; const ${alias} = &${part.code}; support.mix(${alias}); ${ending}
} }.${name}(${expression(scope, type)}));`;
}
