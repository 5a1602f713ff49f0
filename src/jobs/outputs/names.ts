// The names of outputs. Each must unpack, on any system, to a file of its own inside the folder.
import { ImageQuery } from '../../../schemas/query.js';
import { invalid, quote } from '../../base/errors.js';
import { WARNINGS_FILE } from '../../base/output-files.js';

const FORMATS: string[] = [...ImageQuery.properties.format.enum, 'json'];
const LONGEST_SEGMENT_BYTES = 255;
const FAULTS: [RegExp, string][] = [
  [/[\\:*?"<>|\p{Cc}\p{Cs}\p{Zl}\p{Zp}\u202a-\u202e\u2066-\u2069\ufeff]/u, 'a character that a file system may refuse'],
  [/(^|\/)([. /~]|$)/, 'a part that is empty, or starts with a dot, a space or a tilde'],
  [/[. ]\//, 'a folder that ends with a dot or a space'],
  [/(^|\/)(con|prn|aux|nul|com\d|lpt\d) *[./]/i, 'the name of a device on Windows'],
];

/** Most file systems ignore case, and some how an accent is written. */
const fold = (name: string): string => name.normalize('NFC').toLowerCase();

/** The format of each name, which may be json. */
export function formatsOfNames(names: string[]): string[] {
  const folded = names.map(fold);
  return names.map((name, i) => {
    const refuse = (why: string): Error => invalid(`/outputs/${i}/name`, `${quote(name)} ${why}.`);
    const fault = FAULTS.find(([pattern]) => pattern.test(name.normalize('NFKC')));
    if (fault) throw refuse(`must be a relative path such as "thumbnails/small.png", and has ${fault[1]}`);
    if (name.split('/').some((segment) => Buffer.byteLength(segment) > LONGEST_SEGMENT_BYTES))
      throw refuse(`has a part of over ${LONGEST_SEGMENT_BYTES} bytes`);
    const extension = /\.(\w+)$/.exec(folded[i])?.[1].replace(/^tif$/, 'tiff') ?? '';
    if (!FORMATS.includes(extension)) throw refuse(`must end in its format, one of .${FORMATS.join(', .')}`);
    if (folded[i].split('/')[0] === WARNINGS_FILE) throw refuse('is kept for the warnings');
    if (folded.indexOf(folded[i]) < i) throw refuse('is the name of an earlier output');
    if (folded.some((other) => other.startsWith(`${folded[i]}/`))) throw refuse("is also another output's folder");
    return extension;
  });
}
