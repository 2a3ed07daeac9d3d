"""The command and the server among files, pipes, signals, proxies and providers that behave as real ones do."""

import base64
import contextlib
import gzip
import http.server
import json
import os
import resource
import signal
import socket
import socketserver
import stat
import subprocess
import threading
import time
import zipfile
from concurrent.futures import ThreadPoolExecutor

import grpc

from harness import LIFEGRPC, NEWEST, ROOT, SAMPLE, ProcessTest, free_port, run, token, until

BEARER = "Authentication__Schemes__Bearer__"


def attempt(*arguments, **options):
    return subprocess.run([LIFEGRPC, *map(str, arguments)], capture_output=True, text=True, timeout=25, **options)


def peak_of(*arguments):
    """The exit code, what was said, and the peak memory in megabytes."""
    done = subprocess.run(["/usr/bin/time", "-f", "%M", LIFEGRPC, *arguments], capture_output=True, text=True)
    return done.returncode, done.stderr, int(done.stderr.split()[-1]) / 1024


class Surroundings(ProcessTest):
    def listen(self, server):
        threading.Thread(target=server.serve_forever, daemon=True).start()
        self.addCleanup(server.server_close)
        self.addCleanup(server.shutdown)
        return f"127.0.0.1:{server.server_address[1]}"

    def large_zip(self):
        """Larger than what an upload holds before it waits for its reader."""
        with zipfile.ZipFile(self.folder / "a.zip", "w") as files:
            for copy in range(12):
                files.writestr(f"{copy}.csv", SAMPLE.read_text().replace("USA", f"US{copy}"))
        return self.folder / "a.zip"


class OutputTests(Surroundings):
    def test_no_input_is_overwritten(self):
        data = self.folder / "data"
        data.mkdir()
        (data / "a.csv").write_bytes(SAMPLE.read_bytes())
        (self.folder / "link").symlink_to(data)
        for source, target in (("data", "data/a.csv"), ("data/a.csv", "link/a.csv"), ("link", "data/a.csv"),
                               ("data/*.csv", "data/a.csv"), ("-", "data/a.csv")):
            with self.subTest(source), open(data / "a.csv") as piped:
                done = attempt("profile", source, "-o", target, cwd=self.folder, stdin=piped)
                self.assertEqual(2, done.returncode)
                self.assertIn("also an input", done.stderr)
        self.assertEqual(SAMPLE.read_bytes(), (data / "a.csv").read_bytes())

    def test_permissions_and_pipes_stay(self):
        private, pipe = self.folder / "private.csv", self.folder / "pipe"
        private.write_text("old")
        private.chmod(0o600)
        run(LIFEGRPC, "estimate", SAMPLE, "-o", private)
        self.assertEqual(0o600, stat.S_IMODE(private.stat().st_mode))
        os.mkfifo(pipe)
        self.start(LIFEGRPC, "estimate", SAMPLE, "-o", pipe, "--quiet")
        self.assertEqual(private.read_text(), pipe.read_text())
        self.assertTrue(pipe.is_fifo())

    def test_a_hang_up_leaves_no_partial_file(self):
        command = self.start(LIFEGRPC, "estimate", "-", "-o", self.folder / "out.csv", stdin=subprocess.PIPE,
                             preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_DFL))
        until(lambda: list(self.folder.glob(".*.partial")))
        command.send_signal(signal.SIGHUP)
        command.wait(30)
        self.assertEqual([], list(self.folder.glob(".*.partial")))

    def test_a_reader_that_leaves_stops_the_work(self):
        command = self.start(LIFEGRPC, "table", self.archive(), stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        command.stdout.readline()
        command.stdout.close()
        command.stdout = None
        self.assertNotIn(b"Read ", command.stderr.read())
        self.assertEqual(0, command.wait())


class StorageTests(Surroundings):
    def test_a_missing_temporary_folder_fails_the_call(self):
        missing, archive = {**os.environ, "TMPDIR": str(self.folder / "none")}, self.large_zip()
        server = self.serve(env=missing)
        for where in ([], ["--server", server.address]) * 5:
            with open(archive, "rb") as piped:
                done = attempt("estimate", "-", *where, stdin=piped, env=missing)
            self.assertEqual(1, done.returncode)
            self.assertIn("STORAGE_FAILED", done.stderr)

    def test_a_disk_without_room_fails_the_call(self):
        def cramp():
            signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
            resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))
        with open(self.large_zip(), "rb") as piped:
            done = attempt("estimate", "-", stdin=piped, preexec_fn=cramp,
                           env={**os.environ, "DOTNET_EnableWriteXorExecute": "0"})
        self.assertIn("STORAGE_FAILED", done.stderr)

    def test_a_reader_that_gives_up_never_hangs_an_upload(self):
        server, rest, text = self.serve(), bytes(range(256)) * 20_000, SAMPLE.read_bytes()
        starts = {
            "binary": b"", "zip": b"PK\x03\x04", "gzip": gzip.compress(text)[:5000], "page": b"<html>" + b" " * 5000,
            "line": text + b"x" * 70_000, "xml": b"<?xml version='1.0'?><XTbML>" + b" " * 5000, "bzip2": b"BZh91AY&SY",
        }
        for name, start in starts.items():
            (self.folder / name).write_bytes(start + rest)
            for where in ([], ["--server", server.address]):
                with self.subTest(name), open(self.folder / name, "rb") as piped:
                    done = attempt("estimate", "-", SAMPLE, *where, stdin=piped)
                    self.assertIn(SAMPLE.name, done.stdout)


