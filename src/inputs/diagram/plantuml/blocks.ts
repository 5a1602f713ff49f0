// A diagram lies between a line such as @startuml and its @enduml. Whatever is around it is no part of it.

export const START = /^[ \t]*[@\\]start([a-z]+)/m;
const END = /^[ \t]*[@\\]end[a-z]+/;

export interface Block {
  /** The word after @start. */
  type: string;
  /** The name in `@startuml(id=NAME)`. */
  id?: string;
  /** Without the two marks. */
  lines: string[];
  /** How many lines of the file come before these. */
  linesBefore: number;
}

/** The last may lack its end. */
export function blocksOf(lines: string[]): Block[] {
  const blocks: Block[] = [];
  for (let at = 0; at < lines.length; at++) {
    const type = START.exec(lines[at])?.[1];
    if (!type) continue;
    const [id, linesBefore] = [/\bid=(\w+)/.exec(lines[at])?.[1], at + 1];
    do at++;
    while (at < lines.length && !END.test(lines[at]));
    blocks.push({ type, id, lines: lines.slice(linesBefore, at), linesBefore });
  }
  return blocks;
}

/** For a source whose language is named, so that it may leave the marks out. */
export const withMarks = (text: string): string => (START.test(text) ? text : `@startuml\n${text}\n@enduml\n`);
