using System.Globalization;

namespace LifeGrpc.Formats;

/// <summary>A column of R data, whose cells say what its class means by the stored values.</summary>
internal sealed record RColumn(string Name, Func<int, Cell> At)
{
    private const double SecondsInDay = 86_400;
    private const double FirstSecond = -62_135_596_800; // Of the year 1, from 1970.
    private const double LastSecond = 253_402_300_799; // Of the year 9999.

    // These add nothing to what the values, or the classes beside them, mean.
    private static readonly string[] PlainClasses =
    [
        .. (string[])["AsIs", "numeric", "double", "integer", "logical", "character", "glue", "matrix", "array"],
        .. (string[])["table", "Counts", "xtabs", "ordered", "IDate", "POSIXt", "vctrs_vctr"],
        .. (string[])["labelled", "haven_labelled", "haven_labelled_spss"],
    ];

    /// <summary>One column, or for a Surv its times and its events.</summary>
    public static RColumn[] Of(string name, RObject vector, int rows, RObject? labels = null)
    {
        string what = $"The column {FileFault.Quote(name)}";
        if (vector.Classes.Contains("Surv"))
        {
            return OfSurv(what, vector, rows);
        }

        Func<int, Cell> cells = Cells(what, vector, labels, Headers.KindOf(name) == ColumnKind.Sex);
        if (vector.Length != rows)
        {
            throw Unread($"{what} is a list or matrix, or holds neither numbers nor text");
        }

        return [new RColumn(name, cells)];
    }

    /// <param name="what">The vector, as the subject of a message.</param>
    /// <param name="vector">Its values and class.</param>
    /// <param name="labels">The labels of its codes, if its frame keeps them.</param>
    /// <param name="isSex">Whether its name says that it holds the sex.</param>
    public static Func<int, Cell> Cells(string what, RObject vector, RObject? labels = null, bool isSex = false)
    {
        string[] classes = [.. vector.Classes.Except(PlainClasses)];
        if (classes.Length == 0)
        {
            return Labelled(vector, labels, isSex);
        }

        if (classes.Length > 1 || vector.Numbers is not { } numbers)
        {
            throw UnreadClass(what, classes[0]);
        }

        switch (classes[0])
        {
            case "factor" when vector.Attribute("levels")?.Texts is { } levels:
                return at => Cell.OfText(levels.ElementAtOrDefault((int)numbers[at] - 1) ?? "");
            case "Date":
                return at => Moment(Math.Floor(numbers[at]) * SecondsInDay, TimeZoneInfo.Utc, "yyyy-MM-dd");
            case "POSIXct":
                TimeZoneInfo zone = ZoneOf(what, vector);
                bool areDates = numbers.All(seconds =>
                    Moment(seconds, zone, "HH:mm:ss.FFF").Text is "00:00:00" or "NA"
                );
                return at => Moment(numbers[at], zone, areDates ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss.FFFzzz");
            case "integer64":
                return at => Integer64(BitConverter.DoubleToInt64Bits(numbers[at]));
            default:
                throw UnreadClass(what, classes[0]);
        }
    }

    public static FileFault UnreadClass(string what, string name) =>
        Unread($"{what} has the R class {FileFault.Quote(name)}");

    public static FileFault Unread(string what) =>
        new(Reasons.UnsupportedFormat, $"{what}, which is not read. Save a data frame of plain numbers and text.");

    private static RColumn[] OfSurv(string what, RObject surv, int rows)
    {
        string type = surv.Attribute("type")?.Texts?.FirstOrDefault() ?? "";
        if (type != "right" || surv.Numbers is not { } numbers || numbers.Length != 2L * rows)
        {
            throw Unread($"{what} is a Surv of type {FileFault.Quote(type)}");
        }

        return [new("time", at => Cell.OfNumber(numbers[at])), new("status", at => Cell.OfNumber(numbers[rows + at]))];
    }

    private static Cell Stored(RObject vector, int at) =>
        vector.Numbers is { } numbers ? Cell.OfNumber(numbers[at]) : Cell.OfText(vector.Texts?[at] ?? "");

    /// <summary>The packages haven and foreign keep the codes of Stata and SPSS, with their labels beside them.</summary>
    private static Func<int, Cell> Labelled(RObject vector, RObject? ofFrame, bool isSex)
    {
        RObject labels = vector.Attribute("labels") ?? vector.Attribute("value.labels") ?? ofFrame ?? new();
        string?[] names = labels.Attribute("names")?.Texts ?? [];
        Dictionary<string, Cell> meanings = [];
        for (int i = 0; i < Math.Min(names.Length, labels.Length); i++)
        {
            meanings[Stored(labels, i).Text] = Cell.OfText(names[i] ?? "");
        }

        Cell missing = Cell.OfNumber(double.NaN);
        meanings.Remove(missing.Text);
        RObject missingCodes = vector.Attribute("na_values") ?? new();
        for (int i = 0; i < missingCodes.Length; i++)
        {
            meanings[Stored(missingCodes, i).Text] = missing;
        }

        double[]? missingRange = vector.Attribute("na_range")?.Numbers;
        bool IsInMissingRange(int at) =>
            missingRange is [var low, var high] && vector.Numbers?[at] >= low && vector.Numbers?[at] <= high;

        // Labels show that the sexes have codes of their own, so a bare one must not pass for ISO 5218's.
        // Other columns keep their numbers: of ages, often only the highest has a label.
        bool hasOwnSexCodes = isSex && names.Length > 0;
        Cell Unlabelled(Cell stored) =>
            hasOwnSexCodes && stored.Text is [>= '0' and <= '9'] ? Cell.OfText($"unlabelled {stored.Text}") : stored;
        return at =>
        {
            Cell stored = Stored(vector, at);
            return IsInMissingRange(at) ? missing : meanings.GetValueOrDefault(stored.Text, Unlabelled(stored));
        };
    }

    private static Cell Integer64(long value) => Cell.OfNumber(value == long.MinValue ? double.NaN : value);

    /// <summary>As in R, a time without a zone is shown in this machine's.</summary>
    private static TimeZoneInfo ZoneOf(string what, RObject vector)
    {
        string name = vector.Attribute("tzone")?.Texts?.FirstOrDefault() ?? "";
        return name switch
        {
            "" => TimeZoneInfo.Local,
            "UTC" or "GMT" => TimeZoneInfo.Utc,
            _ when TimeZoneInfo.TryFindSystemTimeZoneById(name, out TimeZoneInfo? zone) => zone,
            _ => throw Unread($"{what} has the time zone {FileFault.Quote(name)}"),
        };
    }

    private static Cell Moment(double seconds, TimeZoneInfo zone, string form)
    {
        if (!double.IsFinite(seconds))
        {
            return Cell.OfNumber(seconds);
        }

        if (seconds is < FirstSecond or > LastSecond)
        {
            throw Unread("A date of the R data lies outside the years 1 to 9999");
        }

        DateTimeOffset moment = TimeZoneInfo.ConvertTime(DateTimeOffset.UnixEpoch.AddSeconds(seconds), zone);
        return Cell.OfText(moment.ToString(form, CultureInfo.InvariantCulture));
    }
}
