/** What it costs to see memory both as bytes and as structs, built in the default mode. */
import { findZig } from "../zig.js";
import { compare, measure, node, type Clock, type Command } from "./measure.js";
import { printHeading, printRow } from "./table.js";

const SIZES = {
  bump_downwards: 400_000,
  records_as_bytes: 2_000_000,
  bytes_as_records: 10_000_000,
};
/** Each of std's functions, and the one that moves the same bytes a field at a time. */
const BY_HAND = { writeStruct: "writeInt", takeStruct: "takeInt", bytesToValue: "readInt" };

function built(cache: string, name: string): (argument: string | number) => Command {
  const output = `${cache}/${name}`;
  measure(node("dist/cli.js", "build", `bench/memory/${name}.zig`, "-o", output, "--emit", "js"));
  return (argument) => node(`${output}/${name}.main.js`, String(argument));
}

export function timeBytes(cache: string, rounds: number, clock: Clock): void {
  printHeading("Bytes", "Zig Debug s", "zig2ts s", "A tenth s", "None s", "Peak MB");
  for (const [name, size] of Object.entries(SIZES)) {
    const native = `${cache}/${name}-debug`;
    measure([findZig(), "build-exe", `bench/memory/${name}.zig`, `-femit-bin=${native}`]);
    const run = built(cache, name);
    const [zig, ...ours] = compare(
      [[native, String(size)], run(size), run(size / 10), run(0)],
      rounds,
      clock,
    );
    if (zig!.printed !== ours[0]!.printed) throw new Error(`${name} printed ${ours[0]!.printed}`);
    const peaks = ours.map(({ peakMegabytes }) => Math.round(peakMegabytes)).join(" / ");
    printRow(name, zig!.seconds, ...ours.map(({ seconds }) => seconds), peaks);
  }

  printHeading("Five million records", "std s", "By hand s", "Ratio");
  const run = built(cache, "struct_io");
  for (const [name, byHand] of Object.entries(BY_HAND)) {
    const [whole, parts, idle] = compare([run(name), run(byHand), run("nothing")], rounds, clock);
    if (whole!.printed !== parts!.printed) throw new Error(`${name} printed ${whole!.printed}`);
    const [own, others] = [whole!.seconds - idle!.seconds, parts!.seconds - idle!.seconds];
    printRow(name, own, others, own / others);
  }
}
