'use client';

import { OTPInput, type SlotProps } from 'input-otp';
import { type ReactNode, use, useEffect, useRef, useState } from 'react';
import { cx } from './cx';
import { Field, type FieldProps } from './field';
import { FormContext } from './form-context';

const LENGTH = 6;

const digitsOf = (text: string) => text.normalize('NFKC').replace(/\D/g, '').slice(0, LENGTH);

export interface CodeFieldProps extends FieldProps {
  autoFocus?: boolean;
  /** Submits the form at the sixth digit. */
  autoSubmit?: boolean;
}

/** A six-digit code. It empties itself when its form refuses the code. */
export function CodeField({
  name = 'code',
  autoFocus,
  autoSubmit = true,
  ...field
}: CodeFieldProps): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  const [code, setCode] = useState('');
  // An input method that types full-width digits doubles them if its text is rewritten midway.
  const composing = useRef(false);
  const refused = Boolean(use(FormContext).fieldErrors[name]);

  useEffect(() => {
    if (refused) setCode((typed) => (typed.length === LENGTH ? '' : typed));
  }, [refused]);

  useEffect(() => {
    if (autoSubmit && /^\d{6}$/.test(code)) input.current?.form?.requestSubmit();
  }, [autoSubmit, code]);

  return (
    <Field {...field} name={name}>
      {(control) => (
        <OTPInput
          {...control}
          ref={input}
          required
          autoFocus={autoFocus}
          maxLength={LENGTH}
          value={code}
          onChange={(text) => setCode(composing.current ? text : digitsOf(text))}
          onCompositionStart={() => {
            composing.current = true;
          }}
          onCompositionEnd={(event) => {
            composing.current = false;
            setCode(digitsOf(event.currentTarget.value));
          }}
          onBeforeInput={(event) => {
            // A keyboard's suggestion arrives whole, and `maxLength` would cut "123 456" short.
            const whole = digitsOf(event.data ?? '');
            if (composing.current || whole.length < LENGTH) return;
            event.preventDefault();
            setCode(whole);
          }}
          pasteTransformer={digitsOf}
          pushPasswordManagerStrategy="none"
          containerClassName="grid grid-cols-6 gap-2"
          render={({ slots }) =>
            slots.map((slot, position) => <Slot key={position} {...slot} refused={refused} />)
          }
        />
      )}
    </Field>
  );
}

function Slot({ char, isActive, hasFakeCaret, refused }: SlotProps & { refused: boolean }): ReactNode {
  return (
    <div
      aria-hidden="true"
      className={cx(
        'grid h-12 place-items-center rounded-lg border bg-surface font-medium text-xl tabular-nums shadow-card',
        refused ? 'border-danger outline-danger' : 'border-line-strong outline-link',
        isActive && 'outline-2 -outline-offset-1',
      )}
    >
      {hasFakeCaret ? <span className="h-5 w-px bg-ink motion-safe:animate-pulse" /> : char}
    </div>
  );
}
