// Shows an answer: its picture, and its error or warnings, each marked in the source if it can be found there.
import { byId, element } from '../dom.js';
import type { Editor } from './editor.js';
import { rangeOf } from './locate.js';
import { type Answer, isSolid, type Request } from './request.js';

export function showMessages({ text }: Request, { problem, warnings }: Answer, editor: Editor): void {
  const messages = problem
    ? [{ severity: 'error' as const, message: problem.detail, pointer: problem.errors?.[0].pointer }]
    : warnings.map(({ message }) => ({ severity: 'warning' as const, message, pointer: undefined }));
  const located = messages.map((one) => ({
    ...one,
    range: text ? rangeOf(text, one.message, one.pointer) : undefined,
  }));
  editor.mark(located.flatMap(({ severity, message, range }) => (range ? { ...range, severity, message } : [])));
  const items = located.map(({ severity, message, range }) =>
    element(
      'li',
      { className: severity },
      element('span', {}, message),
      range && element('button', { type: 'button', onclick: () => editor.select(range) }, 'Show me'),
    ),
  );
  byId('messages').replaceChildren(...items);
  if (problem?.status === 401) byId('access').hidden = false;
}

export function showPicture(request: Request, { blob, milliseconds }: Answer): void {
  const [picture, status] = [byId<HTMLImageElement>('picture'), byId('status')];
  picture.classList.toggle('stale', !blob);
  if (!blob) return void status.replaceChildren();
  picture.onload = () => {
    status.textContent = [
      `${picture.naturalWidth} × ${picture.naturalHeight}`,
      `${(blob.size / 1024).toFixed(1)} KB`,
      `drawn in ${Math.round(milliseconds)} ms`,
      ...(isSolid(request) ? ['drag to orbit, scroll to zoom'] : []),
    ].join(' · ');
  };
  URL.revokeObjectURL(picture.src);
  Object.assign(picture, { src: URL.createObjectURL(blob), hidden: false, tabIndex: isSolid(request) ? 0 : -1 });
}
