// Finds Mermaid in a text: by its first word, after any front matter and directives, or in a Markdown fence.

/** The words that start a diagram, but for "graph", which DOT has too. Each may end in -beta. */
export const HEADERS = `agentflow architecture block C4Component C4Container C4Context C4Deployment C4Dynamic c4
  classDiagram cynefin erDiagram eventmodeling flowchart gantt gitGraph info ishikawa journey json kanban mindmap packet
  pie quadrantChart radar railroad requirement requirementDiagram sankey sequenceDiagram stateDiagram swimlane timeline
  treemap treeView usecase venn wardley xychart yaml zenuml`.split(/\s+/);

const HEADER = new RegExp(`^\\s*(?:${HEADERS.join('|')})(?![\\w.=])`);
const GRAPH =
  /^\s*graph(?:[ \t]+(?:TB|TD|BT|LR|RL)(?![^\s;%])|(?:[ \t]+[^\s;]+)?[ \t]*[\r\n;](?=[\s\S]*(?:-->|---|==>|\.->)))/;
const PREAMBLE = /^\s*(?:---[ \t]*[\r\n]|%%)/;
const FENCE = /^([ \t]*)(`{3,}|~{3,}|:{3})[ \t]*(?:\{\.?)?([\w-]*)/;

export interface Source {
  text: string;
  /** How many lines of the body come before it. */
  linesBefore: number;
}

/** For text that is known not to be DOT. */
export const startsAsMermaid = (text: string): boolean => [HEADER, GRAPH, PREAMBLE].some((start) => start.test(text));

/** The blocks of a Markdown text that are marked as Mermaid, or are unmarked and start as it does. */
export function fencedSources(markdown: string): Source[] {
  const lines = markdown.split(/\r\n?|\n/);
  const sources: Source[] = [];
  for (let at = 0; at < lines.length; at++) {
    const [, indent, fence, language] = FENCE.exec(lines[at]) ?? [];
    const isMarked = /^mermaid|^mmd$/i.test(language ?? '');
    if (!fence || (fence === ':::' && !isMarked)) continue;
    const linesBefore = at + 1;
    const closes = (line: string): boolean => line.startsWith(fence) && !line.replaceAll(fence[0], '');
    do at++;
    while (at < lines.length && !closes(lines[at].trim()));
    const text = lines
      .slice(linesBefore, at)
      .map((line) => (line.startsWith(indent) ? line.slice(indent.length) : line))
      .join('\n');
    if (isMarked || (!language && (HEADER.test(text) || GRAPH.test(text)))) sources.push({ text, linesBefore });
  }
  return sources;
}
