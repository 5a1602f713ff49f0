// Reads style sheets into rules that are indexed by what their subjects must have.
import { cached } from '../../base/cached.js';
import type { Budget } from '../../base/limits.js';
import { isCall, isDelim, parseValues, splitAt, textOf, urlOf, type Values, wordOf } from '../values/tokens.js';
import { type Medium, mediaHold, supportsHold } from './conditions.js';
import { warnOfRule, warnOfSelector } from './left-out.js';
import { parseSelectors, type Selector } from './selectors.js';
import { type Declaration, declarationsIn, isDeclaration, type RuleStatement, statementsIn } from './statements.js';

export interface Layer {
  /** Later is stronger. It is known once all sheets have been read. */
  rank: number;
  inner: Map<string | symbol, Layer>;
}

export interface Rule {
  selector: Selector;
  declarations: Declaration[];
  layer: Layer;
  /** No other has it, and a later rule has a higher one. */
  id: number;
}

export interface PageRule {
  selectors: Values[];
  declarations: Declaration[];
  marginBoxes: [name: string, Declaration[]][];
}

/** A sheet's text, and how the URLs in it are made to hold from the document. */
export interface SheetSource {
  text: string;
  rebase?(url: string): string;
}

export type SheetLoader = (url: string) => SheetSource | undefined;

interface Nesting {
  layer: Layer;
  parent: Selector[] | undefined;
  depth: number;
}

const BYTES_A_CHARACTER = 100;
/** What a sheet within another counts towards the limit on depth. */
const DEPTH_OF_AN_IMPORT = 8;
const INERT_RULES = /^(charset|namespace|starting-style|view-transition|-(moz|ms|o)-.*|(-webkit-)?viewport)$/;

let ruleCount = 0;

function rebaseUrls(values: Values, rebase: (url: string) => string): void {
  for (const [i, value] of values.entries()) {
    if (value.type === 'url' || (value.type === 'string' && values[i - 1]?.name === 'import'))
      value.text = rebase(value.text);
    else if (isCall(value, 'url') && value.args[0]) value.args[0].text = rebase(value.args[0].text);
    else rebaseUrls(value.args, rebase);
  }
}

export class Sheets {
  readonly rules = new Map<string, Rule[]>();
  readonly fontFaces: Declaration[][] = [];
  readonly pages: PageRule[] = [];
  /** Each frame's declarations, by its place from 0 to 1. */
  readonly keyframes = new Map<string, [number, Declaration[]][]>();
  /** Of `@property`. */
  readonly registered = new Map<string, { inherits: boolean; initial: Values | undefined }>();
  /** Whether a rule may take a value from an attribute, so that elements cannot share their styles. */
  readsAttributes = false;
  readsTargets = false;
  /** Whether a rule is for a first line or a first letter. */
  stylesFirsts = false;
  private readonly unlayered: Layer = { rank: 0, inner: new Map() };
  private readonly importing = new Set<string>();

  constructor(
    private readonly medium: Medium,
    private readonly budget: Budget,
    private readonly load: SheetLoader = () => undefined,
  ) {}

  add(source: SheetSource, media = ''): this {
    if (mediaHold(parseValues(media), this.medium))
      this.readSheet(source, { layer: this.unlayered, parent: undefined, depth: 0 });
    let rank = 0;
    const rankLayers = (layer: Layer): void => {
      for (const inner of layer.inner.values()) rankLayers(inner);
      layer.rank = rank++;
    };
    rankLayers(this.unlayered);
    return this;
  }

