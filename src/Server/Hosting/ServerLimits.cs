using System.Globalization;

namespace LifeGrpc.Server;

/// <summary>
/// What one call may ask of the server. The defaults are far above the whole Human Mortality Database.
/// </summary>
internal sealed record ServerLimits
{
    public ReadLimits Read { get; init; } = new();

    public long MaxUploadBytes { get; init; } = 8L << 30;

    public int MaxRules { get; init; } = 32;

    public int MaxAges { get; init; } = 2000;

    public int MaxAgePairs { get; init; } = 20_000;

    public int MaxFitAges { get; init; } = 200;

    public int MaxStages { get; init; } = 200;

    public int MaxIdleSeconds { get; init; } = 300;

    public int MaxCalls { get; init; } = 64;

    public int MaxQueuedCalls { get; init; } = 1024;

    public int MaxQueueSeconds { get; init; } = 10;

    public int MaxQuotes { get; init; } = 10_000;

    public int MaxPaths { get; init; } = 100_000;

    /// <summary>The calls that may wait for a place. Each holds what its caller has sent ahead.</summary>
    public int QueuedCalls => (int)Math.Min(MaxQueuedCalls, MaxMemoryBytes / 4 / WindowBytes);

    /// <summary>The other half is for garbage, and for what calls take between two looks at the heap.</summary>
    public long MaxMemoryBytes { get; init; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2;

    /// <summary>The calls that may be at work; the rest wait. Each needs queues and buffers whatever it reads.</summary>
    public int CallsAtWork => (int)Math.Clamp(MaxMemoryBytes / (32 << 20), 1, MaxCalls);

    /// <summary>What a caller may send ahead. A call holds that much even while it waits.</summary>
    public int WindowBytes => (int)Math.Clamp(MaxMemoryBytes / 8 / MaxCalls, 128 << 10, 2 << 20);

    /// <summary>As variables such as LifeGrpc__Limits__MaxLives set them, for the user's own process.</summary>
    public static ServerLimits OfEnvironment() =>
        From(new ConfigurationBuilder().AddEnvironmentVariables("LifeGrpc__Limits__").Build());

    /// <exception cref="FormatException">A limit is unknown or is not a positive whole number.</exception>
    public static ServerLimits From(IConfiguration section) =>
        section
            .GetChildren()
            .Aggregate(new ServerLimits(), (limits, setting) =>
            {
                if (
                    !(
                        long.TryParse(setting.Value, NumberStyles.None, CultureInfo.InvariantCulture, out long parsed)
                        && parsed > 0
                    )
                )
                {
                    throw new FormatException(
                        $"{setting.Path} must be a positive whole number, not '{setting.Value}'."
                    );
                }

                long value = parsed;
                int count = (int)Math.Min(value, int.MaxValue);
                return setting.Key.ToLowerInvariant() switch
                {
                    "maxuploadbytes" => limits with { MaxUploadBytes = value },
                    "maxmemorybytes" => limits with { MaxMemoryBytes = WithinHeap(value) },
                    "maxrules" => limits with { MaxRules = count },
                    "maxages" => limits with { MaxAges = count },
                    "maxagepairs" => limits with { MaxAgePairs = count },
                    "maxfitages" => limits with { MaxFitAges = count },
                    "maxstages" => limits with { MaxStages = count },
                    "maxidleseconds" => limits with { MaxIdleSeconds = Math.Min(count, 1_000_000) },
                    "maxqueuedcalls" => limits with { MaxQueuedCalls = count },
                    "maxqueueseconds" => limits with { MaxQueueSeconds = Math.Min(count, 1_000_000) },
                    "maxquotes" => limits with { MaxQuotes = count },
                    "maxpaths" => limits with { MaxPaths = count },
                    "maxcalls" => limits with { MaxCalls = count },
                    "maxinflatedbytes" => limits with { Read = limits.Read with { MaxInflatedBytes = value } },
                    "maxentries" => limits with { Read = limits.Read with { MaxEntries = count } },
                    "maxarchivedepth" => limits with { Read = limits.Read with { MaxArchiveDepth = count } },
                    "maxlinebytes" => limits with { Read = limits.Read with { MaxLineBytes = count } },
                    "maxtablerows" => limits with { Read = limits.Read with { MaxTableRows = count } },
                    "maxunsortedrows" => limits with { Read = limits.Read with { MaxUnsortedRows = count } },
                    "maxlives" => limits with { Read = limits.Read with { MaxLives = count } },
                    "maxworkbookbytes" => limits with { Read = limits.Read with { MaxWorkbookBytes = value } },
                    _ => throw new FormatException($"There is no limit named {setting.Key}."),
                };
            });

    /// <summary>A budget that leaves no room for garbage would let the server die before it refused a call.</summary>
    private static long WithinHeap(long budget)
    {
        long heap = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        long most = heap / 4 * 3;
        return budget <= most
            ? budget
            : throw new FormatException(
                $"MaxMemoryBytes may be at most {most}: three quarters of the {heap} bytes that this process may use."
            );
    }
}
