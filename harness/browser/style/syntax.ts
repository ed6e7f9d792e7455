/** Splits at each character that matches `separator`, outside brackets and quotes. */
export function split(text: string, separator: RegExp): string[] {
  const parts = [''];
  let depth = 0;
  for (const [token] of text.matchAll(/\\.|"[^"]*"|'[^']*'|./gs)) {
    if (token === '(' || token === '[') depth++;
    if (token === ')' || token === ']') depth--;
    if (depth === 0 && token.length === 1 && separator.test(token)) parts.push('');
    else parts[parts.length - 1] += token;
  }
  return parts.map((part) => part.trim()).filter(Boolean);
}

/** Replaces each outermost call of a function whose name matches `name`, such as `var(…)`. */
export function replaceCalls(text: string, name: RegExp, replace: (args: string, name: string) => string): string {
  const call = new RegExp(`(${name.source})\\(`).exec(text);
  if (!call) return text;
  const start = call.index + call[0].length;
  let end = start;
  for (let depth = 1; end < text.length; end++) {
    depth += Number(text[end] === '(') - Number(text[end] === ')');
    if (depth === 0) break;
  }
  const rest = replaceCalls(text.slice(end + 1), name, replace);
  return text.slice(0, call.index) + replace(text.slice(start, end), call[1] as string) + rest;
}

/** Ids, classes and tags, as one number. */
export function specificity(selector: string): number {
  let inner = 0;
  const plain = selector.replace(/\\./g, 'x').replace(/\[[^\]]*\]/g, '.x');
  const bare = replaceCalls(plain, /:[\w-]+/, (args, name) => {
    if (/^:(is|not|has)$/.test(name)) inner += Math.max(0, ...split(args, /,/).map(specificity));
    return /^:(is|not|has|where)$/.test(name) ? '' : name;
  });
  const count = (pattern: RegExp): number => bare.match(pattern)?.length ?? 0;
  return inner + count(/#/g) * 1e4 + count(/[.:]/g) * 100 + count(/(^|[\s>+~])[a-z]/gi);
}
