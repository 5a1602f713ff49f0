// Runs a Liquid template, with its includes from the folder.
import { posix } from 'node:path';
import {
  CaptureTag,
  Drop,
  type Emitter,
  ForTag,
  type Liquid,
  LiquidError,
  Output as OutputNode,
  type Context as Scope,
  Tag,
  type Template,
  toValue,
  toValueSync,
} from 'liquidjs';
import { cached } from '../../../base/cached.js';
import type { Context } from '../../../base/context.js';
import { asBuffer, toUtf8 } from '../../../base/encoding.js';
import { malformed, quote } from '../../../base/errors.js';
import { didYouMean } from '../../../base/suggest.js';
import type { Folder } from '../../../inputs/folder.js';
import type { Slot } from '../slots.js';
import { missing, type Values } from '../values.js';
import { createEngine, createScope, missingName, refusalOf } from './engine.js';
import { Meter } from './meter.js';
import { Fragment, Output } from './output.js';

/** Those of Handlebars and Mustache, outside of what Liquid leaves unread. */
const FOREIGN =
  /\{%-?\s*(raw|comment)\s*-?%\}.*?(?:\{%-?\s*end\1\s*-?%\}|$)|\{\{\{[^{}]*\}\}\}|\{\{~?\s*(?:[#/>^!&@][^{}]*|else\s*)\}\}/gs;
const FIRST_WORD = /^[{%\s-]*(?:(?:echo|cycle)\s+)?([^\s{}%|]*)/;
const FORMS = new Map<string, Slot['form']>([
  ['json', 'json'],
  ['jsonify', 'json'],
  ['url_encode', 'url'],
  ['cgi_escape', 'url'],
]);
/** Its token, and the tree of its expression. */
const BYTES_A_TAG = 1000;

export class LiquidRun {
  /** The text of each file that has been read. */
  readonly sources: string[] = [];
  private readonly meter: Meter;
  private readonly output: Output;
  private readonly liquid: Liquid;
  private readonly parsed = new Map<string, Template[] | undefined>();
  /** The tags that are running, outermost first. */
  private readonly running: Template[] = [];
  private readonly names = new Map<Template, string>();
  private hasForeignSyntax = false;

  constructor(
    private readonly name: string,
    private readonly folder: Folder | undefined,
    private readonly context: Context,
  ) {
    this.meter = new Meter(context.budget);
    this.output = new Output(this.meter);
    const mark = this.mark.bind(this);
    this.liquid = createEngine(this.meter, context, {
      outputEscape(this: { context: Scope }, value: unknown) {
        return mark(value, this.context);
      },
    });
    this.countRendering();
    this.defineTags();
    this.liquid.registerFilter('newline_to_br', (value: unknown) => {
      const lines = String(toValue(value) ?? '').split(/\r\n?|\n/);
      this.meter.step(lines.length);
      return new Fragment(
        lines.map((line) => this.output.mark({ name: this.currentName(), value: line })).join('<br/>'),
        this.output,
      );
    });
  }

  run(source: Uint8Array, values: Values): { text: string; slots: Slot[] } {
    try {
      const templates = this.parse(source, this.name);
      const scope = createScope(this.liquid, values, this.meter);
      return this.output.withHoles(String(toValueSync(this.liquid.renderer.renderTemplates(templates, scope))));
    } catch (error) {
      const name = missingName(error);
      if (name) throw missing(name, Object.keys(values), ' If it may be left out, use the filter default.');
      const { token } = LiquidError.is(error) ? error : {};
      const place = `${quote(token?.file ?? this.name)}${token ? `, line ${token.getPosition()[0]}` : ''}`;
      throw refusalOf(error, (message) => malformed(`The template ${place}: ${message}`));
    }
  }

  private currentName(): string {
    const template = this.running[this.running.length - 1];
    return cached(this.names, template, () => FIRST_WORD.exec(template.token.getText())?.[1] ?? '');
  }

  private mark(value: unknown, scope: Scope): string {
    const name = this.currentName();
    const filters = (Object(this.running.at(-1)).value?.filters ?? []) as { name: string }[];
    // The last filter of an output is this one.
    const last = filters.at(this.running.at(-1) instanceof OutputNode ? -2 : -1)?.name;
    const isParentBlock = name === 'block.super' && !last && scope.getSync(['block']) instanceof Drop;
    return isParentBlock ? String(value) : this.output.mark({ name, value, form: FORMS.get(last ?? '') });
  }

  private parse(bytes: Uint8Array, file: string): Template[] {
    const { budget, warnings } = this.context;
    const source = asBuffer(toUtf8(bytes)).toString().replaceAll('\0', '\ufffd');
    budget.reserve(source.length * 4 + (source.match(/\{[{%]/g)?.length ?? 0) * BYTES_A_TAG, 'the template');
    this.sources.push(source);
    const understood = source.replace(FOREIGN, (found, unread?: string) => {
      if (unread) return found;
      this.hasForeignSyntax = true;
      warnings.add(
        'template_syntax',
        `${quote(found)} is not Liquid, so it is left as it is. Liquid has {% for %}, {% if %} and {% render %}.`,
      );
      return `{% raw %}${found}{% endraw %}`;
    });
    return this.liquid.parse(understood, file);
  }

  /** Beside the file that names it, or else beside the template. */
  private included(name: string, from = ''): Template[] {
    const endings = ['', /\.\w+\.liquid$/.exec(this.name)?.[0], '.liquid'];
    for (const folder of name.startsWith('/') ? ['/'] : [posix.dirname(from), '.'])
      for (const path of endings.map((ending) => posix.join(folder, name + ending))) {
        const templates = cached(this.parsed, path, () => {
          const bytes = this.folder?.read(path);
          return bytes && this.parse(bytes, path);
        });
        if (templates) return templates;
      }
    throw new Error(`there is no file ${quote(name)}`);
  }

  private defineTags(): void {
    const { liquid, output, context } = this;
    const included = this.included.bind(this);
    // biome-ignore lint/correctness/useYield: Liquid runs it as a generator.
    function* load(name: string, _isSync?: boolean, from?: string): Generator<never, Template[]> {
      return included(name, from);
    }
    Object.assign(liquid, { _parsePartialFile: load, _parseLayoutFile: load });
    liquid.registerTag(
      'capture',
      class extends CaptureTag {
        override *render(scope: Scope): Generator<unknown, void, string> {
          const marked = yield liquid.renderer.renderTemplates(this.templates, scope);
          Reflect.set(scope.bottom(), this.variable, new Fragment(marked, output));
        }
      },
    );
    const known = Object.keys(liquid.tags);
    class Unknown extends Tag {
      constructor(...given: ConstructorParameters<typeof Tag>) {
        super(...given);
        const hint = didYouMean(this.name, [...known, 'elsif', 'else', 'when']);
        context.warnings.add(
          'template_syntax',
          `The tag ${quote(this.name)} is not understood there, so it is left out.${hint}`,
        );
      }

      render(): void {}
    }
    Object.assign(liquid, { tags: new Proxy(liquid.tags, { get: (tags, name: string) => tags[name] ?? Unknown }) });
  }

  /** Every list of tags, whether a file's, a branch's or a loop's, is rendered through one method. */
  private countRendering(): void {
    const { renderer } = this.liquid;
    const renderAll = renderer.renderTemplates.bind(renderer);
    const run = this;
    renderer.renderTemplates = function* (templates, scope, given) {
      const emitter = given ?? run.emitter();
      const parent = run.running.at(-1);
      if (parent instanceof ForTag || /^(tablerow|render|include)$/.test(Object(parent).name)) run.meter.turn(1);
      run.context.budget.check('depth', run.running.length);
      for (const template of templates) {
        run.enter(template);
        try {
          yield renderAll([template], scope, emitter);
        } catch (error) {
          if (!run.forgives(error, template)) throw error;
        }
        run.running.pop();
        if (scope.breakCalled || scope.continueCalled) break;
      }
      return emitter.buffer;
    };
  }

  private emitter(): Emitter {
    const { meter } = this;
    return {
      buffer: '',
      write(text: string) {
        meter.write(text.length);
        this.buffer += text;
      },
    };
  }

  private enter(template: Template): void {
    this.meter.step(1);
    this.running.push(template);
    const { file } = Object(template);
    if (file !== undefined && typeof file !== 'string')
      throw malformed(
        `${quote(template.token.getText())} must name its file in full, since a value cannot. Choose it with {% case %}.`,
      );
  }

  /** A row may lack a field that others have. */
  private forgives(error: unknown, template: Template): boolean {
    const name = missingName(error);
    const isOwn = this.running.at(-1) === template && (template instanceof OutputNode || template instanceof ForTag);
    if (!name || !isOwn || !(name.includes('.') || this.hasForeignSyntax)) return false;
    this.context.warnings.add('missing_value', `There is no value for ${quote(name)}, so it is left out.`);
    return true;
  }
}
