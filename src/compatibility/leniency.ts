/** The errors that older releases did not report, and those that betray an older program. */
import type { Diagnostic } from "../syntax/diagnostic.js";
import { scanToken } from "../syntax/tokenizer.js";
import type { Sign } from "./releases.js";

type Rule = readonly [message: RegExp, until: number, what: string];

/** Before 0.9 nothing was checked in code that nothing used, so the checker has the last word. */
const LENIENCIES: readonly Rule[] = [
  [/^returning address of expired local/, 15, "the address of a local as a result"],
  [/^discard of capture/, 15, "a discarded capture"],
  [/^local variable is never mutated/, 11, "a 'var' that is never mutated"],
  [/^duplicate (?:test name|decltest)/, 11, "two tests of one name"],
  [/^redundant '@inComptime'/, 12, "a redundant '@inComptime'"],
  [/^redundant inline keyword/, 11, "a redundant 'inline'"],
  [/^'comptime var' is redundant/, 11, "a redundant 'comptime var'"],
  [/^empty test name/, 10, "an empty test name"],
  [/^pointless discard/, 9, "a pointless discard"],
  [/^redundant comptime keyword/, 9, "a redundant 'comptime'"],
  [/^discard of (?:error|tag) capture/, 9, "a discarded capture"],
  [/^unreachable code/, 9, "unreachable code"],
  [/^capture shadows /, 9, "a shadowed name"],
  [/^unused /, 8, "an unused name"],
  [/ shadows |^ambiguous reference/, 8, "a shadowed name"],
  [/^use of undeclared identifier/, 8, "an undeclared name in unused code"],
  [/^missing parameter name/, 8, "a parameter without a name"],
];

function signOf(rules: readonly Rule[], fault: Diagnostic, weight: Sign["weight"]): Sign | null {
  const rule = rules.find(([message]) => message.test(fault.message));
  if (rule === undefined || fault.span === null) return null;
  return { span: fault.span, until: rule[1], what: rule[2], weight };
}

/** Whether a duplicate is one field and one declaration, which had separate names until 0.13. */
function isFieldAndDeclaration({ span, message, notes }: Diagnostic): boolean {
  if (!/^duplicate \w+ member name/.test(message) || notes.length !== 2) return false;
  const declarations = [span!, notes[0]!.span!].filter(({ file, start, end }) => {
    const before = file.text.slice(Math.max(0, start - 16), start);
    return /\b(?:fn|const|var)\s+$/.test(before) && scanToken(file, end).kind !== ",";
  });
  return declarations.length === 1;
}

/** For an error of the validator's, the last release that let it pass. */
export function leniencyFor(fault: Diagnostic): Sign | null {
  if (!isFieldAndDeclaration(fault)) return signOf(LENIENCIES, fault, "leniency");
  const what = "a field and a declaration of one name";
  return { span: fault.span!, until: 13, what, weight: "leniency" };
}

/** Std still has these names, so only the checker's complaint shows that the old ones are meant. */
const SYMPTOMS: readonly Rule[] = [
  [/^struct 'array_list\.Aligned\(.*' has no member named 'init'/, 14, "the managed 'ArrayList'"],
  [/^struct 'priority_queue\..*' has no member named 'init'/, 15, "the managed 'PriorityQueue'"],
  [
    /^struct 'priority_dequeue\..*' has no member named 'init'/,
    15,
    "the managed 'PriorityDequeue'",
  ],
  [
    /^struct 'heap\.memory_pool\..*' has no member named 'init(?:Preheated)?'/,
    15,
    "the managed 'MemoryPool'",
  ],
  [/^expected type 'fn \(.*\*testing\.Smith\).*\[\]const u8\)/, 15, "a fuzz test of bytes"],
  [/^expected type 'u29', found '\?usize'/, 15, "an alignment from '@typeInfo' as a number"],
  [/^missing struct field: remap$/, 13, "an allocator without 'remap'"],
  [
    /^expected type '.*mem\.Alignment.*', found '\*const fn \(\*anyopaque, .*\bu8, usize/,
    13,
    "an allocator without 'remap'",
  ],
  [/^expected type 'std\.Options', found '/, 13, "an untyped 'std_options'"],
  [/^missing struct field: items$/, 15, "'.{}' as an empty list"],
  [
    /named '[A-Z]\w+' in \w+ '.*\bType\b|\bType\b.*' has no member named '[A-Z]/,
    13,
    "a capitalised '@typeInfo' tag",
  ],
];

export function symptomOf(fault: Diagnostic): Sign | null {
  return signOf(SYMPTOMS, fault, "habit");
}

/** Mistakes that only the checker finds, and that were once the usual way. */
const OLD_HABITS: readonly Rule[] = [
  [/^cannot format (?:slice|array ref) without a specifier/, 7, "'{}' on a string"],
  [
    /^cannot (?:format|print) (?:optional|error union) without a specifier/,
    9,
    "'{}' on an optional",
  ],
  [/^error union is (?:ignored|discarded)/, 7, "an expectation without 'try'"],
];

/** The last release in which the fault may not have been one. */
export function lastReleaseAllowing(fault: Diagnostic): number | null {
  return (leniencyFor(fault) ?? signOf(OLD_HABITS, fault, "leniency"))?.until ?? null;
}
