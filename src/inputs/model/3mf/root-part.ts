import { asBuffer, toUtf8 } from '../../../base/encoding.js';
import { damagedModel, quote } from '../../../base/errors.js';
import type { FileIndex } from '../upload/file-index.js';
import type { UploadedFile } from '../upload/uploaded-file.js';

const PACKAGE_RELATIONSHIPS = /(^|\/)_rels\/\.rels$/i;
const USUAL_ROOT = /(^|\/)3D\/[^/]*\.model$/i;
const RELATIONSHIP = /<(?:\w+:)?Relationship\s[^<>]*>/g;
const MODEL_TYPE = /\sType\s*=\s*["'][^"']*\/3dmodel["']/;
const TARGET = /\sTarget\s*=\s*(?:"([^"]*)"|'([^']*)')/;
const MOST_SEARCHED = 2 ** 20;

/** The model part that holds the build, or undefined if the archive is not a 3MF. */
export function find3mfRoot(archive: FileIndex): UploadedFile | undefined {
  const relationships = archive.files.find(({ name }) => PACKAGE_RELATIONSHIPS.test(name));
  const target = relationships && modelTarget(relationships.bytes());
  const root =
    (target ? archive.find(target) : undefined) ??
    archive.find('/3D/3dmodel.model') ??
    archive.files.find(({ name }) => USUAL_ROOT.test(name));
  if (target && !root) throw damagedModel(`The 3MF archive lacks its model part, ${quote(target)}.`);
  return root;
}

/** A pattern is enough for so plain a file, and spares other archives the XML parser. */
function modelTarget(relationships: Uint8Array): string | undefined {
  const text = asBuffer(toUtf8(relationships.subarray(0, MOST_SEARCHED))).toString();
  const tag = text.match(RELATIONSHIP)?.find((candidate) => MODEL_TYPE.test(candidate));
  const [, doubleQuoted, singleQuoted] = TARGET.exec(tag ?? '') ?? [];
  return (doubleQuoted ?? singleQuoted)?.replaceAll('&amp;', '&');
}
