// The engine can include only from libraries, which it asks us for. So each directive that names a file is rewritten to
// name a library, one for each directive. The engine still decides whether to follow it, and fills in its variables.
import { readFileSync } from 'node:fs';
import type { Context } from '../../../base/context.js';
import { asBuffer } from '../../../base/encoding.js';
import { malformed, quote, type RequestError } from '../../../base/errors.js';
import { packageFile } from '../../../base/package.js';
import { parseJson } from '../../../validation/json.js';
import { isLocal } from '../../side-files.js';
import { decodeLines } from '../decode.js';
import { type Block, blocksOf } from './blocks.js';
import type { SourceFile, Sources } from './files.js';

interface Directive {
  /** Such as `include_many`. */
  verb: string;
  /** As it was written, and what follows its `!`. */
  target: string;
  part?: string;
  from: string;
  line: number;
}

/** Where the lines that the engine was given came from. */
interface Origin {
  path: string;
  lineOf(index: number): number;
}

const INCLUDE = /^[ \t]*!(include(?:url|sub|_many|_once)?)[ \t]+(\S.*)/;
const THEME_FROM = /^[ \t]*!theme[ \t]+(\S+)[ \t]+from[ \t]+(<?)([^>]+)/;
const LOAD_JSON = /%load_json\([ \t]*("[^"]*"|'[^']*'|\$?\w+)/g;
const IMAGE = /<img(?::| +src *= *)["']?(?!data:)([^<>{}"']{1,500})["']?(\{[^<>{}]*\})?>/g;
/** The engine obeys it, but draws a banner about its spelling. */
const OLD_HANDWRITTEN = /^[ \t]*skinparam[ \t]+handwritten\b/i;
const C4_ADDRESS =
  /^https?:\/\/(?:raw\.githubusercontent\.com|github\.com|cdn\.jsdelivr\.net\/gh)\/[\w-]+\/(?:c4-plantuml[/@]|plantuml-stdlib\/.*\/(?=c4\/)).*?((?:themes\/)?[\w-]+\.puml)$/;
/** An include costs the engine about as much as this many characters do. */
const CHARACTERS_AN_INCLUDE = 100;
const URLS = /https?:\/\/[^\s"']+/gi;
const DATA_URI = /data:[\w/+.-]+;base64,[\w+/=]+/g;

let c4: Map<string, string> | undefined;

function bundled(path: string): SourceFile | undefined {
  c4 ??= new Map(Object.entries(JSON.parse(readFileSync(packageFile('dist/plantuml/c4.json'), 'utf8'))));
  const text = c4.get(path.replace(/\.puml$/, ''));
  return text === undefined ? undefined : { path: `<C4/${path}>`, bytes: Buffer.from(text) };
}

/** The indices of the lines that a directive takes from a file. */
function selected(lines: string[], { verb, part }: Directive): number[] | undefined {
  const all = [...lines.keys()];
  if (verb === 'theme') return lines[0] === '---' ? all.slice(lines.indexOf('---', 1) + 1) : all;
  if (verb === 'includesub') {
    let isInside = false;
    const inside = all.filter((i) => {
      const [, mark, name] = /^\s*!(start|end)sub\b\s*(\w*)/.exec(lines[i]) ?? [];
      if (mark) isInside = name === part;
      return isInside && !mark;
    });
    return inside.length ? inside : undefined;
  }
  const blocks = blocksOf(lines);
  if (!blocks.length) return all;
  const block = blocks.find(({ id }, i) => part === undefined || id === part || `${i}` === part);
  return block?.lines.map((_, i) => block.linesBefore + i);
}

export class Includes {
  private readonly directives: Directive[] = [];
  private readonly origins = new Map<string, Origin>();
  private readonly seen = new Set<string>();
  /** As they are written in the lines so far. */
  private readonly urls = new Set<string>();
  private characters = 0;

  constructor(
    private readonly sources: Sources,
    private readonly context: Context,
  ) {}

  /** The lines to give to the engine. */
  ofMain({ type, lines, linesBefore }: Block): string[] {
    const origin = { path: '', lineOf: (index: number) => linesBefore + Math.min(index, lines.length) };
    this.origins.set('textarea', origin);
    const inner = this.rewritten(lines, this.sources.main.path, (index) => linesBefore + index + 1, true);
    return [`@start${type}`, ...inner, `@end${type}`];
  }

  /** For a message, from the engine's own words for a place. */
  placeOf(source: string, line: number): string {
    const { path, lineOf } = this.origins.get(/^<(\d+)\//.exec(source)?.[1] ?? 'textarea') as Origin;
    return `line ${Math.max(1, lineOf(line - 1))}${path && ` of ${quote(path)}`}`;
  }

  /** `filled` is the directive's target, with its variables filled in, in lower case. */
  linesOf(library: string, filled: string): string[] | undefined {
    const directive = this.directives[Number(library)];
    if (!directive) return undefined;
    const { resources } = this.context;
    const target = this.addressOf(filled, directive.from) ? this.asWritten(filled, directive.target) : filled;
    const file = this.find(target, directive.from);
    const address = !file && this.addressOf(target, directive.from);
    // It says why the URL could not be had.
    if (address && !resources.isLacking) resources.need(address, '');
    if (!file) throw this.refusal(directive, this.whyNot(filled));
    const key = `${file.path}!${directive.part}`;
    if (this.seen.has(key) && directive.verb === 'include_once')
      throw this.refusal(directive, 'It is included already.');
    if (this.seen.has(key) && /^include(url)?$/.test(directive.verb)) return ["'"];
    this.seen.add(key);
    const all = decodeLines(file.bytes, this.context);
    const indices = selected(all, directive);
    if (!indices) throw this.refusal(directive, `It has no part ${quote(directive.part ?? '')}.`);
    const lineOf = (index: number): number => (indices[index] ?? 0) + 1;
    this.origins.set(library, { path: file.path, lineOf });
    const lines = indices.map((i) => all[i]);
    return this.rewritten(lines, file.path, lineOf, !file.path.startsWith('<'));
  }

  jsonOf(library: string, filled: string): unknown {
    const { from = '', target = '' } = this.directives[Number(library)] ?? {};
    const isFetched = this.addressOf(filled, from) !== undefined;
    // The engine has dropped an ending of .json. A store is asked only once, so a name in quotes is taken at its word.
    const written = /^"([^"]*)"$/.exec(target.trim())?.[1];
    const file = isFetched
      ? this.find(written ?? this.asWritten(filled.replace(/(\.json)?$/, '.json'), ''), from)
      : (this.find(filled, from) ?? this.find(`${filled}.json`, from));
    if (!file) return isFetched ? undefined : this.leaveOut(filled);
    this.count(file.bytes.length);
    return parseJson(file.bytes, this.context);
  }

  private rewritten(lines: string[], from: string, lineOf: (index: number) => number, counts: boolean): string[] {
    this.count(CHARACTERS_AN_INCLUDE + (counts ? lines.join('\n').replace(DATA_URI, '').length : 0));
    return lines.map((text, index) => {
      const add = (verb: string, target: string, part?: string): number =>
        this.directives.push({ verb, target, part, from, line: lineOf(index) }) - 1;
      const [, name, bracket, place] = THEME_FROM.exec(text) ?? [];
      const [, verb, written = ''] = name
        ? ['', 'theme', `${bracket}${place.trim()}/puml-theme-${name}.puml${bracket && '>'}`]
        : (INCLUDE.exec(text) ?? []);
      for (const [url] of this.context.resources.mayFetch ? text.matchAll(URLS) : []) this.urls.add(url);
      if (verb) {
        const [target, part] = written.split("/'", 1)[0].trim().split('!');
        return `!include <${add(verb, target, part)}/${target}>`;
      }
      if (/^\s*'/.test(text)) return text;
      return text
        .replace(OLD_HANDWRITTEN, '!option handwritten')
        .replace(LOAD_JSON, (_, path: string) => `%load_json("<${add('json', path)}/" + ${path} + ">"`)
        .replace(IMAGE, (tag, path: string, scale = '') => (path.includes('$') ? tag : this.image(path, from, scale)));
    });
  }

  private count(characters: number): void {
    this.characters += characters;
    this.context.budget.check('textLength', this.characters);
  }

  private image(path: string, from: string, scale: string): string {
    const file = this.find(path.trim(), from);
    if (!file && !this.addressOf(path, from)) this.leaveOut(path);
    if (!file) return ' ';
    const bytes = asBuffer(file.bytes);
    this.context.budget.reserve(bytes.length * 24, 'an image');
    if (bytes.toString('latin1', 1, 4) === 'PNG')
      return `<img:data:image/png;base64,${bytes.toString('base64')}${scale}>`;
    this.context.warnings.add('unreadable_image', `${quote(path)} is left out, since PlantUML takes only PNG images.`);
    return ' ';
  }

  private addressOf(target: string, from: string): string | undefined {
    const path = target.replace(/^"(.*)"$/, '$1');
    return path.startsWith('<') || C4_ADDRESS.test(path) ? undefined : this.context.resources.addressOf(path, from);
  }

  /** A store minds the case that the engine has dropped. A target is commonly a variable that holds a URL, and then a name. */
  private asWritten(filled: string, written: string): string {
    const folded = written.toLowerCase();
    let ending = 0;
    while (ending < Math.min(filled.length, folded.length) && filled.at(-1 - ending) === folded.at(-1 - ending))
      ending++;
    const [start = ''] = [...this.urls]
      .filter((url) => filled.startsWith(url.toLowerCase()))
      .sort((a, b) => b.length - a.length);
    const text = filled.slice(0, filled.length - ending) + written.slice(written.length - ending);
    return ending === filled.length ? text : start + text.slice(start.length);
  }

  /** A library other than C4 may be supplied as files, under stdlib/. */
  private find(target: string, from: string): SourceFile | undefined {
    const path = target.replace(/^"(.*)"$/, '$1').replaceAll('\\', '/');
    const library = /^<(.*)>$/.exec(path)?.[1];
    const inC4 = library?.startsWith('c4/') ? library.slice(3) : C4_ADDRESS.exec(path)?.[1];
    if (inC4) return bundled(inC4);
    const address = this.addressOf(path, from);
    if (address) {
      const found = this.context.resources.find(address);
      return found && { path: found.address ?? address, bytes: found.bytes };
    }
    if (!library) return isLocal(path) ? this.sources.find(path, from) : undefined;
    const name = `stdlib/${library}${/\.\w+$/.test(library) ? '' : '.puml'}`;
    return this.sources.find(name, this.sources.main.path) ?? this.sources.find(`/${name}`, '');
  }

  private whyNot(path: string): string {
    if (path.startsWith('<c4/') || C4_ADDRESS.test(path)) return 'The bundled C4 library has no such file.';
    if (path.startsWith('<'))
      return "Only C4 is bundled. Put any other library's folder in stdlib/, beside the diagram.";
    const remedy = 'Send the file with the diagram in a zip or a multipart upload, or keep both in a folder.';
    return `${isLocal(path) ? 'There is no such file.' : 'Unlisted URLs are never opened.'} ${remedy}`;
  }

  private leaveOut(path: string): undefined {
    const code = isLocal(path) ? 'missing_file' : 'external_reference';
    this.context.warnings.add(code, `${quote(path)} is left out. ${this.whyNot(path)}`);
  }

  private refusal({ target, from, line }: Directive, reason: string): RequestError {
    const file = from === this.sources.main.path ? '' : ` of ${quote(from)}`;
    return malformed(`The PlantUML cannot include ${quote(target)} on line ${line}${file}. ${reason}`);
  }
}
