/** Connects the parts of the page. */
import type { DialectName } from "moonwalk-lua";
import { analyser } from "./analyser.js";
import { DebuggerView } from "./debugger-view.js";
import { byId, tabs } from "./dom.js";
import { Editor } from "./editor/editor.js";
import { fragmentOf, LinkError, scriptIn } from "./link.js";
import { Menu } from "./menu.js";
import type { Failure, Problem } from "./messages.js";
import { OutputView } from "./output-view.js";
import { Run } from "./run.js";
import { DIALECT_TITLES, isSameScript, type Script } from "./script.js";
import { showTree } from "./tree-view.js";

const show = (id: string, text: string) => void (byId(id).textContent = text);
const counted = (count: number, noun: string) =>
  `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
const sizeOf = (bytes: number) =>
  bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} KB` : `${(bytes / 1e6).toFixed(1)} MB`;

let running: { run: Run; output: OutputView } | undefined;
let findings: Problem[] = [];
let runError: Problem | undefined;

const dialects = byId<HTMLSelectElement>("dialect");
const editor = new Editor(byId("editor"), {
  onChange: noteChange,
  onBreakpoints: (lines) => isRunningThis() && running!.run.setBreakpoints(lines),
});
const menu = new Menu(open);
const chooseTab = tabs([byId("output-tab"), byId("tree-tab")]);
const debuggerView = new DebuggerView(
  (line) => editor.markLine(line),
  () => show("state", "Running"),
);
const analyse = analyser(currentScript, ({ problems, tree, library }) => {
  findings = problems;
  showProblems();
  editor.learn(library, tree);
  showTree(tree, (span) => editor.markSpan(span));
});

function currentScript(): Script {
  return { source: editor.source, dialect: dialects.value as DialectName };
}

function isRunningThis(): boolean {
  return running !== undefined && isSameScript(running.run.script, currentScript());
}

function showProblems(): void {
  const problems = runError ? [runError, ...findings] : findings;
  editor.underline(problems);
  show("problems", counted(problems.length, "problem"));
  byId("problems").hidden = problems.length === 0;
}

function start(stopOnEntry = false): void {
  end("Stopped");
  runError = undefined;
  showProblems();
  const output = new OutputView();
  const run = new Run(currentScript(), {
    onProgress(progress) {
      output.add(progress.output, progress.hasDropped);
      show("steps", counted(progress.steps, "step"));
      show("memory", sizeOf(progress.memoryBytes));
    },
    onPause(threadId) {
      show("state", "Paused");
      void debuggerView.show(run, threadId);
    },
    onEnd: (failure) => end(failure ? "Failed" : "Finished", failure),
  });
  running = { run, output };
  show("state", "Running");
  byId("stop").ariaDisabled = "false";
  run.start(editor.breakpoints, stopOnEntry);
}

function end(state: string, failure?: Failure): void {
  if (running === undefined) return;
  if (failure?.problem && isRunningThis()) {
    runError = failure.problem;
    showProblems();
  }
  running.run.stop();
  running.output.finish(failure?.report);
  running = undefined;
  debuggerView.hide();
  show("state", state);
  byId("stop").ariaDisabled = "true";
}

function forgetAnalysis(): void {
  findings = [];
  runError = undefined;
  analyse();
}

/** The address has a link only while the page shows that link's script. */
function dropLink(): void {
  if (location.hash) history.replaceState(null, "", location.pathname + location.search);
}

function open(script: Script): void {
  end("Stopped");
  show("notice", "");
  dialects.value = script.dialect;
  editor.open(script);
  forgetAnalysis();
  start();
}

function noteChange(isEdit = true): void {
  // The debugger's lines would no longer be the editor's.
  if (running?.run.isAttached) end("Stopped");
  forgetAnalysis();
  dropLink();
  // To try an example in another dialect starts no draft.
  if (!isEdit && !menu.hasDraft) return;
  const isSaved = menu.noteChange(currentScript());
  show("notice", isSaved ? "" : "This browser will not store your draft. Use Share to keep it.");
}

function explain(error: unknown): void {
  if (!(error instanceof LinkError)) throw error;
  show("notice", error.message);
}

async function share(): Promise<void> {
  history.replaceState(null, "", await fragmentOf(currentScript()));
  try {
    await navigator.clipboard.writeText(location.href);
    show("notice", "The link has been copied.");
  } catch {
    show("notice", "The link is in the address bar.");
  }
}

async function openLink(): Promise<void> {
  if (location.hash) menu.openLinked(await scriptIn(location.hash));
}

function startFromButton(stopOnEntry: boolean): void {
  chooseTab(byId("output-tab"));
  start(stopOnEntry);
}

dialects.append(...Object.entries(DIALECT_TITLES).map(([name, title]) => new Option(title, name)));
dialects.onchange = () => {
  editor.setDialect(currentScript().dialect);
  noteChange(false);
};
byId("scripts").addEventListener("change", dropLink);
byId("run").onclick = () => startFromButton(false);
byId("debug").onclick = () => startFromButton(true);
byId("stop").onclick = () => end("Stopped");
byId("share").onclick = () => share().catch(explain);
byId("problems").onclick = () => editor.listProblems();
onhashchange = () => openLink().catch(explain);
// While capturing, so that it comes before the editor's own use of these keys.
addEventListener(
  "keydown",
  (event) => {
    if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    startFromButton(false);
  },
  { capture: true },
);

if (!location.hash) menu.openUsual();
openLink().catch((error) => {
  menu.openUsual();
  explain(error);
});
