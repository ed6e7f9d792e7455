import { createHash } from 'node:crypto';
import { dirname, join } from 'node:path';
import type { Config } from '@jest/types';
import { writeWhole } from '../../report/formats/write-whole';
import { escapeRegExp } from '../patterns';
import type { InstalledTarget } from '../targets/target';

/**
 * Jest takes a resolver as a path with no options, so each resolver of the project's gets a module that chains to it.
 * Its path is part of the key of every transformed file, and so stays the same between runs and between targets.
 */
function writeResolver({ cacheDirectory, resolver }: Config.ProjectConfig): string {
  const ours = JSON.stringify(require.resolve('./resolver'));
  const source = `module.exports = require(${ours}).loadResolver(${JSON.stringify(resolver ?? null)});\n`;
  const digest = createHash('sha256').update(source).digest('hex').slice(0, 16);
  const path = join(cacheDirectory, `interleave-resolver-${digest}.cjs`);
  writeWhole(path, source);
  return path;
}

/** One of Jest's projects, changed so that it runs on `target`. */
export function withTarget(config: Config.ProjectConfig, target: InstalledTarget): Config.ProjectConfig {
  // Patterns that start at <rootDir> would leave the cached React to be transformed and measured.
  const cached = `^${escapeRegExp(dirname(target.directory))}.*node_modules`;
  const standIns = `^${escapeRegExp(join(__dirname, '..', 'targets'))}`;
  return Object.freeze({
    ...config,
    resolver: writeResolver(config),
    transformIgnorePatterns: [...config.transformIgnorePatterns, cached, standIns],
    coveragePathIgnorePatterns: [...config.coveragePathIgnorePatterns, cached, standIns],
  });
}
