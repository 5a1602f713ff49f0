import type { Context } from '../../../base/context.js';
import { damagedModel, quote } from '../../../base/errors.js';
import { Growable } from '../common/growable.js';
import { type PlainObjLines, plainText } from '../common/plain-text.js';
import { Scanner } from '../common/scanner.js';
import { checkVertexCount, Elements } from '../polygons/elements.js';
import { packColors } from '../polygons/pack-colors.js';
import type { PolygonModel } from '../polygons/polygon-model.js';
import { CornerAttribute } from './corner-attribute.js';
import { warnOfMap } from './left-out.js';
import { readPolypaint } from './polypaint.js';
import { FREE_FORM_STATEMENTS, IGNORED_STATEMENTS } from './statements.js';
import { Sticky, smoothingGroups } from './sticky.js';

export const SUBJECT = 'The OBJ file';

const [HASH, SLASH, BACKSLASH] = Buffer.from('#/\\');
/** Large files take a little more, with their vertices counted in, and twice that with other attributes. */
const BYTES_A_CORNER = 11;

export interface ParsedObj {
  model: PolygonModel;
  /** The rest of each `mtllib` line. */
  libraries: Set<string>;
  /** By material index. The empty name stands for no material. */
  materialNames: string[];
}

export function parseObj(text: Uint8Array, context: Context): ParsedObj {
  // The numbers of a line take about as much room as its text.
  context.budget.reserve(text.length, 'the contents of an OBJ file');
  return new ObjParser(text, context).parse();
}

class ObjParser {
  private readonly scanner: Scanner;
  private readonly elements: Elements;
  private readonly positions: Growable<Float64Array>;
  private readonly colors = new Growable(Float32Array);
  private readonly uvs: CornerAttribute;
  private readonly normals: CornerAttribute;
  private readonly materials = new Sticky();
  private readonly groups = new Sticky();
  private readonly libraries = new Set<string>();
  private hasFreeForm = false;
  /** A face may come before its vertices, so the highest index is checked at the end. */
  private highestIndex = 0;
  private highestIndexAt = 0;

  constructor(
    private readonly text: Uint8Array,
    private readonly context: Context,
  ) {
    this.scanner = new Scanner(text, SUBJECT, context.warnings);
    const corners = text.length / BYTES_A_CORNER;
    this.elements = new Elements(context.budget, corners);
    // A closed mesh has a vertex for every six corners.
    this.positions = new Growable(Float64Array, corners / 2);
    this.uvs = new CornerAttribute(2, corners);
    this.normals = new CornerAttribute(3, corners);
  }

  parse(): ParsedObj {
    const { scanner } = this;
    for (this.readPlainLines(); scanner.seekWord(); scanner.skipLine(), this.readPlainLines()) {
      if (scanner.accept('f')) this.readFace();
      else if (scanner.accept('v')) this.readVertex();
      else if (scanner.accept('vt')) this.uvs.readEntry(scanner, 1);
      else if (scanner.accept('vn')) this.normals.readEntry(scanner, 3);
      else this.readStatement(scanner.word().toLowerCase());
    }
    return this.finish();
  }

  /** Leaves the scanner before the first line that needs more care. */
  private readPlainLines(): void {
    const { scanner, positions, elements } = this;
    for (let lines = this.nextPlainLines(); lines; lines = this.nextPlainLines()) {
      checkVertexCount((positions.length + lines.positions.length) / 3, false, this.context.budget);
      positions.append(lines.positions);
      this.uvs.append(lines.uvs, elements.vertices.length, lines.uvIndices);
      this.normals.append(lines.normals, elements.vertices.length, lines.normalIndices);
      elements.appendFaces(lines.vertices, lines.ends);
      scanner.at = lines.end;
    }
  }

  private nextPlainLines(): PlainObjLines | undefined {
    return plainText().objLines(this.text, this.scanner.at, this.positions.length / 3);
  }

  private readVertex(): void {
    const { scanner, positions, colors } = this;
    checkVertexCount(positions.length / 3 + 1, false, this.context.budget);
    for (let axis = 0; axis < 3; axis++) positions.push(scanner.number());
    if (!scanner.hasWord()) return;
    const extras: number[] = [];
    while (extras.length < 4 && scanner.hasWord()) extras.push(scanner.number());
    // A lone fourth number is a weight, which only curves use.
    if (extras.length < 3) return;
    colors.padTo((positions.length / 3 - 1) * 4, Number.NaN);
    for (let channel = 0; channel < 4; channel++) colors.push(extras[channel] ?? Number.NaN);
  }

  private readFace(): void {
    const { scanner, elements } = this;
    const start = elements.vertices.length;
    let firstFields = 0;
    let fields = 0;
    while (scanner.hasWord()) {
      fields = this.readCorner();
      firstFields ||= fields;
    }
    const isShort = elements.vertices.length - start < 3;
    if (scanner.isAtEnd() && (isShort || fields < firstFields)) throw scanner.unexpected('the rest of a face');
    if (isShort) {
      this.context.warnings.add('degenerate_face', 'Faces with fewer than three corners are left out.');
      elements.vertices.length = start;
    } else elements.close();
  }

