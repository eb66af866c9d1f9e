export { writeGlb, writeGltf } from './gltf';
export type { MeshData, MeshExtras } from './mesh';
export { readMesh, readMsms } from './read';
export { writeMsms, writeObj, writePly, writeStl } from './write';
