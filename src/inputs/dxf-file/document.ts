// Sorts the records of a file into its header, tables, blocks, entities and objects.
import { cached } from '../../base/cached.js';
import type { Context } from '../../base/context.js';
import type { RequestError } from '../../base/errors.js';
import { overFixedLimit } from '../../base/limits.js';
import { CodePage } from './code-page.js';
import { DxfRecord } from './record.js';
import { Tags } from './tags.js';

export interface Block {
  definition: DxfRecord;
  entities: DxfRecord[];
}

export interface Layout {
  name: string;
  /** The key of the block that holds its entities. */
  block: string;
  entities: DxfRecord[];
}

const MOST_RECORDS = 5e6;
const RECORDS_RESERVED = 2 ** 15;
const BYTES_A_RECORD = 120;
const FIRST_UNICODE_VERSION = 'AC1021';
const OWNERS: Record<string, string> = { VERTEX: 'POLYLINE', ATTRIB: 'INSERT' };
const [MODEL_SPACE, PAPER_SPACE] = ['*MODEL_SPACE', '*PAPER_SPACE'];

export class DxfDocument {
  readonly tags: Tags;
  private readonly variables = new Map<string, DxfRecord>();
  private readonly tables = new Map<string, Map<string, DxfRecord>>();
  private readonly blocks = new Map<string, Block>();
  private readonly objects = new Map<string, DxfRecord[]>();
  private readonly handles = new Map<string, DxfRecord>();
  /** Those of model space and of the current layout. */
  private readonly entities: DxfRecord[] = [];
  private readonly nothing: DxfRecord;

  constructor(bytes: Uint8Array, context: Context, refusal: (detail: string) => RequestError) {
    this.tags = new Tags(bytes, context, refusal);
    this.nothing = new DxfRecord('', this.tags, 0, 0);
    let [section, block, isWhole, hasEntities] = ['', [] as DxfRecord[], false, false];
    for (const record of this.records(context)) {
      const { type } = record;
      if (type === 'SECTION') section = record.key(2);
      if (type === 'SECTION' || type === 'ENDSEC' || type === 'EOF') {
        hasEntities ||= section === 'ENTITIES';
        isWhole = type === 'EOF' || (type === 'ENDSEC' && hasEntities);
        if (type === 'SECTION' && section === 'HEADER') this.readHeader(record);
      } else if (section === 'ENTITIES') addEntity(this.entities, record);
      else if (section === 'BLOCKS' && (type === 'BLOCK' || type === 'ENDBLK')) {
        block = [];
        if (type === 'BLOCK')
          this.blocks.set(record.key(2).replace(/^\$(?=.*_SPACE$)/, '*'), { definition: record, entities: block });
      } else if (section === 'BLOCKS') addEntity(block, record);
      else if (section === 'TABLES' || section === 'OBJECTS') {
        this.handles.set(record.key(type === 'DIMSTYLE' ? 105 : 5), record);
        if (section === 'OBJECTS') cached(this.objects, type, () => []).push(record);
        else cached(this.tables, type, () => new Map()).set(record.key(2), record);
      }
    }
    this.handles.delete('');
    if (isWhole) return;
    if (!this.entities.length) throw refusal('The DXF file is truncated: it ends before its first entity.');
    if (section === 'ENTITIES') this.entities.pop();
    context.warnings.add('damaged_file', 'The DXF file is truncated. What it holds is drawn.');
  }

  variable(name: string): DxfRecord {
    return this.variables.get(name) ?? this.nothing;
  }

  table(type: string): ReadonlyMap<string, DxfRecord> {
    return this.tables.get(type) ?? new Map();
  }

  /** A row that is not there has no tags, and so gives every default. */
  row(table: string, key: string): DxfRecord {
    return this.tables.get(table)?.get(key) ?? this.nothing;
  }

  /** An object, or a row of a table. */
  byHandle(handle: string): DxfRecord {
    return this.handles.get(handle) ?? this.nothing;
  }

  objectsOf(type: string): DxfRecord[] {
    return this.objects.get(type) ?? [];
  }

  block(key: string): Block | undefined {
    return this.blocks.get(key);
  }

  get allBlocks(): Iterable<[string, Block]> {
    return this.blocks;
  }

  /** Follows names through the dictionaries that hang from a record. */
  attached(owner: DxfRecord, ...names: string[]): DxfRecord {
    return names.reduce(
      (dictionary, name) => this.byHandle(dictionary.after(3, name).key(360)),
      this.byHandle(owner.after(102, '{ACAD_XDICTIONARY').key(360)),
    );
  }

  get modelSpace(): DxfRecord[] {
    return this.entitiesOf(MODEL_SPACE);
  }

  /** Those of paper space, in the order of their tabs. A file before AutoCAD 2000 has one, with no name. */
  get layouts(): Layout[] {
    const named = this.objectsOf('LAYOUT')
      .map((layout) => layout.after(100, 'AcDbLayout'))
      .sort((a, b) => a.number(71) - b.number(71))
      .map((layout) => ({ name: layout.name(1), block: this.byHandle(layout.key(330)).key(2) }))
      .filter(({ block }) => block.startsWith(PAPER_SPACE));
    const names = new Map(named.length ? named.map(({ block, name }) => [block, name]) : [[PAPER_SPACE, 'Layout1']]);
    return [...names].map(([block, name]) => ({ name, block, entities: this.entitiesOf(block) }));
  }

  private entitiesOf(block: string): DxfRecord[] {
    const own = this.blocks.get(block)?.entities ?? [];
    if (block !== MODEL_SPACE && block !== PAPER_SPACE) return own;
    return own.concat(this.entities.filter((entity) => (entity.number(67) === 1) === (block === PAPER_SPACE)));
  }

  private readHeader(header: DxfRecord): void {
    for (const variable of header.split(9)) this.variables.set(variable.key(9), variable);
    const isUnicode = this.variable('$ACADVER').key(1) >= FIRST_UNICODE_VERSION;
    this.tags.codePage = new CodePage(this.variable('$DWGCODEPAGE').key(3), isUnicode);
  }

  private *records({ budget }: Context): Generator<DxfRecord> {
    const { tags } = this;
    const codes = tags.codes.subarray(0, tags.count);
    const types = new Map<string, string>();
    for (let at = codes.indexOf(0), count = 1; at >= 0; count++) {
      if (count > MOST_RECORDS) throw overFixedLimit('records in a DXF file', count, MOST_RECORDS);
      if (count % RECORDS_RESERVED === 0)
        budget.reserve(RECORDS_RESERVED * BYTES_A_RECORD, 'the contents of a DXF file');
      const [next, written] = [codes.indexOf(0, at + 1), tags.text(at)];
      const type = cached(types, written, () => written.trim().toUpperCase());
      yield DxfRecord.upTo(type, tags, at + 1, next < 0 ? codes.length : next);
      at = next;
    }
  }
}

function addEntity(entities: DxfRecord[], record: DxfRecord): void {
  const last = entities.at(-1);
  if (last && OWNERS[record.type] === last.type) {
    last.children ??= [];
    last.children.push(record);
  } else if (record.type !== 'SEQEND') entities.push(record);
}
