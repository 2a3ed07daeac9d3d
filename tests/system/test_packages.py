"""Installs the packages from a folder outside the checkout, and runs the main job with each."""

import os
import shutil
import sys
import zipfile

from harness import LIFEGRPC, RELEASE, ROOT, SAMPLE, ProcessTest, bounds, run

WITH_SDK = """
using LifeGrpc.Client.Sdk;
using var client = new LifeGrpcClient("http://" + args[1]);
await foreach (var row in client.EstimateAsync(Source.FromPath(args[0])))
    Console.WriteLine($"{row.Table.Population},{row.Table.Sex},{row.Table.FirstYear},{row.ToAge},"
        + $"{row.Lower},{row.Upper}");
"""

WITH_FORMATS = """
using LifeGrpc.Engine;
using LifeGrpc.Formats;
foreach (var named in LifeTableReader.Read(args[0]).OfType<NamedTable>())
    foreach (double b in new[] { 20, 40, 60, 80 })
        if (LifeExpectancy.Estimate(named.Table, 0, b).Bounds is var (lower, upper))
            Console.WriteLine($"{named.Id.Population},{named.Id.Sex},{named.Id.Years?.First},{b},{lower},{upper}");
"""

WITH_ENGINE_ALONE = """
using LifeGrpc.Engine;
foreach (var rows in File.ReadLines(args[0]).Skip(1).Select(line => line.Split(',')).Chunk(110))
{
    double[] Column(int i) => [.. rows.Select(row => double.Parse(row[i]))];
    var table = LifeTable.Build(
        new() { Ages = Column(3), DeathProbabilities = Column(4) },
        new() { Sex = Enum.Parse<Sex>(rows[0][1], true), Year = Column(2)[0] });
    foreach (double b in new[] { 20, 40, 60, 80 })
        if (LifeExpectancy.Estimate(table, 0, b).Bounds is var (lower, upper))
            Console.WriteLine($"{string.Join(',', rows[0][..3])},{b},{lower},{upper}");
}
"""

PROJECT = """<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework><ImplicitUsings>enable</ImplicitUsings>
    <InvariantGlobalization>true</InvariantGlobalization>
    <RestoreAdditionalProjectSources>../feed</RestoreAdditionalProjectSources>
    <RestorePackagesPath>../restored</RestorePackagesPath>
  </PropertyGroup>
  <ItemGroup><PackageReference Include="LifeGrpc.%s" Version="*" /></ItemGroup>
</Project>"""

IN_PYTHON = """
import lifegrpc
districts = lifegrpc.districts()
estimates = lifegrpc.estimate(districts, by=["district", "sex"], to_age=20)
joined = districts.merge(estimates, on=["district", "sex"], validate="many_to_one")
print(len(districts), len(joined), joined.actual.between(joined.safe_lower, joined.safe_upper).all())
"""


class PythonPackageTests(ProcessTest):
    def install(self, source, **settings):
        run(sys.executable, "-m", "pip", "install", "--no-index", "--no-build-isolation", "--no-deps", "--no-compile",
            "--target", self.folder / "site", source, env={**os.environ, "LIFEGRPC_COMMAND": "", **settings})
        self.assertTrue((self.folder / "site/lifegrpc/py.typed").exists())

    def main_job(self, path=None):
        env = {"PATH": path or str(self.folder), "PYTHONPATH": str(self.folder / "site")}
        self.assertEqual("120 120 True\n", run(sys.executable, "-c", IN_PYTHON, env=env, cwd=self.folder).stdout)

    def test_the_wheel_needs_nothing_on_the_path(self):
        self.install(self.released("lifegrpc-*-py3-none-manylinux_2_*.whl"))
        self.main_job()

    def test_a_git_url_bundles_the_command_that_is_named(self):
        repository = self.folder / "repository"
        shutil.copytree(ROOT / "clients/python", repository / "clients/python")
        for step in (["init"], ["add", "."], ["-c", "user.name=test", "-c", "user.email=", "commit", "-m", "Test"]):
            run("git", *step, cwd=repository)
        self.install(f"git+{repository.as_uri()}#subdirectory=clients/python", LIFEGRPC_COMMAND=LIFEGRPC)
        self.main_job()

    def test_the_sdist_installs_without_the_command_and_uses_the_paths(self):
        self.install(next(file for file in RELEASE.glob("lifegrpc-*.tar.gz") if file.name.count("-") == 1))
        self.assertRaisesRegex(AssertionError, "installed without the lifegrpc command", self.main_job)
        self.main_job(os.path.dirname(LIFEGRPC))


class PackageTests(ProcessTest):
    def test_the_tool_the_sdk_and_the_engine_each_do_the_main_job(self):
        feed, server = self.folder / "feed", self.serve()
        shutil.copytree(RELEASE, feed)
        packages = {package.name.rsplit(".", 4)[0]: package for package in feed.glob("*.nupkg")}
        libraries = [f"LifeGrpc.{name}" for name in ("Engine", "Formats", "Contracts", "Client.Sdk")]
        self.assertEqual({*libraries, "LifeGrpc.Cli"}, set(packages))
        for name in libraries:
            with zipfile.ZipFile(packages[name]) as package:
                self.assertLessEqual({f"lib/net10.0/{name}.xml", "LICENSE", "NOTICE.md"}, set(package.namelist()))

        expected = bounds(run(LIFEGRPC, "estimate", SAMPLE).stdout)
        self.assertEqual(600, len(expected))
        run("dotnet", "tool", "install", "LifeGrpc.Cli", "--tool-path", "tools", "--source", feed,
            cwd=self.folder, env={**os.environ, "NUGET_PACKAGES": str(self.folder / "restored")})
        self.assertEqual(expected, bounds(run(self.folder / "tools/lifegrpc", "estimate", SAMPLE).stdout))

        for package, program in (("Client.Sdk", WITH_SDK), ("Formats", WITH_FORMATS), ("Engine", WITH_ENGINE_ALONE)):
            with self.subTest(package=package):
                project = self.folder / package
                project.mkdir()
                (project / "User.csproj").write_text(PROJECT % package)
                (project / "Program.cs").write_text(program)
                run("dotnet", "build", "-o", "out", cwd=project)
                rows = run("dotnet", project / "out/User.dll", SAMPLE, server.address).stdout
                self.assertEqual(expected, bounds("population,sex,year,to_age,lower,upper\n" + rows))
