/** The worker in which the page compiles and runs. */
import type { Reply, Request } from "../messages.js";
import { analyse } from "./analyse.js";
import { makeArchive } from "./archive.js";
import { Files } from "./files.js";
import { run } from "./run.js";

function send(reply: Reply): void {
  postMessage(reply);
}

async function carryOut(request: Request): Promise<Reply> {
  const { action, root, choices, project } = request;
  const files = new Files(request);
  const options = { ...project.settings, ...choices, host: files.host, file: root };
  if (action === "analyse") return analyse(options, files, send);
  if (action === "download") return makeArchive(options);
  return { kind: "exit", status: run(action, options, send) };
}

addEventListener("message", ({ data }: MessageEvent<Request>) => {
  carryOut(data).then(send, (thrown: unknown) =>
    send({ kind: "fault", message: thrown instanceof Error ? thrown.message : String(thrown) }),
  );
});
