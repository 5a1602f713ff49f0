// DOT's grammar. Graphviz could parse it, but the limits must refuse a graph before it is built there, and each label
// must be known, with the font that it inherits, before it can be measured.
import type { Context } from '../../../base/context.js';
import { quote } from '../../../base/errors.js';
import { type Attributes, textOf, type Value } from '../plan.js';
import { admits, type Subject } from './attributes.js';
import { type End, GraphBuilder, type Scope } from './graph-builder.js';
import { lineAt, Tokens } from './tokens.js';

const ID_KINDS = ['id', 'quoted', 'html'];

class Parser {
  private readonly tokens: Tokens;
  private readonly builder: GraphBuilder;
  private hasSplitNumber = false;

  constructor(
    source: string,
    private readonly context: Context,
  ) {
    this.tokens = new Tokens(source, (number, start) => {
      if (this.hasSplitNumber) return;
      this.hasSplitNumber = true;
      const advice = 'is read as a name of its own. Put a name that starts with a digit in double quotes.';
      context.warnings.add('ambiguous_dot', `On line ${lineAt(source, start)}, ${quote(number)} ${advice}`);
    });
    const isStrict = this.tokens.accept('strict');
    const isDirected = this.tokens.accept('digraph');
    if (!isDirected) this.tokens.expect('graph', '"graph" or "digraph"');
    this.builder = new GraphBuilder(this.optionalName() ?? '', isDirected, isStrict, context.budget);
  }

  graph(): GraphBuilder {
    const { tokens, builder } = this;
    this.block(builder.root, 0);
    while (tokens.accept(';'));
    if (['strict', 'graph', 'digraph'].includes(tokens.next.kind)) {
      const line = lineAt(tokens.source, tokens.next.start);
      this.context.warnings.add('extra_graph', `Only the first graph is drawn. Another starts on line ${line}.`);
    } else tokens.expect('end', 'nothing after the closing "}"');
    return builder;
  }

  private value(wanted: string): Value {
    const { tokens } = this;
    if (!ID_KINDS.includes(tokens.next.kind)) throw tokens.unexpected(wanted);
    let { kind, text } = tokens.take();
    if (kind === 'html') return { html: text };
    while (kind === 'quoted' && tokens.accept('+')) {
      if (tokens.next.kind !== 'quoted') throw tokens.unexpected('a quoted string after "+"');
      text += tokens.take().text;
    }
    return text;
  }

  private optionalName(): string | undefined {
    return ID_KINDS.includes(this.tokens.next.kind) ? textOf(this.value('a name')) : undefined;
  }

  private block(scope: Scope, depth: number): void {
    const { tokens } = this;
    this.context.budget.check('depth', depth);
    tokens.expect('{');
    while (!tokens.accept('}')) if (!tokens.accept(';')) this.statement(scope, depth);
  }

  private statement(scope: Scope, depth: number): void {
    const { tokens, builder } = this;
    const { kind } = tokens.next;
    if (kind === 'graph' || kind === 'node' || kind === 'edge') {
      tokens.take();
      if (tokens.next.kind !== '[') throw tokens.unexpected(`"[" after the keyword "${kind}"`);
      Object.assign(scope.own[kind], this.attributeLists(kind));
      return;
    }
    const name = this.optionalName();
    if (name !== undefined && tokens.accept('=')) {
      this.assign(scope.own.graph, 'graph', name);
      return;
    }
    const stops = [this.ends(scope, depth, name, 'a statement or "}"')];
    const [operator, wrong, keyword] = builder.isDirected ? ['->', '--', 'digraph'] : ['--', '->', 'graph'];
    while (tokens.accept(operator)) {
      stops.push(this.ends(scope, depth, this.optionalName(), `a node or a subgraph after "${operator}"`));
      if (!builder.isStrict) this.context.budget.check('graphEdges', stops.length - 1);
    }
    if (tokens.next.kind === wrong) throw tokens.error(`a ${keyword} joins nodes with "${operator}", not "${wrong}"`);
    const attributes = this.attributeLists(stops.length > 1 ? 'edge' : 'node');
    if (stops.length > 1) builder.join(stops, attributes, scope);
    else if (name !== undefined)
      for (const { node } of stops[0]) Object.assign(builder.nodes[node].attributes, attributes);
    else if (Object.keys(attributes).length)
      this.context.warnings.add(
        'ignored_attribute',
        'Attributes after a subgraph have no effect. Use node [...] in it.',
      );
  }

  /** A list of nodes that starts with `first`, or else a subgraph. */
  private ends(scope: Scope, depth: number, first: string | undefined, wanted: string): End[] {
    const { tokens, builder } = this;
    if (first === undefined) {
      const hasKeyword = tokens.accept('subgraph');
      if (!hasKeyword && tokens.next.kind !== '{') throw tokens.unexpected(wanted);
      const inner = builder.subgraph(scope, hasKeyword ? this.optionalName() : undefined);
      this.block(inner, depth + 1);
      return [...inner.members].sort((a, b) => a - b).map((node) => ({ node }));
    }
    const ends = [this.end(first, scope)];
    while (tokens.accept(',')) {
      ends.push(this.end(textOf(this.value('a node after ","')), scope));
      this.context.budget.check('graphNodes', ends.length);
    }
    return ends;
  }

  private end(name: string, scope: Scope): End {
    const parts: string[] = [];
    while (parts.length < 2 && this.tokens.accept(':')) parts.push(textOf(this.value('a port after ":"')));
    return { node: this.builder.node(name.normalize(), scope), port: parts.join(':') || undefined };
  }

  private attributeLists(subject: Subject): Attributes {
    const { tokens } = this;
    const attributes: Attributes = {};
    while (tokens.accept('[')) {
      while (!tokens.accept(']')) {
        const name = textOf(this.value('an attribute or "]"'));
        tokens.expect('=', `"=" after ${quote(name)}`);
        this.assign(attributes, subject, name);
        if (!tokens.accept(',')) tokens.accept(';');
      }
    }
    return attributes;
  }

  private assign(attributes: Attributes, subject: Subject, name: string): void {
    const value = this.value(`a value for ${quote(name)}`);
    if (admits(subject, name, textOf(value), this.context.warnings))
      attributes[name] = name.endsWith('label') ? value : textOf(value);
  }
}

export const parseDot = (source: string, context: Context): GraphBuilder => new Parser(source, context).graph();
