import { lstatSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const INVENTORY = 'inventory.json';

function filesUnder(root: string, folder: string): string[] {
  return readdirSync(join(root, folder), { withFileTypes: true }).flatMap((entry) => {
    const path = `${folder}/${entry.name}`;
    if (entry.isDirectory()) return filesUnder(root, path);
    return entry.isFile() ? [path] : [];
  });
}

/** Records the name and size of each installed file. */
export function writeInventory(entry: string): void {
  const sizes = filesUnder(entry, 'node_modules').map((path) => [path, lstatSync(join(entry, path)).size]);
  writeFileSync(join(entry, INVENTORY), JSON.stringify(sizes));
}

/** Catches files that are missing or cut short. It cannot catch an edit that keeps a file's size. */
export function isIntact(entry: string): boolean {
  try {
    const sizes: [string, number][] = JSON.parse(readFileSync(join(entry, INVENTORY), 'utf8'));
    return sizes.length > 0 && sizes.every(([path, size]) => lstatSync(join(entry, path)).size === size);
  } catch {
    return false;
  }
}
