// Which of an upload's files is likely to be its model. The playground asks too.
import { extensionOf, folderDepth, type UploadedFile } from './uploaded-file.js';

/** Asset stores ship one model in several formats; the earlier ones keep more of its look. */
export const MODELS =
  'glb gltf 3mf obj ply stl off usdz fbx dae zae usd usdc usda step stp stpz iges igs ifc ifczip gcode gco bgcode bgc dxf'.split(
    ' ',
  );
const ARCHIVES = ['zip', 'tar', 'tgz', 'gz'];
const PREFERRED = [...MODELS, ...ARCHIVES];

type Named = Pick<UploadedFile, 'name' | 'size'>;

export const rank = (file: Named): number => PREFERRED.indexOf(extensionOf(file.name));

export function byPreference(a: Named, b: Named): number {
  const byName = Number(a.name > b.name) - Number(a.name < b.name);
  return rank(a) - rank(b) || folderDepth(a.name) - folderDepth(b.name) || b.size - a.size || byName;
}

/** By names alone. */
export const preferredModel = <File extends Named>(files: File[]): File | undefined =>
  files.filter((file) => rank(file) >= 0).sort(byPreference)[0];
