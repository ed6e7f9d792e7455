/** The part of a text from `start` to `end`, with an ellipsis wherever more is left out. */
export function excerptOf(text: string, start: number, end: number): string {
  return `${start > 0 ? '…' : ''}${text.slice(start, end)}${end < text.length ? '…' : ''}`;
}

export function clip(text: string, maxLength: number): string {
  return excerptOf(text, 0, maxLength);
}

/** How many characters two texts have in common at their start. */
export function sharedLength(text: string, other: string): number {
  let same = 0;
  while (same < text.length && text[same] === other[same]) same++;
  return same;
}