  private readSheet({ text, rebase }: SheetSource, nesting: Nesting): void {
    this.budget.reserve(text.replace(/base64,[^"')]+/g, '').length * BYTES_A_CHARACTER, 'style sheets');
    this.readsAttributes ||= /attr\([^()]+[ ,]/i.test(text);
    this.readsTargets ||= /target-counter/i.test(text);
    this.stylesFirsts ||= /:first-l/i.test(text);
    const values = parseValues(text);
    if (rebase) rebaseUrls(values, rebase);
    let mayImport = true;
    for (const statement of statementsIn(values, true) as RuleStatement[]) {
      const before = ruleCount;
      if (statement.name !== 'import') this.readRule(statement, nesting);
      else if (mayImport && !statement.block) this.readImport(statement.prelude, nesting);
      mayImport &&= statement.name ? !statement.block : ruleCount === before;
    }
  }

  private readImport([source, ...rest]: Values, nesting: Nesting): void {
    const url = source?.type === 'string' ? source.text : urlOf(source);
    const layer = rest[0]?.name === 'layer' ? this.layerNamed(rest.shift()?.args ?? [], nesting.layer) : nesting.layer;
    const condition = isCall(rest[0], 'supports') ? rest.shift() : undefined;
    const holds = (!condition || supportsHold([{ ...condition, type: 'block' }])) && mediaHold(rest, this.medium);
    const sheet = url !== undefined && holds && !this.importing.has(url) ? this.load(url) : undefined;
    if (!url || !sheet) return;
    this.budget.check('depth', nesting.depth + DEPTH_OF_AN_IMPORT);
    // A sheet that is imported many times is counted each time.
    this.budget.spend('elements', 100);
    this.importing.add(url);
    this.readSheet(sheet, { ...nesting, layer, depth: nesting.depth + DEPTH_OF_AN_IMPORT });
    this.importing.delete(url);
  }

  private layerNamed(name: Values, outer: Layer): Layer {
    const path = name.length ? name.filter((value) => !isDelim(value, '.')).map(({ text }) => text) : [Symbol()];
    this.budget.check('depth', path.length);
    return path.reduce((layer: Layer, part) => cached(layer.inner, part, () => ({ rank: 0, inner: new Map() })), outer);
  }

  private readBlock(block: Values, nesting: Nesting): void {
    this.budget.check('depth', nesting.depth);
    const { parent, layer } = nesting;
    let declarations: Declaration[] | undefined;
    for (const statement of statementsIn(block, !parent)) {
      if (!isDeclaration(statement)) {
        this.readRule(statement, nesting);
        declarations = undefined;
      } else if (declarations) declarations.push(statement);
      else {
        declarations = [statement];
        this.budget.spend('elements', parent?.length ?? 0);
        for (const selector of parent ?? [])
          cached(this.rules, selector.key, () => []).push({ selector, declarations, layer, id: ruleCount++ });
      }
    }
  }

  private readRule({ name, prelude, block }: RuleStatement, outer: Nesting): void {
    const nesting = { ...outer, depth: outer.depth + 1 };
    if (name === 'layer' && !block) for (const part of splitAt(prelude, ',')) this.layerNamed(part, outer.layer);
    else if (!block) INERT_RULES.test(name) || name === 'import' || warnOfRule(name, this.medium.warnings);
    else if (!name) {
      const parent = parseSelectors(prelude, outer.parent);
      if (parent) this.readBlock(block, { ...nesting, parent });
      else warnOfSelector(textOf(prelude), this.medium.warnings);
    } else if (name === 'media') mediaHold(prelude, this.medium) && this.readBlock(block, nesting);
    else if (name === 'supports') supportsHold(prelude) && this.readBlock(block, nesting);
    else if (name === 'layer') this.readBlock(block, { ...nesting, layer: this.layerNamed(prelude, outer.layer) });
    else if (name === 'font-face') this.fontFaces.push(declarationsIn(block));
    else if (name === 'page') this.readPage(prelude, block);
    else if (name === 'property') this.readProperty(prelude[0]?.text ?? '', declarationsIn(block));
    else if (/^(-webkit-)?keyframes$/.test(name)) this.readKeyframes(prelude[0]?.text ?? '', block);
    else if (!INERT_RULES.test(name)) warnOfRule(name, this.medium.warnings);
  }

  private readPage(prelude: Values, block: Values): void {
    const statements = statementsIn(block);
    this.pages.push({
      selectors: splitAt(prelude, ','),
      declarations: statements.filter(isDeclaration),
      marginBoxes: statements.flatMap((each): PageRule['marginBoxes'] =>
        isDeclaration(each) ? [] : [[each.name, declarationsIn(each.block ?? [])]],
      ),
    });
  }

  private readProperty(name: string, descriptors: Declaration[]): void {
    const said = (wanted: string): Values | undefined => descriptors.findLast((each) => each.name === wanted)?.values;
    this.registered.set(name, { inherits: wordOf(said('inherits')?.[0]) !== 'false', initial: said('initial-value') });
  }

  private readKeyframes(name: string, block: Values): void {
    const frames = (statementsIn(block, true) as RuleStatement[]).flatMap(({ prelude, block: own = [] }) =>
      splitAt(prelude, ',').map(([place]): [number, Declaration[]] => [
        wordOf(place) === 'to' ? 1 : (place?.number ?? 0) / 100,
        declarationsIn(own),
      ]),
    );
    this.keyframes.set(name, frames);
  }
}
