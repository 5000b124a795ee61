import { readdirSync } from 'node:fs';
import { builtinModules } from 'node:module';
import js from '@eslint/js';
import globals from 'globals';
import ts from 'typescript-eslint';

// A layer imports only from itself and from the layers before it.
const layers = [
  'core',
  'numerics',
  'statistics',
  'mcmc',
  'demography',
  'readers',
  'models',
  'evaluation',
  'charts',
  'reports',
  'teaching',
  'node',
  'notebook',
  'web',
  'cli',
];
const layersWithNode = ['node', 'notebook', 'cli'];
const models = readdirSync(new URL('src/models', import.meta.url)).filter(
  (name) => !name.endsWith('.ts') && !['framework', 'shared'].includes(name),
);

function importRules(layer, extraPatterns = []) {
  const later = layers.slice(layers.indexOf(layer) + 1);
  const patterns = [
    {
      regex: `^(\\.\\./)+(${[...later.map((name) => `${name}/`), 'api/', '(index|browser)\\.js$'].join('|')})`,
      message: `${layer}/ may import only from the layers before it.`,
    },
    ...extraPatterns,
  ];
  if (layersWithNode.includes(layer)) return { 'no-restricted-imports': ['error', { patterns }] };

  const message = `${layer}/ must be able to run in a browser.`;
  patterns.push(
    { regex: '^node:', message },
    { regex: `^(\\.\\./)+(${layersWithNode.join('|')})/`, message },
  );
  const paths = builtinModules.map((name) => ({ name, message }));
  return {
    'no-restricted-imports': ['error', { paths, patterns }],
    'no-restricted-globals': ['error', 'process', 'Buffer'],
  };
}

const otherModelsInsides = {
  regex: `^(\\.\\./)+(${models.join('|')})/(?!index\\.js$)`,
  message: "A model does not import another's insides.",
};

export default ts.config(
  { ignores: ['dist/', 'book/', 'out/'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error' } },
  {
    files: ['**/*.ts'],
    extends: [ts.configs.recommended],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'no-restricted-properties': [
        'error',
        { object: 'Math', property: 'random', message: 'Take a Random as an argument.' },
      ],
    },
  },
  ...layers.map((layer) => ({ files: [`src/${layer}/**`], rules: importRules(layer) })),
  { files: ['src/models/*/**'], rules: importRules('models', [otherModelsInsides]) },
);
