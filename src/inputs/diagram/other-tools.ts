// The sources of diagram tools that cannot be drawn without the tool, each with the export that can.
import { type RequestError, unsupportedFormat } from '../../base/errors.js';

interface Tool {
  what: string;
  advice: string;
  signature: RegExp;
}

const EDITORS: Tool[] = [
  {
    what: 'a draw.io file',
    advice: 'Export it as SVG, with File > Export as > SVG or "drawio -x -f svg"',
    signature: /^\s*(?:<\?xml[^>]*>\s*)?(?:<!--.{0,1000}?-->\s*)?<(mxfile|mxGraphModel|mxlibrary)\b/s,
  },
  {
    what: 'an Excalidraw scene',
    advice: 'Export it as SVG, with Export image > SVG',
    signature: /^\s*\{(?:[^{}[\]]{0,500},)?\s*"type"\s*:\s*"excalidraw(lib|\/clipboard)?"/,
  },
];
/** It has no header, so it is told by its own keys, and only among what no other language has taken. */
const D2: Tool = {
  what: 'D2',
  advice: 'Export it as SVG, with "d2 in.d2 out.svg"',
  signature:
    /(?:^|[.{;])[ \t]*(?:shape: *\w|direction: *(?:up|down|left|right)\b|(?:vars|classes|style): *\{|style\.[a-z-]+:|grid-(?:rows|columns):)|^[\w .-]{1,200}:(?: [\w ]{1,200})? \{[ \t]*$/m,
};
const ARROW = /^[\w ."-]{1,200}(?:<?->|<-| -- )[\w ."<>-]{1,200}(?::.*)?$/m;

const refusalOf = ({ what, advice }: Tool): RequestError =>
  unsupportedFormat(`The body is ${what}, which is not read. ${advice}, and send that to /v1/svg.`);

/** Their signatures are certain, so they are refused alike on every route. */
export function refuseEditorFile(head: string): void {
  const editor = EDITORS.find(({ signature }) => signature.test(head));
  if (editor) throw refusalOf(editor);
}

export const isLikeD2 = (text: string): boolean =>
  !/^\s*[{[<]|\0/.test(text) && (D2.signature.test(text) || ARROW.test(text.trimStart().split('\n', 1)[0]));

export function refuseD2(text: string): void {
  if (!isLikeD2(text)) return;
  if (D2.signature.test(text)) throw refusalOf(D2);
  const { message } = refusalOf({ ...D2, what: 'like D2' });
  throw unsupportedFormat(`${message} If it is PlantUML, put it between @startuml and @enduml.`);
}