class CostTests(Surroundings):
    def test_a_pooled_fit_of_many_populations_is_small(self):
        rows = (f"P{p},{age},{round(1e5 * (1 - (age / 111) ** (2 + p / 300)))}\n"
                for p in range(1000) for age in range(112))
        (self.folder / "a.csv").write_text("population,age,lx\n" + "".join(rows))
        code, _, peak = peak_of("fit", self.folder / "a.csv", "--pool", "--nodes", "3", "--to-age", "93-100:1")
        self.assertEqual(0, code)
        self.assertLess(peak, 200)

    def test_long_names_are_refused_before_they_fill_the_memory(self):
        with gzip.open(self.folder / "a.csv.gz", "wt", compresslevel=1) as file:
            file.write("population,age,lx\n")
            file.writelines(f"{'x' * 60_000}{row // 3},{row % 3},{9 - row % 3}\n" for row in range(6000))
        code, said, peak = peak_of("estimate", self.folder / "a.csv.gz")
        self.assertEqual(1, code)
        self.assertIn("MaxNameLength", said)
        self.assertLess(peak, 200)

    def test_calls_share_one_budget_under_a_heap_cap(self):
        rows = (f"P{p},{age},{100 - age}\n" for age in range(60) for p in range(30_000))
        with gzip.open(self.folder / "mixed.csv.gz", "wt", compresslevel=1) as file:
            file.write("population,age,lx\n" + "".join(rows))
        with gzip.open(self.folder / "huge.csv.gz", "wt", compresslevel=1) as file:
            file.write("population,age,lx\n")
            file.writelines(f"{'x' * 2000}{p},{age},{9 - age}\n" for age in range(2) for p in range(40_000))

        # The native program reads bare hexadecimal digits, and ignores a value that starts with 0x.
        cap = 192 << 20
        server = self.serve(env={**os.environ, "DOTNET_GCHeapHardLimit": f"{cap:X}"})
        inputs = [self.folder / "mixed.csv.gz", self.large_zip(), SAMPLE, SAMPLE] * 16

        def call(path):
            command = [LIFEGRPC, "estimate", path, "--to-age", "20", "--server", server.address]
            return subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
        with ThreadPoolExecutor(len(inputs)) as pool:
            for path, done in zip(inputs, pool.map(call, inputs)):
                if done.returncode != 0:
                    self.assertEqual("mixed.csv.gz", path.name, done.stderr)
                    self.assertIn("MaxMemoryBytes", done.stderr)

        # The budget is half of the heap, so its size shows that the cap is in force.
        self.assertIn(f"MaxMemoryBytes, which is {cap // 2}.", call(self.folder / "huge.csv.gz").stderr)
        self.assertEqual(0, call(SAMPLE).returncode)


