import { startCaddy } from '../counterparts/caddy';
import { deployFile } from '../harness/deploy-files';
import type { RunningProgram } from '../harness/program';

export const INSTANCE_HEADER = 'x-instance';

/** Caddy with the shipped settings, and two more: it names who answered, and takes each client's address. */
export function startBalancer(port: number, instancePorts: number[]): Promise<RunningProgram> {
  const additions = `header_down ${INSTANCE_HEADER} {upstream_hostport}\ntrusted_proxies 127.0.0.1`;
  const shipped = deployFile('instances.caddy');
  return startCaddy(`http://:${port} {\nimport instances.caddy\n}`, {
    files: { 'instances.caddy': shipped.replace(/^\s*reverse_proxy .*\{$/gm, `$&\n${additions}`) },
    environment: { PORTICO_INSTANCES: instancePorts.map((each) => `127.0.0.1:${each}`).join(' ') },
  });
}
