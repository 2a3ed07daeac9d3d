using Google.Protobuf;
using Google.Protobuf.Collections;

namespace LifeGrpc.Contracts;

/// <summary>What the options of every streaming call have.</summary>
internal interface ICallOptions
{
    ReadOptions? Read { get; }

    Checkpoint? Resume { get; set; }
}

/// <summary>What the options of every call that gives complete tables have.</summary>
internal interface IRowOptions : ICallOptions
{
    RepeatedField<double> AtAges { get; }

    bool HasUntil { get; }

    double Until { get; set; }

    bool HasInterest { get; }

    double Interest { get; set; }

    bool Packed { get; set; }

    RepeatedField<string> Fields { get; }
}

/// <summary>What the options of every call that forecasts have.</summary>
internal interface ITrendOptions : ICallOptions
{
    ForecastMethod Method { get; set; }

    bool HasLongTermRate { get; }

    double LongTermRate { get; set; }

    RepeatedField<YearRange> SkipYears { get; }

    bool KeepShocks { get; set; }

    bool HasPaths { get; }

    int Paths { get; set; }

    long Seed { get; set; }
}

/// <summary>A request of a streaming call: its options, or one input.</summary>
internal interface ICallRequest<TOptions> : ICallRequest
    where TOptions : class, ICallOptions
{
    TOptions? Options { get; set; }
}

/// <summary>Any such request, whatever its options.</summary>
internal interface ICallRequest
{
    Input? Input { get; set; }
}

/// <summary>A batch of a streaming call's answer.</summary>
internal interface ICallResponse<TResult>
    where TResult : IMessage
{
    RepeatedField<TResult> Results { get; }

    RepeatedField<Notice> Notices { get; }

    Checkpoint? Checkpoint { get; set; }

    Summary? Summary { get; set; }
}
