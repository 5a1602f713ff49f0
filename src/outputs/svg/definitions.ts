import { createHash } from 'node:crypto';

/** Stands for the picture's own prefix until that is known. No text that is written can hold it. */
const PREFIX = '\0';

/** What is referred to by an id, each once. */
export class Definitions {
  private readonly ids = new Map<string, string>();

  /** `rest` is all that follows the id. Gives `#` and the id. */
  add(tag: string, rest: string): string {
    const key = `${tag} ${rest}`;
    const id = this.ids.get(key) ?? `${PREFIX}${this.ids.size.toString(36)}`;
    this.ids.set(key, id);
    return `#${id}`;
  }

  toString(): string {
    const elements = [...this.ids].map(([key, id]) => `<${key.replace(' ', ` id="${id}" `)}\n`);
    return elements.length ? `<defs>\n${elements.join('')}</defs>\n` : '';
  }
}

/** Ids begin with a hash of the picture, so that different pictures can be inlined in one page. */
export const withUniqueIds = (svg: string): string =>
  svg.replaceAll(PREFIX, `r${createHash('sha256').update(svg).digest('hex').slice(0, 8)}-`);
