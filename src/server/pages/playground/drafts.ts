// Which draft this tab has open. Whatever is opened starts a new one, which is kept from its first change.
import { type Shared, sharedPartOf } from '../link.js';
import type { Request } from './call.js';
import type { Draft, DraftStore } from './draft-store.js';
import { mainFileOf } from './file-kinds.js';

/** A draft's id, or an example that has not been changed. */
const OPEN = 'rasterd.open';
/** Where earlier versions kept their one request. */
const SINGLE_DRAFT = 'rasterd.request';
const LONGEST_TITLE = 80;

/** Storage may be full or switched off. */
export function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

const newId = (): string => crypto.getRandomValues(new Uint32Array(3)).join('-');

const titleOf = ({ files, text }: Request): string =>
  files ? mainFileOf(files).name : text.slice(0, 1000).replace(/\s+/g, ' ').trim().slice(0, LONGEST_TITLE) || 'Empty';

export class Drafts {
  /** Undefined until the first change. */
  id: string | undefined;
  /** That of the example or the file that it came from. Without one, the text gives it. */
  title: string | undefined;
  private hasSavedFiles = false;
  /** Tells the other tabs which draft has been written, so that none writes over it. */
  private readonly tabs = new BroadcastChannel(OPEN);

  constructor(
    readonly store: DraftStore,
    private readonly onFailure: (error: Error) => void,
  ) {
    this.tabs.onmessage = ({ data }) => data === this.id && this.start(this.title);
  }

  /** The next change is saved as a new draft. An `example` is what a reload shows until then. */
  start(title?: string, example?: Request): void {
    [this.id, this.title, this.hasSavedFiles] = [undefined, title, false];
    if (example) attempt(() => sessionStorage.setItem(OPEN, JSON.stringify({ title, example: sharedPartOf(example) })));
  }

  save(request: Request, kind: string): Promise<boolean> {
    this.id ??= newId();
    const { id, title = titleOf(request) } = this;
    this.remember(id);
    this.tabs.postMessage(id);
    const files = this.hasSavedFiles ? undefined : request.files;
    this.hasSavedFiles = true;
    return this.store.put({ id, title, kind, editedAt: Date.now(), request: sharedPartOf(request) }, files).then(
      () => true,
      (error) => {
        this.hasSavedFiles = false;
        this.onFailure(error);
        return false;
      },
    );
  }

  async open({ id, title, request }: Draft): Promise<Request> {
    const opened = { ...request, files: await this.store.filesOf(id) };
    // A title that came from the text follows it.
    [this.id, this.title, this.hasSavedFiles] = [id, title === titleOf(opened) ? undefined : title, true];
    this.remember(id);
    return opened;
  }

  /** Gives a function that brings it back. */
  async remove(draft: Draft): Promise<() => Promise<void>> {
    const files = await this.store.filesOf(draft.id);
    await this.store.remove(draft.id);
    this.tabs.postMessage(draft.id);
    if (draft.id === this.id) this.start(this.title);
    return () => this.store.put(draft, files);
  }

  /** What this tab had open, or else the latest draft. */
  async restore(): Promise<Request | undefined> {
    const single = attempt(() => sharedPartOf(JSON.parse(localStorage[SINGLE_DRAFT])));
    if (single && (await this.save(single, ''))) localStorage.removeItem(SINGLE_DRAFT);
    const open: { id?: string; title?: string; example?: Shared } =
      attempt(() => JSON.parse(sessionStorage[OPEN])) ?? {};
    if (open.example) {
      this.start(open.title);
      return open.example;
    }
    const all = await this.store.list();
    const draft = all.find(({ id }) => id === open.id) ?? all[0];
    return draft && this.open(draft);
  }

  private remember(id: string): void {
    attempt(() => sessionStorage.setItem(OPEN, JSON.stringify({ id })));
  }
}
