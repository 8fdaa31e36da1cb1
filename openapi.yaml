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
      description: The body is JSON, or an MPS or LP file as it is; any of them may be gzipped. The content
        tells which, not `Content-Type`. Query parameters override the body.
      parameters:
      - name: method
        in: query
        description: '`auto` picks the faster of `deep-cut` and `multi-cut`.'
        schema:
          default: auto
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
        description: Add a conflict to `infeasible`, and ranges to `optimal`.
        schema: {default: false, type: boolean}
      - name: wait
        in: query
        description: Hold the reply this many seconds, 60 at most, or until the end.
        schema: {default: 0, minimum: 0, type: number}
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
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Job'}
              example:
                id: 5f0c6d1b9a7e4c38b2d4e6f8a0c1d3e5
                status: finished
                label: textbook
                batch: null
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
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Job'}
              example:
                id: 5f0c6d1b9a7e4c38b2d4e6f8a0c1d3e5
                status: queued
                label: textbook
                batch: null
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
          headers:
            Location:
              description: Where to follow it.
              schema: {type: string}
        '400': {$ref: '#/components/responses/Unreadable'}
        '401': {$ref: '#/components/responses/NoKey'}
        '403': {$ref: '#/components/responses/OtherSite'}
        '408': {$ref: '#/components/responses/TooSlow'}
        '409': {$ref: '#/components/responses/KeyReused'}
        '413': {$ref: '#/components/responses/TooLarge'}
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
        description: No page holds more than 1000.
        schema: {default: 50, minimum: 1, type: integer}
      responses:
        '200':
          description: A page of jobs, without their results.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/JobPage'}
        '401': {$ref: '#/components/responses/NoKey'}
        '403': {$ref: '#/components/responses/OtherSite'}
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
        description: Hold the reply this many seconds, 60 at most, or until the end.
        schema: {default: 0, minimum: 0, type: number}
      responses:
        '200':
          description: The job, whether or not it has ended.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Job'}
              example:
                id: 5f0c6d1b9a7e4c38b2d4e6f8a0c1d3e5
                status: finished
                label: textbook
                batch: null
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
        '204': {description: It is gone.}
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
        description: Start after the entry with this `seq`.
        schema: {default: 0, maximum: 9007199254740992, minimum: 0, type: integer}
      - name: limit
        in: query
        description: By default, all that there are.
        schema: {default: 4999, minimum: 1, type: integer}
      responses:
        '200':
          description: Entries.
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
        description: Start after the entry with this `seq`.
        schema: {default: 0, maximum: 9007199254740992, minimum: 0, type: integer}
      - name: Last-Event-ID
        in: header
        description: Resume after this `seq`.
        schema: {type: string}
      responses:
        '200':
          description: The stream.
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
          default: json
          enum: [json, mps, lp]
          type: string
      responses:
        '200':
          description: The problem.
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
        description: Hold the reply this many seconds, 60 at most, or until the end.
        schema: {default: 0, minimum: 0, type: number}
      - name: results
        in: query
        description: '`false` leaves out the results, for cheap polling.'
        schema: {default: true, type: boolean}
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
      responses:
        '200':
          description: Every job ended within `wait`.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Batch'}
        '202':
          description: The jobs are stored, and will end.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Batch'}
          headers:
            Location:
              description: Where to follow it.
              schema: {type: string}
        '400': {$ref: '#/components/responses/Unreadable'}
        '401': {$ref: '#/components/responses/NoKey'}
        '403': {$ref: '#/components/responses/OtherSite'}
        '408': {$ref: '#/components/responses/TooSlow'}
        '409': {$ref: '#/components/responses/KeyReused'}
        '413': {$ref: '#/components/responses/TooLarge'}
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
        description: Hold the reply this many seconds, 60 at most, or until the end.
        schema: {default: 0, minimum: 0, type: number}
      - name: results
        in: query
        description: '`false` leaves out the results, for cheap polling.'
        schema: {default: true, type: boolean}
      responses:
        '200':
          description: The batch and its jobs.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Batch'}
        '401': {$ref: '#/components/responses/NoKey'}
        '403': {$ref: '#/components/responses/OtherSite'}
        '404': {$ref: '#/components/responses/NotFound'}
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
          content:
            application/json:
              schema: {$ref: '#/components/schemas/WebhookSecret'}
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
        description: '`v1,` and the HMAC-SHA256 of `id.timestamp.body` in base64.'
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
  responses:
    Unreadable:
      description: The body does not parse, or a header is malformed.
      content:
        application/problem+json:
          schema: {$ref: '#/components/schemas/Error'}
    NoKey:
      description: The API key is missing or unknown.
      content:
        application/problem+json:
          schema: {$ref: '#/components/schemas/Error'}
    OtherSite:
      description: A server without keys was called from another site or by another name.
      content:
        application/problem+json:
          schema: {$ref: '#/components/schemas/Error'}
    NotFound:
      description: There is no such thing, or it belongs to another key.
      content:
        application/problem+json:
          schema: {$ref: '#/components/schemas/Error'}
    TooSlow:
      description: The body took too long to arrive.
      content:
        application/problem+json:
          schema: {$ref: '#/components/schemas/Error'}
    KeyReused:
      description: The `Idempotency-Key` stands for a different request.
      content:
        application/problem+json:
          schema: {$ref: '#/components/schemas/Error'}
    TooLarge:
      description: The request is past a limit on size, or on the time or memory to read it.
      content:
        application/problem+json:
          schema: {$ref: '#/components/schemas/Error'}
    Invalid:
      description: The body parses but is not valid, or a parameter is not.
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
      description: The key is past its limit on requests or on queued jobs.
      content:
        application/problem+json:
          schema: {$ref: '#/components/schemas/Error'}
      headers:
        Retry-After:
          description: Seconds to wait.
          schema: {type: integer}
          required: true
    Unavailable:
      description: The store is away or full, or the server is busy.
      content:
        application/problem+json:
          schema: {$ref: '#/components/schemas/Error'}
      headers:
        Retry-After:
          description: Seconds to wait.
          schema: {type: integer}
          required: true
  schemas:
    Approx:
      description: The nearest floats, null where a value is absent or overflows.
      properties:
        objective:
          anyOf:
          - {type: number}
          - {type: 'null'}
          default: null
        x:
          anyOf:
          - additionalProperties:
              anyOf:
              - {type: number}
              - {type: 'null'}
            type: object
          - {type: 'null'}
          default: null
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
      required: [jobs]
      title: BatchSubmission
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
        problem: {$ref: '#/components/schemas/Problem'}
        result: {$ref: '#/components/schemas/Result'}
      required: [problem, result]
      title: CheckRequest
      type: object
    Conflict:
      description: Rows, and variables by their bounds, that cannot hold together though any fewer can.
      properties:
        rows:
          default: []
          items: {type: string}
          type: array
        bounds:
          default: []
          items: {type: string}
          type: array
        relaxation:
          anyOf:
          - description: An exact number in lowest terms.
            examples: [300/7]
            type: string
          - {type: 'null'}
          default: null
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
          default: null
          description: Its place in a JSON body (RFC 6901).
        line:
          anyOf:
          - {type: integer}
          - {type: 'null'}
          default: null
          description: Its line in the body, from 1.
        parameter:
          anyOf:
          - {type: string}
          - {type: 'null'}
          default: null
          description: The query parameter at fault.
        header:
          anyOf:
          - {type: string}
          - {type: 'null'}
          default: null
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
        batch:
          anyOf:
          - {type: string}
          - {type: 'null'}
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
      required: [id, status, label, batch, created_at, started_at, ended_at, attempts, options, size,
        warnings, progress, verdict, error, error_code, webhook, result]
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
        batch:
          anyOf:
          - {type: string}
          - {type: 'null'}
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
      required: [id, status, label, batch, created_at, started_at, ended_at, attempts, options, size,
        warnings, progress, verdict, error, error_code, webhook]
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
          default: null
          description: With at most 10 variables.
        shape:
          anyOf:
          - items:
              items: {type: number}
              type: array
            type: array
          - {type: 'null'}
          default: null
          description: The matrix B, with 2 variables.
        nodes:
          anyOf:
          - {type: integer}
          - {type: 'null'}
          default: null
          description: Solved so far, in branch and bound.
        gap:
          anyOf:
          - {type: number}
          - {type: 'null'}
          default: null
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
    Options:
      additionalProperties: false
      description: How to solve a problem.
      properties:
        method:
          default: auto
          description: '`auto` picks the faster of `deep-cut` and `multi-cut`.'
          enum: [auto, khachiyan, deep-cut, multi-cut]
          type: string
        time_limit:
          anyOf:
          - {exclusiveMinimum: 0, type: number}
          - {type: 'null'}
          default: null
          description: Seconds of solving, after which the verdict is `unknown`.
        iteration_limit:
          anyOf:
          - {maximum: 4611686018427387904, minimum: 1, type: integer}
          - {type: 'null'}
          default: null
          description: Ellipsoid steps and branching nodes, after which the verdict is `unknown`.
        precision_bits:
          anyOf:
          - {maximum: 65536, minimum: 8, type: integer}
          - {type: 'null'}
          default: null
          description: Fixes the working precision of `khachiyan` and `deep-cut`, which otherwise rises
            as needed.
        explain: {default: false, description: 'Add a conflict to `infeasible`, and ranges to `optimal`.',
          type: boolean}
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
          description: Rows, each a dense list or an object from variable name to coefficient.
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
          description: Right-hand sides; `[low, high]` for a `between` row.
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
          default: <=
          description: One for all rows, or one for each.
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
          default: null
          description: The objective. Without one, any feasible point is the answer.
        sense:
          default: min
          enum: [min, max]
          type: string
        offset:
          anyOf:
          - {type: number}
          - {type: string}
          default: 0
          description: A constant in the objective.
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
          - {type: 'null'}
          default: null
          description: One `[low, high]` for all variables, or one for each. `null`, `inf` and `-inf`
            are no bound. Without `bounds`, variables are free and may be negative.
        variables:
          anyOf:
          - items: {type: string}
            type: array
          - {type: 'null'}
          default: null
          description: Unique names. By default `x1`…, or as they first appear in object rows.
        rows:
          anyOf:
          - items: {type: string}
            type: array
          - {type: 'null'}
          default: null
          description: Unique names. By default `r1`…
        integer:
          anyOf:
          - {type: boolean}
          - items: {type: string}
            type: array
          - {type: 'null'}
          default: null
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
          default: null
          description: A symmetric matrix, convex for the sense, with rows as in `A`.
      required: [A, b]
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
          default: {}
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
          default: {}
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
          - enum: [time_limit, iteration_limit, precision_lost, tree_limit]
            type: string
          - {type: 'null'}
          default: null
          description: Why the verdict is `unknown`.
        objective:
          anyOf:
          - description: An exact number in lowest terms.
            examples: [300/7]
            type: string
          - {type: 'null'}
          default: null
        bound:
          anyOf:
          - description: An exact number in lowest terms.
            examples: [300/7]
            type: string
          - {type: 'null'}
          default: null
          description: What an unfinished integer search has proved.
        x:
          anyOf:
          - additionalProperties:
              description: An exact number in lowest terms.
              examples: [300/7]
              type: string
            type: object
          - {type: 'null'}
          default: null
        limit_point:
          anyOf:
          - additionalProperties:
              description: An exact number in lowest terms.
              examples: [300/7]
              type: string
            type: object
          - {type: 'null'}
          default: null
          description: Optimal once the strict rows are closed.
        duals:
          anyOf:
          - additionalProperties:
              description: An exact number in lowest terms.
              examples: [300/7]
              type: string
            type: object
          - {type: 'null'}
          default: null
          description: The objective's change per unit of each right-hand side.
        reduced_costs:
          anyOf:
          - additionalProperties:
              description: An exact number in lowest terms.
              examples: [300/7]
              type: string
            type: object
          - {type: 'null'}
          default: null
          description: c + Qx − Aᵀy.
        farkas:
          anyOf:
          - additionalProperties:
              description: An exact number in lowest terms.
              examples: [300/7]
              type: string
            type: object
          - {type: 'null'}
          default: null
          description: Weights of rows whose sum cannot hold within the bounds.
        ray:
          anyOf:
          - additionalProperties:
              description: An exact number in lowest terms.
              examples: [300/7]
              type: string
            type: object
          - {type: 'null'}
          default: null
          description: A direction that stays feasible and improves the objective.
        tree:
          anyOf:
          - items: {$ref: '#/components/schemas/TreeNode'}
            type: array
          - {type: 'null'}
          default: null
          description: The branching tree in preorder, the lower branch first.
        conflict:
          anyOf:
          - {$ref: '#/components/schemas/Conflict'}
          - {type: 'null'}
          default: null
        ranges:
          anyOf:
          - {$ref: '#/components/schemas/Ranges'}
          - {type: 'null'}
          default: null
        unexplained:
          anyOf:
          - {type: string}
          - {type: 'null'}
          default: null
          description: Why `explain` added nothing.
        approx:
          anyOf:
          - {$ref: '#/components/schemas/Approx'}
          - {type: 'null'}
          default: null
        method:
          anyOf:
          - {type: string}
          - {type: 'null'}
          default: null
          description: The method that ran.
        stats:
          anyOf:
          - {additionalProperties: true, type: object}
          - {type: 'null'}
          default: null
          description: '`iterations`, `pivots`, `precision_bits`, `seconds` and more.'
      required: [verdict]
      title: Result
      type: object
    Submission:
      additionalProperties: false
      properties:
        problem: {$ref: '#/components/schemas/Problem'}
        options:
          anyOf:
          - {$ref: '#/components/schemas/Options'}
          - {type: 'null'}
          default: null
        label:
          anyOf:
          - {description: Any text that helps you find the job., maxLength: 1000, type: string}
          - {type: 'null'}
          default: null
        webhook_url:
          anyOf:
          - {description: Receives a signed POST when the job ends., maxLength: 2000, type: string}
          - {type: 'null'}
          default: null
      required: [problem]
      title: Submission
      type: object
    TreeNode:
      description: A branch (`branch` and `at`) or a leaf (`farkas` or `duals`).
      properties:
        branch:
          anyOf:
          - {type: string}
          - {type: 'null'}
          default: null
        at:
          anyOf:
          - description: An exact number in lowest terms.
            examples: [300/7]
            type: string
          - {type: 'null'}
          default: null
        farkas:
          anyOf:
          - additionalProperties:
              description: An exact number in lowest terms.
              examples: [300/7]
              type: string
            type: object
          - {type: 'null'}
          default: null
        duals:
          anyOf:
          - additionalProperties:
              description: An exact number in lowest terms.
              examples: [300/7]
              type: string
            type: object
          - {type: 'null'}
          default: null
      title: TreeNode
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
