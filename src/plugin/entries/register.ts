/** `node --import zig2ts/register`: lets modules import `.zig` files. */
import { register } from "node:module";

register("./node-hooks.js", import.meta.url);
// Without this, the trace of a panic would count lines in JavaScript that is on no disk.
process.setSourceMapsEnabled(true);
