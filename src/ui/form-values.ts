export interface FormValues {
  text(name: string): string;
  /** Undefined when the field is blank or absent. */
  optional(name: string): string | undefined;
  checked(name: string): boolean;
  data: FormData;
}

export function readForm(form: HTMLFormElement): FormValues {
  const data = new FormData(form);
  const text = (name: string) => String(data.get(name) ?? '');
  return {
    data,
    text,
    optional: (name) => text(name).trim() || undefined,
    checked: (name) => data.has(name),
  };
}
