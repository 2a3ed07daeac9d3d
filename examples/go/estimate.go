// Streams a file to LifeGrpc and prints the estimates.
package main

import (
	"context"
	"fmt"
	"io"
	"log"
	"os"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc"
	"google.golang.org/grpc/status"

	pb "lifegrpc/v1"
)

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// send stops at the first failed write; Recv then reports the cause.
func send(call pb.LifeExpectancyService_EstimateClient, path string) {
	file, err := os.Open(path)
	check(err)
	defer file.Close()
	options := &pb.EstimateOptions{ToAges: []float64{20, 60}}
	request := &pb.EstimateRequest{Content: &pb.EstimateRequest_Options{Options: options}}
	for call.Send(request) == nil {
		data := make([]byte, 64<<10)
		count, err := file.Read(data)
		if err == io.EOF {
			check(call.CloseSend())
			return
		}
		check(err)
		input := &pb.Input{Content: &pb.Input_Chunk{Chunk: &pb.FileChunk{Name: path, Data: data[:count]}}}
		request = &pb.EstimateRequest{Content: &pb.EstimateRequest_Input{Input: input}}
	}
}

func optional(value *float64) string {
	if value == nil {
		return ""
	}
	return fmt.Sprint(*value)
}

func main() {
	connection, err := grpc.Dial(os.Args[1], grpc.WithInsecure())
	check(err)
	defer connection.Close()
	client := pb.NewLifeExpectancyServiceClient(connection)
	call, err := client.Estimate(context.Background())
	check(err)
	go send(call, os.Args[2])

	fmt.Println("population,sex,year,to_age,lower,upper")
	for complete := false; !complete; {
		batch, err := call.Recv()
		check(err)
		complete = batch.Summary != nil
		for _, notice := range batch.Notices {
			fmt.Fprintf(os.Stderr, "%s: %s\n", notice.File, notice.Message)
		}
		for _, row := range batch.Results {
			id := row.Table
			fmt.Printf("%s,%v,%d,%v,%s,%s\n", id.Population, id.Sex, id.GetFirstYear(), row.ToAge, optional(row.Lower), optional(row.Upper))
		}
	}

	_, err = client.Bounds(context.Background(), &pb.BoundsRequest{Survival: []*pb.AgeValue{{Age: 5, Value: 1.5}}})
	failure := status.Convert(err)
	for _, detail := range failure.Details() {
		if info, ok := detail.(*errdetails.ErrorInfo); ok {
			fmt.Fprintf(os.Stderr, "%s: %s\n", info.Reason, failure.Message())
		}
	}
}
