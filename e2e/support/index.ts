export * from './accessibility';
export * from './steps';
export * from './test';
