// Draws a file again when anything that it was made from changes. It polls, since events are lost when an editor
// replaces a file, and on folders that a container or another machine shares.
import { readdirSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { cached } from '../base/cached.js';
import { stampOf } from '../inputs/folder.js';
import type { Task } from './tasks.js';

/** What came of a task that succeeded. */
export interface Drawn {
  /** The side files and folders that were asked for, each with its stamp at that time. */
  stamps: [string, string][];
  written: string[];
}

const POLL_MS = 200;
/** Polling takes at most this share of the time. */
const POLL_SHARE = 0.05;

export class Watcher {
  private readonly sources = new Map<Task, Map<string, string>>();
  private readonly written = new Set<string>();

  /** `flagFiles` are read for every task. */
  constructor(
    private readonly tasks: Task[],
    private readonly flagFiles: string[],
  ) {}

  /** `draw` gives nothing for a task that has failed. It never returns. */
  async run(draw: (tasks: Task[]) => Promise<Map<Task, Drawn>>): Promise<never> {
    for (let due = this.tasks; ; due = await this.changed()) {
      // Taken before the files are read, so that a change during the drawing is not missed.
      const before = due.map(({ input }) => this.stampsOf([input, ...this.flagFiles]));
      const outcomes = await draw(due);
      for (const { written } of outcomes.values()) for (const path of written) this.written.add(resolve(path));
      for (const [i, task] of due.entries())
        this.sources.set(task, new Map([...this.sideStamps(task, outcomes.get(task)), ...before[i]]));
    }
  }

  /** A failure does not say what it read, so then any file beside the input may be the one to mend it. */
  private sideStamps(task: Task, drawn: Drawn | undefined): [string, string][] {
    const folder = dirname(task.input);
    if (!drawn) {
      const beside = this.namesIn(folder).map((name) => join(folder, name));
      return this.stampsOf([folder, ...beside, ...(this.sources.get(task)?.keys() ?? [])]);
    }
    const own = drawn.written.map((path) => resolve(path));
    return drawn.stamps
      .filter(([path]) => !own.includes(resolve(path)))
      .map(([path, stamp]) => {
        const now = this.stampOf(path);
        return [path, now.startsWith('/') ? now : stamp];
      });
  }

  private async changed(): Promise<Task[]> {
    for (let spent = 0; ; ) {
      await sleep(Math.max(POLL_MS, spent / POLL_SHARE));
      const [start, now] = [performance.now(), new Map<string, string>()];
      const isStale = ([path, stamp]: [string, string]): boolean =>
        cached(now, path, () => this.stampOf(path)) !== stamp;
      const due = this.tasks.filter((task) => [...(this.sources.get(task) ?? [])].some(isStale));
      if (due.length) return due;
      spent = performance.now() - start;
    }
  }

  private stampsOf(paths: string[]): [string, string][] {
    return paths.map((path) => [path, this.stampOf(path)]);
  }

  /** That of a folder is a slash and its names, so that writing the pictures into it changes nothing. */
  private stampOf(path: string): string {
    try {
      const stats = statSync(path);
      return stats.isDirectory() ? `/${this.namesIn(path).join('/')}` : stampOf(stats);
    } catch {
      return stampOf(undefined);
    }
  }

  private namesIn(folder: string): string[] {
    try {
      return readdirSync(folder).filter((name) => name[0] !== '.' && !this.written.has(resolve(folder, name)));
    } catch {
      return [];
    }
  }
}
