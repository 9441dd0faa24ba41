/** One side of the page: an editor whose lines can be pointed at and lit. */
import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { indentUnit, syntaxHighlighting } from "@codemirror/language";
import { setDiagnostics } from "@codemirror/lint";
import { EditorState, StateEffect, StateField, type Extension } from "@codemirror/state";
import { Decoration, EditorView, keymap, lineNumbers, type DecorationSet } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import type { Mark } from "./messages.js";

export interface PaneOptions {
  readonly label: string;
  readonly extensions: Extension;
  /** `isChosen` tells a click or a move of the cursor from a passing pointer. */
  readonly onPoint: (line: number, isChosen: boolean) => void;
  readonly onEdit?: (text: string) => void;
}

const LIT = Decoration.line({ class: "lit" });
const lightLines = StateEffect.define<readonly number[]>();
const litLines = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(lit, { effects, docChanged, newDoc }) {
    const lines = effects.find((effect) => effect.is(lightLines))?.value as number[] | undefined;
    if (lines === undefined) return docChanged ? Decoration.none : lit;
    const present = [...new Set(lines)].filter((line) => line <= newDoc.lines);
    return Decoration.set(
      present.map((line) => LIT.range(newDoc.line(line).from)),
      true,
    );
  },
  provide: (field) => EditorView.decorations.from(field),
});

export class Pane {
  /** The path of the text on show. */
  path = "";
  private readonly view: EditorView;
  private readonly options: PaneOptions;
  /** Keeps each file's undo history and cursor while another is on show. */
  private readonly states = new Map<string, EditorState>();

  constructor(parent: HTMLElement, options: PaneOptions) {
    this.options = options;
    this.view = new EditorView({ parent, state: this.makeState("", false) });
    let pointed = 0;
    parent.addEventListener("pointerleave", () => (pointed = 0));
    parent.addEventListener("pointermove", ({ clientY }) => {
      const { from } = this.view.lineBlockAtHeight(clientY - this.view.documentTop);
      const line = this.view.state.doc.lineAt(from).number;
      if (line !== pointed) options.onPoint((pointed = line), false);
    });
  }

  show(path: string, text: string, isEditable: boolean): void {
    const { view } = this;
    const isSamePath = path === this.path;
    this.states.set(this.path, view.state);
    const kept = this.states.get(path);
    const isCurrent = kept?.doc.eq(kept.toText(text)) === true && kept.readOnly !== isEditable;
    if (isSamePath && isCurrent) return;
    const { scrollLeft, scrollTop } = isSamePath ? view.scrollDOM : { scrollLeft: 0, scrollTop: 0 };
    this.path = path;
    view.setState(isCurrent ? kept : this.makeState(text, isEditable));
    view.scrollDOM.scrollTo(scrollLeft, scrollTop);
  }

  light(lines: readonly number[]): void {
    this.view.dispatch({ effects: lightLines.of(lines) });
  }

  /** Scrolls, unless one of the lines is in view. Only the editor moves, never the page. */
  reveal(lines: readonly number[]): void {
    const { view } = this;
    const { doc } = view.state;
    const { scrollTop, clientHeight } = view.scrollDOM;
    const blocks = lines
      .filter((line) => line <= doc.lines)
      .map((line) => view.lineBlockAt(doc.line(line).from));
    const isInView = blocks.some(
      ({ top, bottom }) => top >= scrollTop && bottom <= scrollTop + clientHeight,
    );
    if (!isInView && blocks[0] !== undefined)
      view.scrollDOM.scrollTop = blocks[0].top - clientHeight / 3;
  }

  mark(marks: readonly Mark[]): void {
    const { state } = this.view;
    const diagnostics = marks
      .filter(({ source, line }) => source === this.path && line <= state.doc.lines)
      .map(({ line, from, to, severity, message }) => {
        const { from: start, to: end } = state.doc.line(line);
        return {
          from: Math.min(start + from, end),
          to: Math.min(start + Math.max(from, to), end),
          severity,
          message,
        };
      });
    this.view.dispatch(setDiagnostics(state, diagnostics));
  }

  private makeState(text: string, isEditable: boolean): EditorState {
    const { label, extensions, onPoint, onEdit } = this.options;
    return EditorState.create({
      doc: text,
      extensions: [
        lineNumbers(),
        extensions,
        history(),
        indentUnit.of("    "),
        // The page keeps Mod-Enter for Run.
        keymap.of([
          ...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"),
          ...historyKeymap,
          ...(isEditable ? [indentWithTab] : []),
        ]),
        syntaxHighlighting(classHighlighter),
        litLines,
        EditorState.readOnly.of(!isEditable),
        EditorView.contentAttributes.of({ "aria-label": label }),
        EditorView.updateListener.of(({ docChanged, selectionSet, state }) => {
          if (docChanged) onEdit?.(state.doc.toString());
          else if (selectionSet) {
            // An editor may not be changed while it reports a change.
            queueMicrotask(() => onPoint(state.doc.lineAt(state.selection.main.head).number, true));
          }
        }),
      ],
    });
  }
}
