// Backtracks as JavaScript does, but never takes the same fork at the same place twice, which makes the time linear.
// Lookarounds and backreferences can still cost more, so every step is counted.
import type { Instruction, Program } from './program.js';

const BATCH = 4096;
const MOST_MEMO_BYTES = 2 ** 25;

/** The forks that have been taken, by place. They are noted only once the search has cost as much as that would. */
interface Memo {
  bits?: Uint8Array;
  steps: number;
}

export class Matcher {
  private readonly registers: number[];
  private readonly isUnicode: boolean;
  private readonly memoBytes: number;
  private steps = 0;

  constructor(
    private readonly program: Program,
    private readonly text: string,
    private readonly spend: (steps: number) => void,
  ) {
    this.registers = new Array(program.registers).fill(-1);
    this.isUnicode = program.flags.includes('u');
    const bytes = Math.ceil((program.forks * (text.length + 1)) / 8);
    this.memoBytes = program.hasBackreferences || bytes > MOST_MEMO_BYTES ? Infinity : bytes;
  }

  /** The start and end of each group of the first match from `from`, or -1 for a group that took no part. */
  search(from: number, isSticky: boolean): number[] | undefined {
    const memo = { steps: 0 };
    let end = -1;
    for (let start = from; end < 0 && start <= (isSticky ? from : this.text.length); start += this.widthAt(start)) {
      end = this.run(0, start, memo);
      this.registers[0] = start;
    }
    this.registers[1] = end;
    this.spend(this.steps + this.registers.length);
    return end < 0 ? undefined : this.registers;
  }

  private widthAt(at: number): number {
    return this.isUnicode && (this.text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1;
  }

  /** Each of these gives the place after what it has read, or -1. */
  private test({ atom, step, known }: Extract<Instruction, { op: 'test' }>, at: number): number {
    const start = step < 0 ? at - this.widthAt(at - 2) : at;
    if (start < 0 || (step && start >= this.text.length)) return -1;
    const code = step ? this.text.charCodeAt(start) : known.length;
    if (code < known.length && known[code]) return known[code] > 0 ? at + step : -1;
    atom.lastIndex = start;
    const isMatch = atom.test(this.text);
    if (code < known.length) known[code] = isMatch ? 1 : -1;
    return isMatch ? (step < 0 ? start : atom.lastIndex) : -1;
  }

  private again({ register, step }: Extract<Instruction, { op: 'again' }>, at: number): number {
    const { registers, text, program } = this;
    const wanted = registers[register] < 0 ? '' : text.slice(registers[register], registers[register + 1]);
    const end = at + wanted.length * step;
    const found = text.slice(Math.max(0, Math.min(at, end)), Math.max(at, end));
    this.steps += wanted.length >> 3;
    if (found.length !== wanted.length) return -1;
    return found === wanted || (program.flags.includes('i') && found.toUpperCase() === wanted.toUpperCase()) ? end : -1;
  }

  private isRepeat(memo: Memo, id: number, at: number): boolean {
    if (++memo.steps < this.memoBytes / 8 + 64) return false;
    memo.bits ??= new Uint8Array(this.memoBytes);
    const index = at * this.program.forks + id;
    const before = memo.bits[index >> 3];
    memo.bits[index >> 3] |= 1 << (index & 7);
    return before === memo.bits[index >> 3];
  }

  private run(first: number, from: number, memo: Memo): number {
    const { registers } = this;
    /** In pairs: an instruction and a place to try, or the complement of a register and the value to give it back. */
    const trail: number[] = [];
    const set = (register: number, value: number): void => {
      trail.push(~register, registers[register]);
      registers[register] = value;
    };
    for (let next = first, at = from; ; ) {
      if (++this.steps >= BATCH) {
        this.spend(this.steps);
        this.steps = 0;
      }
      const instruction = this.program.instructions[next++];
      switch (instruction.op) {
        case 'test':
          at = this.test(instruction, at);
          break;
        case 'fork':
          if (this.isRepeat(memo, instruction.id, at)) at = -1;
          else trail.push(instruction.second, at);
          next = instruction.first;
          break;
        case 'jump':
          next = instruction.to;
          break;
        case 'save':
          set(instruction.register, at);
          break;
        case 'clear':
          set(instruction.register, -1);
          break;
        case 'close':
          set(instruction.register, Math.min(at, registers[instruction.opened]));
          set(instruction.register + 1, Math.max(at, registers[instruction.opened]));
          break;
        case 'progress':
          if (registers[instruction.register] === at) at = -1;
          break;
        case 'again':
          at = this.again(instruction, at);
          break;
        case 'look':
          for (const [register, value] of registers.entries()) set(register, value);
          this.steps += registers.length;
          if (this.run(next, at, { steps: 0 }) >= 0 === instruction.isNegated) at = -1;
          next = instruction.next;
          break;
        case 'done':
          return at;
      }
      while (at < 0) {
        if (!trail.length) return -1;
        const value = trail.pop() as number;
        next = trail.pop() as number;
        if (next < 0) registers[~next] = value;
        else at = value;
      }
    }
  }
}
