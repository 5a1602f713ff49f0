import { createContext } from '../../../../src/base/context.js';
import { plantUmlToSvg } from '../../../../src/inputs/diagram/plantuml/picture.js';
import { FontBook } from '../../../../src/text/font-book.js';

export const uml = (...lines) => ['@startuml', ...lines, '@enduml'].join('\n');

/** PlantUML's SVG, with the text of each label. */
export async function svgOf(body, query = {}, rest = {}) {
  const context = createContext();
  const drawn = await plantUmlToSvg({ body: Buffer.from(body), query, ...rest }, new FontBook(context));
  const labels = [...drawn.svg.matchAll(/<text\b[^>]*>(.*?)<\/text>/gs)]
    .map(([, text]) => text.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code)))
    .map((text) => text.replace(/\s+/g, ' ').trim())
    .filter(Boolean);
  return { ...drawn, labels, warnings: context.warnings.list() };
}
