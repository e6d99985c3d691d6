"""Every refusal under /api is one JSON document, in the request's language."""

from field_unit.web.requests import MAX_JSON_BYTES


def test_a_refusal_has_a_code_and_the_pages_remedy(served):
    api = served().api
    api.post("jobs", name="site", crs="TM33")
    api.when(lambda now: now["epoch"]["time"])
    past = {"form": {"point": "P1"}, "timing": {"start": "2020-01-01T08:00Z"}}
    assert api.call("POST", "jobs/site/sessions", past, 400) == {
        "error": "That start is in the past; choose a later one, or leave it empty.",
        "code": "start_in_the_past",
        "remedy": "Choose a later one, or leave it empty.",
    }
    turkish = api.call("POST", "jobs/site/sessions", past, 400, lang="tr")
    assert turkish["code"] == "start_in_the_past"
    assert turkish["remedy"] == "Daha ileri bir zaman seçin ya da boş bırakın."
    foreign = api.request("GET", "/api/status", Origin="null").json
    assert (foreign["code"], foreign["remedy"]) == ("foreign_request", None)

    wrong = api.call("PUT", "pole", {"antenna_height": "tall"}, 400, lang="tr")
    assert (wrong["code"], wrong["error"].partition(":")[0]) == ("bad_value", "Jalon boyu (m)")
    assert api.call("PUT", "pole", {"hieght": 2}, 400)["code"] == "unknown_key"
    assert api.call("PUT", "pole", b"{", 400)["code"] == "not_json"


def test_the_servers_own_errors_are_documents_too(served):
    api = served().api
    api.post("jobs", name="site", crs="TM33")
    lost = api.call("GET", "nothing", status=404, lang="tr")
    assert lost["code"] == "no_such_route"
    assert lost["error"].startswith("/api/nothing adresinde bir şey yok")
    assert api.call("GET", "jobs/site/processing/report", status=404)["code"] == "no_such_file"
    assert api.call("POST", "jobs", b" " * (MAX_JSON_BYTES + 1), 413)["code"] == "too_large"
    reply = api.request("DELETE", "/api/status")
    assert (reply.status, reply.json["code"]) == (405, "wrong_method")
    assert reply.headers["Allow"] == "GET,HEAD"
