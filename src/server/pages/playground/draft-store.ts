// Drafts in the browser's database. Their files lie apart, so that changing an option does not write a model again.
import type { Shared } from '../link.js';

export interface Draft {
  id: string;
  title: string;
  kind: string;
  editedAt: number;
  request: Shared;
}

const STORES = ['drafts', 'files'];

const settled = <T>(request: IDBRequest<T>): Promise<T> =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

export class DraftStore {
  /** Without a database, as where storage is switched off, it holds nothing and every write fails. */
  private constructor(private readonly database?: IDBDatabase) {}

  static async open(): Promise<DraftStore> {
    try {
      const opening = indexedDB.open('rasterd');
      opening.onupgradeneeded = () => STORES.map((name) => opening.result.createObjectStore(name));
      return new DraftStore(await settled(opening));
    } catch {
      return new DraftStore();
    }
  }

  /** The latest first. */
  async list(): Promise<Draft[]> {
    const drafts = await this.read<Draft[]>('drafts', (store) => store.getAll());
    return drafts?.sort((a, b) => b.editedAt - a.editedAt) ?? [];
  }

  filesOf(id: string): Promise<File[] | undefined> {
    return this.read('files', (store) => store.get(id));
  }

  put(draft: Draft, files?: File[]): Promise<void> {
    return this.write((drafts, stored) => {
      drafts.put(draft, draft.id);
      if (files) stored.put(files, draft.id);
    });
  }

  remove(id: string): Promise<void> {
    return this.write((...stores) => stores.map((store) => store.delete(id)));
  }

  private async read<T>(name: string, ask: (store: IDBObjectStore) => IDBRequest<T>): Promise<T | undefined> {
    return this.database && settled(ask(this.database.transaction(name).objectStore(name)));
  }

  /** It is committed at once, so that it outlives a page that is closed in the next moment. */
  private write(change: (...stores: IDBObjectStore[]) => void): Promise<void> {
    return new Promise((resolve, reject) => {
      if (!this.database) throw new Error('Storage is switched off');
      const transaction = this.database.transaction(STORES, 'readwrite');
      transaction.oncomplete = () => resolve();
      transaction.onabort = () => reject(transaction.error);
      change(...STORES.map((name) => transaction.objectStore(name)));
      transaction.commit();
    });
  }
}
