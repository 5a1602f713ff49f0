import { describe, expect, it } from 'vitest';
import { transformPoint } from '../../../../src/geometry/3d/mat4.js';
import { png, read, refusal, zip } from '../upload-fixtures.js';
import { binaryFbx, boxOf, factsOf, fbxModel, fbxProperties, fbxScene, fbxSquare, textFbx } from './fixtures.js';

const mapping = (type) => ['MappingInformationType', [type]];
const UVS = ['LayerElementUV', [0], mapping('ByVertice'), ['UV', [[0, 0, 1, 0, 1, 1, 0, 1]]]];

describe.each([
  ['text', textFbx],
  ['binary', binaryFbx],
  ['wide binary', (records) => binaryFbx(records, 7500)],
])('%s FBX', (_, write) => {
  const placed = (properties, settings = {}) =>
    write(fbxScene([fbxSquare(1n), fbxModel(2n, properties)], [[1n, 2n]], settings));

  it.each([
    [{ 'Lcl Rotation': [0, 0, 90], RotationPivot: [1, 0, 0] }, [0, -1, 0, 1, 0, 0]],
    [{ 'Lcl Scaling': [2, 2, 2], ScalingPivot: [1, 1, 0], ScalingOffset: [0, 0, 5] }, [-1, -1, 5, 1, 1, 5]],
    [{ PreRotation: [90, 0, 0], PostRotation: [0, 0, 90] }, [0, 0, -1, 1, 0, 0]],
    [{ 'Lcl Rotation': [90, 0, 90] }, [0, 0, 0, 0, 1, 1]],
    [{ 'Lcl Rotation': [90, 0, 90], RotationOrder: 5 }, [-1, 0, 0, 0, 0, 1]],
    [{ 'Lcl Scaling': [2, 1, 1], GeometricTranslation: [1, 0, 0] }, [2, 0, 0, 4, 1, 0]],
  ])('places a model with %j', async (properties, box) => expect(await boxOf(placed(properties))).toEqual(box));

  it.each([
    [0, [2, 0, 0, 3, 3, 0]],
    [1, [0, 0, 0, 3, 1, 0]],
    [2, [2, 0, 0, 3, 1, 0]],
  ])('inherits scale in the way numbered %i', async (InheritType, box) => {
    const child = fbxModel(2n, { InheritType, 'Lcl Translation': [1, 0, 0], 'Lcl Rotation': [0, 0, 90] });
    const objects = [fbxSquare(1n), child, fbxModel(3n, { 'Lcl Scaling': [3, 1, 1] })];
    expect(
      await boxOf(
        write(
          fbxScene(objects, [
            [1n, 2n],
            [2n, 3n],
          ]),
        ),
      ),
    ).toEqual(box);
  });

  it('shares a mesh between visible instances, whose ids differ only in the last of 64 bits', async () => {
    const ids = [0n, 1n, 2n].map((i) => 2n ** 62n + i);
    const objects = [fbxSquare(1n), ...ids.map((id, i) => fbxModel(id, { Visibility: i }))];
    const { instances } = await read(
      write(
        fbxScene(
          objects,
          ids.map((id) => [1n, id]),
        ),
      ),
    );
    expect(instances).toHaveLength(2);
    expect(instances[0].mesh).toBe(instances[1].mesh);
  });

  it('takes the axes and the unit from the settings', async () => {
    const file = placed({}, { UpAxis: 2, FrontAxis: 1, FrontAxisSign: -1, CoordAxis: 0, UnitScaleFactor: 2.54 });
    const { unit, uprightFromFile } = await read(file);
    expect([unit, transformPoint(uprightFromFile, [1, 2, 3])]).toEqual(['inch', [1, 3, -2]]);
    expect(await factsOf(placed({}, { UnitScaleFactor: 200 }))).toMatchObject({ unit: 'meter', surfaceArea: 4 });
  });

  it('poses a skin by its bones', async () => {
    const identity = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
    const cluster = [
      'Deformer',
      [4n, '', 'Cluster'],
      ['Indexes', [[2]]],
      ['Weights', [[0.5]]],
      ['Transform', [identity.with(14, -1)]],
    ];
    const objects = [
      fbxSquare(1n),
      fbxModel(2n),
      ['Deformer', [3n, '', 'Skin']],
      cluster,
      fbxModel(5n, { 'Lcl Translation': [0, 0, 4] }),
    ];
    expect(
      await boxOf(
        write(
          fbxScene(objects, [
            [1n, 2n],
            [3n, 1n],
            [4n, 3n],
            [5n, 4n],
          ]),
        ),
      ),
    ).toEqual([0, 0, 0, 1, 1, 3]);
  });

  it('reads vertex colours', async () => {
    const layer = ['LayerElementColor', [0], mapping('AllSame'), ['Colors', [[1, 0.2, 0, 1]]]];
    const { instances } = await read(write(fbxScene([fbxSquare(1n, layer), fbxModel(2n)], [[1n, 2n]])));
    expect([...instances[0].mesh.colors.subarray(0, 4)]).toEqual([255, 51, 0, 255]);
  });

  it('takes a texture from inside the file or from beside it, and names one that is missing', async () => {
    const image = await png([7, 8, 9, 255]);
    const name = ['RelativeFilename', ['C:\\maps\\a.png']];
    const material = [
      'Material',
      [3n, 'Material::Paint', ''],
      fbxProperties({ DiffuseColor: [0, 1, 0], Opacity: 0.5 }),
    ];
    const objects = [fbxSquare(1n, UVS), fbxModel(2n), material, ['Texture', [4n], name]];
    const links = [
      [1n, 2n],
      [3n, 2n],
      [4n, 3n, 'DiffuseColor'],
    ];
    const bare = write(fbxScene(objects, links));
    const embedding = write(fbxScene([...objects, ['Video', [5n], name, ['Content', [image]]]], links));
    for (const upload of [embedding, zip({ 'a.fbx': bare, 'a.png': image })]) {
      expect((await read(upload)).instances[0].material.colorTexture.image.pixels[0]).toBe(7);
    }
    const { instances, codes, materials } = await read(bare);
    expect([instances[0].material.color, codes, materials]).toEqual([[0, 1, 0, 0.5], ['missing_file'], ['Paint']]);
  });

  it('refuses a file that is cut short, and a model that is its own parent', async () => {
    expect((await refusal(Buffer.from(placed({})).subarray(0, 250))).detail).toMatch(/truncated/);
    expect(
      (
        await refusal(
          write(
            fbxScene(
              [fbxSquare(1n), fbxModel(2n)],
              [
                [1n, 2n],
                [2n, 2n],
              ],
            ),
          ),
        )
      ).status,
    ).toBe(422);
  });
});
