import type { Context } from '../../base/context.js';
import type { Element } from '../../css/element.js';
import { parseJson } from '../../validation/json.js';
import type { Reader } from '../reader.js';
import { addElement, type Markup } from './markup.js';
import { parseHtml } from './parse-html.js';
import { pagePicture } from './picture.js';
import type { TreeNode } from './satori-tree.js';
import { openUpload, textOfUpload, type Upload } from './upload.js';

async function markupOfTree(bytes: Uint8Array, context: Context): Promise<Markup> {
  const { htmlOfTree, TREE_STYLE_SHEET } = await import('./satori-tree.js');
  const add = ({ name, attributes, children }: TreeNode, parent?: Element): Element => {
    const isSvg = name === 'svg' || (parent?.space === 'svg' && parent.name !== 'foreignObject');
    const element = addElement(
      name,
      isSvg ? 'svg' : 'html',
      Object.assign(Object.create(null), attributes),
      parent,
      context.budget,
    );
    for (const child of children) typeof child === 'string' ? element.children.push(child) : add(child, element);
    return element;
  };
  const node = (name: string, ...children: TreeNode['children']): TreeNode => ({ name, attributes: {}, children });
  const body = node('body', htmlOfTree(parseJson(bytes, context), context));
  return { root: add(node('html', node('head', node('style', TREE_STYLE_SHEET)), body)), quirks: 'none' };
}

async function markupOf(upload: Upload, context: Context): Promise<Markup> {
  const { contentType = '', base } = upload;
  const text = textOfUpload(upload);
  if (/^\s*(\[\s*)?\{\s*"/.test(text)) return markupOfTree(upload.bytes, context);
  const isUnlabelledXml =
    !/text\/html/i.test(contentType) &&
    (/\.xht(ml)?$/i.test(base) || /^\s*<\?xml|<style[^<>]*>\s*<!\[CDATA\[/.test(text));
  if (isUnlabelledXml || /[/+]xml/i.test(contentType))
    return (await import('./parse-xhtml.js')).parseXhtml(text, context);
  return parseHtml(text, context.budget);
}

export const readHtml: Reader = async (submission, context) => {
  const upload = await openUpload(submission, /\.(x?html?|xht)$/i, 'HTML', context);
  return pagePicture(await markupOf(upload, context), upload, submission, context);
};
