export * from './apbs';
export * from './freesasa';
