// How far a batch has come: one line that is redrawn on a terminal, and a new line now and then in a log.

const CLEAR_LINE = '\r\x1b[K';
/** A run that is shorter than this leaves nothing in a log. */
const FIRST_LINE_MS = 2000;
const LONGEST_GAP_MS = 30_000;

const durationOf = (ms: number): string =>
  ms < 90_000 ? `${Math.ceil(ms / 1000)} s` : `${Math.round(ms / 60_000)} min`;

export class Progress {
  private done = 0;
  private failed = 0;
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
    this.done++;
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
    const spent = performance.now() - this.startedAt;
    const left = done && spent >= FIRST_LINE_MS ? `, about ${durationOf((spent / done) * (total - done))} left` : '';
    const time = done === total ? `, in ${durationOf(spent)}` : left;
    const line = `${done} of ${total} files${failed ? `, ${failed} failed` : ''}${time}`;
    this.stream.write(this.isRedrawn ? CLEAR_LINE + line : `${line}\n`);
    this.isShown = true;
  }
}
