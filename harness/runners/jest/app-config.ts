import { dirname, join } from 'node:path';
import type { Config } from '@jest/types';
import { type AppPlan, HARNESS_DIRECTORY } from '../app/plan';
import { escapeRegExp } from '../patterns';
import { readOnly } from './plugin-config';

const ASSET_TYPES = 'css scss sass less styl svg png jpg jpeg gif webp avif ico woff woff2 ttf otf eot mp3 mp4 ogg wav';

interface Configs {
  configs: Config.ProjectConfig[];
  globalConfig: Config.GlobalConfig;
}

/** An entry file imports styles and pictures, which the project's tests may never have met. */
function assetMapping({ transform }: Config.ProjectConfig): [pattern: string, path: string] {
  const isTransformed = (type: string): boolean => transform.some(([pattern]) => new RegExp(pattern).test(`a.${type}`));
  const types = ASSET_TYPES.split(' ').filter((type) => !isTransformed(type));
  const path = join(__dirname, 'asset-stand-in.js');
  return [types.length > 0 ? `\\.(${types.join('|')})(\\?.*)?$|^@fontsource` : '^@fontsource', path];
}

/** Jest's configuration, changed so that it runs only the plan's spec, in the first of its projects that has a DOM. */
export function withAppSpec({ configs, globalConfig }: Configs, { spec }: AppPlan): Configs {
  const hasDom = ({ testEnvironment }: Config.ProjectConfig): boolean => /dom|react-interleave/.test(testEnvironment);
  const config = configs.find(hasDom) ?? (configs[0] as Config.ProjectConfig);
  const own = [spec, HARNESS_DIRECTORY].map((path) => `^${escapeRegExp(path)}`);
  const amended: Config.ProjectConfig = {
    ...config,
    automock: false,
    moduleNameMapper: [assetMapping(config), ...config.moduleNameMapper],
    resolver: config.resolver ?? require.resolve('./browser-resolver'),
    roots: [...config.roots, dirname(spec)],
    testEnvironment: require.resolve('./environment'),
    testMatch: [],
    testPathIgnorePatterns: [],
    testRegex: [`^${escapeRegExp(spec)}$`],
    transformIgnorePatterns: [...config.transformIgnorePatterns, ...own],
  };
  return {
    configs: [Object.freeze(amended)],
    globalConfig: { ...readOnly(globalConfig), runTestsByPath: true, nonFlagArgs: [spec], maxWorkers: 1, silent: true },
  };
}
