export type Child = Node | string | false | undefined;

/** Makes an element. Strings become text, never markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter((child): child is Node | string => Boolean(child)));
  return made;
}

export const byId = <T extends HTMLElement = HTMLElement>(id: string): T => document.getElementById(id) as T;

/** Hides the items that lack any of the words, and the groups that are then empty. */
export function filterItems(groups: Iterable<HTMLElement>, items: string, words: string): void {
  const wanted = words.toLowerCase().split(/\s+/);
  for (const group of groups) {
    const members = [...group.querySelectorAll<HTMLElement>(items)];
    for (const item of members) {
      const text = `${group.firstChild?.textContent} ${item.textContent}`.toLowerCase();
      item.hidden = !wanted.every((word) => text.includes(word));
    }
    group.hidden = members.every(({ hidden }) => hidden);
  }
}
