"""The README's example, through a client generated from openapi.yaml."""

import sys

from generated import Client
from generated.api.default import get_job, get_log, list_jobs, submit_job
from generated.models import Options, OptionsMethod, Problem, ProblemSense, Submission

problem = Problem(
    sense=ProblemSense.MAX, c=[12, 15], a=[[4, 3], [2, 5]], b=[12, 10], bounds=[0, None]
)
options = Options(method=OptionsMethod.MULTI_CUT, explain=True)
with Client(
    sys.argv[1], raise_on_unexpected_status=True, httpx_args={"trust_env": False}
) as client:
    job = submit_job.sync(client=client, body=Submission(problem=problem, options=options))
    result = get_job.sync(job.id, client=client, wait=60).result
    assert get_log.sync(job.id, client=client).entries
    assert job.id in [listed.id for listed in list_jobs.sync(client=client).jobs]
print(result.objective, result.method, str(bool(result.ranges)).lower())
