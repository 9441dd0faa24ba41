/**
 * A link that holds a program. It follows the `#`, so it reaches no server: `#program=`, then the
 * JSON of a `SharedProgram`, deflated, in base64url. Links that were handed out must keep working.
 */
import { deflateSync, inflateSync, strFromU8, strToU8 } from "fflate";

export interface SharedProgram {
  readonly version: 1;
  /** The root's name among `files`. */
  readonly root: string;
  /** By their paths from the root's folder. */
  readonly files: Readonly<Record<string, string>>;
  /** The values of the page's controls, by their names. */
  readonly choices: Readonly<Record<string, string>>;
}

const PREFIX = "#program=";
/** A short link can inflate to gigabytes. */
const MOST_BYTES = 16_000_000;

export function bytesFromBase64(text: string): Uint8Array {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < binary.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
}

export function toFragment(program: SharedProgram): string {
  const base64 = btoa(strFromU8(deflateSync(strToU8(JSON.stringify(program))), true));
  return PREFIX + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

function isTextRecord(value: unknown): value is Record<string, string> {
  return (
    typeof value === "object" &&
    value !== null &&
    Object.values(value).every((each) => typeof each === "string")
  );
}

function isSharedProgram(value: unknown): value is SharedProgram {
  const { version, root, files, choices } = (value ?? {}) as Record<string, unknown>;
  return (
    version === 1 &&
    typeof root === "string" &&
    isTextRecord(files) &&
    Object.hasOwn(files, root) &&
    isTextRecord(choices)
  );
}

/** Null if the fragment is not meant to hold a program. */
export function fromFragment(fragment: string): SharedProgram | "damaged" | null {
  if (!fragment.startsWith(PREFIX)) return null;
  try {
    const base64 = fragment.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/");
    const json = inflateSync(bytesFromBase64(base64), { out: new Uint8Array(MOST_BYTES) });
    const value: unknown = JSON.parse(strFromU8(json));
    return isSharedProgram(value) ? value : "damaged";
  } catch {
    return "damaged";
  }
}
