import { posix } from 'node:path';
import { cached } from '../../../../base/cached.js';
import { quote } from '../../../../base/errors.js';
import { warnOfMissingFile } from '../../common/texture-files.js';
import type { ReadContext, SideFiles } from '../../model.js';
import { checkNesting } from '../../scene-graph/tree-limits.js';
import { isUsd, isUsdCrate } from '../../signatures.js';
import { FileIndex } from '../../upload/file-index.js';
import { isZip, listZip } from '../../upload/zip.js';
import { parseCrateLayer } from './crate-layer.js';
import type { PrimSpec } from './layer.js';
import { isMaterialX, parseMaterialX } from './materialx-layer.js';
import { parseTextLayer } from './text-layer.js';

export interface Layer {
  root: PrimSpec;
  /** Those of the upload, or of the package that it lies in. */
  files: SideFiles;
  /** Its name among them, unless it is the model itself. */
  name?: string;
}

/** A layer and its sublayers, the strongest first. */
export interface LayerStack {
  layers: Layer[];
  /** From the path that an arc gives a prim to the one that it has instead, which is empty if it is removed. */
  relocated: Map<string, string>;
  relocatedFrom: Map<string, string>;
}

export const isWithin = (path: string, prefix: string): boolean =>
  path.startsWith(prefix) && (path.length === prefix.length || '/.'.includes(path[prefix.length]));

/** Opens each file once. */
export class Layers {
  private readonly layers = new Map<Uint8Array, Layer>();
  private readonly packages = new Map<Uint8Array, { files: SideFiles; first: string }>();
  private readonly stacks = new Map<Layer, LayerStack>();

  constructor(private readonly context: ReadContext) {}

  rootStack(bytes: Uint8Array): LayerStack {
    return this.stackOf(this.parse(bytes, this.context.sideFiles));
  }

  /** Undefined, with a warning, if the file is missing or no layer. */
  open(asset: string, from: Layer): LayerStack | undefined {
    const layer = this.layerAt(asset, from);
    return layer && cached(this.stacks, layer, () => this.stackOf(layer));
  }

  /** `a.usdz[b.usd]` is a layer in a package, and `a.usdz` its first. */
  private layerAt(asset: string, { files, name }: Omit<Layer, 'root'>, nesting = 0): Layer | undefined {
    checkNesting(nesting);
    const opening = /\.usdz\[.*\]$/i.exec(asset.slice(0, 1024))?.index;
    const outer = opening === undefined ? asset : asset.slice(0, opening + '.usdz'.length);
    const bytes = files.find(outer, name);
    if (bytes && isZip(bytes)) {
      const inner = cached(this.packages, bytes, () => this.unpack(bytes));
      return this.layerAt(asset.slice(outer.length + 1, -1) || inner.first, inner, nesting + 1);
    }
    if (bytes && (isUsd(bytes) || isMaterialX(bytes)))
      return this.parse(bytes, files, posix.join(posix.dirname(name ?? ''), asset));
    if (bytes) this.context.warnings.add('unsupported_feature', `${quote(asset)} is not a USD layer, and is left out.`);
    else warnOfMissingFile('USD layer', asset, this.context);
    return undefined;
  }

  private unpack(bytes: Uint8Array): { files: SideFiles; first: string } {
    const index = new FileIndex(listZip(bytes, this.context.budget));
    return {
      files: { find: (path, namedBy) => index.find(path, '', namedBy)?.bytes() },
      first: index.files[0]?.name ?? '',
    };
  }

  private parse(bytes: Uint8Array, files: SideFiles, name?: string): Layer {
    const { context } = this;
    return cached(this.layers, bytes, () => {
      if (!isUsd(bytes)) return { root: parseMaterialX(bytes, context.budget), files, name };
      const root = isUsdCrate(bytes) ? parseCrateLayer(bytes, context.budget) : parseTextLayer(bytes, context);
      return { root, files, name };
    });
  }

  private stackOf(top: Layer): LayerStack {
    const layers: Layer[] = [];
    const add = (layer: Layer | undefined, above: Layer[]): void => {
      if (!layer || above.includes(layer)) return;
      checkNesting(layers.push(layer));
      for (const asset of layer.root.fields.get('subLayers')?.().texts ?? [])
        add(this.layerAt(asset, layer), [...above, layer]);
    };
    add(top, []);
    const relocated = new Map<string, string>();
    for (const { root } of layers) {
      const { paths = [] } = root.fields.get('layerRelocates')?.() ?? {};
      for (let at = 0; at + 1 < paths.length; at += 2) {
        const [source, target] = [paths[at], paths[at + 1]];
        const isNested = target !== '' && (isWithin(source, target) || isWithin(target, source));
        if (source.lastIndexOf('/') > 0 && !isNested && !relocated.has(source)) relocated.set(source, target);
      }
    }
    return { layers, relocated, relocatedFrom: new Map([...relocated].map(([source, target]) => [target, source])) };
  }
}
