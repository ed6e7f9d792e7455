/** Chooses from a `srcset` for a device pixel ratio of 1. With no layout, the first candidate with a width is taken. */
function candidateOf(srcset: string | null, src: string | null): string | undefined {
  const candidates = [...(srcset ?? '').matchAll(/([^\s,]\S*[^\s,])(?:\s+([\d.]+[wx]))?\s*(?:,|$)/g)];
  const plain = candidates.find(([, , size = '1x']) => size === '1x');
  const byWidth = candidates.find(([, , size]) => size?.endsWith('w'));
  return (plain ?? byWidth)?.[1] ?? (src || candidates[0]?.[1]);
}

/** The source that an image would load, as it is written. It is null if there is none, and empty for `src=""`. */
export function sourceOf(image: HTMLImageElement): string | null {
  const parent = image.parentElement;
  const sources = parent?.localName === 'picture' ? [...parent.querySelectorAll('source[srcset]')] : [];
  const fits = (media: string | null): boolean =>
    !media || !!image.ownerDocument.defaultView?.matchMedia?.(media)?.matches;
  const source = sources.find((it) => fits(it.getAttribute('media')));
  const src = image.getAttribute('src');
  const chosen = source
    ? candidateOf(source.getAttribute('srcset'), null)
    : candidateOf(image.getAttribute('srcset'), src);
  return (chosen ?? src)?.trim() ?? null;
}
