// `./dev lint` copies this folder to build/typescript, and installs the packages there.
import javascript from '@eslint/js';
import typescript from 'typescript-eslint';

export default typescript.config(
  javascript.configs.recommended,
  typescript.configs.recommendedTypeChecked,
  typescript.configs.stylisticTypeChecked,
  {languageOptions: {parserOptions: {projectService: true}}},
);
