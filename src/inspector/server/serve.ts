/** The server behind `zig2ts inspect`. It only reads: the compiler runs in the page. */
import { once } from "node:events";
import type { IncomingMessage, ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import type { CompileOptions, Mode } from "../../driver/api.js";
import { resolvePath } from "../../driver/paths.js";
import { renderSetup } from "../project.js";
import { answerBuild } from "./build-answers.js";
import { ServedFiles } from "./served-files.js";

const LOOPBACK = "127.0.0.1";
const SCRIPT = "text/javascript; charset=utf-8";
const PLAIN = "text/plain; charset=utf-8";

const ASSETS = [
  ["/", "index.html", "text/html; charset=utf-8"],
  ["/page.js", "page.js", SCRIPT],
  ["/page.css", "page.css", "text/css; charset=utf-8"],
  ["/worker.js", "worker.js", SCRIPT],
] as const;

const HEADERS = {
  "cache-control": "no-store",
  "x-content-type-options": "nosniff",
  "cross-origin-resource-policy": "same-origin",
  "content-security-policy": "frame-ancestors 'none'",
};

interface Reply {
  readonly status: number;
  readonly type: string;
  readonly body: string | Uint8Array;
}

function refusal(status: number, reason: string): Reply {
  return { status, type: PLAIN, body: `${reason}\n` };
}

/** Another site can reach loopback through the user's browser, under its own name or under ours. */
function isFromOwnOrigin({ headers, url }: IncomingMessage): boolean {
  const { host = "", origin, "sec-fetch-site": site = "none" } = headers;
  if (!/^(?:127\.0\.0\.1|localhost)(?::\d+)?$/.test(host)) return false;
  if (origin !== undefined && origin !== `http://${host}`) return false;
  // A link from anywhere may open the page, which holds nothing of the project.
  return site === "same-origin" || site === "none" || url === "/";
}

function loadAssets(options: CompileOptions & { mode: Mode }): Map<string, Reply> {
  const { host, file, ...settings } = options;
  // Only the host's folders survive the trip to the page, as JSON.
  const project = {
    roots: [resolvePath(host.currentDirectory, file)],
    directories: host,
    settings,
  };
  const assets = new Map<string, Reply>([
    ["/setup.js", { status: 200, type: SCRIPT, body: renderSetup({ project }) }],
  ]);
  for (const [route, name, type] of ASSETS) {
    const body = host.readFile(resolvePath(host.packageDirectory, `dist/inspector/${name}`));
    if (body === null) throw new Error("this build has no page; run `npm run build -- --full`");
    assets.set(route, { status: 200, type, body });
  }
  return assets;
}

/** Gives the page's address once it is being served. Port 0 is any free one. */
export async function serveInspector(
  options: CompileOptions & { mode: Mode },
  port: number,
): Promise<string> {
  const assets = loadAssets(options);
  const files = new ServedFiles(options);

  const replyTo = (request: IncomingMessage): Reply => {
    if (!isFromOwnOrigin(request)) return refusal(403, "only the inspector's own page is served");
    if (request.method !== "GET") return refusal(405, "the inspector only reads");
    const { pathname, searchParams } = new URL(request.url ?? "/", `http://${LOOPBACK}`);
    if (pathname === "/revision")
      return { status: 200, type: PLAIN, body: String(files.revision()) };
    if (pathname === "/build") {
      const body = JSON.stringify(answerBuild(options, files, searchParams));
      return { status: 200, type: PLAIN, body };
    }
    if (pathname !== "/file") return assets.get(pathname) ?? refusal(404, "no such page");
    const body = files.read(searchParams.get("path") ?? "");
    // The compiler looks for many files that are not there, and a browser logs every 404.
    return {
      status: body === null ? 204 : 200,
      type: "application/octet-stream",
      body: body ?? "",
    };
  };
  const handle = (request: IncomingMessage, response: ServerResponse): void => {
    let reply: Reply;
    try {
      reply = replyTo(request);
    } catch (thrown) {
      reply = refusal(500, thrown instanceof Error ? thrown.message : String(thrown));
    }
    response.writeHead(reply.status, { ...HEADERS, "content-type": reply.type }).end(reply.body);
  };

  // Loaded here, since every other command would otherwise pay for it at start-up.
  const { createServer } = await import("node:http");
  const server = createServer(handle).listen(port, LOOPBACK);
  await once(server, "listening");
  return `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
}
