// The examples. scripts/pages.mjs lists them, and draws their thumbnails, when the project is built.
import { byId, element, filterItems } from '../dom.js';
import type { Query, Request } from './request.js';

export interface Example {
  name: string;
  title: string;
  group: string;
  /** Its language or format. */
  note: string;
  query: Query;
  text?: string;
  /** A model's bytes. */
  base64?: string;
  method?: string;
}

export const loadExamples = async (): Promise<Example[]> => (await fetch('assets/examples.json')).json();

export function requestOf({ name, text = '', base64, method, query }: Example): Request {
  if (!base64) return { text, method, query };
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  return { text, query, example: name, files: [new File([bytes], name)] };
}

export function offerGallery(examples: Example[], onChoice: (example: Example) => void): void {
  const [dialog, list, search] = [byId<HTMLDialogElement>('gallery'), byId('examples'), byId<HTMLInputElement>('find')];

  function cardOf(example: Example, src: string): HTMLElement {
    const onclick = (): void => {
      dialog.close();
      onChoice(example);
    };
    const caption = [element('b', {}, example.title), element('small', {}, example.note)];
    return element('button', { type: 'button', onclick }, element('img', { src, alt: '' }), ...caption);
  }

  async function fill(): Promise<void> {
    const thumbnails: Record<string, string> = await (await fetch('assets/thumbnails.json')).json();
    const sections = [...new Set(examples.map(({ group }) => group))].map((title) => {
      const cards = examples.filter(({ group }) => group === title).map((one) => cardOf(one, thumbnails[one.name]));
      return element('section', {}, element('h3', {}, title), ...cards);
    });
    list.replaceChildren(...sections);
  }

  byId('browse').onclick = async () => {
    if (!list.firstChild) await fill();
    dialog.showModal();
  };
  byId('close').onclick = () => dialog.close();
  dialog.onclick = ({ target }) => target === dialog && dialog.close();
  search.oninput = () => filterItems(list.querySelectorAll('section'), 'button', search.value);
}
