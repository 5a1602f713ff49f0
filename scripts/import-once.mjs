// Node resolves an `import()` anew at each call, which for a light request took a tenth of its time. In the bundle, each
// one keeps its promise.

/** Only a chunk of our own, named in full, so that no such text in a library's strings is taken for code. */
const CHUNK_IMPORT = /\bimport\(("\.\/[\w./-]+\.js")\)/g;

export const importOnce = {
  name: 'import-once',
  renderChunk(code) {
    const kept = code.replace(CHUNK_IMPORT, 'importOnce($1, () => import($1))');
    if (kept === code) return null;
    return `${kept}
function importOnce(name, load) {
  return ((importOnce.promises ??= {})[name] ??= load());
}`;
  },
};
