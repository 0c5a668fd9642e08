// An app that does nothing. It names the user that a proxy told it of, and serves a bare page after redirects.
import { createServer } from 'node:http';

const HEAD = '<!doctype html><html lang="en"><title>Bare</title>';
const PAGE = `${HEAD}<h1>Bare</h1><input>`;
/** What any handoff has to do on arrival, if a GET is to consume nothing: post, and go on. */
const POSTING_PAGE = `${HEAD}<script>fetch('/', { method: 'POST' }).then(() => location.replace('/bare?'))</script>`;

createServer((request, response) => {
  const { pathname, searchParams } = new URL(request.url, 'http://localhost');
  if (!/^\/(bare|posting)$/.test(pathname)) return response.end(request.headers['x-portico-user']);
  const [next, ...later] = searchParams.getAll('via');
  const page = pathname === '/bare' ? PAGE : POSTING_PAGE;
  if (!next) return response.writeHead(200, { 'content-type': 'text/html' }).end(page);
  const query = new URLSearchParams(later.map((origin) => ['via', origin]));
  response.writeHead(302, { location: `${next}${pathname}?${query}` }).end();
}).listen(Number(process.env.PORT), '127.0.0.1');
