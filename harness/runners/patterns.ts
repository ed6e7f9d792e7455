import { sep } from 'node:path';

/** A path with forward slashes, as Vite and our reports write it on every system. */
export const posix = (path: string): string => path.replaceAll(sep, '/');

export const escapeRegExp = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