class ConnectionTests(Surroundings):
    def test_loopback_passes_a_proxy_by(self):
        dead = {**os.environ, "http_proxy": f"http://127.0.0.1:{free_port()}", "no_proxy": ""}
        self.assertEqual(0, attempt("estimate", SAMPLE, "--server", self.serve().address, env=dead).returncode)

    def test_tls_is_tunnelled_through_a_proxy(self):
        port, asked = int(self.serve(env=self.tls()).address.split(":")[1]), []

        def pump(source, target):
            with contextlib.suppress(OSError):
                while data := source.recv(1 << 16):
                    target.sendall(data)

        class Proxy(http.server.BaseHTTPRequestHandler):
            def do_CONNECT(self):
                asked.append(self.path)
                self.send_response_only(200 if self.path == "lifegrpc.test:1" else 403)
                self.end_headers()
                with socket.create_connection(("127.0.0.1", port)) as server:
                    threading.Thread(target=pump, args=(server, self.connection), daemon=True).start()
                    pump(self.connection, server)
        proxy = http.server.ThreadingHTTPServer(("127.0.0.1", 0), Proxy)
        proxy.handle_error = lambda *_: None
        env = {**os.environ, "https_proxy": f"http://{self.listen(proxy)}", "no_proxy": "",
               "SSL_CERT_FILE": str(self.folder / "certificate.pem")}
        estimate = ["estimate", SAMPLE, "--server"]
        done = attempt(*estimate, "https://lifegrpc.test:1", env=env)
        self.assertEqual(601, done.stdout.count("\n"), done.stderr)
        self.assertEqual("lifegrpc.test:1", asked[0])
        self.assertRegex(attempt(*estimate, "https://lifegrpc.test:2", env=env).stderr, "403.*SERVER_UNREACHABLE")

    def test_a_port_that_does_not_speak_grpc_is_unreachable(self):
        hangs_up = self.listen(socketserver.TCPServer(("127.0.0.1", 0), socketserver.BaseRequestHandler))
        # Which error a hang-up gives is a race, so it is tried several times.
        for address in (self.serve(env=self.tls()).address, *[hangs_up] * 8):
            self.assertRegex(attempt("estimate", SAMPLE, "--server", address).stderr, "https://.*SERVER_UNREACHABLE")

    def test_nginx_carries_a_large_upload_and_a_silent_stream(self):
        replicas, port, archive = [self.serve(), self.serve()], free_port(), self.large_zip()
        settings = (ROOT / "deploy/nginx.conf").read_text().replace("127.0.0.1:50050", f"127.0.0.1:{port}")
        for shipped, replica in zip(("127.0.0.1:50051", "127.0.0.1:50052"), replicas):
            settings = settings.replace(shipped, replica.address)

        # Defaults of one second stand in for nginx's own sixty, which the shipped settings must override.
        short = "".join(f"{name}_timeout 1s; " for name in ("grpc_read", "grpc_send", "client_body", "send"))
        folders = "".join(f"{name}_temp_path {name}; " for name in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"))
        (self.folder / "nginx.conf").write_text(settings.replace("http {", "http { " + short + folders))
        self.start(NEWEST / "sbin/nginx", "-p", self.folder, "-c", "nginx.conf", "-e", "stderr",
                   "-g", "daemon off; master_process off; user nobody nogroup;")
        until(lambda: "no datasets" in attempt("datasets", "--server", f"127.0.0.1:{port}").stderr)
        command = self.start(LIFEGRPC, "estimate", "-", "--quiet", "--server", f"127.0.0.1:{port}",
                             stdin=subprocess.PIPE)
        command.stdin.write(archive.read_bytes()[:-10])
        command.stdin.flush()
        time.sleep(3)
        command.stdin.write(archive.read_bytes()[-10:])
        command.stdin.close()
        command.stdin = None
        self.assertEqual(0, command.wait(60))
        self.assertEqual(1 + 12 * 600, command.log.read_text().count("\n"))


class ProviderTests(Surroundings):
    def test_an_outage_is_not_a_bad_token(self):
        secret, state = os.urandom(32), {"up": False}

        class Provider(http.server.BaseHTTPRequestHandler):
            def do_GET(self):
                key = {"kty": "oct", "k": base64.urlsafe_b64encode(secret).decode().rstrip("=")}
                body = {"issuer": "us", "jwks_uri": f"http://{address}/keys", "keys": [key]}
                self.send_response_only(200 if state["up"] else 503)
                self.end_headers()
                self.wfile.write(json.dumps(body).encode())
        address = self.listen(http.server.ThreadingHTTPServer(("127.0.0.1", 0), Provider))
        server = self.serve(env={f"{BEARER}Authority": f"http://{address}", f"{BEARER}RequireHttpsMetadata": "false",
                                 f"{BEARER}ValidAudiences__0": "lifegrpc", "HOME": str(self.folder)})
        call = ["datasets", "--server", server.address, "--token", token(secret)]
        self.assertIn("IDENTITY_PROVIDER_UNAVAILABLE", attempt(*call).stderr)
        until(lambda: "identity provider" in server.log.read_text())
        state["up"] = True
        self.assertNotIn("IDENTITY_PROVIDER_UNAVAILABLE", attempt(*call).stderr)
        self.assertIn("TOKEN_INVALID", attempt(*call[:-1], token(os.urandom(32))).stderr)
        self.assertFalse((self.folder / ".aspnet").exists())

    def test_bad_settings_are_refused_at_start(self):
        for settings in ({f"{BEARER}Authority": "http://127.0.0.1:1"}, {f"{BEARER}ValidIssuer": "us"},
                         {"LifeGrpc__DrainSeconds": "soon"}):
            with self.subTest(settings):
                self.assertEqual(2, attempt("serve", "--port", "0", env=settings).returncode)

    def test_a_key_or_certificate_that_cannot_work_is_named(self):
        issuer = {f"{BEARER}ValidIssuer": "us", f"{BEARER}SigningKeys__0__Issuer": "us"}
        key = f"{BEARER}SigningKeys__0__Value"
        for settings, named in (({**issuer, key: base64.b64encode(bytes(24))}, "SigningKeys:0:Value must be 32"),
                                ({**issuer, key: "not-base64"}, "SigningKeys:0:Value must be 32"),
                                ({"Kestrel__Certificates__Default__KeyPath": "key.pem"}, "Default needs a Path")):
            with self.subTest(settings):
                self.assertIn(named, attempt("serve", "--port", "0", env=settings).stderr)

    def test_a_malformed_settings_file_is_refused_with_its_line(self):
        (self.folder / "appsettings.json").write_text('{"LifeGrpc": {\n')
        done = attempt("serve", "--port", "0", cwd=self.folder)
        self.assertEqual(2, done.returncode)
        self.assertRegex(done.stderr, "appsettings.json.*LineNumber")


class TelemetryTests(Surroundings):
    def exported(self, act, **settings):
        received = {}

        class Collector(http.server.BaseHTTPRequestHandler):
            def do_POST(self):
                body = self.rfile.read(int(self.headers["Content-Length"]))
                received[self.path] = received.get(self.path, b"") + body
                self.send_response_only(200)
                self.end_headers()
        address = self.listen(http.server.ThreadingHTTPServer(("127.0.0.1", 0), Collector))
        server = self.serve(env={"OTEL_EXPORTER_OTLP_ENDPOINT": f"http://{address}",
                                 "OTEL_EXPORTER_OTLP_PROTOCOL": "http/protobuf", **settings})
        act(server.address)
        server.terminate()
        self.assertEqual(0, server.wait(60))
        return received

    def test_the_operators_names_stand_and_failures_show(self):
        def fail(address):
            service, held = "/lifegrpc.v1.LifeExpectancyService/", threading.Event()
            with grpc.insecure_channel(address) as channel:
                with self.assertRaises(grpc.RpcError) as large:
                    channel.unary_unary(service + "Bounds")(bytes(5 << 20))
                self.assertIn(b"MaxMessageBytes", dict(large.exception.trailing_metadata())["grpc-status-details-bin"])
                with self.assertRaises(grpc.RpcError):
                    list(channel.stream_stream(service + "Estimate")(iter(held.wait, True), timeout=1))
                held.set()
        received = self.exported(fail, OTEL_EXPORTER_OTLP_TRACES_ENDPOINT="",
                                 OTEL_RESOURCE_ATTRIBUTES="service.name=mine,service.instance.id=third")
        for expected in (b"mine", b"third", b"DeadlineExceeded", b"ResourceExhausted"):
            self.assertIn(expected, received["/v1/traces"])
        for status in (4, 8):
            self.assertIn(b"rpc.grpc.status_code\x12\x02\x18" + bytes([status]), received["/v1/metrics"])

    def test_a_signal_can_be_turned_off(self):
        received = self.exported(lambda address: attempt("estimate", SAMPLE, "--server", address),
                                 OTEL_TRACES_EXPORTER="none", OTEL_LOGS_EXPORTER="none")
        self.assertEqual(["/v1/metrics"], list(received))

    def test_a_drain_may_outlast_the_hosts_patience(self):
        server = self.serve(env={"LifeGrpc__DrainSeconds": "3", "DOTNET_shutdownTimeoutSeconds": "2"})
        server.terminate()
        self.assertEqual(0, server.wait(60))
