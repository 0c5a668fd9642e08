import { type Context, createContext } from 'react';

export interface FormState {
  pending: boolean;
  fieldErrors: Record<string, string>;
}

export const FormContext: Context<FormState> = createContext<FormState>({ pending: false, fieldErrors: {} });
