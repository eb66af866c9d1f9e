import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';
import { floors } from './floors.js';

const nodeGlobals = Object.fromEntries(['console', 'process', 'URL', 'Buffer'].map((name) => [name, 'readonly']));

export default defineConfig(
  { ignores: ['**/dist/', '**/types/', '**/generated/', '**/.turbo/', 'coverage/'] },
  js.configs.recommended,
  typescript.configs.strict,
  { rules: { eqeqeq: 'error', '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }] } },
  { files: ['**/*.js'], languageOptions: { globals: nodeGlobals } },
  {
    files: ['{packages,apps}/*/src/**/*.{ts,tsx}'],
    plugins: { solvkit: { rules: { floors } } },
    rules: { 'solvkit/floors': 'error', 'no-console': 'error' },
  },
);
