// Keeps the picture, and a model's facts, in step with the call.
import type { ModelFacts } from '../../../../schemas/answers.js';
import { byId } from '../dom.js';
import { type Call, hasAllPages, previewOf } from './call.js';
import type { Editor } from './editor.js';
import { clearResult, mayPassLater, showMessages, showPager, showPicture } from './result.js';
import { factsOf, send } from './send.js';

interface Page {
  call(): Call;
  key(): string;
  editor: Editor;
  onFacts(facts: ModelFacts | undefined): void;
  setPage(page: number): void;
}

export class Preview {
  private isBusy = false;
  private isStale = false;
  private mayRetry = false;
  private timer = 0;
  /** Counts what has been opened, so that a late answer is not shown for the wrong source. */
  private opened = 0;
  private hasFacts = false;
  /** Of a PDF, which is downloaded whole. */
  private shownPage = 1;

  constructor(private readonly page: Page) {
    for (const event of ['online', 'focus']) window.addEventListener(event, () => this.mayRetry && this.draw());
  }

  clear(): void {
    [this.hasFacts, this.shownPage] = [false, 1];
    this.opened++;
    clearResult();
  }

  readonly draw = (pauseMs = 0): void => {
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => this.catchUp(), pauseMs);
  };

  /** One request at a time: hanging up would cost the service a worker, and a drag would fill its queue. */
  private async catchUp(): Promise<void> {
    this.isStale = true;
    if (this.isBusy) return;
    this.isBusy = true;
    byId('stage').ariaBusy = 'true';
    try {
      while (this.isStale) {
        this.isStale = false;
        await this.drawOnce(this.page.call());
      }
    } finally {
      byId('stage').ariaBusy = 'false';
      this.isBusy = false;
    }
  }

  private async drawOnce(call: Call): Promise<void> {
    const { page, opened } = this;
    const isEmpty = !call.files && !call.text.trim();
    byId('welcome').hidden = !isEmpty;
    if (isEmpty) return clearResult();
    const preview = previewOf(call, this.shownPage);
    const answer = await send(preview, page.key());
    if (opened !== this.opened) return;
    this.mayRetry = mayPassLater(answer);
    if (hasAllPages(call) && this.shownPage > 1 && answer.problem?.errors?.[0].pointer === '/page') {
      [this.shownPage, this.isStale] = [1, true];
      return;
    }
    showPicture(call, answer);
    if (call.text === page.call().text) showMessages(call, answer, page.editor, () => this.draw());
    if (!answer.blob) return;
    showPager(Number(preview.query.page ?? 1), answer.pages, (wanted) => this.turnTo(wanted));
    if (call.kind !== 'model' || !call.files || this.hasFacts) return;
    this.hasFacts = true;
    // Not awaited, so that measuring a large model does not hold up turning it.
    factsOf(call, page.key()).then((facts) => opened === this.opened && page.onFacts(facts));
  }

  private turnTo(wanted: number): void {
    if (hasAllPages(this.page.call())) {
      this.shownPage = wanted;
      this.draw();
    } else this.page.setPage(wanted);
  }
}
