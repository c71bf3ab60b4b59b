import { useRef } from 'react';
import { Button, type ButtonProps } from '../ui/button.tsx';

interface PickButtonProps extends ButtonProps {
  multiple?: boolean;
  folder?: boolean;
  onPick(files: File[]): void;
}

/** A button that opens the browser's file chooser. */
export function PickButton({ multiple, folder, onPick, ...button }: PickButtonProps) {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <Button {...button} onClick={() => input.current?.click()} />
      <input
        ref={input}
        type="file"
        hidden
        multiple={multiple}
        {...(folder && { webkitdirectory: '' })}
        onChange={({ target }) => {
          const files = [...(target.files ?? [])];
          target.value = '';
          if (files.length > 0) onPick(files);
        }}
      />
    </>
  );
}
