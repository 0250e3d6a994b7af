import { byId } from "./dom.js";
import { allDrafts, newDraftKey, saveDraft } from "./drafts.js";
import { EXAMPLES } from "./examples.js";
import { isSameScript, type Script } from "./script.js";

const LINKED = "link";
const BLANK = "blank";

const titleOf = ({ source }: Script) =>
  /\S.{0,39}/.exec(source)?.[0].replace(/^--\s*/, "") || "Untitled";

function group(label: string, options: HTMLOptionElement[]): HTMLElement[] {
  const made = Object.assign(document.createElement("optgroup"), { label });
  made.append(...options);
  return options.length > 0 ? [made] : [];
}

/** The menu of examples and drafts. It knows which of them is in the editor. */
export class Menu {
  private readonly select = byId<HTMLSelectElement>("scripts");
  /** The value of its option: an example's title, a draft's key, `LINKED` or `BLANK`. */
  private chosen = BLANK;
  /** Where changes go. */
  private draftKey = newDraftKey();

  constructor(private readonly open: (script: Script) => void) {
    this.select.onchange = () => this.choose(this.select.value);
    // Another tab has changed a draft. If this one has it too, its next change starts a new one.
    addEventListener("storage", ({ key }) => {
      if (key === this.draftKey) this.draftKey = newDraftKey();
      this.draw();
    });
  }

  /** The last draft, or else the first example. */
  openUsual(): void {
    this.choose(allDrafts().at(0)?.key ?? EXAMPLES[0].title);
  }

  openLinked(script: Script): void {
    const draft = allDrafts().find((each) => isSameScript(each, script));
    const example = EXAMPLES.find((each) => isSameScript(each, script));
    this.choose(draft?.key ?? example?.title ?? LINKED, script);
  }

  get hasDraft(): boolean {
    return this.chosen === this.draftKey;
  }

  /** False if it could not be saved. */
  noteChange(script: Script): boolean {
    const isSaved = saveDraft((this.chosen = this.draftKey), script);
    this.draw();
    return isSaved;
  }

  private choose(value: string, otherwise: Script = { source: "", dialect: "lua" }): void {
    const draft = allDrafts().find(({ key }) => key === value);
    this.chosen = value;
    this.draftKey = draft?.key ?? newDraftKey();
    this.draw();
    this.open(draft ?? EXAMPLES.find(({ title }) => title === value) ?? otherwise);
  }

  private draw(): void {
    const { select, chosen } = this;
    const drafts = allDrafts().map((draft) => new Option(titleOf(draft), draft.key));
    select.replaceChildren(
      ...(chosen === LINKED ? [new Option("From a link", LINKED)] : []),
      new Option("New script", BLANK),
      ...group("Your drafts", drafts),
      ...group(
        "Examples",
        EXAMPLES.map(({ title }) => new Option(title)),
      ),
    );
    select.value = chosen;
    if (select.selectedIndex < 0) select.value = BLANK;
  }
}
