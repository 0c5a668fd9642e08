import { join } from 'node:path';

export default {
  agentRules: false,
  serverExternalPackages: ['bcrypt', 'pg'],
  turbopack: { root: join(import.meta.dirname, '../..') },
};
