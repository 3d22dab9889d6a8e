// The least that Node can do: answers every request on the given port with the bytes of its standard input.
import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";

const page = await buffer(process.stdin);
const headers = { "content-type": "text/html; charset=utf-8", "content-length": page.length };
createServer((_request, response) => response.writeHead(200, headers).end(page)).listen(process.argv[2], "127.0.0.1");
