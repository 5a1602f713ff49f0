// The reference: an index that can be searched, and an entry for each route and type, filled in when it is opened.
import { loadApi } from '../api.js';
import { byId, element, filterItems } from '../dom.js';
import { contentsOf, type Entry } from './contents.js';

const api = await loadApi();
const contents = Object.entries(contentsOf(api));

function foldOf({ id, name, summary, body }: Entry): HTMLElement {
  const heading = element('summary', {}, element('code', {}, name), element('span', {}, summary));
  const fold = element('details', { id }, heading);
  fold.addEventListener('toggle', () => fold.append(element('div', {}, ...body())), { once: true });
  return fold;
}

function openLinked(): void {
  const fold = document.getElementById(decodeURIComponent(location.hash.slice(1)));
  if (!(fold instanceof HTMLDetailsElement)) return;
  if (fold.hidden) filter('');
  fold.open = true;
  fold.scrollIntoView();
}

function filter(words: string): void {
  byId<HTMLInputElement>('find').value = words;
  filterItems(byId('entries').querySelectorAll('section'), 'details', words);
}

byId('about').textContent = `Version ${api.info.version}. ${api.info.description}`;
byId('entries').append(
  ...contents.map(([title, entries], i) =>
    element('section', { id: `part-${i}` }, element('h2', {}, title), ...entries.map(foldOf)),
  ),
);
byId('index').append(
  ...contents.map(([title], i) => element('a', { href: `#part-${i}`, onclick: () => filter('') }, title)),
);
byId('find').oninput = () => filter(byId<HTMLInputElement>('find').value);
window.onhashchange = openLinked;
openLinked();
