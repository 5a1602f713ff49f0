// Shows an answer: its picture, and its error or warnings, each marked in the source if it can be found there.
import { button, byId, type Child, element } from '../dom.js';
import { canTurn, canZoom } from './aim.js';
import type { Call } from './call.js';
import type { Editor } from './editor.js';
import { rangeOf } from './locate.js';
import type { Answer } from './send.js';

const itemOf = (className: string, message: string, action?: Child): HTMLElement =>
  element('li', { className }, element('span', {}, message), action);

/** About the page and not the picture. It stays until it is dismissed, or something else is opened. */
export function showNotice(message?: string): void {
  byId('notice').replaceChildren(
    ...(message
      ? [
          itemOf(
            'error',
            message,
            button('Dismiss', () => showNotice()),
          ),
        ]
      : []),
  );
}

export const mayPassLater = ({ problem }: Answer): boolean =>
  Boolean(problem && (!problem.status || [408, 429].includes(problem.status) || problem.status >= 500));

function askForKey(): HTMLElement {
  const field = byId<HTMLInputElement>('key');
  byId('access').hidden = false;
  const message = field.value.trim()
    ? 'The service does not know the key in the field "API key" at the top of the page.'
    : 'This service needs a key. Put one of its RASTERD_API_KEYS in the field "API key" at the top of the page.';
  return itemOf(
    'error',
    message,
    button('Enter a key', () => field.select()),
  );
}

export function showMessages({ text }: Call, answer: Answer, editor: Editor, retry: () => void): void {
  const { problem, warnings } = answer;
  const needsKey = problem?.status === 401;
  byId('key').ariaInvalid = `${needsKey}`;
  if (problem && (needsKey || mayPassLater(answer))) {
    editor.mark([]);
    byId('messages').replaceChildren(
      needsKey ? askForKey() : itemOf('error', problem.detail, button('Try again', retry)),
    );
    return;
  }
  const messages = problem
    ? [{ severity: 'error' as const, message: problem.detail, pointer: problem.errors?.[0].pointer }]
    : warnings.map(({ message }) => ({ severity: 'warning' as const, message, pointer: undefined }));
  const located = messages.map((one) => ({
    ...one,
    range: text ? rangeOf(text, one.message, one.pointer) : undefined,
  }));
  editor.mark(located.flatMap(({ severity, message, range }) => (range ? { ...range, severity, message } : [])));
  const items = located.map(({ severity, message, range }) =>
    itemOf(severity, message, range && button('Show me', () => editor.select(range))),
  );
  byId('messages').replaceChildren(...items);
}

/** So that a fault in what is opened is not shown beside the picture of something else. */
export function clearResult(): void {
  for (const id of ['picture', 'pager']) byId(id).hidden = true;
  for (const id of ['messages', 'status']) byId(id).replaceChildren();
}

export function showPicture(call: Call, { blob, milliseconds }: Answer): void {
  const [picture, status] = [byId<HTMLImageElement>('picture'), byId('status')];
  picture.classList.toggle('stale', !blob);
  if (!blob) return void status.replaceChildren();
  picture.onload = () => {
    picture.hidden = false;
    status.textContent = [
      `${picture.naturalWidth} × ${picture.naturalHeight}`,
      `${(blob.size / 1024).toFixed(1)} KB`,
      `drawn in ${Math.round(milliseconds)} ms`,
      ...(canZoom(call) ? [`${canTurn(call) ? 'drag to orbit, ' : ''}scroll to zoom`] : []),
    ].join(' · ');
  };
  URL.revokeObjectURL(picture.src);
  picture.classList.toggle('turns', canTurn(call));
  Object.assign(picture, { src: URL.createObjectURL(blob), tabIndex: canZoom(call) ? 0 : -1 });
}

export function showPager(page: number, pages: number | undefined, turnTo: (page: number) => void): void {
  byId('pager').hidden = !pages;
  byId('page').textContent = `Page ${page} of ${pages}`;
  for (const [id, wanted] of Object.entries({ previous: page - 1, next: page + 1 }))
    Object.assign(byId(id), { disabled: wanted < 1 || wanted > (pages ?? 0), onclick: () => turnTo(wanted) });
}
