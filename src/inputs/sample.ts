import { asBuffer, toUtf8 } from '../base/encoding.js';
import { parseJson } from '../validation/json.js';
import { literalChartField } from './chart/literal/signature.js';
import { isGltf } from './model/gltf/file/signature.js';

const COMMENT = /\/\/.*|\/\*[\s\S]*?(\*\/|$)/g;

/** A body whose kind is being told from its content. */
export class Sample {
  /** Its start, a character for each byte. */
  readonly head: string;
  private fields: object | undefined;

  constructor(readonly body: Uint8Array) {
    this.head = asBuffer(toUtf8(body.subarray(0, 2 ** 16))).toString('latin1');
  }

  get isJson(): boolean {
    return /^\s*\{/.test(this.head.replace(COMMENT, '')) && !this.head.includes('\0');
  }

  /** Whether it is a JSON object with any of these fields. What starts as JSON and is not is refused. */
  has(...names: string[]): boolean {
    if (!this.isJson) return false;
    this.fields ??= this.parse();
    return names.some((name) => name in (this.fields as object));
  }

  private parse(): object {
    try {
      return parseJson(this.body) as object;
    } catch (error) {
      // Their readers take more than JSON, and explain any other fault.
      if (isGltf(this.body)) return { asset: {} };
      const field = literalChartField(this.head);
      if (field) return field === 'series' ? { series: [] } : { type: '', data: {} };
      throw error;
    }
  }
}
