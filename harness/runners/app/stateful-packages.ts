import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readManifest } from '../project-files';
import { nearestPackage } from '../targets/install';

/** These keep what an app gives them in their own modules: a cache, a list of toasts, a server, a pool of random bytes. */
const STATEFUL =
  /^(axios|i18next|jotai|mock-socket|nanoid|notistack|react-hot-toast|react-toastify|sonner|styled-components|swr|uuid)$/;

function peersOf(root: string, name: string): string[] {
  const home = nearestPackage(root, name)?.home;
  return home ? Object.keys(JSON.parse(readFileSync(join(home, 'package.json'), 'utf8')).peerDependencies ?? {}) : [];
}

/**
 * The packages that Vitest has to load anew for each run, where it would leave them to Node. A package that has one of
 * them as a peer is among them too, so that both go on using one copy.
 */
export function packagesToReload(root: string, named: readonly string[]): string[] {
  const { dependencies, devDependencies } = readManifest(root);
  const all = Object.keys({ ...dependencies, ...devDependencies });
  const reloaded = new Set([...named, ...all.filter((name) => STATEFUL.test(name))]);
  const peers = new Map(all.map((name) => [name, peersOf(root, name)]));
  // A set's loop also visits what is added to it on the way.
  for (const name of reloaded) for (const other of all) if (peers.get(other)?.includes(name)) reloaded.add(other);
  return [...reloaded];
}
