import type { Context } from '../../base/context.js';
import { withoutEndMarks } from '../../base/encoding.js';
import { emptyModel, quote, RequestError } from '../../base/errors.js';
import { overFixedLimit } from '../../base/limits.js';
import { primitiveCount } from '../../geometry/3d/mesh.js';
import type { SideLimit } from '../../images/decode.js';
import { isDxf } from '../dxf-file/signature.js';
import { find3mfRoot } from './3mf/root-part.js';
import { isGltf, readGltf } from './gltf/read-gltf.js';
import type { Detail, Model, ReadContext, ReadOptions, SideFiles } from './model.js';
import { isObj, readObj } from './obj/read-obj.js';
import { isOff, readOff } from './off/read-off.js';
import { isPly, readPly } from './ply/read-ply.js';
import { isBinaryGcode, isCollada, isFbx, isGcode, isIfc, isIges, isRadiance, isStep, isUsd } from './signatures.js';
import { isWholeBinaryStl } from './stl/binary-stl.js';
import { isStl, readStl } from './stl/read-stl.js';
import { textureDecoder } from './texture-decoder.js';
import { chooseModel } from './upload/choose-model.js';
import { withFetchedFiles } from './upload/fetched-files.js';
import { FileIndex } from './upload/file-index.js';
import { gunzip, isGzip } from './upload/gzip.js';
import { listParts, multipartBoundary } from './upload/multipart.js';
import { otherFormatOf, unsupportedFile } from './upload/other-formats.js';
import { isTar, listTar } from './upload/tar.js';
import { extensionOf, type UploadedFile } from './upload/uploaded-file.js';
import { isZip, listZip, startsUncompressed } from './upload/zip.js';

export interface ReadModelOptions extends ReadOptions {
  /** The request's header, which may give a multipart boundary. */
  contentType?: string;
  /** Asked for whatever the upload itself lacks. */
  sideFiles?: SideFiles;
  /** Larger textures are reduced to this many pixels a side. */
  maxTextureSide?: SideLimit;
  detail?: Detail;
  /** The caller gives the bytes up: they may be changed, which saves touching fresh memory. */
  mayOverwrite?: boolean;
}

/** The body, or a file found inside it. */
interface Source {
  bytes: Uint8Array;
  /** What a message calls it. */
  subject: string;
  contentType?: string;
  /** How many archives and forms enclose it. */
  nesting: number;
}

type Reader = (source: Source, context: ReadContext) => Promise<Model>;

const DEFAULT_TEXTURE_SIDE = 2048;
export const DEFAULT_DETAIL: Detail = { pixels: 1024, showsInside: false };
/** A form that holds a store's zip of a zip of a 3MF nests three deep. An archive can also hold itself. */
const MOST_NESTING = 4;

/** Reads a model file, or an archive or multipart upload of one with its side files. The format is told by content. */
export async function readModel(bytes: Uint8Array, context: Context, options: ReadModelOptions = {}): Promise<Model> {
  const { contentType, sideFiles, maxTextureSide = DEFAULT_TEXTURE_SIDE } = options;
  const model = await readSource(
    { bytes, subject: 'The body', contentType, nesting: 0 },
    {
      ...context,
      sideFiles: withFetchedFiles(sideFiles, context.resources),
      detail: options.detail ?? DEFAULT_DETAIL,
      choices: options.choices,
      listsContents: options.listsContents,
      namedFile: options.namedFile,
      mayOverwrite: options.mayOverwrite,
      decodeTexture: textureDecoder(maxTextureSide, context),
    },
  );
  if (!model.instances.some(({ mesh }) => primitiveCount(mesh) > 0)) throw emptyModel('The model has nothing to draw.');
  return model;
}

/** Whether the bytes look like something that `readModel` reads. Archives are not opened. */
export function isModel(bytes: Uint8Array): boolean {
  return bytes.length > 0 && readerFor(bytes) !== undefined;
}

