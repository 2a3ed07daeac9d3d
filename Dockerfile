FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY .editorconfig global.json Directory.Build.props Directory.Packages.props README.md LICENSE NOTICE.md ./
COPY protos protos
COPY src src
RUN dotnet publish src/Server -c Release --use-current-runtime --no-self-contained -p:PublishReadyToRun=true \
    -p:RunAnalyzers=false -o out

FROM mcr.microsoft.com/dotnet/aspnet:10.0
WORKDIR /app
COPY --from=build /source/out .
COPY --from=build /source/LICENSE /source/NOTICE.md ./
ENV LifeGrpc__Host=0.0.0.0 ASPNETCORE_HTTP_PORTS=
USER 1654
EXPOSE 50051
ENTRYPOINT ["dotnet", "LifeGrpc.Server.dll"]
