// A regular expression as instructions for the matcher.
import { type AST, RegExpParser, visitRegExpAST } from '@eslint-community/regexpp';

export type Instruction =
  /** One character, or with no width an anchor or a word boundary. JavaScript's own engine decides. */
  | { op: 'test'; atom: RegExp; step: -1 | 0 | 1; known: Int8Array }
  /** Tries `first`, and `second` if that fails. */
  | { op: 'fork'; first: number; second: number; id: number }
  | { op: 'jump'; to: number }
  | { op: 'save'; register: number }
  | { op: 'clear'; register: number }
  /** Fails if nothing has been read since the register was saved. */
  | { op: 'progress'; register: number }
  | { op: 'look'; isNegated: boolean; next: number }
  /** Sets a group to what lies between here and the place that was saved in `opened`. */
  | { op: 'close'; opened: number; register: number }
  /** A backreference. */
  | { op: 'again'; register: number; step: -1 | 1 }
  | { op: 'done' };

export interface Program {
  instructions: Instruction[];
  /** The name of each group, from the whole match at 0. Its ends are in the registers at twice its index. */
  names: (string | null)[];
  registers: number;
  forks: number;
  hasBackreferences: boolean;
  flags: string;
}

/** Taken before the realm's is replaced. */
export const NativeRegExp = RegExp;

const MOST_INSTRUCTIONS = 50_000;

function groupsIn(root: AST.Node): AST.CapturingGroup[] {
  const groups: AST.CapturingGroup[] = [];
  visitRegExpAST(root, { onCapturingGroupEnter: (group) => groups.push(group) });
  return groups;
}

export function compile(source: string, flags: string): Program {
  const pattern = new RegExpParser({ ecmaVersion: 2023 }).parsePattern(source, 0, source.length, {
    unicode: flags.includes('u'),
  });
  const groups = new Map(groupsIn(pattern).map((group, i) => [group, i + 1]));
  const names = [null, ...[...groups.keys()].map(({ name }) => name)];
  const instructions: Instruction[] = [];
  const program = { instructions, names, registers: names.length * 2, forks: 0, hasBackreferences: false, flags };
  const atoms = new Map<string, { atom: RegExp; known: Int8Array }>();
  let size = 0;

  const grow = (): void => {
    if (++size > MOST_INSTRUCTIONS)
      throw new Error(`a regular expression has over ${MOST_INSTRUCTIONS} parts once its counts are written out`);
  };
  const emit = <T extends Instruction>(instruction: T): T => {
    grow();
    instructions.push(instruction);
    return instruction;
  };
  const fork = (): Extract<Instruction, { op: 'fork' }> =>
    emit({ op: 'fork', first: instructions.length + 1, second: 0, id: program.forks++ });

  function test(raw: string, step: -1 | 0 | 1): void {
    const shared = atoms.get(raw) ?? {
      atom: new NativeRegExp(raw, `${flags.replace(/[^imsu]/g, '')}y`),
      known: new Int8Array(128),
    };
    atoms.set(raw, shared);
    emit({ op: 'test', step, ...shared });
  }

  function choice(alternatives: AST.Alternative[], step: -1 | 1): void {
    const exits = alternatives.flatMap(({ elements }, i) => {
      const branch = i < alternatives.length - 1 && fork();
      for (const part of step > 0 ? elements : elements.toReversed()) element(part, step);
      if (!branch) return [];
      const exit = emit({ op: 'jump', to: 0 as number });
      branch.second = instructions.length;
      return [exit];
    });
    for (const exit of exits) exit.to = instructions.length;
  }

  function repeat({ min, max, greedy, element: part }: AST.Quantifier, step: -1 | 1): void {
    const inner = groupsIn(part).map((group) => (groups.get(group) as number) * 2);
    const once = (): void => {
      grow();
      for (const register of inner) emit({ op: 'clear', register });
      element(part, step);
    };
    for (let i = 0; i < min; i++) once();
    const register = part.type.startsWith('Character') ? 0 : program.registers++;
    const branches = [];
    for (let i = min; i < (max === Infinity ? min + 1 : max); i++) {
      const start = instructions.length;
      branches.push(fork());
      if (register) emit({ op: 'save', register });
      once();
      if (register) emit({ op: 'progress', register });
      if (max === Infinity) emit({ op: 'jump', to: start });
    }
    for (const branch of branches)
      [branch.first, branch.second] = greedy
        ? [branch.first, instructions.length]
        : [instructions.length, branch.first];
  }

  function element(node: AST.Element, step: -1 | 1): void {
    if (node.type === 'Quantifier') repeat(node, step);
    else if (node.type === 'Group') choice(node.alternatives, step);
    else if (node.type === 'CapturingGroup') {
      const opened = program.registers++;
      emit({ op: 'save', register: opened });
      choice(node.alternatives, step);
      emit({ op: 'close', opened, register: (groups.get(node) as number) * 2 });
    } else if (node.type === 'Backreference') {
      program.hasBackreferences = true;
      emit({ op: 'again', register: (groups.get([node.resolved].flat()[0]) as number) * 2, step });
    } else if (node.type === 'Character') {
      // Its own spelling may mean something else when it stands alone.
      const code = node.value.toString(16);
      test(flags.includes('u') ? `\\u{${code}}` : `\\u${code.padStart(4, '0')}`, step);
    } else if (node.type !== 'Assertion') test(node.raw, step);
    else if (node.kind !== 'lookahead' && node.kind !== 'lookbehind') test(node.raw, 0);
    else {
      const look = emit({ op: 'look', isNegated: node.negate, next: 0 as number });
      choice(node.alternatives, node.kind === 'lookahead' ? 1 : -1);
      emit({ op: 'done' });
      look.next = instructions.length;
    }
  }

  choice(pattern.alternatives, 1);
  emit({ op: 'done' });
  return program;
}
