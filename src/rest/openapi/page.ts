import { ICON_PATH } from '@/platform/http/urls';
import { escaped } from '@/platform/markup';
import { branchesOf, fieldsOf, type JsonSchema, takesBody } from '../fields';
import { BASE_PATH } from '../match';
import { OPERATIONS, type Operation, RESOURCES } from '../routes';
import { curlOf, exampleReplyOf, INTRODUCTION, REFUSALS, TITLE } from './document';
import { replyOf } from './replies';

const STYLE = `:root{color-scheme:light dark;font:1rem/1.55 system-ui,sans-serif;--line:#8884;--tint:#8881}
body{margin:0;background:Canvas;color:CanvasText;overflow-wrap:anywhere}a{color:inherit}nav,main{padding:1rem 1.25rem;min-width:0}
nav ul{list-style:none;margin:0;padding:0;columns:9rem}nav a{display:block;padding:.25rem 0;text-decoration:none}
nav a:hover{text-decoration:underline}main{max-width:68rem}h2{margin-top:3.5rem}h3{margin:0 0 .25rem}h4{margin:1rem 0 .25rem}
article{border-top:1px solid var(--line);padding:1.5rem 0}article>div{min-width:0}
code,pre{font:.8125rem/1.5 ui-monospace,monospace}p code,dd code{background:var(--tint);padding:.1em .25em;border-radius:.25em}
pre{background:var(--tint);border:1px solid var(--line);border-radius:.5rem;margin:0;padding:.75rem;white-space:pre-wrap}
dl{margin:0}dt{margin-top:.5rem;font-weight:600}dd{margin:0;font-size:.875rem}dd dl{border-left:1px solid var(--line);padding-left:.75rem}
summary{cursor:pointer;margin-top:1rem;padding:.125rem 0;font-weight:600}
@media(min-width:64rem){body{display:grid;grid-template-columns:14rem 1fr}nav{position:sticky;top:0;align-self:start}
nav ul{columns:auto}article{display:grid;grid-template-columns:1fr 1fr;gap:2rem}}`;

const prose = (text: string) => escaped(text).replace(/`(.+?)`/g, '<code>$1</code>');
const anchorOf = (heading: string) => heading.toLowerCase().replaceAll(' ', '-');

/** The OpenAPI document for people: one page with no script, which loads only the server's own icon. */
export function referencePage(origin: string): string {
  const resources = Object.entries(RESOURCES);
  const links = resources.map(
    ([heading]) => `<li><a href="#${anchorOf(heading)}">${escaped(heading)}</a></li>`,
  );
  const refusals = Object.entries(REFUSALS).map(
    ([status, { description }]) =>
      `<dt>${status === 'default' ? '413, 500, 503' : status}</dt><dd>${prose(description)}</dd>`,
  );
  const sections = resources.map(([heading, { about }]) => {
    const articles = OPERATIONS.filter((each) => each.heading === heading).map((each) =>
      article(each, origin),
    );
    return `<h2 id="${anchorOf(heading)}">${escaped(heading)}</h2><p>${prose(about)}</p>${articles.join('\n')}`;
  });
  return `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>${TITLE}</title><link rel="icon" href="${ICON_PATH}"><style>${STYLE}</style>
<nav aria-label="Contents"><ul>${links.join('')}</ul></nav>
<main><h1>${TITLE}</h1>${INTRODUCTION.map((text) => `<p>${prose(text)}</p>`).join('')}
<p>To generate a client, use <a href="${BASE_PATH}/openapi.json">the OpenAPI document</a>.</p>
<h2>Errors</h2><dl>${refusals.join('')}</dl>${sections.join('\n')}</main></html>`;
}

function article(operation: Operation, origin: string): string {
  const { id, route } = operation;
  const isJson = route.status !== 204 && !route.produces;
  const takes = fieldList({ ...fieldsOf(route) }, 'required');
  const gives = isJson ? fieldList(replyOf(id), '') : '';
  const reply = isJson
    ? JSON.stringify(exampleReplyOf(operation), null, 2)
    : route.produces
      ? `A file of type ${route.produces}`
      : 'No body';
  return `<article id="${id}"><div><h3>${escaped(route.summary)}</h3>
<code><strong>${route.method}</strong> ${BASE_PATH}${route.path}</code><p>${prose(route.description)}</p>
${takes && `<h4>${takesBody(route) ? 'Body' : 'Query'}</h4>${takes}`}
${gives && `<details><summary>Fields of the reply</summary>${gives}</details>`}</div>
<div><h4>Request</h4><pre>${escaped(curlOf(route, origin))}</pre>
<h4>Reply: ${route.status}</h4><pre>${escaped(reply)}</pre></div></article>`;
}

/** `mark` is the word for a field that is always there. */
function fieldList(schema: JsonSchema, mark: string): string {
  const rows = branchesOf(schema).flatMap(({ properties = {}, required = [], items }) => {
    if (items) return fieldList(items as JsonSchema, mark).replace(/^<dl>|<\/dl>$/g, '');
    return (Object.entries(properties) as Array<[string, JsonSchema]>).map(([name, field]) => {
      const notes = [
        typeOf(field),
        required.includes(name) && mark,
        field.default !== undefined && `default \`${JSON.stringify(field.default)}\``,
      ];
      return `<dt><code>${escaped(name)}</code></dt><dd>${prose(notes.filter(Boolean).join(', '))}${fieldList(field, mark)}</dd>`;
    });
  });
  return rows.some(Boolean) ? `<dl>${rows.join('')}</dl>` : '';
}

function typeOf(schema: JsonSchema): string {
  const names = branchesOf(schema).map(({ type = 'any', format, items, minimum, maximum, ...rest }) => {
    const values = rest.const === undefined ? rest.enum : [rest.const];
    if (values) return values.map((value) => `\`${value}\``).join(' | ');
    if (items) return `list of ${typeOf(items as JsonSchema)}`;
    const isBounded = minimum !== undefined && maximum !== undefined && maximum < Number.MAX_SAFE_INTEGER;
    return isBounded ? `${type} from ${minimum} to ${maximum}` : (format ?? [type].flat().join(' | '));
  });
  return [...new Set(names)].join(' | ');
}
