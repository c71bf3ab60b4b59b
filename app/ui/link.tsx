import type { ComponentProps, MouseEvent } from 'react';
import { useStore } from '../state/hooks.ts';
import { hrefWith, type ParamChanges, setParams, urlParams } from '../state/url.ts';

/** A link to another place in the viewer. It is a real link, so it also opens in a new tab. */
export function Link({ params, ...rest }: ComponentProps<'a'> & { params: ParamChanges }) {
  useStore(urlParams);
  const follow = (event: MouseEvent) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    setParams(params, { push: true });
  };
  return <a href={hrefWith(params)} onClick={follow} {...rest} />;
}
