import { SOCKET_IO } from './browser/network/socket-io';
import type { Packages } from './browser/package-loader';
import { type Load, openLibraries, packageLoader } from './react/libraries/libraries';
import { currentReact } from './react/modules';
import { InterleaveError } from './trace/interleave-error';
import { preview } from './trace/preview';

export type { Packages };

/**
 * Installs exact releases into the cache, and returns a `require` for them that uses the test's React.
 * It is for a library of which each target needs another release. Call it at the top of the test file.
 */
export function loadPackages(packages: Packages): Load {
  if (typeof packages !== 'object' || packages === null) {
    throw new InterleaveError(
      `loadPackages needs names with versions, such as { redux: '5.0.1' }, but got ${preview(packages)}.`,
    );
  }
  const load: Load = openLibraries(currentReact(), packageLoader().install(packages), (request, usual) =>
    request === SOCKET_IO.name ? load(SOCKET_IO.browserBuild) : usual(),
  );
  return load;
}
