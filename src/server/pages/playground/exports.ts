// The buttons that take a request away: as a file, as code or as a link.
import { byId, element } from '../dom.js';
import { fragmentOf } from '../link.js';
import type { Service } from '../service.js';
import type { Call, Request } from './call.js';
import { asImageTag, canBeImage } from './image-tag.js';
import { type Answer, send } from './send.js';
import { asClientCode, asCurl, type Snippet } from './snippets.js';

interface Page {
  request(): Request;
  call(): Call;
  key(): string;
  onAnswer(answer: Answer): void;
}

/** Chat and mail programs often cut a longer link. */
const LONG_LINK = 4000;

/** The clipboard is closed to pages on plain HTTP, so the text is also shown, selected. */
async function copy({ code, notes }: Snippet): Promise<void> {
  const shown = Object.assign(byId<HTMLTextAreaElement>('snippet'), { value: code, hidden: !code });
  const parts = notes.join(' ').split('`');
  byId('advice').replaceChildren(...parts.map((part, i) => (i % 2 ? element('code', {}, part) : part)));
  if (!code) return;
  shown.select();
  shown.scrollTop = 0;
  const isCopied = await navigator.clipboard?.writeText(code).then(
    () => true,
    () => false,
  );
  byId('status').textContent = isCopied ? 'Copied to the clipboard.' : 'Copy the selected text.';
}

async function asLink(request: Request, { url }: Service): Promise<Snippet> {
  if (request.files && !request.example)
    return { code: '', notes: ['A link cannot hold files. Send them with the command that `curl` copies.'] };
  const code = `${url}/#${await fragmentOf(request)}`;
  const notes = code.length > LONG_LINK ? [`The link has ${code.length} characters, and a chat may cut it short.`] : [];
  return { code, notes };
}

export function offerExports(service: Service, page: Page): void {
  for (const [name, write] of Object.entries({ curl: asCurl, client: asClientCode, img: asImageTag }))
    byId(`copy-${name}`).onclick = async () => copy(await write(page.call(), service));
  byId('share').onclick = async () => copy(await asLink(page.request(), service));
  byId('download').onclick = async () => {
    const call = page.call();
    const answer = await send(call, page.key());
    page.onAnswer(answer);
    if (!answer.blob) return;
    const href = URL.createObjectURL(answer.blob);
    element('a', { href, download: `picture.${call.query.format}` }).click();
    URL.revokeObjectURL(href);
  };
}

export function updateExports(call: Call): void {
  byId('snippet').hidden = true;
  byId('advice').replaceChildren();
  byId('copy-img').hidden = !canBeImage(call);
  const format = byId<HTMLSelectElement>('format');
  if ([...format.options].map(({ value }) => value).join() !== call.formats.join())
    format.replaceChildren(...call.formats.map((name) => new Option(name.toUpperCase(), name)));
  format.value = call.query.format;
}
