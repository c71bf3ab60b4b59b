import type { ComponentProps } from 'react';
import { useBlobSource } from './use-blob-source.ts';

export function BlobImage({ blob, alt, ...rest }: ComponentProps<'img'> & { blob: Blob; alt: string }) {
  const show = useBlobSource(blob);
  return <img ref={show} alt={alt} decoding="async" draggable={false} {...rest} />;
}
