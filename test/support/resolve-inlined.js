const SOURCE = new URL('../../lib/', import.meta.url).href;
const BUNDLE = new URL('../../build/inlined/', import.meta.url).href;

export async function resolve(specifier, context, next) {
  const found = await next(specifier, context);
  if (!found.url.startsWith(SOURCE)) return found;
  const name = found.url.slice(SOURCE.length).replaceAll('/', '.').replace(/ts$/, 'js');
  return { url: BUNDLE + name, format: 'module' };
}
