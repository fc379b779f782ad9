import io
import json
import re
import socket
import subprocess
import sys
import tomllib
from importlib.metadata import packages_distributions
from urllib.request import ProxyHandler, build_opener

import pytest
from django.contrib.auth.models import User
from django.core.management import CommandError, call_command
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from decisions.models.companies import Company
from tests.common.jobs.kinds import wait_until


def demo_logins():
    output = io.StringIO()
    call_command("demo", stdout=output)
    return dict(re.findall(r"(\S+) +(\w{4}-\w{4}-\w{4})", output.getvalue()))


def test_the_demo_loads_once_and_prints_the_logins_that_still_work(client, db):
    logins = demo_logins()
    assert client.login(username="admin", password=logins["admin"])
    companies = Company.objects.count()
    User.objects.filter(username="admin").update(password="changed")
    del logins["admin"]
    assert (demo_logins(), Company.objects.count()) == (logins, companies)


def test_the_demo_stays_out_of_a_real_installation(admin_user):
    assert demo_logins() == {}
    assert not Company.objects.exists()


def test_serving_brings_a_worker_that_does_not_outlive_the_server(process_env, settings):
    server = subprocess.Popen(
        [sys.executable, settings.BASE_DIR / "manage.py", "serve", "--port=0", "--workers=1"],
        env=process_env,
        stdout=subprocess.PIPE,
        text=True,
    )
    try:
        address = re.search(r"http://127\S+/", server.stdout.readline())[0]
        fetch = build_opener(ProxyHandler({})).open
        wait_until(lambda: json.load(fetch(f"{address}health/"))["worker"])
        assert "Zaloguj się" in fetch(address).read().decode()
        assert fetch(f"{address}static/taryfikator/admin.css").status == 200
    finally:
        server.kill()
    server.communicate(timeout=60)  # the worker shares this pipe, so it ends only when both have


def test_a_port_in_use_is_named(transactional_db):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        with pytest.raises(CommandError, match=f"Cannot listen on 127.0.0.1, port {port}"):
            call_command("serve", port=port)


@pytest.mark.parametrize(
    "file, extras", [("requirements.txt", ["test"]), ("requirements-dev.txt", ["test", "dev"])]
)
def test_the_pinned_versions_satisfy_the_project(settings, file, extras):
    project = tomllib.loads((settings.BASE_DIR / "pyproject.toml").read_text())["project"]
    pins = dict(re.findall(r"^(\S+)==(\S+)", (settings.BASE_DIR / file).read_text(), re.MULTILINE))
    optional = [line for extra in extras for line in project["optional-dependencies"][extra]]
    for needed in map(Requirement, project["dependencies"] + optional):
        assert pins[canonicalize_name(needed.name)] in needed.specifier


def test_every_library_that_the_product_imports_is_a_dependency(settings):
    config = tomllib.loads((settings.BASE_DIR / "pyproject.toml").read_text())
    declared = {canonicalize_name(Requirement(r).name) for r in config["project"]["dependencies"]}
    imported = {
        module
        for package in config["tool"]["hatch"]["build"]["targets"]["wheel"]["packages"]
        for file in (settings.BASE_DIR / package).rglob("*.py")
        for module in re.findall(r"^(?:from|import) (\w+)", file.read_text(), re.MULTILINE)
        if not (settings.BASE_DIR / module).is_dir()
    }
    providers = packages_distributions()
    libraries = {canonicalize_name(providers[name][0]) for name in imported if name in providers}
    assert "django" in libraries
    assert libraries - declared == set()
