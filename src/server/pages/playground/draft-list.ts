// The dialog that lists the drafts.
import { button, byId, dialogOf, element } from '../dom.js';
import type { Request } from './call.js';
import type { Draft } from './draft-store.js';
import type { Drafts } from './drafts.js';
import { nameOfKind } from './kind-picker.js';

const TIME = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

export function offerDrafts(drafts: Drafts, onOpen: (request: Request) => void): void {
  const dialog = dialogOf('drafts');

  function rowOf(draft: Draft): HTMLElement {
    const { id, title, kind, editedAt } = draft;
    const open = button('', async () => {
      dialog.close();
      onOpen(await drafts.open(draft));
    });
    const facts = [kind && nameOfKind(kind), TIME.format(editedAt), id === drafts.id && 'open now'];
    open.append(element('b', {}, title), element('small', {}, facts.filter(Boolean).join(' · ')));
    const remove = button('Delete', async () => {
      const restore = await drafts.remove(draft);
      const undo = button('Undo', () => restore().then(() => row.replaceWith(rowOf(draft))));
      open.disabled = true;
      remove.replaceWith(undo);
      undo.focus();
    });
    const row = element('li', {}, open, remove);
    return row;
  }

  byId('show-drafts').onclick = async () => {
    byId('draft-list').replaceChildren(...(await drafts.store.list()).map(rowOf));
    dialog.showModal();
  };
}
