export { writeCcp4 } from './ccp4';
export { writeOpenDx } from './open-dx';
