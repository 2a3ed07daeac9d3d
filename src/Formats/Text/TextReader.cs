using System.Text;
using System.Text.Unicode;

namespace LifeGrpc.Formats;

/// <summary>Decodes text, and gives HMD's own layout to the fast reader and all else to the general one.</summary>
internal static class TextReader
{
    private const int LinesToJudgeBy = 120;
    private static readonly Lazy<Encoding> Windows1252 = new(() =>
        CodePagesEncodingProvider.Instance.GetEncoding(1252)!
    );

    public static IEnumerable<Reading> Read(InputFile file, PeekedStream stream, Content content, ReadContext context)
    {
        using PeekedStream utf8 =
            content == Content.Text
                ? stream
                : new(
                    Encoding.CreateTranscodingStream(
                        stream,
                        content == Content.Utf16BigEndian ? Encoding.BigEndianUnicode : Encoding.Unicode,
                        Encoding.UTF8
                    )
                );
        using var lines = new LineReader(utf8, context);
        IEnumerable<Reading> readings = HmdHeader.Find(utf8.Head, file.Name) switch
        {
            { Statistic: not HmdStatistic.LifeTable } header => HmdCountReader.Read(file, header, lines, context),
            _ when context.Options.Wanted == Wanted.DeathsAndExposures => HmdCountReader.NotCounts(file),
            { InOrder: true } header
                when context.Mapping.IsEmpty
                    && !context.Options.PlainReader
                    && context.Options.Wanted.HasFlag(Wanted.Tables) => new HmdTableReader(
                file,
                header,
                lines,
                context
            ).Read(),
            var header => ReadGrid(file, header, lines, context),
        };
        foreach (Reading reading in readings)
        {
            yield return reading;
        }
    }

    public static string Decode(ReadOnlySpan<byte> bytes) =>
        (Utf8.IsValid(bytes) ? Encoding.UTF8 : Windows1252.Value).GetString(bytes);

    private static IEnumerable<Reading> ReadGrid(
        InputFile file,
        HmdHeader? header,
        LineReader lines,
        ReadContext context
    )
    {
        long? legacyLine = null;
        TextLine? NextLine()
        {
            if (!lines.Next())
            {
                return null;
            }

            legacyLine ??= Utf8.IsValid(lines.Line) ? null : lines.Number;
            return new(lines.Number, Decode(lines.Line), lines.Terminated);
        }

        List<TextLine> head = [];
        Separator separator;
        try
        {
            while (head.Count < LinesToJudgeBy && NextLine() is { } line)
            {
                head.Add(line);
            }

            separator = Separator.Choose(head, context.Mapping);
            _ = separator.Split(head).Count();
        }
        catch (FileFault) when (file.InCollection && !file.IsNamedAsData)
        {
            // A script or image with very long lines, beside the data.
            yield break;
        }

        IEnumerable<TextLine> All()
        {
            foreach (TextLine line in head)
            {
                yield return line;
            }

            while (NextLine() is { } line)
            {
                yield return line;
            }
        }

        bool found = false;
        var sheet = new Sheet(null, separator.Split(All()));
        foreach (Reading reading in new GridReader(file, header, context).Read([sheet]))
        {
            found |= reading is NamedTable;
            yield return reading;
        }

        if (found && legacyLine is not null)
        {
            yield return new Notice(
                Reasons.EncodingAssumed,
                "Text that is not UTF-8 was read as Windows-1252. If names look wrong, save the file as UTF-8.",
                new(file.Name, Line: legacyLine)
            );
        }
    }
}

internal readonly record struct TextLine(long Number, string Text, bool Terminated);
