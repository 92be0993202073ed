import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import typescript from 'typescript-eslint';

/** They import packages that only the benchmark installs, so their types are unknown. */
const PEERS = ['bench/contenders/{dawn,nvk}.js'];

export default defineConfig(
  globalIgnores(['build', 'dist', 'vendor', 'prebuilds', 'out', '**/node_modules']),
  js.configs.recommended,
  {
    files: ['{lib,scripts,examples,bench,bin}/**/*.{js,ts}', '*.{js,ts}'],
    ignores: PEERS,
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { project: ['tsconfig.json', 'tsconfig.tools.json'] } },
    rules: {
      // The type checker does this.
      'no-undef': 'off',
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      // An AbortSignal's reason can be anything.
      '@typescript-eslint/prefer-promise-reject-errors': [
        'error',
        { allowThrowingAny: true, allowThrowingUnknown: true },
      ],
      // Enums here name the words and offsets of a stream, which are plain numbers.
      '@typescript-eslint/no-unsafe-enum-comparison': 'off',
      '@typescript-eslint/no-unsafe-enum-assignment': 'off',
      '@typescript-eslint/no-duplicate-enum-values': 'off',
      '@typescript-eslint/prefer-literal-enum-member': ['error', { allowBitwiseExpressions: true }],
    },
  },
  {
    files: ['{lib,scripts}/**/*.ts'],
    rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' },
  },
  {
    // Their objects last a command or a submit.
    files: ['lib/{commands,hazards,placement,submission,sync,tracking}/**/*.ts'],
    rules: {
      // `this: void` is how a static method says that it may be passed as a callback.
      '@typescript-eslint/no-invalid-void-type': ['error', { allowAsThisParameter: true }],
      'no-restricted-syntax': [
        'error',
        {
          selector:
            ':matches(PropertyDefinition, AssignmentExpression[left.type=MemberExpression]) > ArrowFunctionExpression:not(StaticBlock *)',
          message:
            'V8 puts such a function in old space, where it keeps all that it can reach alive until a full collection. Use a method.',
        },
      ],
    },
  },
  {
    files: ['test/**/*.{js,ts}', ...PEERS],
    extends: [typescript.configs.strict],
    languageOptions: {
      globals: {
        AbortSignal: 'readonly',
        URL: 'readonly',
        console: 'readonly',
        process: 'readonly',
      },
    },
  },
);
