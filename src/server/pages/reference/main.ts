// The reference: an index that can be searched, and an entry for each route and type.
import { loadApi, loadService } from '../api.js';
import { byId, element, matcherOf } from '../dom.js';
import { contentsOf } from './contents.js';
import { Fold } from './entry.js';

const [api, service] = await Promise.all([loadApi(), loadService()]);
const search = byId<HTMLInputElement>('find');
const parts = Object.entries(contentsOf(api, service)).map(([title, entries], i) => {
  const folds = entries.map((entry) => new Fold(entry, title));
  const heading = element('h2', {}, title);
  return {
    title,
    folds,
    section: element('section', { id: `part-${i}` }, heading, ...folds.map((fold) => fold.details)),
  };
});

function filter(words: string): void {
  const matches = words.trim() ? matcherOf(words) : undefined;
  let count = 0;
  for (const { folds, section } of parts) {
    for (const fold of folds) fold.filter(matches);
    const shown = folds.filter(({ details }) => !details.hidden).length;
    section.hidden = !shown;
    count += shown;
  }
  byId('found').textContent = count
    ? ''
    : `Nothing was found for "${words.trim()}" among the routes, types, fields and codes.`;
}

function showAll(): void {
  search.value = '';
  filter('');
}

function openLinked(): void {
  const fold = document.getElementById(decodeURIComponent(location.hash.slice(1)));
  if (!(fold instanceof HTMLDetailsElement)) return;
  if (fold.hidden) showAll();
  fold.open = true;
  fold.scrollIntoView();
}

byId('about').textContent = `Version ${api.info.version}. ${api.info.description}`;
byId('playground').hidden = !service.hasPlayground;
byId('entries').append(...parts.map(({ section }) => section));
byId('index').append(
  ...parts.map(({ title, section }) => element('a', { href: `#${section.id}`, onclick: showAll }, title)),
);
search.oninput = () => filter(search.value);
window.onhashchange = openLinked;
openLinked();
