/** Text gets onto the page only as text nodes, never as markup. */
export const byId = <Found extends HTMLElement = HTMLElement>(id: string) =>
  document.getElementById(id) as Found;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...content: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...content);
  return made;
}

/** A row that opens to show more rows, which are made only then. */
export function branch(
  content: (Node | string)[],
  makeRows: () => Node[] | Promise<Node[]>,
  open = false,
): HTMLDetailsElement {
  const details = element("details", "", element("summary", "row", ...content));
  const fill = async () => {
    for (const row of await makeRows()) details.append(row);
  };
  details.addEventListener("toggle", fill, { once: true });
  return Object.assign(details, { open });
}

/** Shows one of the tabs' panels at a time. Gives the function that chooses one. */
export function tabs(all: HTMLElement[]): (chosen: HTMLElement) => void {
  function choose(chosen: HTMLElement): void {
    for (const tab of all) {
      tab.ariaSelected = `${tab === chosen}`;
      tab.tabIndex = tab === chosen ? 0 : -1;
      byId(tab.getAttribute("aria-controls")!).hidden = tab !== chosen;
    }
  }
  all.forEach((tab, index) => {
    tab.onclick = () => choose(tab);
    tab.onkeydown = ({ key }) => {
      if (key !== "ArrowLeft" && key !== "ArrowRight") return;
      const next = all.at((index + (key === "ArrowLeft" ? -1 : 1)) % all.length)!;
      choose(next);
      next.focus();
    };
  });
  return choose;
}
