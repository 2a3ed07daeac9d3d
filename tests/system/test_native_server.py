"""The native build drops code that seems unused, so the parts of the server that reflection reaches are tried in it."""

import base64
import http.server
import os
import subprocess
import threading

import grpc

from harness import LIFEGRPC, SAMPLE, ProcessTest, run, token


class NativeServerTests(ProcessTest):
    def test_health_and_reflection(self):
        symbol = b"lifegrpc.v1.LifeExpectancyService"
        with grpc.insecure_channel(self.serve().address) as channel:
            self.assertEqual(b"\x08\x01", channel.unary_unary("/grpc.health.v1.Health/Check")(b""))
            for version in ("v1", "v1alpha"):
                call = channel.stream_stream(f"/grpc.reflection.{version}.ServerReflection/ServerReflectionInfo")
                listed, described = call(iter([b"\x3a\x00", b"\x22" + bytes([len(symbol)]) + symbol]))
                self.assertIn(symbol, listed)
                self.assertIn(b"safe_lower", described)

    def test_the_command_sends_a_token_over_tls(self):
        certificate, secret = self.folder / "certificate.pem", os.urandom(32)
        bearer = "Authentication__Schemes__Bearer__"
        server = self.serve(env={
            **self.tls(),
            f"{bearer}ValidIssuer": "us", f"{bearer}ValidAudiences__0": "lifegrpc",
            f"{bearer}SigningKeys__0__Issuer": "us", f"{bearer}SigningKeys__0__Value": base64.b64encode(secret),
        })
        estimate = [LIFEGRPC, "estimate", SAMPLE, "--server", f"https://{server.address}"]
        trusting = {"SSL_CERT_FILE": str(certificate)}
        self.assertEqual(601, run(*estimate, "--token", token(secret), env=trusting).stdout.count("\n"))
        self.assertEqual(601, run(*estimate, env={**trusting, "LIFEGRPC_TOKEN": token(secret)}).stdout.count("\n"))
        refused = subprocess.run(estimate, env=trusting, capture_output=True, text=True)
        self.assertEqual((1, ""), (refused.returncode, refused.stdout))
        self.assertIn("TOKEN_MISSING", refused.stderr)

    def test_telemetry_is_exported(self):
        received = {}

        class Collector(http.server.BaseHTTPRequestHandler):
            def do_POST(self):
                body = self.rfile.read(int(self.headers["Content-Length"]))
                received[self.path] = received.get(self.path, b"") + body
                self.send_response_only(200)
                self.end_headers()

        with http.server.ThreadingHTTPServer(("127.0.0.1", 0), Collector) as collector:
            threading.Thread(target=collector.serve_forever, daemon=True).start()
            server = self.serve(env={
                "OTEL_EXPORTER_OTLP_ENDPOINT": f"http://127.0.0.1:{collector.server_port}",
                "OTEL_EXPORTER_OTLP_PROTOCOL": "http/protobuf",
            })
            run(LIFEGRPC, "estimate", SAMPLE, "--server", server.address)
            server.terminate()
            self.assertEqual(0, server.wait(60))
            collector.shutdown()
        self.assertIn(b"lifegrpc.tables.read", received["/v1/traces"])
        self.assertIn(b"lifegrpc.calls", received["/v1/metrics"])
        self.assertIn(b"Now listening", received["/v1/logs"])
