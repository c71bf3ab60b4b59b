/** The address that someone means by what they typed or pasted, or why it cannot be one. */
export function readAddress(typed: string): { url: string } | { problem: string } {
  const text = typed.trim().replace(/^["'`<](.*)["'`>]$/, '$1');
  if (text === '') return { problem: 'Enter the address of a dataset.' };
  if (/^(file:|~|[a-z]:[\\/]|\\\\|\/(home|Users|mnt|tmp|var|Volumes)\/)/i.test(text)) {
    return { problem: 'A web page cannot open a path on your disk. Drop the folder here, or choose it below.' };
  }
  if (/^[a-z][a-z\d+.-]*:\/\//i.test(text)) return { url: text };
  if (/^(localhost|127\.0\.0\.1)(:\d+)?\//.test(text)) return { url: `http://${text}` };
  if (/^[\w-]+(\.[\w-]+)+(?<!\.lance|\.zip)(:\d+)?\//.test(text)) return { url: `https://${text}` };
  const url = URL.parse(text, location.href);
  return url && /^https?:$/.test(url.protocol)
    ? { url: url.href }
    : { problem: 'That is not an address. Start it with https://.' };
}
