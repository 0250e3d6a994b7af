/** Line numbers that take a click, or F9, for a breakpoint. A breakpoint moves with its line. */
import { RangeSet, StateEffect, StateField, type EditorState } from "@codemirror/state";
import {
  GutterMarker,
  gutterLineClass,
  keymap,
  lineNumbers,
  type EditorView,
} from "@codemirror/view";

class Breakpoint extends GutterMarker {
  override elementClass = "breakpoint";
}

const MARKER = new Breakpoint();
const setLines = StateEffect.define<number[]>();

const field = StateField.define<RangeSet<GutterMarker>>({
  create: () => RangeSet.empty,
  update(markers, { effects, changes, docChanged, newDoc }) {
    const given = effects.find((effect) => effect.is(setLines))?.value as number[] | undefined;
    if (given === undefined && !docChanged) return markers;
    const lines = new Set(given);
    // Each goes to the start of the line that its own has become a part of.
    if (given === undefined)
      for (const cursor = markers.iter(); cursor.value; cursor.next())
        lines.add(newDoc.lineAt(changes.mapPos(cursor.from, 1)).number);
    return RangeSet.of(
      [...lines].map((line) => MARKER.range(newDoc.line(line).from)),
      true,
    );
  },
  provide: (markers) => gutterLineClass.from(markers),
});

export function breakpointsIn(state: EditorState): number[] {
  const lines: number[] = [];
  for (const cursor = state.field(field).iter(); cursor.value; cursor.next())
    lines.push(state.doc.lineAt(cursor.from).number);
  return lines;
}

export function breakpoints(onToggle: (lines: number[]) => void) {
  function toggle(view: EditorView, position: number): true {
    const { number } = view.state.doc.lineAt(position);
    const old = breakpointsIn(view.state);
    const lines = old.includes(number) ? old.filter((line) => line !== number) : [...old, number];
    view.dispatch({ effects: setLines.of(lines) });
    onToggle(lines);
    return true;
  }
  return [
    field,
    lineNumbers({ domEventHandlers: { click: (view, line) => toggle(view, line.from) } }),
    keymap.of([{ key: "F9", run: (view) => toggle(view, view.state.selection.main.head) }]),
  ];
}
