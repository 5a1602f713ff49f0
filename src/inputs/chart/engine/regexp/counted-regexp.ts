import { Matcher } from './matcher.js';
import { compile, NativeRegExp, type Program } from './program.js';

export interface Meter {
  /** Those that the chart has compiled, by their literal. */
  programs(): Map<string, Program>;
  spend(steps: number): void;
}

const MOST_KEPT = 64;
const STEPS_AN_INSTRUCTION = 30;

/** A RegExp whose work is counted. `test`, `replace`, `split` and `match` all go through `exec`. */
const subclassFor = (meter: Meter): (new (pattern: string, flags?: string) => RegExp) =>
  class extends NativeRegExp {
    #program?: Program;

    override exec(given: string): RegExpExecArray | null {
      this.#program ??= this.#compile();
      const { names } = this.#program;
      const [text, { sticky }] = [String(given), this];
      const isResumed = sticky || this.global;
      const from = isResumed ? this.lastIndex : 0;
      const ends = from <= text.length && new Matcher(this.#program, text, meter.spend).search(from, sticky);
      if (isResumed) this.lastIndex = ends ? ends[1] : 0;
      if (!ends) return null;
      const parts = names.map((_, i) => (ends[i * 2] < 0 ? undefined : text.slice(ends[i * 2], ends[i * 2 + 1])));
      const named = names.flatMap((name, i) => (name ? [[name, parts[i]]] : []));
      const groups = named.length ? Object.fromEntries(named) : undefined;
      return Object.assign(parts, { index: ends[0], input: text, groups }) as RegExpExecArray;
    }

    #compile(): Program {
      const programs = meter.programs();
      const key = String(this);
      const known = programs.get(key);
      if (known) return known;
      const program = compile(this.source, this.flags);
      meter.spend((program.instructions.length + key.length) * STEPS_AN_INSTRUCTION);
      if (programs.size >= MOST_KEPT) programs.clear();
      programs.set(key, program);
      return program;
    }
  };

/** As RegExp, it may be called without `new`. */
export const countedRegExp = (meter: Meter): typeof RegExp =>
  new Proxy(subclassFor(meter), { apply: (target, _, given) => Reflect.construct(target, given) }) as typeof RegExp;
