// The buttons that take a request away: as a file, as code or as a link.
import { byId, element } from '../dom.js';
import { type Answer, type Request, send } from './request.js';
import { canBeSaved, linkTo } from './saved.js';
import { SNIPPETS } from './snippets.js';

/** The clipboard is closed to pages on plain HTTP, so the text is also shown, selected. */
async function copy(text: string): Promise<void> {
  const shown = Object.assign(byId<HTMLTextAreaElement>('snippet'), { value: text, hidden: false });
  shown.select();
  const isCopied = await navigator.clipboard?.writeText(text).then(
    () => true,
    () => false,
  );
  byId('status').textContent = isCopied ? 'Copied to the clipboard.' : 'Copy the selected text.';
}

export function offerExports(current: () => Request, key: () => string, onAnswer: (answer: Answer) => void): void {
  for (const [name, write] of Object.entries(SNIPPETS))
    byId(`copy-${name}`).onclick = async () => copy(await write(current(), Boolean(key())));
  byId('share').onclick = async () => copy(await linkTo(current()));
  byId('download').onclick = async () => {
    const request = current();
    const answer = await send(request, key());
    onAnswer(answer);
    if (!answer.blob) return;
    const href = URL.createObjectURL(answer.blob);
    element('a', { href, download: `picture.${request.query.format}` }).click();
    URL.revokeObjectURL(href);
  };
}

export function updateExports(request: Request): void {
  byId('snippet').hidden = true;
  byId('copy-img').hidden = Boolean(request.method) || request.query.format === 'pdf';
  byId<HTMLButtonElement>('share').disabled = !canBeSaved(request);
}
