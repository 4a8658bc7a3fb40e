"""The services of docker-compose.yml as plain processes. Only their addresses and folders differ from the file's."""

import os
import secrets
import shelve
import signal
import subprocess
import sysconfig
from contextlib import ExitStack, contextmanager
from datetime import timedelta
from email import message_from_bytes, policy

from aiosmtpd.controller import Controller

from tests import programs
from tests.deployment import compose
from tests.processes import PATIENCE, Process, free_port, own_postgresql, saying, until
from tests.rpo.books import DECLARED, lines
from tests.servers import ROOT, client, environment, seed

HOST = "niyamak.example.org"
FROM_THE_PROXY = {"Host": HOST, "X-Forwarded-Proto": "https"}
YEAR = "2018-19"


class Mailbox(list):
    async def handle_DATA(self, server, session, envelope):
        self.append(message_from_bytes(envelope.content, policy=policy.default))
        return "250 OK"

    def of(self, filer):
        return [each for each in self if each["To"] == filer.email and "receipt" in each.get_content()]


class Web(Process):
    def __init__(self, command, log, env, **options):
        port = free_port()
        self.address = f"http://127.0.0.1:{port}"
        env = env | {"PORT": str(port), "NIYAMAK_BIND": "127.0.0.1"}
        super().__init__(command, log, saying("Booting worker"), env=env, **options)

    def ask(self, method, path, token=None, headers=FROM_THE_PROXY, **options):
        with client(token) as session:
            url = f"{self.address}{path}"
            return session.request(method, url, headers=headers, allow_redirects=False, timeout=PATIENCE, **options)


class Filer:
    def __init__(self, entity, email, token):
        self.entity, self.email, self.token = entity, email, token
        self.draft = f"/api/v1/rpo/entities/{entity}/drafts/{YEAR}/"

    def prepare(self, web):
        assert web.ask("PUT", self.draft, self.token, json={"lines": lines(YEAR, 1000, solar=50)}).status_code == 200
        return self

    def submit(self, web):
        return web.ask("POST", f"{self.draft}submission/", self.token, json=DECLARED)


class Stack:
    def __init__(self, folder, cleanup, settings):
        programs.redis()
        self.settings = settings
        self.mailbox, self.data = Mailbox(), folder / "data"
        self.data.mkdir()
        mail = Controller(self.mailbox, hostname="127.0.0.1", port=free_port(), ready_timeout=PATIENCE)
        mail.start()
        cleanup.callback(mail.stop)
        self.services = compose.services(
            NIYAMAK_URL=f"https://{HOST}",
            NIYAMAK_SECRET_KEY=secrets.token_hex(32),
            POSTGRES_PASSWORD=secrets.token_hex(32),
            NIYAMAK_SMTP_URL=f"smtp://127.0.0.1:{mail.port}",
            NIYAMAK_EMAIL_FROM="registry@example.org",
        )
        account = self.services["db"]["environment"]
        self.db = cleanup.enter_context(own_postgresql(account["POSTGRES_USER"], account["POSTGRES_PASSWORD"]))
        self.redis_port = free_port()

        def process(name, is_ready, *more):
            command, log = [*self.services[name]["command"], *more], folder / f"{name}.log"
            return Process(command, log, is_ready, **self.options(name))

        self.redis = process("redis", saying("Ready to accept"), "--bind", "127.0.0.1", "--port", self.redis_port)
        self.worker = process("worker", saying("celery@"))
        self.second_worker = process("worker", saying("second@"), "--hostname", "second@%h")
        self.second_worker.log = folder / "second-worker.log"
        cleanup.callback(self.second_worker.stop)
        self.beat = process("beat", lambda _: any(self.data.glob("beat-schedule*")))
        command = self.services["web"]["command"]
        self.webs = [Web(command, folder / f"web-{number}.log", **self.options("web")) for number in (1, 2)]
        self.processes = [self.redis, self.db, *self.webs, self.worker, self.beat]
        for each in self.processes:
            cleanup.callback(each.stop)

    def options(self, service, **more):
        given = {
            name: value.replace("@db/", f"@127.0.0.1:{self.db.port}/").replace(
                "//redis:6379/", f"//127.0.0.1:{self.redis_port}/"
            )
            for name, value in self.services[service].get("environment", {}).items()
        }
        path = os.pathsep.join([sysconfig.get_path("scripts"), str(self.db.programs), os.environ["PATH"]])
        image = {"PATH": path, "PYTHONPATH": str(ROOT), "PYTHONUNBUFFERED": "1", "no_proxy": "127.0.0.1"}
        return {"env": environment(self.data, **(image | given | self.settings | more)), "cwd": self.data}

    def run(self, command, service="upgrade", **more):
        done = subprocess.run(command, capture_output=True, text=True, check=False, **self.options(service, **more))
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    def install(self, wanted):
        self.redis.start()
        self.run(self.services["upgrade"]["command"])
        known = seed(self.options("upgrade")["env"], wanted)
        self.tokens, self.filers = known["tokens"], [Filer(**each) for each in known[wanted]]

    def start(self):
        """Whatever is not running."""
        self.redis.start()
        self.db.start()
        for each in self.processes:
            each.launch()
        for each in self.processes:
            each.start()

    def is_healthy(self, service):
        command = compose.health_check(self.services[service])
        if service == "redis":
            command[1:1] = ["-p", str(self.redis_port)]
        ports = {"PGPORT": str(self.db.port), "PORT": self.webs[0].options["env"]["PORT"]}
        return not subprocess.run(
            command, capture_output=True, check=False, **self.options(service, **ports)
        ).returncode

    def bring_the_schedule_forward(self):
        """Beat then sends at once what it would have sent within a minute."""
        self.beat.stop(signal.SIGTERM)
        with shelve.open(self.data / "beat-schedule", writeback=True) as schedule:
            for entry in schedule["entries"].values():
                entry.last_run_at -= timedelta(minutes=1)
        self.beat.start()

    def ask_for_audit_pack(self):
        reply = self.webs[0].ask("POST", "/api/v1/rpo/audit-packs/", self.tokens["auditor"], json={"year": YEAR})
        assert reply.status_code == 202
        return f"/api/v1/jobs/{reply.json()['id']}/"

    def job(self, path):
        return self.webs[1].ask("GET", path, self.tokens["auditor"]).json()

    def ended(self, path):
        until(lambda: self.job(path)["state"] in ("done", "failed"), "the job to end")
        return self.job(path)


@contextmanager
def deployed(folder, wanted="filers", **settings):
    with ExitStack() as cleanup:
        stack = Stack(folder, cleanup, settings)
        stack.install(wanted)
        yield stack
