/** Up to seven letters and digits that stand for these values (FNV-1a). Tokens of `roam` store them, so it must not change. */
export function shortHash(...values: unknown[]): string {
  const text = values.join('\n');
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return (hash >>> 0).toString(36);
}
