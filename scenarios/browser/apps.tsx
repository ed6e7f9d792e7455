// Each app has a race with a part of the browser, unless it is `fixed`.
import { type KeyboardEvent, useEffect, useRef, useState } from 'react';

export interface Props {
  fixed: boolean;
}

interface Loading<Argument> extends Props {
  load(argument: Argument): Promise<string>;
}

export function Viewer({ fixed }: Props) {
  const [src, setSrc] = useState('/small.png');
  const [width, setWidth] = useState(0);
  useEffect(() => {
    const image = new Image();
    image.onload = () => setWidth(image.naturalWidth);
    image.src = src;
    return () => {
      if (fixed) image.onload = null;
    };
  }, [src]);
  return (
    <div>
      <button onClick={() => setSrc('/large.png')}>Next</button>
      <output>{width}</output>
    </div>
  );
}

export const sizeOf = (url: string) => ({ width: url.endsWith('small.png') ? 100 : 900, height: 50 });

export function Panel({ fixed }: Props) {
  const [{ open, mounted }, setState] = useState({ open: true, mounted: true });
  const closing = useRef(false);
  const turn = (next: boolean) => () => {
    if (!next || fixed) closing.current = !next;
    setState({ open: next, mounted: true });
  };
  const end = () => {
    if (closing.current) setState({ open: false, mounted: false });
    closing.current = false;
  };
  return (
    <div>
      <button onClick={turn(false)}>Close</button>
      <button onClick={turn(true)}>Open</button>
      {mounted && <p style={{ opacity: open ? 1 : 0, transition: 'opacity 300ms linear' }} onTransitionEnd={end} />}
      <output>{mounted ? 'there' : 'gone'}</output>
    </div>
  );
}

export function Feed({ fixed, load }: Loading<number>) {
  const [pages, setPages] = useState<string[]>([]);
  const end = useRef<HTMLHRElement>(null);
  useEffect(() => {
    let [next, busy] = [1, false];
    const observer = new IntersectionObserver(async (entries) => {
      if (!entries.at(-1)?.isIntersecting || (fixed && busy)) return;
      busy = true;
      const page = await load(next);
      [next, busy] = [next + 1, false];
      setPages((earlier) => [...earlier, page]);
    });
    observer.observe(end.current as Element);
    return () => observer.disconnect();
  }, []);
  return (
    <div>
      <output>{pages.join()}</output>
      <hr ref={end} />
    </div>
  );
}

export function Like({ fixed, load }: Loading<void>) {
  const [likes, setLikes] = useState(0);
  const saving = useRef(false);
  async function like() {
    if (saving.current) return;
    saving.current = true;
    setLikes((count) => count + 1);
    await load();
    saving.current = false;
  }
  // It answers the finger early, and relies on the request being still on its way when the click comes.
  return (
    <button onTouchStart={fixed ? undefined : like} onClick={like}>
      <output>{likes}</output>
    </button>
  );
}

export function Composer({ fixed }: Props) {
  const [sent, setSent] = useState(0);
  function press({ key, nativeEvent }: KeyboardEvent) {
    if (key === 'Enter' && !(fixed && nativeEvent.isComposing)) setSent(sent + 1);
  }
  return (
    <div>
      <input onKeyDown={press} />
      <output>{sent} sent</output>
    </div>
  );
}

export function Draft({ fixed, load }: Loading<void>) {
  const [text, setText] = useState('saved');
  const edited = useRef(false);
  useEffect(() => {
    async function refresh() {
      if (document.hidden || edited.current) return;
      const stored = await load();
      if (!fixed || !edited.current) setText(stored);
    }
    document.addEventListener('visibilitychange', refresh);
    return () => document.removeEventListener('visibilitychange', refresh);
  }, []);
  function edit() {
    edited.current = true;
    setText('edited');
  }
  return (
    <div>
      <button onClick={edit}>Edit</button>
      <output>{text}</output>
    </div>
  );
}

export function Pages({ fixed, load }: Loading<string>) {
  const [page, setPage] = useState('page /');
  async function follow() {
    const path = location.pathname;
    const loaded = await load(path);
    if (!fixed || path === location.pathname) setPage(loaded);
  }
  useEffect(() => {
    addEventListener('popstate', follow);
    return () => removeEventListener('popstate', follow);
  }, []);
  function visit() {
    history.pushState(null, '', '/next');
    follow();
  }
  return (
    <div>
      <button onClick={visit}>Next</button>
      <output>{page}</output>
    </div>
  );
}

/** Its picture is in the server's markup, and may have loaded before React listens. */
export function Avatar({ fixed }: Props) {
  const [loaded, setLoaded] = useState(false);
  const image = useRef<HTMLImageElement>(null);
  useEffect(() => {
    if (fixed && image.current?.complete) setLoaded(true);
  }, []);
  return (
    <div>
      <img ref={image} alt="" src="/small.png" onLoad={() => setLoaded(true)} />
      <output>{loaded ? 'loaded' : 'spinner'}</output>
    </div>
  );
}
