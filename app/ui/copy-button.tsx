import { useEffect, useState } from 'react';
import { Button, type ButtonProps, IconButton } from './button.tsx';
import { copyText } from './clipboard.ts';

interface CopyButtonProps extends ButtonProps {
  text(): string | Promise<string>;
  /** The name of a button without children, which shows only an icon. */
  label?: string;
}

const OUTCOME_MS = 2000;

export function CopyButton({ text, label = 'Copy', children, ...rest }: CopyButtonProps) {
  const [outcome, setOutcome] = useState<'Copied' | 'Could not copy'>();
  useEffect(() => {
    const timer = outcome && setTimeout(() => setOutcome(undefined), OUTCOME_MS);
    return () => clearTimeout(timer);
  }, [outcome]);
  const icon = outcome === undefined ? 'copy' : outcome === 'Copied' ? 'check' : 'alert';
  const copy = () =>
    copyText(text()).then(
      () => setOutcome('Copied'),
      () => setOutcome('Could not copy'),
    );
  if (!children) return <IconButton icon={icon} label={outcome ?? label} onClick={copy} {...rest} />;
  return (
    <Button icon={icon} onClick={copy} {...rest}>
      {outcome ?? children}
    </Button>
  );
}
