// Programs and data from Debian's packages.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** Structures from the wwPDB that the `freesasa` package ships. */
export const FREESASA_DATA = '/usr/share/freesasa/test-data';

/** Whether a program is on the path, or an absolute path exists. */
export function isInstalled(name: string): boolean {
  return name.startsWith('/')
    ? existsSync(name)
    : (process.env.PATH ?? '').split(delimiter).some((folder) => existsSync(join(folder, name)));
}

export const howToGet = (name: string, debianPackage = name): string =>
  `needs ${name}: apt-get install ${debianPackage}`;

/** The example molecules and input decks that the `apbs-data` package ships. */
export const APBS_DATA = '/usr/share/apbs/examples';

/** A path in this checkout. npm runs its scripts from the top. */
export const inCheckout = (path: string): string => join(process.cwd(), path);
