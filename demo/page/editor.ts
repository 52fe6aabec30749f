// The problem's text, with a fault marked where it lies.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { toml } from "@codemirror/legacy-modes/mode/toml";
import { setDiagnostics } from "@codemirror/lint";
import { Annotation } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { locateField } from "trisweep";
import { offsetOf } from "../problem/parameters.js";
import type { Fault } from "../worker/protocol.js";
import { byId, setText } from "./dom.js";

const fromPage = Annotation.define<boolean>();

const colours = HighlightStyle.define([
  { tag: tags.string, color: "var(--string)" },
  { tag: [tags.number, tags.atom], color: "var(--number)" },
  { tag: tags.propertyName, color: "var(--accent)" },
  { tag: tags.comment, color: "var(--muted)", fontStyle: "italic" },
]);

/** The word that a message's caret points at, or else the rest of the line where its field starts. */
function rangeOf(text: string, { message, field, position }: Fault): { from: number; to: number } | undefined {
  const place = position ?? (field ? locateField(text, field) : undefined);
  if (!place) return undefined;
  const start = offsetOf(text, place);
  const line = text.slice(start).split("\n", 1)[0];
  const [, excerpt, indent] = /\n {2}(.+)\n {2}( *)\^/.exec(message) ?? [];
  const at = field && excerpt ? line.indexOf(excerpt, line.search(/[=:]/)) : -1;
  if (at < 0) return { from: start, to: start + line.length };
  const from = start + at + indent.length;
  return { from, to: Math.min(text.length, from + (/^\w+/.exec(text.slice(from))?.[0].length ?? 1)) };
}

export class Editor {
  private readonly view: EditorView;

  /** `onType` follows the visitor's edits, and not the page's own. */
  constructor(onType: () => void) {
    this.view = new EditorView({
      parent: byId("editor"),
      extensions: [
        history(),
        lineNumbers(),
        keymap.of([...defaultKeymap, ...historyKeymap]),
        StreamLanguage.define(toml),
        syntaxHighlighting(colours),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ "aria-label": "The problem's text", "aria-describedby": "fault" }),
        EditorView.updateListener.of(({ docChanged, transactions }) => {
          if (docChanged && !transactions.some((transaction) => transaction.annotation(fromPage))) onType();
        }),
      ],
    });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Replaces a range, by default everything. The visitor can undo it. */
  replace(insert: string, { from, to } = { from: 0, to: this.view.state.doc.length }): void {
    this.view.dispatch({ changes: { from, to, insert }, annotations: fromPage.of(true) });
  }

  showFault(fault: Fault | undefined): void {
    const range = fault && rangeOf(this.text, fault);
    const line = range ? `Line ${this.view.state.doc.lineAt(range.from).number}. ` : "";
    const marks = fault && range ? [{ ...range, severity: "error" as const, message: fault.message }] : [];
    this.view.dispatch(setDiagnostics(this.view.state, marks));
    setText("fault", fault ? line + fault.message : "");
  }
}
