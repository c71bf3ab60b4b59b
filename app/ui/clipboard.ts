/** Call it within the user's gesture; the text itself may come later. */
export async function copyText(text: string | Promise<string>): Promise<void> {
  const blob = Promise.resolve(text).then((value) => new Blob([value], { type: 'text/plain' }));
  try {
    await navigator.clipboard.write([new ClipboardItem({ 'text/plain': blob })]);
  } catch {
    await blob;
    copyThroughEvent(await text);
  }
}

/** An iframe without the clipboard permission, or a page on plain HTTP, can still copy the old way. */
function copyThroughEvent(text: string): void {
  const fill = (event: ClipboardEvent) => {
    event.clipboardData?.setData('text/plain', text);
    event.preventDefault();
  };
  document.addEventListener('copy', fill, true);
  const copied = document.execCommand('copy');
  document.removeEventListener('copy', fill, true);
  if (!copied) throw new Error('The browser refused to copy. Allow this page to use the clipboard and try again.');
}
