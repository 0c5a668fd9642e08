export type { AppCode, AppRouter, WebhookEvent } from './api';
export { createPorticoClient, type Inputs, type Outputs, type PorticoClient } from './client';
export { type ErrorCode, isPorticoError, PorticoError } from './errors';
export type { PorticoClientOptions } from './transport';