/** Formats with a signature come before those that are told by their look. */
function readerFor(bytes: Uint8Array, contentType?: string): Reader | undefined {
  const boundary = multipartBoundary(bytes, contentType);
  if (boundary) {
    return async (source, context) =>
      readBundle(new FileIndex(await listParts(bytes, boundary, context.budget)), source, context);
  }
  if (isRadiance(bytes)) return undefined;
  if (isGltf(bytes)) return (_, context) => readGltf(bytes, context);
  if (isZip(bytes)) return readArchive;
  if (isTar(bytes))
    return (source, context) => readBundle(new FileIndex(listTar(bytes, context.budget)), source, context);
  if (isGzip(bytes)) {
    return ({ subject, nesting }, context) =>
      readSource({ bytes: gunzip(bytes, subject, context.budget), subject, nesting: nesting + 1 }, context);
  }
  if (isBinaryGcode(bytes)) return readPrint;
  if (isWholeBinaryStl(bytes)) return readLikelyStl;
  if (isIfc(bytes)) return async (_, context) => (await import('./ifc/read-ifc.js')).readIfc(bytes, context);
  if (isStep(bytes)) return async (_, context) => (await import('./cad/step/read-step.js')).readStep(bytes, context);
  if (isIges(bytes)) return async (_, context) => (await import('./cad/read-iges.js')).readIges(bytes, context);
  if (isFbx(bytes)) return async (_, context) => (await import('./fbx/read-fbx.js')).readFbx(bytes, context);
  if (isCollada(bytes))
    return async (_, context) => (await import('./collada/read-collada.js')).readCollada(bytes, context);
  if (isUsd(bytes)) return async (_, context) => (await import('./usd/read-usd.js')).readUsd(bytes, context);
  if (isDxf(bytes)) return async (_, context) => (await import('./dxf/read-dxf.js')).readDxf(bytes, context);
  if (isPly(bytes)) return (_, context) => readPly(bytes, context);
  if (isOff(bytes)) return (_, context) => readOff(bytes, context);
  if (isStl(bytes)) return readLikelyStl;
  if (isObj(bytes)) return (_, context) => readObj(bytes, context);
  if (isGcode(bytes)) return readPrint;
  return undefined;
}

async function readSource(source: Source, context: ReadContext): Promise<Model> {
  const { bytes, subject, contentType, nesting } = source;
  if (bytes.length === 0) throw emptyModel(`${subject} is empty.`);
  if (nesting > MOST_NESTING) throw overFixedLimit('archives inside one another', nesting, MOST_NESTING);
  const read = readerFor(bytes, contentType);
  if (!read) throw unsupportedFile(bytes, subject);
  const model = await read(source, context);
  return context.namedFile === undefined ? model : { sideFiles: context.sideFiles, ...model };
}

async function readPrint({ bytes }: Source, context: ReadContext): Promise<Model> {
  return (await import('./gcode/read-gcode.js')).readGcode(bytes, context);
}

/** Binary STL has no signature, so another format that is full of coordinates can pass for a truncated one. */
async function readLikelyStl({ bytes, subject }: Source, context: ReadContext): Promise<Model> {
  try {
    return await readStl(bytes, context);
  } catch (error) {
    throw error instanceof RequestError && otherFormatOf(bytes) ? unsupportedFile(bytes, subject) : error;
  }
}

async function readArchive(source: Source, context: ReadContext): Promise<Model> {
  const archive = new FileIndex(listZip(source.bytes, context.budget));
  const root = find3mfRoot(archive);
  if (root) return readMeshOrSliced3mf(archive, root, context);
  // A USDZ is a zip that starts with its root layer, not compressed.
  const [first] = archive.files;
  const isUsdz = first && startsUncompressed(source.bytes) && /^usd[ac]?$/.test(extensionOf(first.name));
  if (!isUsdz) return readBundle(archive, source, context);
  return { ...(await readBundle(archive, source, context, first)), format: 'usdz' };
}

async function readMeshOrSliced3mf(archive: FileIndex, root: UploadedFile, context: ReadContext): Promise<Model> {
  const { read3mf } = await import('./3mf/read-3mf.js');
  const plates = archive.files.filter(({ name }) => /^b?gcode$/.test(extensionOf(name)));
  try {
    return await read3mf(archive, root, context);
  } catch (error) {
    if (!(error instanceof RequestError && error.code === 'empty_model' && plates.length > 0)) throw error;
    return (await import('./gcode/read-gcode.js')).readSliced3mf(archive, plates, context);
  }
}

async function readBundle(
  bundle: FileIndex,
  { nesting }: Source,
  context: ReadContext,
  file = chooseModel(bundle.files, isModel, context),
): Promise<Model> {
  const used = new Set([file, context.namedFile && bundle.find(context.namedFile, file.name)]);
  const sideFiles: SideFiles = {
    find(path, namedBy) {
      const found = bundle.find(path, file.name, namedBy);
      if (found) used.add(found);
      return found?.bytes() ?? context.sideFiles.find(path, namedBy);
    },
  };
  const model = await readSource(
    { bytes: withoutEndMarks(file.bytes()), subject: quote(file.name), nesting: nesting + 1 },
    { ...context, sideFiles },
  );
  for (const { name } of bundle.files.filter((part) => part.isField && !used.has(part))) {
    context.warnings.add('unused_option', `The form field ${quote(name)} has no effect. Options go in the query.`);
  }
  return model;
}
