// Markup that a browser has serialised as HTML, as Mermaid's is, leaves tags such as <br> open in a foreignObject.

/** No tag counts within the first two. A value cannot hold a `<`, which bounds the search for the end of a tag. */
const TAG =
  /<!\[CDATA\[.*?(?:\]\]>|$)|<!--.*?(?:-->|$)|<(\/?)(foreignObject|area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)(?=[\s/>])((?:[^<>"']|"[^<"]*"|'[^<']*'){0,2000})>/gs;

/** The same text with each of HTML's void tags in a foreignObject closed, and without their end tags. */
export function closeVoidTags(text: string): string {
  let depth = 0;
  return text.replace(TAG, (tag, slash: string, name: string | undefined, rest: string) => {
    if (!name || rest.endsWith('/')) return tag;
    if (name === 'foreignObject') depth += slash ? -1 : 1;
    if (name === 'foreignObject' || depth < 1) return tag;
    return slash ? '' : `<${name}${rest}/>`;
  });
}
