/** The types that Chromium can show. A `<source>` of any other is passed over. */
const SHOWN_TYPES = /^image\/(a?png|avif|bmp|gif|p?jpe?g|svg\+xml|webp|x-icon|vnd\.microsoft\.icon)\s*(;|$)/i;

export interface ImageSource {
  /** As it is written. It is null if there is none, and empty for `src=""`. */
  url: string | null;
  /** The pixels of the file for each pixel of the page, such as 2 for `a.png 2x`. */
  density: number;
}

/** Chooses from a `srcset` for a device pixel ratio of 1. With no layout, the first candidate with a width is taken. */
function candidateOf(srcset: string | null, src: string | null): ImageSource | undefined {
  const candidates = [...(srcset ?? '').matchAll(/([^\s,]\S*[^\s,])(?:\s+([\d.]+[wx]))?\s*(?:,|$)/g)];
  const plain = candidates.find(([, , size = '1x']) => size === '1x');
  const byWidth = candidates.find(([, , size]) => size?.endsWith('w'));
  const [, url, size = ''] = plain ?? byWidth ?? (src ? undefined : candidates[0]) ?? [];
  return url ? { url, density: (size.endsWith('x') && Number.parseFloat(size)) || 1 } : undefined;
}

/** The source that an image would load. `checksTypes` is asked before a `<source>` is passed over for its type. */
export function sourceOf(image: HTMLImageElement, checksTypes: () => boolean): ImageSource {
  const parent = image.parentElement;
  const sources = parent?.localName === 'picture' ? [...parent.querySelectorAll('source[srcset]')] : [];
  function fits(source: Element): boolean {
    const [media, type] = [source.getAttribute('media'), source.getAttribute('type')];
    if (media && !image.ownerDocument.defaultView?.matchMedia?.(media)?.matches) return false;
    return !type || SHOWN_TYPES.test(type) || !checksTypes();
  }
  const source = sources.find(fits);
  const src = image.getAttribute('src');
  const chosen = source
    ? candidateOf(source.getAttribute('srcset'), null)
    : candidateOf(image.getAttribute('srcset'), src);
  return chosen ?? { url: src?.trim() ?? null, density: 1 };
}
