export interface Warning {
  /** A stable snake_case name, such as `missing_file`. */
  code: string;
  message: string;
  /** The name of the file that it is about, in a request with `outputs`. */
  output?: string;
}

const MOST_KEPT = 50;

/** What could not be drawn as asked. Repeats are folded, and the list is bounded. */
export class Warnings {
  private readonly kept = new Map<string, Warning>();
  private overflowed = false;

  /** `censor` takes out of each message what must not be shown. */
  constructor(private readonly censor = (message: string): string => message) {}

  add(code: string, given: string): void {
    const message = this.censor(given);
    if (this.kept.size < MOST_KEPT) this.kept.set(message, { code, message });
    else if (!this.kept.has(message)) this.overflowed = true;
  }

  /** For the next output of a request. */
  restart(warnings: Warning[]): void {
    this.kept.clear();
    this.overflowed = false;
    for (const { code, message } of warnings) this.add(code, message);
  }

  list(): Warning[] {
    const more = { code: 'more_warnings', message: `Only the first ${MOST_KEPT} warnings are listed.` };
    return [...this.kept.values(), ...(this.overflowed ? [more] : [])];
  }
}
