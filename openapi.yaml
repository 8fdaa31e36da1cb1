openapi: 3.1.0
info:
  title: ellipsolve
  version: '1'
  description: |
    Linear programs solved by the ellipsoid method, with exact verdicts and proofs.

    Submit a problem, then poll the job, wait on it, stream it or have a webhook called. Numbers are
    read exactly from their text, and exact numbers come back as strings such as `"300/7"`.
security:
- key: []
- {}
paths:
  /v1/jobs:
    post:
      operationId: submit_job
      summary: Submit a problem
      description: 'The body is a submission, a problem by itself, or an MPS or LP file as it is, perhaps
        compressed with gzip, bzip2, xz or zip. The content tells which, not `Content-Type`. It may also
        be the one file of a form. Query parameters override the body. With `base` and `changes` in place
        of `problem`, it is a scenario: 404 if the base is not a job of yours, and 409 until it has finished.'
      parameters:
      - name: method
        in: query
        description: '`auto` picks the faster of `deep-cut` and `multi-cut`. By default `auto`.'
        schema:
          enum: [auto, khachiyan, deep-cut, multi-cut]
          type: string
      - name: time_limit
        in: query
        description: Seconds of solving, after which the verdict is `unknown`.
        schema: {exclusiveMinimum: 0, type: number}
      - name: iteration_limit
        in: query
        description: Ellipsoid steps and branching nodes, after which the verdict is `unknown`.
        schema: {maximum: 4611686018427387904, minimum: 1, type: integer}
      - name: precision_bits
        in: query
        description: Fixes the working precision of `khachiyan` and `deep-cut`, which otherwise rises
          as needed.
        schema: {maximum: 65536, minimum: 8, type: integer}
      - name: explain
        in: query
        description: Add a conflict to `infeasible`, and ranges to `optimal`. By default `false`.
        schema: {type: boolean}
      - name: tolerance
        in: query
        description: How far sides, bounds, costs and Q may move, relative to their size, where rounding
          in them spoils the answer. The result's `nearby` lists every move. By default `0`.
        schema: {maximum: 0.001, minimum: 0, type: number}
      - name: proof_version
        in: query
        description: 2 lets an integer proof hold cuts and branches on combinations, which closes far
          more problems. Checkers that know only version 1 reject those. By default `1`.
        schema: {maximum: 2, minimum: 1, type: integer}
      - name: gap
        in: query
        description: An integer search stops as `feasible` once |objective − bound| ≤ gap · max(1, |objective|).
          Above 0, it implies `proof_version` 2. By default `0`.
        schema: {minimum: 0, type: number}
      - name: absolute_gap
        in: query
        description: As `gap`, for |objective − bound| ≤ absolute_gap. By default `0`.
        schema: {minimum: 0, type: number}
      - name: start
        in: query
        description: 'As JSON: `{"x": 1}`.'
        schema: {type: string}
      - name: wait
        in: query
        description: Hold the reply this many seconds, 60 at most, or until the end. By default `0`.
        schema: {minimum: 0, type: number}
      - name: format
        in: query
        description: By default it is told from the content.
        schema:
          enum: [json, mps, lp]
          type: string
      - name: label
        in: query
        description: Any text that helps you find the job.
        schema: {maxLength: 1000, type: string}
      - name: priority
        in: query
        description: Among your own queued jobs, a higher one starts first. By default `0`.
        schema: {maximum: 1000, minimum: -1000, type: integer}
      - name: webhook_url
        in: query
        description: Receives a signed POST when the job ends.
        schema: {maxLength: 2000, type: string}
      - name: Idempotency-Key
        in: header
        description: Up to 255 characters. A repeat gets what the first one made.
        schema: {type: string}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: '#/components/schemas/Submission'}
            example:
              problem:
                sense: max
                c: [12, 15]
                A:
                - [4, 3]
                - [2, 5]
                relations: <=
                b: [12, 10]
                bounds: [0, null]
              options: {method: auto, time_limit: 60}
              label: textbook
          text/plain:
            schema: {type: string}
            example: |
              Maximize
               profit: 12 x1 + 15 x2
              Subject To
               r1: 4 x1 + 3 x2 <= 12
               r2: 2 x1 + 5 x2 <= 10
              End
          application/octet-stream:
            schema: {type: string, format: binary}
      responses:
        '200':
          description: The job ended within `wait`.
          headers:
            X-Request-Id: {$ref: '#/components/headers/RequestId'}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Job'}
              example:
                id: 5f0c6d1b9a7e4c38b2d4e6f8a0c1d3e5
                status: finished
                label: textbook
                priority: 0
                batch: null
                base: null
                request_id: 0b7e3c52d1a44f0e9c6a8d2f4b1e7a90
                created_at: '2026-01-15T09:30:00.120Z'
                started_at: '2026-01-15T09:30:00.122Z'
                ended_at: '2026-01-15T09:30:00.127Z'
                attempts: 1
                options: {method: auto, time_limit: 60, explain: false}
                size: {rows: 2, variables: 2, nonzeros: 4}
                warnings: []
                progress:
                  seq: 12
                  attempt: 1
                  phase: 1
                  goal: optimum
                  iteration: 12
                  log10_volume: -1.25
                  cut: objective
                  objective: 42.5
                  bound: 43.1
                  seconds: 0.001
                  center: [2.1, 1.15]
                  shape:
                  - [0.05, -0.03]
                  - [-0.03, 0.025]
                verdict: optimal
                error: null
                error_code: null
                webhook: null
                result:
                  verdict: optimal
                  objective: 300/7
                  x: {x1: 15/7, x2: 8/7}
                  duals: {r1: 15/7, r2: 12/7}
                  reduced_costs: {}
                  approx:
                    objective: 42.857142857142854
                    x: {x1: 2.142857142857143, x2: 1.1428571428571428}
                  method: deep-cut
                  stats: {iterations: 12, pivots: 0, precision_bits: 53, seconds: 0.002}
        '202':
          description: The job is stored, and will end.
          headers:
            X-Request-Id: {$ref: '#/components/headers/RequestId'}
            Location:
              description: Where to follow it.
              schema: {type: string}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Job'}
              example:
                id: 5f0c6d1b9a7e4c38b2d4e6f8a0c1d3e5
                status: queued
                label: textbook
                priority: 0
                batch: null
                base: null
                request_id: 0b7e3c52d1a44f0e9c6a8d2f4b1e7a90
                created_at: '2026-01-15T09:30:00.120Z'
                started_at: null
                ended_at: null
                attempts: 0
                options: {method: auto, time_limit: 60, explain: false}
                size: {rows: 2, variables: 2, nonzeros: 4}
                warnings: []
                progress: null
                verdict: null
                error: null
                error_code: null
                webhook: null
                result: null
        '400': {$ref: '#/components/responses/Unreadable'}
        '401': {$ref: '#/components/responses/NoKey'}
        '403': {$ref: '#/components/responses/OtherSite'}
        '404': {$ref: '#/components/responses/NotFound'}
        '408': {$ref: '#/components/responses/TooSlow'}
        '409': {$ref: '#/components/responses/Conflict'}
        '413': {$ref: '#/components/responses/TooLarge'}
        '414': {$ref: '#/components/responses/LongUrl'}
        '422': {$ref: '#/components/responses/Invalid'}
        '429': {$ref: '#/components/responses/TooMany'}
        '503': {$ref: '#/components/responses/Unavailable'}
    get:
      operationId: list_jobs
      summary: List your jobs, newest first
      parameters:
      - name: status
        in: query
        schema:
          enum: [queued, running, finished, failed, canceled]
          type: string
      - name: cursor
        in: query
        description: The `next` of the page before.
        schema: {maximum: 9007199254740992, minimum: 0, type: integer}
      - name: limit
        in: query
        description: No page holds more than 1000. By default `50`.
        schema: {minimum: 1, type: integer}
      responses:
        '200':
          description: A page of jobs, without their results.
          headers:
            X-Request-Id: {$ref: '#/components/headers/RequestId'}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/JobPage'}
        '401': {$ref: '#/components/responses/NoKey'}
        '403': {$ref: '#/components/responses/OtherSite'}
        '414': {$ref: '#/components/responses/LongUrl'}
        '422': {$ref: '#/components/responses/Invalid'}
        '429': {$ref: '#/components/responses/TooMany'}
        '503': {$ref: '#/components/responses/Unavailable'}
  /v1/jobs/{id}:
    get:
      operationId: get_job
      summary: Get a job
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          examples: [5f0c6d1b9a7e4c38b2d4e6f8a0c1d3e5]
      - name: wait
        in: query
        description: Hold the reply this many seconds, 60 at most, or until the end. By default `0`.
        schema: {minimum: 0, type: number}
      responses:
        '200':
          description: The job, whether or not it has ended.
          headers:
            X-Request-Id: {$ref: '#/components/headers/RequestId'}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Job'}
              example:
                id: 5f0c6d1b9a7e4c38b2d4e6f8a0c1d3e5
                status: finished
                label: textbook
                priority: 0
                batch: null
                base: null
                request_id: 0b7e3c52d1a44f0e9c6a8d2f4b1e7a90
                created_at: '2026-01-15T09:30:00.120Z'
                started_at: '2026-01-15T09:30:00.122Z'
                ended_at: '2026-01-15T09:30:00.127Z'
                attempts: 1
                options: {method: auto, time_limit: 60, explain: false}
                size: {rows: 2, variables: 2, nonzeros: 4}
                warnings: []
                progress:
                  seq: 12
                  attempt: 1
                  phase: 1
                  goal: optimum
                  iteration: 12
                  log10_volume: -1.25
                  cut: objective
                  objective: 42.5
                  bound: 43.1
                  seconds: 0.001
                  center: [2.1, 1.15]
                  shape:
                  - [0.05, -0.03]
                  - [-0.03, 0.025]
                verdict: optimal
                error: null
                error_code: null
                webhook: null
                result:
                  verdict: optimal
                  objective: 300/7
                  x: {x1: 15/7, x2: 8/7}
                  duals: {r1: 15/7, r2: 12/7}
                  reduced_costs: {}
                  approx:
                    objective: 42.857142857142854
                    x: {x1: 2.142857142857143, x2: 1.1428571428571428}
                  method: deep-cut
                  stats: {iterations: 12, pivots: 0, precision_bits: 53, seconds: 0.002}
        '401': {$ref: '#/components/responses/NoKey'}
        '403': {$ref: '#/components/responses/OtherSite'}
        '404': {$ref: '#/components/responses/NotFound'}
        '414': {$ref: '#/components/responses/LongUrl'}
        '422': {$ref: '#/components/responses/Invalid'}
        '429': {$ref: '#/components/responses/TooMany'}
        '503': {$ref: '#/components/responses/Unavailable'}
    delete:
      operationId: delete_job
      summary: Stop a job and forget it
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          examples: [5f0c6d1b9a7e4c38b2d4e6f8a0c1d3e5]
      responses:
        '204':
          description: It is gone.
          headers:
            X-Request-Id: {$ref: '#/components/headers/RequestId'}
        '401': {$ref: '#/components/responses/NoKey'}
        '403': {$ref: '#/components/responses/OtherSite'}
        '404': {$ref: '#/components/responses/NotFound'}
        '429': {$ref: '#/components/responses/TooMany'}
        '503': {$ref: '#/components/responses/Unavailable'}
  /v1/jobs/{id}/cancel:
    post:
      operationId: cancel_job
      summary: Stop a job and keep its log
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          examples: [5f0c6d1b9a7e4c38b2d4e6f8a0c1d3e5]
      responses:
        '200':
          description: The job. One that had already ended is unchanged.
          headers:
            X-Request-Id: {$ref: '#/components/headers/RequestId'}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Job'}
        '401': {$ref: '#/components/responses/NoKey'}
        '403': {$ref: '#/components/responses/OtherSite'}
        '404': {$ref: '#/components/responses/NotFound'}
        '429': {$ref: '#/components/responses/TooMany'}
        '503': {$ref: '#/components/responses/Unavailable'}
  /v1/jobs/{id}/log:
    get:
      operationId: get_log
      summary: Read the iteration log, also while the job runs
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          examples: [5f0c6d1b9a7e4c38b2d4e6f8a0c1d3e5]
      - name: after
        in: query
        description: Start after the entry with this `seq`. By default `0`.
        schema: {maximum: 9007199254740992, minimum: 0, type: integer}
      - name: limit
        in: query
        description: By default, all that there are. By default `4999`.
        schema: {minimum: 1, type: integer}
      responses:
        '200':
          description: Entries.
          headers:
            X-Request-Id: {$ref: '#/components/headers/RequestId'}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/LogPage'}
              example:
                entries:
                - seq: 12
                  attempt: 1
                  phase: 1
                  goal: optimum
                  iteration: 12
                  log10_volume: -1.25
                  cut: objective
                  objective: 42.5
                  bound: 43.1
                  seconds: 0.001
                  center: [2.1, 1.15]
                  shape:
                  - [0.05, -0.03]
                  - [-0.03, 0.025]
                next: 12
        '401': {$ref: '#/components/responses/NoKey'}
        '403': {$ref: '#/components/responses/OtherSite'}
        '404': {$ref: '#/components/responses/NotFound'}
        '414': {$ref: '#/components/responses/LongUrl'}
        '422': {$ref: '#/components/responses/Invalid'}
        '429': {$ref: '#/components/responses/TooMany'}
        '503': {$ref: '#/components/responses/Unavailable'}
  /v1/jobs/{id}/events:
    get:
      operationId: get_events
      summary: Follow a job as server-sent events
      description: '`status` events carry the job, and `log` events an entry, with its `seq` as their
        id. The stream ends after the final status, or after a `deleted` event.'
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          examples: [5f0c6d1b9a7e4c38b2d4e6f8a0c1d3e5]
      - name: after
        in: query
        description: Start after the entry with this `seq`. By default `0`.
        schema: {maximum: 9007199254740992, minimum: 0, type: integer}
      - name: Last-Event-ID
        in: header
        description: Resume after this `seq`.
        schema: {type: string}
      responses:
        '200':
          description: The stream.
          headers:
            X-Request-Id: {$ref: '#/components/headers/RequestId'}
          content:
            text/event-stream:
              schema: {}
              example: |+
                id: 1
                event: log
                data: {"seq":1,…}

                event: status
                data: {"status":"finished",…}

        '400': {$ref: '#/components/responses/Unreadable'}
        '401': {$ref: '#/components/responses/NoKey'}
        '403': {$ref: '#/components/responses/OtherSite'}
        '404': {$ref: '#/components/responses/NotFound'}
        '414': {$ref: '#/components/responses/LongUrl'}
        '422': {$ref: '#/components/responses/Invalid'}
        '429': {$ref: '#/components/responses/TooMany'}
        '503': {$ref: '#/components/responses/Unavailable'}
  /v1/jobs/{id}/problem:
    get:
      operationId: get_problem
      summary: Get the problem as it was understood
      description: A format that cannot hold the problem exactly is refused.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          examples: [5f0c6d1b9a7e4c38b2d4e6f8a0c1d3e5]
      - name: format
        in: query
        schema:
          enum: [json, mps, lp]
          type: string
        description: By default `json`.
      responses:
        '200':
          description: The problem.
          headers:
            X-Request-Id: {$ref: '#/components/headers/RequestId'}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Problem'}
              example:
                sense: max
                c: [12, 15]
                A:
                - [4, 3]
                - [2, 5]
                relations: <=
                b: [12, 10]
                bounds: [0, null]
            text/plain:
              schema: {type: string}
              example: |
                Maximize
                 profit: 12 x1 + 15 x2
                Subject To
                 r1: 4 x1 + 3 x2 <= 12
                 r2: 2 x1 + 5 x2 <= 10
                End
        '401': {$ref: '#/components/responses/NoKey'}
        '403': {$ref: '#/components/responses/OtherSite'}
        '404': {$ref: '#/components/responses/NotFound'}
        '413': {$ref: '#/components/responses/TooLarge'}
        '414': {$ref: '#/components/responses/LongUrl'}
        '422': {$ref: '#/components/responses/Invalid'}
        '429': {$ref: '#/components/responses/TooMany'}
        '503': {$ref: '#/components/responses/Unavailable'}
  /v1/jobs/{id}/changes:
    get:
      operationId: get_changes
      summary: Get how a scenario differs from its base
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          examples: [5f0c6d1b9a7e4c38b2d4e6f8a0c1d3e5]
      responses:
        '200':
          description: The changes, as they were sent.
          headers:
            X-Request-Id: {$ref: '#/components/headers/RequestId'}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Changes'}
              example:
                b: {r1: 14}
                c: {x1: 11}
                bounds:
                  x2: [0, 1]
                add:
                  rows: [extra]
                  A:
                  - {x1: 1, x2: 1}
                  relations: <=
                  b: [3]
                remove: [r2]
        '401': {$ref: '#/components/responses/NoKey'}
        '403': {$ref: '#/components/responses/OtherSite'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409': {$ref: '#/components/responses/Conflict'}
        '429': {$ref: '#/components/responses/TooMany'}
        '503': {$ref: '#/components/responses/Unavailable'}
  /v1/jobs/{id}/solution.csv:
    get:
      operationId: get_solution_csv
      summary: Get the tables of variables and rows, for a spreadsheet
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          examples: [5f0c6d1b9a7e4c38b2d4e6f8a0c1d3e5]
      - name: table
        in: query
        description: By default both, under one header.
        schema:
          enum: [variables, rows]
          type: string
      responses:
        '200':
          description: The tables.
          headers:
            X-Request-Id: {$ref: '#/components/headers/RequestId'}
          content:
            text/csv:
              schema: {type: string}
        '401': {$ref: '#/components/responses/NoKey'}
        '403': {$ref: '#/components/responses/OtherSite'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409': {$ref: '#/components/responses/Conflict'}
        '413': {$ref: '#/components/responses/TooLarge'}
        '414': {$ref: '#/components/responses/LongUrl'}
        '422': {$ref: '#/components/responses/Invalid'}
        '429': {$ref: '#/components/responses/TooMany'}
        '503': {$ref: '#/components/responses/Unavailable'}
  /v1/jobs/{id}/solution.json:
    get:
      operationId: get_solution
      summary: Get the tables of variables and rows
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          examples: [5f0c6d1b9a7e4c38b2d4e6f8a0c1d3e5]
      responses:
        '200':
          description: A line for each.
          headers:
            X-Request-Id: {$ref: '#/components/headers/RequestId'}
          content:
            application/json:
              schema:
                type: object
                properties:
                  variables:
                    type: array
                    items: {type: object}
                  rows:
                    type: array
                    items: {type: object}
        '401': {$ref: '#/components/responses/NoKey'}
        '403': {$ref: '#/components/responses/OtherSite'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409': {$ref: '#/components/responses/Conflict'}
        '413': {$ref: '#/components/responses/TooLarge'}
        '429': {$ref: '#/components/responses/TooMany'}
        '503': {$ref: '#/components/responses/Unavailable'}
  /v1/jobs/{id}/proof.vipr:
    get:
      operationId: get_proof
      summary: Get the proof as a VIPR certificate, for an outside checker
      description: For a linear or integer `optimal` or `infeasible` with no strict rows.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          examples: [5f0c6d1b9a7e4c38b2d4e6f8a0c1d3e5]
      responses:
        '200':
          description: The certificate.
          headers:
            X-Request-Id: {$ref: '#/components/headers/RequestId'}
          content:
            text/plain:
              schema: {type: string}
        '401': {$ref: '#/components/responses/NoKey'}
        '403': {$ref: '#/components/responses/OtherSite'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409': {$ref: '#/components/responses/Conflict'}
        '413': {$ref: '#/components/responses/TooLarge'}
        '422': {$ref: '#/components/responses/Invalid'}
        '429': {$ref: '#/components/responses/TooMany'}
        '503': {$ref: '#/components/responses/Unavailable'}
  /v1/batches:
    post:
      operationId: submit_batch
      summary: 'Submit several problems: all are queued, or none'
      parameters:
      - name: wait
        in: query
        description: Hold the reply this many seconds, 60 at most, or until the end. By default `0`.
        schema: {minimum: 0, type: number}
      - name: results
        in: query
        description: '`false` leaves out the results, for cheap polling. By default `true`.'
        schema: {type: boolean}
      - name: Idempotency-Key
        in: header
        description: Up to 255 characters. A repeat gets what the first one made.
        schema: {type: string}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: '#/components/schemas/BatchSubmission'}
            example:
              jobs:
              - problem:
                  sense: max
                  c: [12, 15]
                  A:
                  - [4, 3]
                  - [2, 5]
                  relations: <=
                  b: [12, 10]
                  bounds: [0, null]
                options: {method: auto, time_limit: 60}
                label: textbook
              - problem:
                  sense: max
                  c: [12, 15]
                  A:
                  - [4, 3]
                  - [2, 5]
                  relations: <=
                  b: [12, 10]
                  bounds: [0, null]
                  integer: true
                options: {proof_version: 2}
              - base: 5f0c6d1b9a7e4c38b2d4e6f8a0c1d3e5
                changes:
                  b: {r1: 14}
                  c: {x1: 11}
                  bounds:
                    x2: [0, 1]
                  add:
                    rows: [extra]
                    A:
                    - {x1: 1, x2: 1}
                    relations: <=
                    b: [3]
                  remove: [r2]
                label: more of r1
      responses:
        '200':
          description: Every job ended within `wait`.
          headers:
            X-Request-Id: {$ref: '#/components/headers/RequestId'}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Batch'}
        '202':
          description: The jobs are stored, and will end.
          headers:
            X-Request-Id: {$ref: '#/components/headers/RequestId'}
            Location:
              description: Where to follow it.
              schema: {type: string}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Batch'}
        '400': {$ref: '#/components/responses/Unreadable'}
        '401': {$ref: '#/components/responses/NoKey'}
        '403': {$ref: '#/components/responses/OtherSite'}
        '404': {$ref: '#/components/responses/NotFound'}
        '408': {$ref: '#/components/responses/TooSlow'}
        '409': {$ref: '#/components/responses/Conflict'}
        '413': {$ref: '#/components/responses/TooLarge'}
        '414': {$ref: '#/components/responses/LongUrl'}
        '422': {$ref: '#/components/responses/Invalid'}
        '429': {$ref: '#/components/responses/TooMany'}
        '503': {$ref: '#/components/responses/Unavailable'}
  /v1/batches/{id}:
    get:
      operationId: get_batch
      summary: Follow a batch
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          examples: [5f0c6d1b9a7e4c38b2d4e6f8a0c1d3e5]
      - name: wait
        in: query
        description: Hold the reply this many seconds, 60 at most, or until the end. By default `0`.
        schema: {minimum: 0, type: number}
      - name: results
        in: query
        description: '`false` leaves out the results, for cheap polling. By default `true`.'
        schema: {type: boolean}
      responses:
        '200':
          description: The batch and its jobs.
          headers:
            X-Request-Id: {$ref: '#/components/headers/RequestId'}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Batch'}
        '401': {$ref: '#/components/responses/NoKey'}
        '403': {$ref: '#/components/responses/OtherSite'}
        '404': {$ref: '#/components/responses/NotFound'}
        '414': {$ref: '#/components/responses/LongUrl'}
        '422': {$ref: '#/components/responses/Invalid'}
        '429': {$ref: '#/components/responses/TooMany'}
        '503': {$ref: '#/components/responses/Unavailable'}
  /v1/check:
    post:
      operationId: check_result
      summary: Check a result against its problem
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: '#/components/schemas/CheckRequest'}
            example:
              problem:
                sense: max
                c: [12, 15]
                A:
                - [4, 3]
                - [2, 5]
                relations: <=
                b: [12, 10]
                bounds: [0, null]
              result:
                verdict: optimal
                objective: 300/7
                x: {x1: 15/7, x2: 8/7}
                duals: {r1: 15/7, r2: 12/7}
                reduced_costs: {}
      responses:
        '200':
          description: Whether the proof holds.
          headers:
            X-Request-Id: {$ref: '#/components/headers/RequestId'}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Check'}
              example: {valid: true, reason: null}
        '400': {$ref: '#/components/responses/Unreadable'}
        '401': {$ref: '#/components/responses/NoKey'}
        '403': {$ref: '#/components/responses/OtherSite'}
        '408': {$ref: '#/components/responses/TooSlow'}
        '413': {$ref: '#/components/responses/TooLarge'}
        '422': {$ref: '#/components/responses/Invalid'}
        '429': {$ref: '#/components/responses/TooMany'}
        '503': {$ref: '#/components/responses/Unavailable'}
  /v1/webhook-secret:
    get:
      operationId: get_webhook_secret
      summary: Get the secret that signs your webhooks
      responses:
        '200':
          description: The secret.
          headers:
            X-Request-Id: {$ref: '#/components/headers/RequestId'}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/WebhookSecret'}
        '401': {$ref: '#/components/responses/NoKey'}
        '403': {$ref: '#/components/responses/OtherSite'}
        '429': {$ref: '#/components/responses/TooMany'}
        '503': {$ref: '#/components/responses/Unavailable'}
  /v1/webhook-secret/rotate:
    post:
      operationId: rotate_webhook_secret
      summary: Replace that secret
      parameters:
      - name: overlap
        in: query
        description: Seconds for which earlier secrets sign too. By default `86400`.
        schema: {maximum: 2592000, minimum: 0, type: number}
      responses:
        '200':
          description: The new secret.
          headers:
            X-Request-Id: {$ref: '#/components/headers/RequestId'}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/WebhookSecret'}
        '401': {$ref: '#/components/responses/NoKey'}
        '403': {$ref: '#/components/responses/OtherSite'}
        '409': {$ref: '#/components/responses/Conflict'}
        '414': {$ref: '#/components/responses/LongUrl'}
        '422': {$ref: '#/components/responses/Invalid'}
        '429': {$ref: '#/components/responses/TooMany'}
        '503': {$ref: '#/components/responses/Unavailable'}
  /v1/usage:
    get:
      operationId: get_usage
      summary: Get what your key takes of the service, and its limits
      responses:
        '200':
          description: The figures.
          headers:
            X-Request-Id: {$ref: '#/components/headers/RequestId'}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Usage'}
        '401': {$ref: '#/components/responses/NoKey'}
        '403': {$ref: '#/components/responses/OtherSite'}
        '429': {$ref: '#/components/responses/TooMany'}
        '503': {$ref: '#/components/responses/Unavailable'}
  /healthz:
    get:
      operationId: get_health
      summary: Is the web process alive?
      security: []
      responses:
        '200':
          description: It is.
          headers:
            X-Request-Id: {$ref: '#/components/headers/RequestId'}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Health'}
  /readyz:
    get:
      operationId: get_readiness
      summary: Can the store take a job, and is a worker there to solve it?
      security: []
      responses:
        '200':
          description: Yes to both.
          headers:
            X-Request-Id: {$ref: '#/components/headers/RequestId'}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Readiness'}
        '503': {$ref: '#/components/responses/Unavailable'}
  /metrics:
    get:
      operationId: get_metrics
      summary: Prometheus metrics of the whole service
      security: []
      responses:
        '200':
          description: The metrics.
          headers:
            X-Request-Id: {$ref: '#/components/headers/RequestId'}
          content:
            text/plain:
              schema: {type: string}
        '403': {$ref: '#/components/responses/OtherSite'}
        '503': {$ref: '#/components/responses/Unavailable'}
  /openapi.yaml:
    get:
      operationId: get_openapi
      summary: This document
      security: []
      responses:
        '200':
          description: The document.
          headers:
            X-Request-Id: {$ref: '#/components/headers/RequestId'}
          content:
            application/yaml:
              schema: {}
        '403': {$ref: '#/components/responses/OtherSite'}
webhooks:
  job_ended:
    post:
      summary: A job with a `webhook_url` has ended
      security: []
      parameters:
      - name: webhook-id
        in: header
        required: true
        description: The same in every attempt at one delivery.
        schema: {type: string}
      - name: webhook-timestamp
        in: header
        required: true
        description: Of this attempt, in seconds since 1970.
        schema: {type: string}
      - name: webhook-signature
        in: header
        required: true
        description: '`v1,` and the HMAC-SHA256 of `id.timestamp.body` in base64. While a secret is being
          replaced there are several, with spaces between them.'
        schema: {type: string}
      requestBody:
        content:
          application/json:
            schema: {$ref: '#/components/schemas/WebhookEvent'}
      responses:
        2XX: {description: Delivered. Anything else but 410 is tried again.}
components:
  securitySchemes:
    key: {type: http, scheme: bearer}
  headers:
    RequestId:
      description: The one that you sent, or a new one. The server's log has it, also for the job.
      schema: {type: string}
      required: true
  responses:
    Unreadable:
      description: The body does not parse, or a header is malformed.
      headers:
        X-Request-Id: {$ref: '#/components/headers/RequestId'}
      content:
        application/problem+json:
          schema: {$ref: '#/components/schemas/Error'}
    NoKey:
      description: The API key is missing or unknown.
      headers:
        X-Request-Id: {$ref: '#/components/headers/RequestId'}
      content:
        application/problem+json:
          schema: {$ref: '#/components/schemas/Error'}
    OtherSite:
      description: A server without keys was called from another site or by another name.
      headers:
        X-Request-Id: {$ref: '#/components/headers/RequestId'}
      content:
        application/problem+json:
          schema: {$ref: '#/components/schemas/Error'}
    NotFound:
      description: There is no such thing, or it belongs to another key.
      headers:
        X-Request-Id: {$ref: '#/components/headers/RequestId'}
      content:
        application/problem+json:
          schema: {$ref: '#/components/schemas/Error'}
    TooSlow:
      description: The body took too long to arrive.
      headers:
        X-Request-Id: {$ref: '#/components/headers/RequestId'}
      content:
        application/problem+json:
          schema: {$ref: '#/components/schemas/Error'}
    Conflict:
      description: The `Idempotency-Key` stands for another request, or the state forbids it.
      headers:
        X-Request-Id: {$ref: '#/components/headers/RequestId'}
      content:
        application/problem+json:
          schema: {$ref: '#/components/schemas/Error'}
    TooLarge:
      description: The request is past a limit on size, or on the time or memory to read it.
      headers:
        X-Request-Id: {$ref: '#/components/headers/RequestId'}
      content:
        application/problem+json:
          schema: {$ref: '#/components/schemas/Error'}
    LongUrl:
      description: The URL is over 8,190 bytes.
      headers:
        X-Request-Id: {$ref: '#/components/headers/RequestId'}
      content:
        application/problem+json:
          schema: {$ref: '#/components/schemas/Error'}
    Invalid:
      description: The body parses but is not valid, or a parameter is not.
      headers:
        X-Request-Id: {$ref: '#/components/headers/RequestId'}
      content:
        application/problem+json:
          schema: {$ref: '#/components/schemas/Error'}
          example:
            type: about:blank
            title: Unprocessable Entity
            status: 422
            detail: '/problem/bound: There is no field ''bound''. Did you mean ''bounds''?'
            errors:
            - {message: There is no field 'bound'., fix: 'Did you mean ''bounds''?', pointer: /problem/bound}
    TooMany:
      description: The key is past its limit on requests, queued jobs or stored bytes.
      headers:
        X-Request-Id: {$ref: '#/components/headers/RequestId'}
        Retry-After:
          description: Seconds to wait.
          schema: {type: integer}
          required: true
      content:
        application/problem+json:
          schema: {$ref: '#/components/schemas/Error'}
    Unavailable:
      description: The store is away or full, or the server is busy.
      headers:
        X-Request-Id: {$ref: '#/components/headers/RequestId'}
        Retry-After:
          description: Seconds to wait.
          schema: {type: integer}
          required: true
      content:
        application/problem+json:
          schema: {$ref: '#/components/schemas/Error'}
  schemas:
    Approx:
      description: The nearest floats, null where a value is absent or overflows.
      properties:
        objective:
          anyOf:
          - {type: number}
          - {type: 'null'}
        x:
          anyOf:
          - additionalProperties:
              anyOf:
              - {type: number}
              - {type: 'null'}
            type: object
          - {type: 'null'}
      title: Approx
      type: object
    Batch:
      properties:
        id: {type: string}
        status:
          description: '`finished` once every job has ended, in whatever way.'
          enum: [queued, running, finished]
          type: string
        created_at: {format: date-time, type: string}
        counts:
          additionalProperties: {type: integer}
          propertyNames:
            enum: [queued, running, finished, failed, canceled]
          type: object
        jobs:
          description: In the order sent, less those deleted.
          items:
            anyOf:
            - {$ref: '#/components/schemas/Job'}
            - {$ref: '#/components/schemas/JobSummary'}
          type: array
      required: [id, status, created_at, counts, jobs]
      title: Batch
      type: object
    BatchSubmission:
      additionalProperties: false
      description: All of the jobs are queued, or none.
      properties:
        jobs:
          items: {$ref: '#/components/schemas/Submission'}
          minItems: 1
          type: array
        base:
          anyOf:
          - {maxLength: 200, minLength: 1, type: string}
          - {type: 'null'}
          description: For each job with no `problem` and no `base`.
      required: [jobs]
      title: BatchSubmission
      type: object
    Changes:
      additionalProperties: false
      description: How a problem differs from its base. What is not named stays as it is.
      examples:
      - b: {r1: 14}
      properties:
        b:
          anyOf:
          - additionalProperties:
              anyOf:
              - anyOf:
                - {type: number}
                - {type: string}
                description: 'Read exactly from its text: 3, 0.1, "1/3" or "1e-9".'
              - items:
                  anyOf:
                  - anyOf:
                    - {type: number}
                    - {type: string}
                    description: 'Read exactly from its text: 3, 0.1, "1/3" or "1e-9".'
                  - {type: 'null'}
                maxItems: 2
                minItems: 2
                type: array
            type: object
          - items:
              anyOf:
              - anyOf:
                - {type: number}
                - {type: string}
                description: 'Read exactly from its text: 3, 0.1, "1/3" or "1e-9".'
              - items:
                  anyOf:
                  - anyOf:
                    - {type: number}
                    - {type: string}
                    description: 'Read exactly from its text: 3, 0.1, "1/3" or "1e-9".'
                  - {type: 'null'}
                maxItems: 2
                minItems: 2
                type: array
            type: array
          - {type: 'null'}
          description: Right-hand sides, by name or one for each row. One number keeps the row's relation.
            `[low, high]` sets both sides, and a `between` row needs it.
        c:
          anyOf:
          - items:
              anyOf:
              - {type: number}
              - {type: string}
              description: 'Read exactly from its text: 3, 0.1, "1/3" or "1e-9".'
            type: array
          - additionalProperties:
              anyOf:
              - {type: number}
              - {type: string}
              description: 'Read exactly from its text: 3, 0.1, "1/3" or "1e-9".'
            type: object
          - {type: 'null'}
          description: Costs, by name or one for each variable.
        bounds:
          anyOf:
          - items:
              anyOf:
              - anyOf:
                - {type: number}
                - {type: string}
                description: 'Read exactly from its text: 3, 0.1, "1/3" or "1e-9".'
              - {type: 'null'}
            maxItems: 2
            minItems: 2
            type: array
          - items:
              items:
                anyOf:
                - anyOf:
                  - {type: number}
                  - {type: string}
                  description: 'Read exactly from its text: 3, 0.1, "1/3" or "1e-9".'
                - {type: 'null'}
              maxItems: 2
              minItems: 2
              type: array
            type: array
          - additionalProperties:
              items:
                anyOf:
                - anyOf:
                  - {type: number}
                  - {type: string}
                  description: 'Read exactly from its text: 3, 0.1, "1/3" or "1e-9".'
                - {type: 'null'}
              maxItems: 2
              minItems: 2
              type: array
            type: object
          - {type: 'null'}
          description: '`[low, high]` by name, one for each variable, or one for all. `null` is no bound.'
        add:
          anyOf:
          - {$ref: '#/components/schemas/Rows'}
          - {type: 'null'}
        remove:
          anyOf:
          - items: {type: string}
            type: array
          - {type: 'null'}
          description: Names of rows. `add` may use them again.
      title: Changes
      type: object
    Check:
      properties:
        valid: {type: boolean}
        reason:
          anyOf:
          - {type: string}
          - {type: 'null'}
          description: The first thing that does not hold.
      required: [valid, reason]
      title: Check
      type: object
    CheckRequest:
      additionalProperties: false
      properties:
        problem:
          anyOf:
          - {$ref: '#/components/schemas/Problem'}
          - {description: The text of an LP or MPS file., type: string}
        result: {$ref: '#/components/schemas/Result'}
        tolerance:
          anyOf:
          - {type: number}
          - {type: 'null'}
          description: A result with `nearby` holds only if its moves are within this.
      required: [problem, result]
      title: CheckRequest
      type: object
    Conflict:
      description: Rows, and variables by their bounds, that cannot hold together though any fewer can.
      properties:
        rows:
          items: {type: string}
          type: array
        bounds:
          items: {type: string}
          type: array
        relaxation:
          anyOf:
          - description: An exact number in lowest terms.
            examples: [300/7]
            type: string
          - {type: 'null'}
          description: The least loosening of every row that makes the closed system feasible.
      title: Conflict
      type: object
    Error:
      description: Problem details (RFC 9457).
      properties:
        type: {type: string}
        title: {type: string}
        status: {type: integer}
        detail: {type: string}
        errors:
          items: {$ref: '#/components/schemas/Fault'}
          type: array
      required: [type, title, status, detail, errors]
      title: Error
      type: object
    Fault:
      properties:
        message: {type: string}
        fix: {description: How to mend it., type: string}
        pointer:
          anyOf:
          - {type: string}
          - {type: 'null'}
          description: Its place in a JSON body (RFC 6901).
        line:
          anyOf:
          - {type: integer}
          - {type: 'null'}
          description: Its line in the body, from 1.
        parameter:
          anyOf:
          - {type: string}
          - {type: 'null'}
          description: The query parameter at fault.
        header:
          anyOf:
          - {type: string}
          - {type: 'null'}
          description: The header at fault.
      required: [message, fix]
      title: Fault
      type: object
    Health:
      properties:
        status: {const: ok, type: string}
      required: [status]
      title: Health
      type: object
    Job:
      properties:
        id: {type: string}
        status:
          description: '`failed` means the service broke; a limit is `finished`.'
          enum: [queued, running, finished, failed, canceled]
          type: string
        label:
          anyOf:
          - {type: string}
          - {type: 'null'}
        priority: {type: integer}
        batch:
          anyOf:
          - {type: string}
          - {type: 'null'}
        base:
          anyOf:
          - {type: string}
          - {type: 'null'}
          description: Of a scenario. That job may be gone by now.
        request_id:
          anyOf:
          - {type: string}
          - {type: 'null'}
          description: The `X-Request-Id` of its submission.
        created_at: {format: date-time, type: string}
        started_at:
          anyOf:
          - {format: date-time, type: string}
          - {type: 'null'}
          description: Of the first attempt.
        ended_at:
          anyOf:
          - {format: date-time, type: string}
          - {type: 'null'}
        attempts: {type: integer}
        options: {$ref: '#/components/schemas/Options'}
        size:
          additionalProperties: {type: integer}
          description: '`rows`, `variables`, `nonzeros` and more.'
          type: object
        warnings:
          items: {type: string}
          type: array
        progress:
          anyOf:
          - {$ref: '#/components/schemas/LogEntry'}
          - {type: 'null'}
          description: The newest log entry.
        verdict:
          anyOf:
          - enum: [feasible, optimal, infeasible, unbounded, unattained, unknown]
            type: string
          - {type: 'null'}
          description: That of the result.
        error:
          anyOf:
          - {type: string}
          - {type: 'null'}
          description: Why the job `failed`.
        error_code:
          anyOf:
          - enum: [crashed, memory_limit, internal_error]
            type: string
          - {type: 'null'}
        webhook:
          anyOf:
          - {$ref: '#/components/schemas/Webhook'}
          - {type: 'null'}
        result:
          anyOf:
          - {$ref: '#/components/schemas/Result'}
          - {type: 'null'}
          description: With `explain`, the proved verdict shows here while the job still runs.
      required: [id, status, label, priority, batch, base, request_id, created_at, started_at, ended_at,
        attempts, options, size, warnings, progress, verdict, error, error_code, webhook, result]
      title: Job
      type: object
    JobPage:
      properties:
        jobs:
          items: {$ref: '#/components/schemas/JobSummary'}
          type: array
        next:
          anyOf:
          - {type: string}
          - {type: 'null'}
          description: Pass it as `cursor` for older jobs; null at the end.
      required: [jobs, next]
      title: JobPage
      type: object
    JobSummary:
      description: A job without its result.
      properties:
        id: {type: string}
        status:
          description: '`failed` means the service broke; a limit is `finished`.'
          enum: [queued, running, finished, failed, canceled]
          type: string
        label:
          anyOf:
          - {type: string}
          - {type: 'null'}
        priority: {type: integer}
        batch:
          anyOf:
          - {type: string}
          - {type: 'null'}
        base:
          anyOf:
          - {type: string}
          - {type: 'null'}
          description: Of a scenario. That job may be gone by now.
        request_id:
          anyOf:
          - {type: string}
          - {type: 'null'}
          description: The `X-Request-Id` of its submission.
        created_at: {format: date-time, type: string}
        started_at:
          anyOf:
          - {format: date-time, type: string}
          - {type: 'null'}
          description: Of the first attempt.
        ended_at:
          anyOf:
          - {format: date-time, type: string}
          - {type: 'null'}
        attempts: {type: integer}
        options: {$ref: '#/components/schemas/Options'}
        size:
          additionalProperties: {type: integer}
          description: '`rows`, `variables`, `nonzeros` and more.'
          type: object
        warnings:
          items: {type: string}
          type: array
        progress:
          anyOf:
          - {$ref: '#/components/schemas/LogEntry'}
          - {type: 'null'}
          description: The newest log entry.
        verdict:
          anyOf:
          - enum: [feasible, optimal, infeasible, unbounded, unattained, unknown]
            type: string
          - {type: 'null'}
          description: That of the result.
        error:
          anyOf:
          - {type: string}
          - {type: 'null'}
          description: Why the job `failed`.
        error_code:
          anyOf:
          - enum: [crashed, memory_limit, internal_error]
            type: string
          - {type: 'null'}
        webhook:
          anyOf:
          - {$ref: '#/components/schemas/Webhook'}
          - {type: 'null'}
      required: [id, status, label, priority, batch, base, request_id, created_at, started_at, ended_at,
        attempts, options, size, warnings, progress, verdict, error, error_code, webhook]
      title: JobSummary
      type: object
    LogEntry:
      description: One iteration. Its numbers are floats, for watching; they prove nothing.
      properties:
        seq: {description: '1, 2, … with no gaps.', type: integer}
        attempt: {type: integer}
        phase: {description: 'One run of shrinking ellipsoids, counted within the attempt.', type: integer}
        goal: {description: What the phase looks for., type: string}
        iteration: {type: integer}
        log10_volume:
          anyOf:
          - {type: number}
          - {type: 'null'}
        cut:
          anyOf:
          - {type: string}
          - {type: 'null'}
          description: A row's or bound's name, `objective`, or `all`.
        objective:
          anyOf:
          - {type: number}
          - {type: 'null'}
          description: The best so far.
        bound:
          anyOf:
          - {type: number}
          - {type: 'null'}
        seconds: {type: number}
        center:
          anyOf:
          - items: {type: number}
            type: array
          - {type: 'null'}
          description: With at most 10 variables.
        shape:
          anyOf:
          - items:
              items: {type: number}
              type: array
            type: array
          - {type: 'null'}
          description: The matrix B, with 2 variables.
        nodes:
          anyOf:
          - {type: integer}
          - {type: 'null'}
          description: Solved so far, in branch and bound.
        gap:
          anyOf:
          - {type: number}
          - {type: 'null'}
          description: Between `objective` and `bound`, relative.
      required: [seq, attempt, phase, goal, iteration, log10_volume, cut, objective, bound, seconds]
      title: LogEntry
      type: object
    LogPage:
      properties:
        entries:
          items: {$ref: '#/components/schemas/LogEntry'}
          type: array
        next: {description: Pass it as `after` to read on., type: integer}
      required: [entries, next]
      title: LogPage
      type: object
    Nearby:
      description: The new values of what `tolerance` moved. Every other field is about that problem.
      properties:
        rows:
          additionalProperties:
            items:
              anyOf:
              - description: An exact number in lowest terms.
                examples: [300/7]
                type: string
              - {type: 'null'}
            maxItems: 2
            minItems: 2
            type: array
          description: '`[low, high]` by row.'
          type: object
        bounds:
          additionalProperties:
            items:
              anyOf:
              - description: An exact number in lowest terms.
                examples: [300/7]
                type: string
              - {type: 'null'}
            maxItems: 2
            minItems: 2
            type: array
          description: '`[low, high]` by variable.'
          type: object
        c:
          additionalProperties:
            description: An exact number in lowest terms.
            examples: [300/7]
            type: string
          type: object
        Q:
          additionalProperties:
            additionalProperties:
              description: An exact number in lowest terms.
              examples: [300/7]
              type: string
            type: object
          type: object
      title: Nearby
      type: object
    Options:
      additionalProperties: false
      description: How to solve a problem.
      properties:
        method:
          description: '`auto` picks the faster of `deep-cut` and `multi-cut`. By default `auto`.'
          enum: [auto, khachiyan, deep-cut, multi-cut]
          type: string
        time_limit:
          anyOf:
          - {exclusiveMinimum: 0, type: number}
          - {type: 'null'}
          description: Seconds of solving, after which the verdict is `unknown`.
        iteration_limit:
          anyOf:
          - {maximum: 4611686018427387904, minimum: 1, type: integer}
          - {type: 'null'}
          description: Ellipsoid steps and branching nodes, after which the verdict is `unknown`.
        precision_bits:
          anyOf:
          - {maximum: 65536, minimum: 8, type: integer}
          - {type: 'null'}
          description: Fixes the working precision of `khachiyan` and `deep-cut`, which otherwise rises
            as needed.
        explain: {description: 'Add a conflict to `infeasible`, and ranges to `optimal`. By default `false`.',
          type: boolean}
        tolerance: {description: 'How far sides, bounds, costs and Q may move, relative to their size,
            where rounding in them spoils the answer. The result''s `nearby` lists every move. By default
            `0`.', maximum: 0.001, minimum: 0, type: number}
        proof_version: {description: '2 lets an integer proof hold cuts and branches on combinations,
            which closes far more problems. Checkers that know only version 1 reject those. By default
            `1`.', maximum: 2, minimum: 1, type: integer}
        gap: {description: 'An integer search stops as `feasible` once |objective − bound| ≤ gap · max(1,
            |objective|). Above 0, it implies `proof_version` 2. By default `0`.', minimum: 0, type: number}
        absolute_gap: {description: 'As `gap`, for |objective − bound| ≤ absolute_gap. By default `0`.',
          minimum: 0, type: number}
        start:
          anyOf:
          - additionalProperties:
              anyOf:
              - {type: number}
              - {type: string}
            type: object
          - {type: 'null'}
          description: Values by name, for some variables or all, to start an integer search.
      title: Options
      type: object
    Problem:
      additionalProperties: false
      description: Optimise offset + c·x + ½ xᵀQx subject to the rows, or with no objective, meet them.
      examples:
      - A:
        - [4, 3]
        - [2, 5]
        b: [12, 10]
        bounds: [0, null]
        c: [12, 15]
        relations: <=
        sense: max
      properties:
        A:
          anyOf:
          - items:
              anyOf:
              - items:
                  anyOf:
                  - {type: number}
                  - {type: string}
                  description: 'Read exactly from its text: 3, 0.1, "1/3" or "1e-9".'
                type: array
              - additionalProperties:
                  anyOf:
                  - {type: number}
                  - {type: string}
                  description: 'Read exactly from its text: 3, 0.1, "1/3" or "1e-9".'
                type: object
            type: array
          - {type: 'null'}
          description: Rows, each a dense list or an object from variable name to coefficient.
        b:
          anyOf:
          - items:
              anyOf:
              - anyOf:
                - {type: number}
                - {type: string}
                description: 'Read exactly from its text: 3, 0.1, "1/3" or "1e-9".'
              - items:
                  anyOf:
                  - {type: number}
                  - {type: string}
                  description: 'Read exactly from its text: 3, 0.1, "1/3" or "1e-9".'
                maxItems: 2
                minItems: 2
                type: array
            type: array
          - {type: 'null'}
          description: Right-hand sides; `[low, high]` for a `between` row; `inf` for none.
        relations:
          anyOf:
          - enum: [<=, '>=', '=', <, '>', between]
            type: string
          - items:
              enum: [<=, '>=', '=', <, '>', between]
              type: string
            type: array
          - {type: 'null'}
          description: One for all rows, or one for each. By default `<=`.
        c:
          anyOf:
          - items:
              anyOf:
              - {type: number}
              - {type: string}
              description: 'Read exactly from its text: 3, 0.1, "1/3" or "1e-9".'
            type: array
          - additionalProperties:
              anyOf:
              - {type: number}
              - {type: string}
              description: 'Read exactly from its text: 3, 0.1, "1/3" or "1e-9".'
            type: object
          - {type: 'null'}
          description: The objective. Without one, any feasible point is the answer.
        sense:
          enum: [min, max]
          type: string
          description: By default `min`.
        offset:
          anyOf:
          - {type: number}
          - {type: string}
          description: A constant in the objective. By default `0`.
        bounds:
          anyOf:
          - items:
              anyOf:
              - anyOf:
                - {type: number}
                - {type: string}
                description: 'Read exactly from its text: 3, 0.1, "1/3" or "1e-9".'
              - {type: 'null'}
            maxItems: 2
            minItems: 2
            type: array
          - items:
              items:
                anyOf:
                - anyOf:
                  - {type: number}
                  - {type: string}
                  description: 'Read exactly from its text: 3, 0.1, "1/3" or "1e-9".'
                - {type: 'null'}
              maxItems: 2
              minItems: 2
              type: array
            type: array
          - additionalProperties:
              items:
                anyOf:
                - anyOf:
                  - {type: number}
                  - {type: string}
                  description: 'Read exactly from its text: 3, 0.1, "1/3" or "1e-9".'
                - {type: 'null'}
              maxItems: 2
              minItems: 2
              type: array
            type: object
          - {type: 'null'}
          description: One `[low, high]` for all variables, or one for each, in order or by name. `null`,
            `inf` and `-inf` are no bound. Without `bounds`, variables are free and may be negative.
        variables:
          anyOf:
          - items: {type: string}
            type: array
          - {type: 'null'}
          description: Unique names. By default `x1`…, or as they first appear in object rows.
        rows:
          anyOf:
          - items: {type: string}
            type: array
          - {type: 'null'}
          description: Unique names. By default `r1`…
        integer:
          anyOf:
          - {type: boolean}
          - items: {type: string}
            type: array
          - {type: 'null'}
          description: '`true`, or the names of the variables that must be whole.'
        Q:
          anyOf:
          - items:
              anyOf:
              - items:
                  anyOf:
                  - {type: number}
                  - {type: string}
                  description: 'Read exactly from its text: 3, 0.1, "1/3" or "1e-9".'
                type: array
              - additionalProperties:
                  anyOf:
                  - {type: number}
                  - {type: string}
                  description: 'Read exactly from its text: 3, 0.1, "1/3" or "1e-9".'
                type: object
            type: array
          - {type: 'null'}
          description: A symmetric matrix, convex for the sense, with rows as in `A`.
        A_ub:
          anyOf:
          - items:
              anyOf:
              - items:
                  anyOf:
                  - {type: number}
                  - {type: string}
                  description: 'Read exactly from its text: 3, 0.1, "1/3" or "1e-9".'
                type: array
              - additionalProperties:
                  anyOf:
                  - {type: number}
                  - {type: string}
                  description: 'Read exactly from its text: 3, 0.1, "1/3" or "1e-9".'
                type: object
            type: array
          - {type: 'null'}
          description: As in SciPy's `linprog`, in place of `A`, `b` and `relations`. `bounds` then defaults
            to `[0, null]`.
        b_ub:
          anyOf:
          - items:
              anyOf:
              - {type: number}
              - {type: string}
              description: 'Read exactly from its text: 3, 0.1, "1/3" or "1e-9".'
            type: array
          - {type: 'null'}
          description: As in SciPy's `linprog`, in place of `A`, `b` and `relations`. `bounds` then defaults
            to `[0, null]`.
        A_eq:
          anyOf:
          - items:
              anyOf:
              - items:
                  anyOf:
                  - {type: number}
                  - {type: string}
                  description: 'Read exactly from its text: 3, 0.1, "1/3" or "1e-9".'
                type: array
              - additionalProperties:
                  anyOf:
                  - {type: number}
                  - {type: string}
                  description: 'Read exactly from its text: 3, 0.1, "1/3" or "1e-9".'
                type: object
            type: array
          - {type: 'null'}
          description: As in SciPy's `linprog`, in place of `A`, `b` and `relations`. `bounds` then defaults
            to `[0, null]`.
        b_eq:
          anyOf:
          - items:
              anyOf:
              - {type: number}
              - {type: string}
              description: 'Read exactly from its text: 3, 0.1, "1/3" or "1e-9".'
            type: array
          - {type: 'null'}
          description: As in SciPy's `linprog`, in place of `A`, `b` and `relations`. `bounds` then defaults
            to `[0, null]`.
      title: Problem
      type: object
    Ranges:
      description: The `[low, high]` of each cost and right-hand side in which the basis stays optimal.
      properties:
        c:
          additionalProperties:
            items:
              anyOf:
              - description: An exact number in lowest terms.
                examples: [300/7]
                type: string
              - {type: 'null'}
            maxItems: 2
            minItems: 2
            type: array
          type: object
        b:
          additionalProperties:
            items:
              anyOf:
              - description: An exact number in lowest terms.
                examples: [300/7]
                type: string
              - {type: 'null'}
            maxItems: 2
            minItems: 2
            type: array
          type: object
      title: Ranges
      type: object
    Readiness:
      properties:
        status: {const: ok, type: string}
        workers: {type: integer}
      required: [status, workers]
      title: Readiness
      type: object
    Result:
      description: A verdict with its proof. Vectors are keyed by name, and all but `x` may leave out
        zeros.
      properties:
        verdict:
          enum: [feasible, optimal, infeasible, unbounded, unattained, unknown]
          type: string
        reason:
          anyOf:
          - enum: [time_limit, iteration_limit, precision_lost, tree_limit, not_convex, interrupted]
            type: string
          - {type: 'null'}
          description: Why the verdict is `unknown`.
        objective:
          anyOf:
          - description: An exact number in lowest terms.
            examples: [300/7]
            type: string
          - {type: 'null'}
        bound:
          anyOf:
          - description: An exact number in lowest terms.
            examples: [300/7]
            type: string
          - {type: 'null'}
          description: No point is better. In version 2, `tree` proves it.
        x:
          anyOf:
          - additionalProperties:
              description: An exact number in lowest terms.
              examples: [300/7]
              type: string
            type: object
          - {type: 'null'}
        limit_point:
          anyOf:
          - additionalProperties:
              description: An exact number in lowest terms.
              examples: [300/7]
              type: string
            type: object
          - {type: 'null'}
          description: Optimal once the strict rows are closed.
        duals:
          anyOf:
          - additionalProperties:
              description: An exact number in lowest terms.
              examples: [300/7]
              type: string
            type: object
          - {type: 'null'}
          description: The objective's change per unit of each right-hand side.
        reduced_costs:
          anyOf:
          - additionalProperties:
              description: An exact number in lowest terms.
              examples: [300/7]
              type: string
            type: object
          - {type: 'null'}
          description: c + Qx − Aᵀy.
        farkas:
          anyOf:
          - additionalProperties:
              description: An exact number in lowest terms.
              examples: [300/7]
              type: string
            type: object
          - {type: 'null'}
          description: Weights of rows whose sum cannot hold within the bounds.
        ray:
          anyOf:
          - additionalProperties:
              description: An exact number in lowest terms.
              examples: [300/7]
              type: string
            type: object
          - {type: 'null'}
          description: A direction that stays feasible and improves the objective.
        tree:
          anyOf:
          - items: {$ref: '#/components/schemas/TreeNode'}
            type: array
          - {type: 'null'}
          description: The branching tree in preorder, the lower branch first.
        conflict:
          anyOf:
          - {$ref: '#/components/schemas/Conflict'}
          - {type: 'null'}
        ranges:
          anyOf:
          - {$ref: '#/components/schemas/Ranges'}
          - {type: 'null'}
        unexplained:
          anyOf:
          - {type: string}
          - {type: 'null'}
          description: Why `explain` added nothing.
        nearby:
          anyOf:
          - {$ref: '#/components/schemas/Nearby'}
          - {type: 'null'}
        warnings:
          anyOf:
          - items: {type: string}
            type: array
          - {type: 'null'}
          description: What the solve found that its caller should know.
        approx:
          anyOf:
          - {$ref: '#/components/schemas/Approx'}
          - {type: 'null'}
        method:
          anyOf:
          - {type: string}
          - {type: 'null'}
          description: The method that ran.
        stats:
          anyOf:
          - {additionalProperties: true, type: object}
          - {type: 'null'}
          description: '`iterations`, `pivots`, `precision_bits`, `seconds` and more.'
      required: [verdict]
      title: Result
      type: object
    Rows:
      additionalProperties: false
      description: Further rows, written as in a problem. Dense ones go by the order of its variables.
      properties:
        A:
          items:
            anyOf:
            - items:
                anyOf:
                - {type: number}
                - {type: string}
                description: 'Read exactly from its text: 3, 0.1, "1/3" or "1e-9".'
              type: array
            - additionalProperties:
                anyOf:
                - {type: number}
                - {type: string}
                description: 'Read exactly from its text: 3, 0.1, "1/3" or "1e-9".'
              type: object
          type: array
        b:
          items:
            anyOf:
            - anyOf:
              - {type: number}
              - {type: string}
              description: 'Read exactly from its text: 3, 0.1, "1/3" or "1e-9".'
            - items:
                anyOf:
                - {type: number}
                - {type: string}
                description: 'Read exactly from its text: 3, 0.1, "1/3" or "1e-9".'
              maxItems: 2
              minItems: 2
              type: array
          type: array
        relations:
          anyOf:
          - enum: [<=, '>=', '=', <, '>', between]
            type: string
          - items:
              enum: [<=, '>=', '=', <, '>', between]
              type: string
            type: array
          - {type: 'null'}
          description: By default `<=`.
        rows:
          anyOf:
          - items: {type: string}
            type: array
          - {type: 'null'}
          description: New names. By default `r` and a number that no row has.
      required: [A, b]
      title: Rows
      type: object
    Submission:
      additionalProperties: false
      description: Give `problem`, or for a scenario, `base` and `changes`.
      properties:
        problem:
          anyOf:
          - {$ref: '#/components/schemas/Problem'}
          - {description: The text of an LP or MPS file., type: string}
        base:
          anyOf:
          - {maxLength: 200, minLength: 1, type: string}
          - {type: 'null'}
          description: A finished job of yours. This one takes its problem and options, starts from its
            answer, and outlives it.
        changes:
          anyOf:
          - {$ref: '#/components/schemas/Changes'}
          - {type: 'null'}
        options:
          anyOf:
          - {$ref: '#/components/schemas/Options'}
          - {type: 'null'}
        label:
          anyOf:
          - {description: Any text that helps you find the job., maxLength: 1000, type: string}
          - {type: 'null'}
        priority:
          anyOf:
          - {description: 'Among your own queued jobs, a higher one starts first.', maximum: 1000, minimum: -1000,
            type: integer}
          - {type: 'null'}
        webhook_url:
          anyOf:
          - {description: Receives a signed POST when the job ends., maxLength: 2000, type: string}
          - {type: 'null'}
      title: Submission
      type: object
    TreeNode:
      description: A branch (`branch` and `at`), a cut (`cut` and `at`) or a leaf (`farkas` or `duals`).
      properties:
        branch:
          anyOf:
          - {type: string}
          - additionalProperties:
              description: An exact number in lowest terms.
              examples: [300/7]
              type: string
            type: object
          - {type: 'null'}
          description: An integer variable or, in version 2, a whole combination of them.
        cut:
          anyOf:
          - additionalProperties:
              description: An exact number in lowest terms.
              examples: [300/7]
              type: string
            type: object
          - {type: 'null'}
          description: 'In version 2: below `at` in the first subtree, at least `at` after it.'
        at:
          anyOf:
          - description: An exact number in lowest terms.
            examples: [300/7]
            type: string
          - {type: 'null'}
        name:
          anyOf:
          - {type: string}
          - {type: 'null'}
          description: Of the row that a cut or a combination makes.
        farkas:
          anyOf:
          - additionalProperties:
              description: An exact number in lowest terms.
              examples: [300/7]
              type: string
            type: object
          - {type: 'null'}
        duals:
          anyOf:
          - additionalProperties:
              description: An exact number in lowest terms.
              examples: [300/7]
              type: string
            type: object
          - {type: 'null'}
      title: TreeNode
      type: object
    Usage:
      description: What your key takes of the service, and may take. Null is no limit.
      properties:
        queued_jobs: {type: integer}
        max_queued_jobs: {type: integer}
        running_jobs: {type: integer}
        max_running_jobs:
          anyOf:
          - {type: integer}
          - {type: 'null'}
        stored_bytes: {type: integer}
        max_stored_bytes:
          anyOf:
          - {type: integer}
          - {type: 'null'}
      required: [queued_jobs, max_queued_jobs, running_jobs, max_running_jobs, stored_bytes, max_stored_bytes]
      title: Usage
      type: object
    Webhook:
      description: How the delivery to `webhook_url` is going.
      properties:
        url: {type: string}
        status:
          enum: [pending, delivered, abandoned]
          type: string
        attempts: {type: integer}
        error:
          anyOf:
          - {type: string}
          - {type: 'null'}
          description: What went wrong with the last attempt.
      required: [url, status, attempts, error]
      title: Webhook
      type: object
    WebhookEvent:
      properties:
        type:
          enum: [job.finished, job.failed, job.canceled]
          type: string
        timestamp: {format: date-time, type: string}
        data: {$ref: '#/components/schemas/JobSummary'}
      required: [type, timestamp, data]
      title: WebhookEvent
      type: object
    WebhookSecret:
      properties:
        secret: {description: '`whsec_`, then the key in base64.', type: string}
      required: [secret]
      title: WebhookSecret
      type: object
