import { asBuffer, toUtf8 } from '../../../base/encoding.js';
import { quote, type RequestError, unsupportedFormat } from '../../../base/errors.js';
import { extensionOf, type UploadedFile } from './uploaded-file.js';

const WHAT_IS_READ =
  'STL, OBJ, PLY, OFF, glTF, GLB and 3MF are read, and so are STEP, IGES, IFC, FBX, COLLADA, USD, DXF and G-code, ' +
  'alone or with side files in a zip, a tar or a multipart upload.';

/** What people send by mistake: its name, its file extensions, and how it starts. */
const OTHER_FORMATS: [name: string, extensions: string, start?: RegExp][] = [
  ['a binary FBX file that was spoilt by being saved as text', '', /^Kaydara FBX Binary {2}[^\0]/],
  ['an FBX file from before version 6', '', /^(Kaydara FBX Binary|; FBX [1-5])|^\s*FBXVersion:\s*[1-5]\d{3}\b/m],
  ['IFC as XML', 'ifcxml', /<(\w+:)?ifcXML\b/],
  ['STEP as XML', 'stpx', /<(\w+:)?iso_10303_28\b/],
  ['binary or compressed IGES', '', /^.{72}[BC][ 0]{6}1/],
  ['a Blender file', 'blend', /^BLENDER[-_\d]/],
  ['a drawing, a scene or a graph, which has a route of its own', '', /^\s*\{.*"(elements|objects|nodes)"/s],
  ['an AMF file', 'amf', /<amf\b/],
  ['a VRML or X3D file', 'wrl x3d', /^#VRML|<X3D\b/],
  ['a Rhino file', '3dm', /^3D Geometry File Format/],
  ['a 3D Studio file', '3ds max', /^MM....\cB\0\n\0\0\0/s],
  ['a SketchUp file', 'skp', /^.{0,4}S\0?k\0?e\0?t\0?c\0?h\0?U\0?p\0? \0?M/s],
  ['an AutoCAD DWG file, which must first be saved as DXF', 'dwg', /^AC(10\d\d|[12]\.\d\d?)/],
  ['a SolidWorks file', 'sldprt sldasm'],
  ['an Inventor file', 'ipt iam'],
  ['a CATIA file', 'catpart catproduct', /^V5_CFV2/],
  ['a Parasolid file', 'x_t x_b', /^\*\*ABCDEFGHIJKLMNOPQRSTUVWXYZ/],
  ['a JT file', 'jt', /^Version \d+\.\d+ JT/],
  ['an OpenCascade BREP file', 'brep', /^\s*(DBRep_DrawableShape|CASCADE Topology)/],
  ['a FreeCAD file', 'fcstd brp'],
  ['an OpenSCAD program', 'scad'],
  ['a Maya file', 'ma mb', /^(\/\/Maya ASCII|FOR[48].{4,12}Maya)/s],
  ['a Cinema 4D file', 'c4d', /^.C4DC4D/s],
  ['a LightWave file', 'lwo', /^FORM....LWO/s],
  ['an Alembic file', 'abc', /^Ogawa/],
  ['a DirectX file', '', /^xof 03/],
  ['a MagicaVoxel file', 'vox', /^VOX .\0\0\0/s],
  ['a Fusion file', 'f3d f3z'],
  ['a LAS or E57 point cloud', 'las laz e57', /^(LASF|ASTM-E57)/],
  ['a bare Draco stream', 'drc', /^DRACO/],
  ['a RAR or 7z archive', 'rar 7z', /^(Rar!\cZ|7z\xbc\xaf)/],
  ['Zstandard data, such as a compressed Blender file', 'zst', /^\(\xb5\/\xfd/],
  ['XZ or bzip2 data', 'xz bz2', /^(\xfd7zXZ|BZh\d1AY)/],
  ['a PDF', 'pdf', /^%PDF-/],
  [
    'an image',
    'png jpg jpeg gif webp avif tif tiff bmp tga dds ktx2',
    /^(\x89PNG|\xff\xd8\xff|GIF8[79]a|RIFF....WEBP|II\*\0|MM\0\*|....ftypavif)/s,
  ],
  ['an SVG image, which goes to /v1/svg', 'svg', /<svg\b/],
  ['a Radiance environment, which goes beside a model', 'hdr', /^#\?(RADIANCE|RGBE)/],
  ['an MTL material library, which goes beside its OBJ', 'mtl', /^\s*newmtl\s/m],
  ['a web page', 'html htm', /^\s*<(!doctype html|html\b)/i],
  ['a Git LFS pointer, not the file that it stands for', '', /^version https:\/\/git-lfs/],
];

/** The name of a well-known format that is not read, told by content. */
export function otherFormatOf(bytes: Uint8Array): string | undefined {
  const head = asBuffer(toUtf8(bytes.subarray(0, 1024))).toString('latin1');
  return OTHER_FORMATS.find(([, , start]) => start?.test(head))?.[0];
}

const isNamedAs = (file: UploadedFile, extensions: string): boolean =>
  extensions !== '' && extensions.split(' ').includes(extensionOf(file.name));

export function hasOtherExtension(file: UploadedFile): boolean {
  return OTHER_FORMATS.some(([, extensions]) => isNamedAs(file, extensions));
}

export function unsupportedFile(bytes: Uint8Array, subject: string): RequestError {
  const format = otherFormatOf(bytes);
  const what = format ? `is ${format}` : 'is not in a known model format';
  return unsupportedFormat(`${subject} ${what}. ${WHAT_IS_READ}`);
}

export function unsupportedUpload(files: UploadedFile[]): RequestError {
  for (const [format, extensions] of OTHER_FORMATS) {
    const file = files.find((candidate) => isNamedAs(candidate, extensions));
    if (file)
      return unsupportedFormat(`The upload has no model to read: ${quote(file.name)} is ${format}. ${WHAT_IS_READ}`);
  }
  return unsupportedFormat(`The upload has no model to read. ${WHAT_IS_READ}`);
}
