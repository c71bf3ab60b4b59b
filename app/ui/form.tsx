import type { ComponentProps, SyntheticEvent } from 'react';

type FormProps = Omit<ComponentProps<'form'>, 'onSubmit'> & { onSubmit(form: HTMLFormElement): void };

/** A sandboxed iframe without `allow-forms` never fires `submit`, so this watches for Enter and the button itself. */
export function Form({ onSubmit, ...rest }: FormProps) {
  function submit(event: SyntheticEvent<HTMLFormElement>) {
    event.preventDefault();
    const form = event.currentTarget;
    if (!form.querySelector('[type=submit]:disabled') && form.reportValidity()) onSubmit(form);
  }
  return (
    <form
      onSubmit={submit}
      onClick={(event) => (event.target as Element).closest('[type=submit]') && submit(event)}
      onKeyDown={(event) => {
        const isEnter = event.key === 'Enter' && !event.nativeEvent.isComposing && !event.defaultPrevented;
        if (isEnter && event.target instanceof HTMLInputElement) submit(event);
      }}
      {...rest}
    />
  );
}
