import type { IncomingMessage } from 'node:http';
import { chooseLocale } from '@/messages/locales';
import type { Visitor } from '@/platform/http/visitor';
import { noteRefusal } from '@/platform/refusals';
import type { Services } from '@/platform/services';
import { answerScim, scimRefusal } from '@/protocols/scim/handler';
import type { Reply } from './replies';
import { webRequestOf } from './web-request';

/** A directory reads refusals only in SCIM's own shape. */
export async function scimRoute(
  services: Services,
  { visitor, request, url }: { visitor: Visitor; request: IncomingMessage; url: URL },
): Promise<Reply> {
  try {
    return await answerScim(services, visitor, webRequestOf(request, url));
  } catch (thrown) {
    const error = await noteRefusal({ services, visitor }, thrown);
    return scimRefusal(error, chooseLocale(visitor));
  }
}