  /** Reads `v`, `v/vt`, `v//vn` or `v/vt/vn`, and returns the place of the last field given. */
  private readCorner(): number {
    const { scanner } = this;
    const start = scanner.at;
    const corner = this.elements.vertices.length;
    this.elements.vertices.push(this.readVertexIndex());
    let uv = 0;
    let normal = 0;
    if (scanner.peek() === SLASH) {
      scanner.at++;
      if (scanner.peek() !== SLASH && !scanner.isSpace()) uv = scanner.integer();
      if (scanner.peek() === SLASH) {
        scanner.at++;
        if (!scanner.isSpace()) normal = scanner.integer();
      }
    }
    this.uvs.refer(corner, uv);
    this.normals.refer(corner, normal);
    const next = scanner.peek();
    if (scanner.isSpace() || next === HASH || next === BACKSLASH) return normal ? 3 : uv ? 2 : 1;
    scanner.at = start;
    throw scanner.unexpected('a corner such as 1 or 1/2/3');
  }

  private readVertexIndex(): number {
    const index = this.scanner.integer();
    if (index > this.highestIndex) {
      this.highestIndex = index;
      this.highestIndexAt = this.scanner.at;
    }
    if (index > 0) return index - 1;
    const count = this.positions.length / 3;
    if (index === 0) throw this.scanner.damaged('there is no vertex 0, since they are counted from 1');
    if (count + index < 0) throw this.scanner.damaged(`there is no vertex ${index}, with only ${count} so far`);
    return count + index;
  }

  private readStatement(keyword: string): void {
    const { scanner, elements } = this;
    if (keyword === 'l' || keyword === 'p') this.readLineOrPoints(keyword === 'l');
    else if (keyword === 'fo') this.readFace();
    else if (keyword === 'mtllib') this.libraries.add(scanner.restOfLine());
    else if (keyword === 'usemtl') this.materials.set(scanner.restOfLine(), elements.length);
    else if (keyword === 's') this.groups.set(scanner.hasWord() ? scanner.word() : 'off', elements.length);
    else if (keyword === 'usemap') this.readUseMap();
    else if (FREE_FORM_STATEMENTS.has(keyword)) this.hasFreeForm = true;
    else if (!IGNORED_STATEMENTS.has(keyword)) {
      this.context.warnings.add(
        'unknown_statement',
        `${SUBJECT} has lines that begin ${quote(keyword)}; they are ignored.`,
      );
    }
    this.context.budget.check('elements', Math.max(this.libraries.size, this.materials.size));
  }

  private readUseMap(): void {
    const name = this.scanner.restOfLine();
    if (!/^(off|\(null\)|)$/i.test(name)) warnOfMap('usemap texture', name, this.context.warnings);
  }

  private readLineOrPoints(isLine: boolean): void {
    const { scanner, elements } = this;
    for (let previous = -1; scanner.hasWord(); ) {
      this.readCorner();
      const vertex = elements.vertices.values[--elements.vertices.length];
      if (isLine && previous >= 0) elements.vertices.push(previous);
      if (!isLine || previous >= 0) {
        elements.vertices.push(vertex);
        elements.close();
      }
      previous = vertex;
    }
  }

  private finish(): ParsedObj {
    const { scanner, elements, context } = this;
    const count = this.positions.length / 3;
    if (this.highestIndex > count) {
      scanner.at = this.highestIndexAt;
      throw scanner.damaged(`there is no vertex ${this.highestIndex}, since the file has ${count}`);
    }
    const isCloud = elements.isEmpty;
    if (this.hasFreeForm) {
      const problem = `${SUBJECT} has free-form curves or surfaces, which are not read. Export them as polygons.`;
      if (isCloud) throw damagedModel(problem);
      context.warnings.add('unsupported_feature', problem);
    }
    if (isCloud && count > 0 && this.uvs.count > 0) {
      throw damagedModel(`${SUBJECT} has texture coordinates but no faces. It looks truncated.`);
    }
    checkVertexCount(count, isCloud, context.budget);
    if (this.colors.length > 0) this.colors.padTo(count * 4, Number.NaN);
    const materials = this.materials.finish(elements.length);
    const model: PolygonModel = {
      positions: this.positions.view(),
      elements,
      uvs: this.uvs.byCorner(elements.vertices.length),
      normals: isCloud ? this.normals.byVertex(count) : this.normals.byCorner(elements.vertices.length),
      vertexColors: packColors(this.colors.view(), context.warnings) ?? readPolypaint(this.text, count),
      smoothingGroups: smoothingGroups(this.groups, elements.length),
      materialIndices: materials.indices,
    };
    if (this.uvs.hasStrayIndices) {
      context.warnings.add('missing_uvs', `${SUBJECT} refers to texture coordinates that it does not hold.`);
    }
    return { model, libraries: this.libraries, materialNames: materials.names };
  }
}
