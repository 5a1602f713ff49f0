import { createContext } from '../../../../src/base/context.js';
import { decodeMermaid } from '../../../../src/inputs/diagram/mermaid/decode.js';
import { mermaidPicture } from '../../../../src/inputs/diagram/mermaid/picture.js';
import { mermaidToSvg } from '../../../../src/inputs/diagram/mermaid/to-svg.js';
import { FontBook } from '../../../../src/text/font-book.js';

const ENTITIES = { lt: '<', gt: '>', amp: '&', quot: '"', '#39': "'" };

/** Mermaid's SVG, with the text of each label. Its lines are parted by line feeds. */
export async function svgOf(body, theme = undefined, query = {}, folder = undefined) {
  const context = createContext();
  const drawn = await mermaidToSvg(
    decodeMermaid(Buffer.from(body), context),
    { theme, ...query },
    new FontBook(context),
    folder,
  );
  const labels = [...drawn.svg.matchAll(/<text\b[^>]*(?<!\/)>(.*?)<\/text>/gs)].map(([, markup]) =>
    markup
      .replace(/(?<=.)<tspan [^>]*\bx=[^>]*>/g, '\n')
      .replace(/<[^>]*>/g, '')
      .replace(/&(lt|gt|amp|quot|#39);/g, (_, name) => ENTITIES[name]),
  );
  return { ...drawn, labels, warnings: context.warnings.list() };
}

export const configured = (config, source) => `%%{init: ${JSON.stringify(config)}}%%\n${source}`;

const flattened = (items) => items.flatMap((item) => [item, ...flattened(item.items ?? [])]);

/** Every item of the display list, with those inside groups. */
export async function itemsOf(source, query = {}) {
  const picture = await mermaidPicture({ body: Buffer.from(source), query }, new FontBook(createContext()));
  const items = [];
  for await (const batch of picture.displayList(0)) items.push(...flattened(batch));
  return items;
}
