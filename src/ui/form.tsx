'use client';

import { useTranslations } from 'next-intl';
import { type ComponentProps, type ReactNode, useEffect, useRef, useState } from 'react';
import { Alert } from './alert';
import { type Failure, useDescribeFailure } from './api/failure';
import { FormContext } from './form-context';
import { type FormValues, readForm } from './form-values';

export interface FormProps extends Omit<ComponentProps<'form'>, 'onSubmit' | 'method' | 'action' | 'ref'> {
  /** The form is pending until this settles. What it throws is shown beside its field, or on top. */
  onSubmit(values: FormValues, form: HTMLFormElement): unknown;
  /** Codes whose message belongs beside a field, such as `{ CODE_INVALID: 'code' }`. */
  fieldForCode?: Partial<Record<Failure['code'], string>>;
}

interface Problems {
  message?: string;
  fieldErrors: Record<string, string>;
}

const NO_PROBLEMS: Problems = { fieldErrors: {} };

/** Values are read from the page on submit, so whatever was typed or autofilled before hydration counts. */
export function Form(props: FormProps): ReactNode {
  const { onSubmit, fieldForCode, onInput, className = 'grid grid-cols-1 gap-4', children, ...rest } = props;
  const t = useTranslations('errors');
  const describe = useDescribeFailure();
  const element = useRef<HTMLFormElement>(null);
  const [pending, setPending] = useState(false);
  const [problems, setProblems] = useState(NO_PROBLEMS);
  const [edited, setEdited] = useState<string[]>([]);

  useEffect(() => {
    if (problems === NO_PROBLEMS) return;
    // On a long form, the message on top is out of sight of the button that caused it.
    element.current?.querySelector('[role="alert"]')?.scrollIntoView({ block: 'nearest' });
    element.current?.querySelector<HTMLElement>('[aria-invalid="true"]')?.focus();
  }, [problems]);

  function show(next: Problems) {
    setProblems(next);
    setEdited([]);
  }

  function whyInvalid({ type, validity, min, max }: HTMLInputElement): string {
    if (type === 'number' && validity.rangeUnderflow) return t('atLeast', { min: Number(min) });
    if (type === 'number' && validity.rangeOverflow) return t('atMost', { max: Number(max) });
    return t(validity.valueMissing ? 'required' : 'invalid');
  }

  async function submit(form: HTMLFormElement) {
    const invalid = [...form.querySelectorAll<HTMLInputElement>(':is(input, select, textarea):invalid')];
    if (invalid.length > 0) {
      const errors = invalid.map((field) => [field.name, whyInvalid(field)]);
      return show({ fieldErrors: Object.fromEntries(errors) });
    }
    show(NO_PROBLEMS);
    setPending(true);
    try {
      await onSubmit(readForm(form), form);
    } catch (error) {
      const failure = describe(error);
      if (failure.code !== 'CANCELLED') show(place(failure, form, fieldForCode?.[failure.code]));
    } finally {
      setPending(false);
    }
  }

  const fieldErrors = Object.entries(problems.fieldErrors).filter(([name]) => !edited.includes(name));
  return (
    <form
      {...rest}
      ref={element}
      method="post"
      noValidate
      className={className}
      onSubmit={(event) => {
        event.preventDefault();
        event.stopPropagation();
        if (!pending) void submit(event.currentTarget);
      }}
      onInput={(event) => {
        const { name } = event.target as HTMLInputElement;
        if (name in problems.fieldErrors && !edited.includes(name)) setEdited([...edited, name]);
        onInput?.(event);
      }}
    >
      {problems.message && (
        <Alert tone="danger" className="col-span-full">
          {problems.message}
        </Alert>
      )}
      <FormContext value={{ pending, fieldErrors: Object.fromEntries(fieldErrors) }}>{children}</FormContext>
    </form>
  );
}

/** An error about a field that this form does not have goes on top, so that none is lost. */
function place(failure: Failure, form: HTMLFormElement, field: string | undefined): Problems {
  const fieldErrors = field ? { [field]: failure.message } : failure.fieldErrors;
  const names = Object.keys(fieldErrors);
  if (names.length === 0) return { message: failure.message, fieldErrors };
  const homeless = names.filter((name) => !form.elements.namedItem(name));
  return { message: [...new Set(homeless.map((name) => fieldErrors[name]))].join(' '), fieldErrors };
}
