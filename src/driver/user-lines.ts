/** An error that is met inside std or an overlay is nearly always caused by the call that led there. */
import type { Diagnostic } from "../syntax/diagnostic.js";
import type { Span } from "../syntax/source.js";
import { isInside } from "./paths.js";

/** Moves the error to the nearest line of the user's, and keeps its own line as a note. */
export function leadWithUsersLine(
  diagnostic: Diagnostic,
  libraryFolders: readonly string[],
): Diagnostic {
  const { span, message, notes, references } = diagnostic;
  const isInLibrary = (place: Span | null): boolean =>
    place !== null && libraryFolders.some((folder) => isInside(folder, place.file.path));
  if (!isInLibrary(span)) return diagnostic;
  // Other notes point at declarations, which are not the cause.
  const calls = notes.filter((note) =>
    /^(?:called|generic function instantiated|inlined)/.test(note.message),
  );
  const lead = [...calls, ...references].find(
    (each) => each.span !== null && !isInLibrary(each.span),
  );
  if (lead === undefined) return diagnostic;
  return {
    span: lead.span,
    message,
    notes: [
      { span, message: "met here, inside std" },
      ...notes.filter((note) => note !== lead && !(calls.includes(note) && isInLibrary(note.span))),
    ],
    references: references.filter((each) => each !== lead && !isInLibrary(each.span)),
  };
}
