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

export const button = (label: string, onclick: () => unknown): HTMLButtonElement =>
  element('button', { type: 'button', onclick }, label);

/** Whether a text has all the words of a search. */
export function matcherOf(words: string): (text: string) => boolean {
  const wanted = words.toLowerCase().split(/\s+/);
  return (text) => wanted.every((word) => text.toLowerCase().includes(word));
}

/** It closes with its button, and with a click beside it. */
export function dialogOf(id: string): HTMLDialogElement {
  const dialog = byId<HTMLDialogElement>(id);
  dialog.onclick = ({ target }) => (target === dialog || (target as Element).matches('.close')) && dialog.close();
  return dialog;
}
