// Runs in the browser: fetches the model, frames it, and gives a 512 by 512 PNG with 4 samples a pixel.
import * as THREE from 'three';
import { RoomEnvironment } from 'three/addons/environments/RoomEnvironment.js';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { HDRLoader } from 'three/addons/loaders/HDRLoader.js';
import { KTX2Loader } from 'three/addons/loaders/KTX2Loader.js';
import { STLLoader } from 'three/addons/loaders/STLLoader.js';

const renderer = new THREE.WebGLRenderer({ antialias: true });
renderer.setSize(512, 512);
renderer.setClearColor('white');
const studio = new THREE.PMREMGenerator(renderer).fromScene(new RoomEnvironment()).texture;
const plastic = new THREE.MeshPhongMaterial({ color: 0x94b2da });

async function readScene(bytes) {
  const scene = new THREE.Scene();
  if (new TextDecoder().decode(bytes.slice(0, 4)) === 'glTF') {
    scene.environment = studio;
    return scene.add((await new GLTFLoader().parseAsync(bytes, '')).scene);
  }
  const key = new THREE.DirectionalLight('white', 2);
  key.position.set(1, 3, 2);
  const part = new THREE.Mesh(new STLLoader().parse(bytes), plastic).rotateX(-Math.PI / 2);
  return scene.add(part, key, new THREE.HemisphereLight('white', 'gray'));
}

globalThis.thumbnail = async () => {
  const scene = await readScene(await (await fetch('/model')).arrayBuffer());
  const { center, radius } = new THREE.Box3().setFromObject(scene).getBoundingSphere(new THREE.Sphere());
  const camera = new THREE.PerspectiveCamera(30, 1, radius, radius * 6);
  camera.position.setFromSphericalCoords(radius * 3.1, 1.13, 0.61).add(center);
  camera.lookAt(center);
  renderer.render(scene, camera);
  const png = renderer.domElement.toDataURL().split(',')[1];
  // Materials are not disposed of, since that would drop their compiled shaders.
  scene.traverse(({ geometry, material = {} }) => {
    geometry?.dispose();
    for (const map of ['map', 'normalMap', 'roughnessMap']) material[map]?.dispose();
  });
  return png;
};

let garden;

/** A glTF file under `/environment.hdr`, from a given camera. The background is tone mapped in neither renderer. */
globalThis.productShot = async ({ file, position, target, fov, background }) => {
  garden ??= new THREE.PMREMGenerator(renderer).fromEquirectangular(
    await new HDRLoader().loadAsync('/environment.hdr'),
  ).texture;
  const textures = new KTX2Loader().detectSupport(renderer);
  const { scene: model } = await new GLTFLoader().setKTX2Loader(textures).loadAsync(file);
  model.traverse((part) => {
    if (part.isLight) part.visible = false;
  });
  const scene = new THREE.Scene().add(model);
  scene.environment = garden;
  const distance = Math.hypot(...position.map((value, i) => value - target[i]));
  const camera = new THREE.PerspectiveCamera(fov, 1, distance / 4, distance * 2);
  camera.position.set(...position);
  camera.lookAt(...target);
  renderer.toneMapping = THREE.NeutralToneMapping;
  scene.background = new THREE.Color(background);
  renderer.render(scene, camera);
  textures.dispose();
  return renderer.domElement.toDataURL().split(',')[1];
};
