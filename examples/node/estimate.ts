// Streams a file to LifeGrpc and prints the estimates.
import { createReadStream } from "node:fs";
import { Readable, type Writable } from "node:stream";
import { credentials, type ServiceError } from "@grpc/grpc-js";
import { BoundsRequest, EstimateRequest, type EstimateResponse } from "./gen/lifegrpc/v1/estimate";
import { LifeExpectancyServiceClient } from "./gen/lifegrpc/v1/service";
import { sexToJSON } from "./gen/lifegrpc/v1/table";
import { ErrorInfo, Status } from "./gen/rpc_status";

async function* requests(name: string): AsyncGenerator<EstimateRequest> {
  yield EstimateRequest.create({ options: { toAges: [20, 60] } });
  for await (const data of createReadStream(name)) {
    yield EstimateRequest.create({ input: { chunk: { name, data } } });
  }
}

function reason(error: ServiceError): string {
  const status = Status.decode(error.metadata.get("grpc-status-details-bin")[0] as Buffer);
  return `${ErrorInfo.decode(status.details[0].value).reason}: ${status.message}`;
}

async function main(address: string, path: string): Promise<void> {
  const client = new LifeExpectancyServiceClient(address, credentials.createInsecure());
  const call = client.estimate();
  Readable.from(requests(path)).pipe(call as Writable);

  let complete = false;
  console.log("population,sex,year,to_age,lower,upper");
  for await (const batch of call as AsyncIterable<EstimateResponse>) {
    complete = batch.summary !== undefined;
    batch.notices.forEach((notice) => console.error(`${notice.file}: ${notice.message}`));
    for (const { table, toAge, lower, upper } of batch.results) {
      console.log([table?.population, sexToJSON(table?.sex ?? 0), table?.firstYear, toAge, lower, upper].join());
    }
  }
  if (!complete) throw new Error("The stream ended without its summary.");

  client.bounds(BoundsRequest.create({ survival: [{ age: 5, value: 1.5 }] }), (error) => {
    if (error) console.error(reason(error));
    client.close();
  });
}

void main(process.argv[2], process.argv[3]);
