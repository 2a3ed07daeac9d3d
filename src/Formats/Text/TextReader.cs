using System.Text;

namespace LifeGrpc.Formats;

/// <summary>Gives HMD's own layout to the fast reader, and all other text to the general one.</summary>
internal sealed class TextReader(InputFile file, HmdHeader? header, LineReader lines, ReadContext context)
{
    private const int LinesToJudgeBy = 120;

    public static IEnumerable<Reading> Read(InputFile file, PeekedStream stream, Content content, ReadContext context)
    {
        Encoding? wide = content switch
        {
            Content.Utf16BigEndian => Encoding.BigEndianUnicode,
            Content.Utf16LittleEndian => Encoding.Unicode,
            _ => context.Encoding as UnicodeEncoding,
        };
        using PeekedStream utf8 = wide is null
            ? stream
            : new(Encoding.CreateTranscodingStream(stream, wide, Encoding.UTF8));
        using var lines = new LineReader(utf8, context);
        bool isUtf8 = wide is not null || utf8.Head.StartsWith(Encoding.UTF8.Preamble);
        var reader = new TextReader(file, HmdHeader.Find(utf8.Head, file.Name), lines, context);
        foreach (Reading reading in reader.Dispatch(new(isUtf8 ? Encoding.UTF8 : context.Encoding)))
        {
            yield return reading;
        }
    }

    private IEnumerable<Reading> Dispatch(TextDecoder decoder)
    {
        ReadOptions options = context.Options;
        if (header is not null && options.Wanted is Wanted.Scales or Wanted.People)
        {
            return FileReader.Skip(file, "This is a file of HMD's, and can only be the basis.");
        }

        // In an archive, the rates alone would only repeat the life tables beside them.
        bool ratesWanted =
            options.Wanted == Wanted.Tables && (!file.MayBeBesideLifeTables || options.Build.Basis == Basis.DeathRates);
        bool isTable =
            header?.Statistic == HmdStatistic.LifeTable
            || (header?.Statistic == HmdStatistic.DeathRates && ratesWanted);
        if (header is not null && !isTable)
        {
            return HmdCountReader.Read(file, header, lines, context);
        }

        // Deaths by cause may take their rates from a life table.
        if (options is { Wanted: Wanted.Counts, Combining.Causes: null } && header is not null)
        {
            return HmdCountReader.NotCounts(file);
        }

        bool plain = options.PlainReader || !context.Mapping.IsEmpty || options.Wanted == Wanted.Matrices;
        return header is { InOrder: true, Statistic: HmdStatistic.LifeTable } && !plain
            ? new HmdTableReader(file, header, lines, context).Read()
            : ReadGrid(decoder);
    }

    private IEnumerable<Reading> ReadGrid(TextDecoder decoder)
    {
        IEnumerable<TextLine> Rest()
        {
            while (lines.Next())
            {
                yield return new(lines.Number, decoder.Decode(lines), lines.Terminated);
            }
        }

        TextLine[] head;
        Separator separator;
        try
        {
            head = [.. Rest().Take(LinesToJudgeBy)];
            separator = Separator.Choose(head);
            _ = separator.Split(head).Count();
            head = RowNames.WithCorner(Comments.AsTitles(head, separator), separator);
        }
        catch (FileFault) when (file.InCollection && !file.IsNamedAsData)
        {
            // A script or image with very long lines, beside the data.
            yield break;
        }

        bool found = false;
        char? mark = context.Options.PlainReader ? null : (separator as Delimiter)?.Mark;
        DelimitedLines? bulk = mark is null ? null : new(lines, decoder, mark.Value, context.Limits);
        var sheet = new Sheet(null, separator.Split(head.Concat(Rest()))) { Lines = bulk };
        foreach (Reading reading in new GridReader(file, header?.Habits ?? Habits.None, context).Read([sheet]))
        {
            found |= reading is Observation;
            if (context.Options.Strict && reading is Observation observed && decoder.Assumed is var (guess, at))
            {
                Remedy remedy = new("encoding", "NAME");
                yield return Strictness.Refused(observed, new(Reasons.EncodingAssumed, $"{guess}", at, remedy));
                continue;
            }

            yield return reading;
        }

        if ((found || !file.InCollection) && decoder.Assumed is var (message, line))
        {
            yield return new Notice(Reasons.EncodingAssumed, message, new(file.Name, Line: line));
        }
    }
}

internal readonly record struct TextLine(long Number, string Text, bool Terminated);
