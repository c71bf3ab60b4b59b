import type { ComponentProps } from 'react';
import { useCallback } from 'react';

/** An image from memory, which is released when it leaves the page. */
export function BlobImage({ blob, alt, ...rest }: ComponentProps<'img'> & { blob: Blob; alt: string }) {
  const show = useCallback(
    (image: HTMLImageElement) => {
      const url = URL.createObjectURL(blob);
      image.src = url;
      return () => URL.revokeObjectURL(url);
    },
    [blob],
  );
  return <img ref={show} alt={alt} decoding="async" draggable={false} {...rest} />;
}
