using System.Buffers;

namespace LifeGrpc.Cli;

/// <summary>Turns the service's remedies, which name the contract's options, into what to type.</summary>
internal static class Flags
{
    private const string MetadataPrefix = "remedy.";

    private static readonly SearchValues<char> NeedNoQuotes = SearchValues.Create(
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,/:"
    );

    /// <summary>A sentence to follow a message; empty if there is no remedy.</summary>
    public static string Advice(IEnumerable<Remedy> remedies)
    {
        string choices = string.Join(" or ", remedies.Select(Typed));
        return choices.Length == 0 ? "" : $" Try: {choices}";
    }

    public static string Advice(LifeGrpcException failure) =>
        Advice(
            failure
                .Metadata.Where(entry => entry.Key.StartsWith(MetadataPrefix, StringComparison.Ordinal))
                .Select(entry => new Remedy { Option = entry.Key[MetadataPrefix.Length..], Value = entry.Value })
        );

    private static string Typed(Remedy remedy) =>
        remedy.Value.Length == 0 ? FlagOf(remedy.Option) : $"{FlagOf(remedy.Option)} {Quoted(remedy.Value)}";

    private static string FlagOf(string option) =>
        option switch
        {
            "populations" => "--population",
            "keys" => "--where",
            "sheets" => "--sheet",
            "laws" => "--law",
            "from_ages" => "--from-age",
            "to_ages" => "--to-age",
            "aged_one_and_over" => "--total",
            "basis" => "--build-from",
            "default_sex" => "--assume-sex",
            _ => $"--{option.Replace('_', '-')}",
        };

    /// <summary>A header may hold anything, and the advice is meant to be pasted into a shell.</summary>
    private static string Quoted(string value) =>
        value.AsSpan().ContainsAnyExcept(NeedNoQuotes)
            ? $"'{value.Replace("'", @"'\''", StringComparison.Ordinal)}'"
            : value;
}
