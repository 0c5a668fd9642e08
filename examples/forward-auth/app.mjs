// An app with no sign-in code of its own. The proxy in front of it says who the visitor is.
// Run it with `node app.mjs`, and see docs/developers/forward-auth.md for the proxy.
import { createServer } from 'node:http';

// Node's own limit on headers is 16 KiB, which a browser's cookies can pass.
const server = createServer({ maxHeaderSize: 80 * 1024 }, ({ headers, url }, response) => {
  const visitor = {
    user: headers['x-portico-user'],
    email: headers['x-portico-email'],
    tenant: headers['x-portico-tenant'],
    role: headers['x-portico-role'],
    name: decodeURIComponent(headers['x-portico-name'] ?? ''),
    organization: headers['x-portico-organization'],
    organizationRole: headers['x-portico-organization-role'],
    actor: headers['x-portico-actor'],
  };
  response.writeHead(200, { 'content-type': 'application/json', 'cache-control': 'no-store' });
  response.end(JSON.stringify({ path: url, visitor }, null, 2));
});

// Loopback only: whoever reaches this port without passing the proxy can claim to be anyone.
server.listen(Number(process.env.PORT ?? 8080), '127.0.0.1', () => {
  console.log(`Listening on http://127.0.0.1:${server.address().port}`);
});
