import { type RefCallback, useCallback } from 'react';

/** A ref that makes an image or a player show a blob, which is released when the element leaves the page. */
export function useBlobSource(blob: Blob): RefCallback<{ src: string }> {
  return useCallback(
    (element: { src: string }) => {
      const url = URL.createObjectURL(blob);
      element.src = url;
      return () => URL.revokeObjectURL(url);
    },
    [blob],
  );
}
