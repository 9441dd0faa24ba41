// Prints, as JSON, what calls through the plain API cost. Run it with --expose-gc, beside the
// output of library.zig.
/* global console, performance, process, setTimeout, TextDecoder, TextEncoder */
import * as api from "./library.api.js";
import * as translated from "./library.js";

const ROUNDS = 9;

/** The median time of each piece of work in milliseconds. They take turns, so noise hits all alike. */
function race(...contenders) {
  const times = contenders.map(() => []);
  for (let round = 0; round < ROUNDS; round++) {
    const results = contenders.map((work, index) => {
      const start = performance.now();
      const result = work();
      times[index].push(performance.now() - start);
      return result;
    });
    if (results.some((result) => result !== results[0])) throw new Error("the results differ");
  }
  return times.map((each) => each.sort((left, right) => left - right)[ROUNDS >> 1]);
}

const CALLS = 20_000_000;

// Two copies of the loop, so that each calls only one function.
function mixPlain() {
  let state = 1;
  for (let call = 0; call < CALLS; call++) state = api.mix(state, call & 0xffff);
  return state;
}

function mixTranslated() {
  let state = 1;
  for (let call = 0; call < CALLS; call++) state = translated.mix(state, call & 0xffff);
  return state;
}

function raceText(text) {
  const [encoder, decoder] = [new TextEncoder(), new TextDecoder()];
  const repeated = (roundTrip) => () => {
    for (let count = 1; count < 10; count++) roundTrip();
    return roundTrip();
  };
  const times = race(
    repeated(() => api.echo(text)),
    repeated(() => decoder.decode(encoder.encode(text))),
  );
  return times.map((each) => each / 10);
}

/** In megabytes, after each quarter of a million rounds of calls that leave their memory to the collector. */
async function memoryOverCalls() {
  const sizes = [];
  for (let quarter = 0; quarter < 4; quarter++) {
    for (let call = 0; call < 250_000; call++) {
      api.duplicate({ name: `name ${call}`, scores: [1, 2, 3] });
      new api.Counter().add(1, { write() {} });
    }
    // The memory of buffers is given back only after the collector has run and the thread has paused.
    for (let pause = 0; pause < 2; pause++) {
      globalThis.gc();
      await new Promise((resume) => setTimeout(resume, 50));
    }
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    sizes.push((heapUsed + arrayBuffers) / 2 ** 20);
  }
  return sizes;
}

const numbers = race(mixPlain, mixTranslated).map((each) => (each * 1e6) / CALLS);
const ascii = raceText("plain text, ".repeat(2 ** 20 / 12));
const accented = raceText("thé à 5 €, ".repeat(2 ** 20 / 15));
console.log(JSON.stringify({ numbers, ascii, accented, memory: await memoryOverCalls() }));
