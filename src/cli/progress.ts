// How far a batch has come: one line that is redrawn on a terminal, and a new line now and then in a log.

const CLEAR_LINE = '\r\x1b[K';
/** A run that is shorter than this leaves nothing in a log. */
const FIRST_LINE_MS = 2000;
const LEAST_JUDGED_MS = 1000;
const LONGEST_GAP_MS = 30_000;

const durationOf = (ms: number): string =>
  ms < 90_000 ? `${Math.ceil(ms / 1000)} s` : `${Math.round(ms / 60_000)} min`;

export class Progress {
  private done = 0;
  private failed = 0;
  /** The time left is judged from here, since starting the workers takes longer than a file does. */
  private firstDoneAt = Infinity;
  private timer: NodeJS.Timeout | undefined;
  private isShown = false;
  private readonly startedAt = performance.now();
  private readonly isRedrawn: boolean;

  constructor(
    private readonly total: number,
    private readonly stream: { isTTY?: boolean; write(text: string): unknown } = process.stderr,
  ) {
    this.isRedrawn = total > 1 && Boolean(stream.isTTY);
    if (this.isRedrawn) this.show();
    else if (total > 1) this.logAfter(FIRST_LINE_MS);
  }

  /** A message, which goes above the line of progress. */
  say(line: string): void {
    this.stream.write(`${this.isRedrawn ? CLEAR_LINE : ''}${line}\n`);
    if (this.isRedrawn) this.show();
  }

  count(hasFailed: boolean): void {
    if (++this.done === 1) this.firstDoneAt = performance.now();
    if (hasFailed) this.failed++;
    if (this.isRedrawn) this.show();
    if (this.done < this.total) return;
    clearTimeout(this.timer);
    if (this.isRedrawn) this.stream.write('\n');
    else if (this.isShown) this.show();
  }

  private logAfter(ms: number): void {
    this.timer = setTimeout(() => {
      this.show();
      this.logAfter(Math.min(ms * 2, LONGEST_GAP_MS));
    }, ms).unref();
  }

  private show(): void {
    const { done, failed, total } = this;
    const [spent, steady] = [this.startedAt, this.firstDoneAt].map((since) => performance.now() - since);
    const left =
      done > 1 && steady >= LEAST_JUDGED_MS ? `, about ${durationOf((steady / (done - 1)) * (total - done))} left` : '';
    const time = done === total ? `, in ${durationOf(spent)}` : left;
    const line = `${done} of ${total} files${failed ? `, ${failed} failed` : ''}${time}`;
    this.stream.write(this.isRedrawn ? CLEAR_LINE + line : `${line}\n`);
    this.isShown = true;
  }
}
