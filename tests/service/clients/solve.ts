// The README's example, through types generated from openapi.yaml.

import createClient from "openapi-fetch";
import type { paths } from "./api.js";

declare const process: { argv: string[] };

const client = createClient<paths>({ baseUrl: process.argv[2] });
const { data, error } = await client.POST("/v1/jobs", {
  params: { query: { wait: 60 } },
  body: {
    problem: { sense: "max", c: [12, 15], A: [[4, 3], [2, 5]], b: [12, 10], bounds: [0, null] },
    options: { method: "multi-cut", explain: true },
  },
});
if (!data?.result) throw new Error(error?.detail);
console.log(data.result.objective, data.result.method, Boolean(data.result.ranges));
