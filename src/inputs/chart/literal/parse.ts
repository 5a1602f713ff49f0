// A chart as JavaScript writes it: an object literal, alone or in a script that only declares constants and draws it.
import { type AnyNode, parse } from 'acorn';
import type { Context } from '../../../base/context.js';
import { malformed, quote } from '../../../base/errors.js';
import { type Clock, zonedDate } from '../../../base/zoned-date.js';
import { dottedName, Evaluator } from './evaluate.js';
import { codeOf } from './signature.js';

/** A node of the tree for each digit and comma, at worst. */
const BYTES_A_CHARACTER = 80;
const USUAL_NAMES = ['option', 'config', 'options'];

function statementsOf(text: string): { source: string; statements: AnyNode[] } {
  const isBare = codeOf(text.slice(0, 2 ** 16)).startsWith('{');
  const source = isBare ? `(${text.trimEnd().replace(/;$/, '')}\n)` : text;
  try {
    const options = { ecmaVersion: 'latest', allowImportExportEverywhere: true } as const;
    return { source, statements: parse(source, options).body };
  } catch (error) {
    const { loc, pos, message } = error as SyntaxError & { loc?: { line: number; column: number }; pos: number };
    if (!loc) throw malformed('The chart is nested too deeply.');
    const cause =
      isBare && pos >= source.length - 1
        ? 'it ends before its brackets are closed'
        : `${message.replace(/ \(\d+:\d+\)$/, '').slice(0, 100)} at line ${loc.line}, column ${loc.column + (isBare && loc.line === 1 ? 0 : 1)}, near ${quote(source.slice(pos, pos + 30))}`;
    throw malformed(`The chart is not valid JSON, nor an object literal: ${cause}.`);
  }
}

class Script {
  readonly constants = new Map<string, AnyNode>();
  /** What is handed to the library. */
  drawn: AnyNode | undefined;

  /** Whether all that the node does is understood. */
  read(node: AnyNode): boolean {
    switch (node.type) {
      case 'VariableDeclaration':
        for (const { id, init } of node.declarations) if (init) this.assign(dottedName(id), init);
        return true;
      case 'ExpressionStatement':
        return this.read(node.expression);
      case 'AssignmentExpression':
        if (node.operator !== '=') return false;
        if (dottedName(node.left) === 'module.exports') this.drawn = node.right;
        else if (node.left.type === 'Identifier') this.assign(node.left.name, node.right);
        else return false;
        return true;
      case 'LogicalExpression':
        return this.read(node.right);
      case 'ExportNamedDeclaration':
        return !node.declaration || this.read(node.declaration);
      case 'ExportDefaultDeclaration':
        this.drawn = node.declaration;
        return true;
      case 'ObjectExpression':
        this.drawn = node;
        return true;
      case 'NewExpression':
      case 'CallExpression': {
        const name = dottedName(node.callee);
        const chart = name === 'Chart' ? node.arguments[1] : name.endsWith('.setOption') && node.arguments[0];
        if (chart) this.drawn = chart;
        return Boolean(chart) || /^(Chart\.register|echarts\.use)$/.test(name);
      }
      default:
        return ['ImportDeclaration', 'FunctionDeclaration', 'EmptyStatement', 'Literal'].includes(node.type);
    }
  }

  private assign(name: string, value: AnyNode): void {
    this.constants.set(name, value);
    if (value.type === 'NewExpression') this.read(value);
  }
}

export function parseLiteral(text: string, clock: Clock, context: Context): unknown {
  context.budget.reserve(text.length * BYTES_A_CHARACTER, 'the parsed object literal');
  const { source, statements } = statementsOf(text);
  const script = new Script();
  for (const statement of statements.filter((statement) => !script.read(statement))) {
    const code = quote(source.slice(statement.start, statement.end).replace(/\s+/g, ' '));
    context.warnings.add('code_not_run', `The statement ${code} is left out, as code is never run.`);
  }
  const { constants, drawn } = script;
  const root = drawn ?? USUAL_NAMES.map((name) => constants.get(name)).find(Boolean) ?? [...constants.values()].at(-1);
  return (
    root &&
    new Evaluator(
      source,
      constants,
      zonedDate(() => clock),
      context,
    ).field(root, '')
  );
}
