import json

from tests.support.jobs import ended, endless, faults, submit, whole_log


def events(reply):
    fields = {}
    for line in reply.iter_lines():
        if line:
            name, _, value = line.partition(": ")
            fields[name] = value
        elif "event" in fields:
            yield fields["event"], fields.get("id"), json.loads(fields["data"])
            fields = {}


def test_a_stream_follows_a_running_job_to_its_end(http):
    url = submit(http, endless())
    seen = []
    with http.stream("GET", f"{url}/events") as reply:
        assert reply.headers["Content-Type"].startswith("text/event-stream")
        for kind, event_id, data in events(reply):
            seen.append((kind, data))
            if event_id == "1":
                http.post(f"{url}/cancel")
    statuses = [data["status"] for kind, data in seen if kind == "status"]
    assert statuses[-2:] == ["running", "canceled"]
    assert seen[-1][0] == "status"
    assert [data for kind, data in seen if kind == "log"] == whole_log(http, url)


def test_a_stream_resumes_after_the_last_event(http):
    url = submit(http)
    job = ended(http, url)
    *entries, last = events(http.get(f"{url}/events", headers={"Last-Event-ID": "5"}))
    assert entries == [("log", str(entry["seq"]), entry) for entry in whole_log(http, url)[5:]]
    assert last == ("status", None, job)
    faults(http.get(f"{url}/events", headers={"Last-Event-ID": "five"}), 400)


def test_a_stream_says_when_its_job_is_deleted(http):
    url = submit(http, endless())
    with http.stream("GET", f"{url}/events") as reply:
        stream = events(reply)
        next(stream)
        http.delete(url)
        assert [kind for kind, _, _ in stream][-1] == "deleted"
