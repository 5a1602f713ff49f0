// The examples. scripts/pages.mjs lists them, and draws their thumbnails, when the project is built.
import { fetched } from '../api.js';
import { button, byId, dialogOf, element, matcherOf } from '../dom.js';
import type { Shared } from '../link.js';

export interface Example {
  name: string;
  title: string;
  group: string;
  /** Its language or format. */
  note: string;
  request: Shared;
}

export const loadExamples = async (): Promise<Example[]> => (await fetched('assets/examples.json')).json();

export function offerGallery(examples: Example[], onChoice: (example: Example) => void): void {
  const [dialog, search] = [dialogOf('gallery'), byId<HTMLInputElement>('find')];
  let hasThumbnails = false;

  const cards = examples.map((example) => {
    const card = button('', () => {
      dialog.close();
      onChoice(example);
    });
    const image = element('img', { alt: '' });
    card.append(image, element('b', {}, example.title), element('small', {}, example.note));
    return { ...example, card, image };
  });
  const groups = [...new Set(examples.map(({ group }) => group))].map((title) => {
    const members = cards.filter(({ group }) => group === title);
    // There are more methods than all the rest, and few come for them.
    const isFolded = Boolean(members[0].request.method);
    const heading = element('summary', {}, title, element('small', {}, ` ${members.length}`));
    const grid = element('div', {}, ...members.map(({ card }) => card));
    return { members, isFolded, fold: element('details', { open: !isFolded }, heading, grid) };
  });
  byId('examples').append(...groups.map(({ fold }) => fold));

  search.oninput = () => {
    const matches = matcherOf(search.value);
    for (const { card, group, title, note } of cards) card.hidden = !matches(`${group} ${title} ${note}`);
    for (const { members, isFolded, fold } of groups)
      Object.assign(fold, { hidden: members.every(({ card }) => card.hidden), open: !isFolded || search.value !== '' });
    byId('no-examples').hidden = cards.some(({ card }) => !card.hidden);
  };
  byId('browse').onclick = async () => {
    dialog.showModal();
    if (hasThumbnails) return;
    // Without them the cards still work, and they are asked for again the next time.
    const thumbnails = await fetched('assets/thumbnails.json').then(
      (answer) => answer.json(),
      () => undefined,
    );
    hasThumbnails = Boolean(thumbnails);
    if (thumbnails) for (const { name, image } of cards) image.src = thumbnails[name];
  };
}
