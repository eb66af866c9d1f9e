// Runs in a package before npm packs it: builds it if it is not built, and gives it the licence and the credits.
import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const beside = (path) => fileURLToPath(new URL(path, import.meta.url));
const { name, files } = JSON.parse(readFileSync('package.json', 'utf8'));
for (const notice of ['LICENSE', 'CREDITS.md']) copyFileSync(beside(`../../${notice}`), notice);
if (!files.every(existsSync)) execFileSync(process.execPath, [beside('setup.js'), '--types', name]);
