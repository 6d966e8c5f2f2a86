import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig, globalIgnores } from 'eslint/config';
import tseslint from 'typescript-eslint';

const tests = ['**/*.test.ts', 'e2e/**', 'testing/**'];

/** Data flows through these in order, so none may import from one after it. */
const layers = [['db'], ['catalog'], ['values'], ['query', 'diagram', 'search'], ['curation', 'jobs']];

const interfaceImports = {
  group: ['react', 'react-dom', '@/app/*', '@/components/*'],
  message: 'lib knows nothing of React.',
};
const restricted = (...patterns) => ({ 'no-restricted-imports': ['error', { patterns }] });

const importDirection = layers.map((layer, place) => ({
  files: layer.map((folder) => `lib/${folder}/**`),
  ignores: tests,
  rules: restricted(interfaceImports, {
    regex: `^(@/lib|(\\.\\./)*\\.\\.)/(${[...layers.slice(place + 1).flat(), 'http', 'cli'].join('|')})/`,
    message: 'Imports go one way: db, catalog, values, query, then curation and jobs.',
  }),
}));

export default defineConfig(
  globalIgnores([
    '.next',
    '.cache',
    '.pipedeck',
    'dist',
    'lib/state/generated',
    'next-env.d.ts',
    'playwright-report',
    'test-results',
  ]),
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    rules: {
      eqeqeq: 'error',
      'no-undef': 'off',
      '@typescript-eslint/consistent-type-imports': ['error', { disallowTypeAnnotations: false }],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    // A write that nobody waits for can fail unseen.
    files: ['lib/**/*.ts', 'app/**/*.ts'],
    ignores: tests,
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/await-thenable': 'error',
      '@typescript-eslint/no-floating-promises': 'error',
    },
  },
  { files: ['app/**', 'components/**'], ...reactHooks.configs.flat.recommended },
  {
    files: ['app/**', 'components/**'],
    // Reports only that the React compiler, which we do not run, would pass over a TanStack hook.
    rules: { 'react-hooks/incompatible-library': 'off' },
  },
  { files: ['lib/**'], rules: restricted(interfaceImports) },
  importDirection,
  { files: tests, rules: { '@typescript-eslint/no-explicit-any': 'off' } },
);
