using System.Globalization;

namespace LifeGrpc.Formats;

/// <summary>The XML of the Society of Actuaries' tables. Those by age alone are life tables, and a select part goes with the next.</summary>
internal sealed class Xtbml(InputFile file, XmlScanner xml, ReadContext context)
{
    private const int LeastPower = 2; // Rates are printed per 100 at the least.
    private const int MostPower = 5; // And per 100,000 at the most.
    private const int LeastTellingPeriod = 5; // Over fewer years, selection lowers a rate by as much as ageing raises it.
    private const int MostAges = 10_000; // Far more than a life has months.
    private const string LifeTableCode = "57"; // Each of SOA's tables with this code holds survivors.

    // Of healthy, disabled, generational and insured lives; life tables; annuitants, groups, populations, and CSO.
    private static readonly string[] MortalityCodes = ["1", "2", "3", "4", LifeTableCode, "78", "83", "84", "85"];

    private readonly HashSet<string> _titles = [];

    // The last part by age and duration, which the ultimate rates go on from.
    private XtbmlSelect _select = new();
    private SelectRates? _selectRates;
    private int _selectParts;
    private string? _contentCode;
    private string _name = "";
    private long? _selectLine;
    private int _tables;

    public static IEnumerable<Reading> Read(InputFile file, Stream stream, ReadContext context)
    {
        using var xml = new XmlScanner(stream, context, Reasons.DamagedFile);
        bool isXtbml = xml.Next() && xml.Name == "XTbML";
        IEnumerable<Reading> readings = (isXtbml, context.Options.Wanted) switch
        {
            (false, _) => FileReader.Unsupported(file, "XML other than XTbML"),
            (_, Wanted.Scales) => new XtbmlScale(file, xml).Readings(),
            (_, Wanted.People) => FileReader.Skip(file, "The file holds a table, and no people. Give it as the basis."),
            _ => new Xtbml(file, xml, context).Readings(),
        };
        foreach (Reading reading in readings)
        {
            yield return reading;
        }
    }

    public static double NumberOf(string text) =>
        double.TryParse(text, CultureInfo.InvariantCulture, out double number) ? number : double.NaN;

    private static double NumberOf(Cell cell) => NumberOf(cell.Text);

    /// <summary>
    /// An axis has one step, so an abridged table comes in parts, whose descriptions differ only in their ages.
    /// </summary>
    private static bool Continues(Part earlier, Part later) =>
        earlier.Rows is [.., var last]
        && later.Rows is [var first, ..]
        && NumberOf(first[0]) > NumberOf(last[0])
        && earlier.Power == later.Power
        && earlier.Description.Where(char.IsLetter).SequenceEqual(later.Description.Where(char.IsLetter));

    private static void Add(List<Row> rows, Row row)
    {
        if (rows.Count == MostAges)
        {
            throw FileFault.Limit("MaxAges", MostAges, "The number of ages in the table", row.Line);
        }

        rows.Add(row);
    }

    /// <summary>Holds one table at a time, until the next shows whether it goes on.</summary>
    private IEnumerable<Reading> Readings()
    {
        Part? held = null;
        foreach (Part part in PartsByAge())
        {
            if (held is not null && Continues(held, part))
            {
                part.Rows.ForEach(row => Add(held.Rows, row));
                continue;
            }

            foreach (Reading reading in held is null ? [] : ReadTable(held, isAlone: false))
            {
                yield return reading;
            }

            held = part;
        }

        if (held is null)
        {
            const string Message =
                "The XTbML has no table by age alone. Those by duration or by year too are not read.";
            throw new FileFault(Reasons.UnsupportedFormat, Message, _selectLine);
        }

        if (_selectLine is not null)
        {
            const string Message =
                "A table by age and duration, such as a select part, was left out; only those by age alone are read.";
            yield return new Notice(Reasons.UltimateRatesUsed, Message, new Place(file.Name, Line: _selectLine));
        }

        foreach (Reading reading in ReadTable(held, isAlone: _tables == 0))
        {
            yield return reading;
        }
    }

    private IEnumerable<Part> PartsByAge()
    {
        while (xml.Next())
        {
            if (xml.Name == "ContentType")
            {
                ReadContentType();
            }
            else if (xml.Name == "TableName")
            {
                _name = xml.Text();
            }
            else if (xml.Name == "Table" && !xml.IsEmpty && ReadPart() is { } part)
            {
                yield return part;
            }
        }
    }

    /// <summary>The same format holds lapses, claims and scales of improvement.</summary>
    private void ReadContentType()
    {
        long line = xml.Line;
        _contentCode = xml.Attribute("tc");
        string content = xml.Text();
        bool isMortality = _contentCode is null
            ? Vocabulary.WordsOf(content) is [] || Vocabulary.Mentions(content, Meaning.MortalityContent)
            : MortalityCodes.Contains(_contentCode);
        if (!isMortality)
        {
            string named = FileFault.Quote(content.Length > 0 ? content : _contentCode ?? "");
            string advice =
                _contentCode == XtbmlScale.ContentCode
                    ? "Give it to quote as the improvement"
                    : "Only mortality and life tables are read";
            string message = $"The XTbML's content type is {named}. {advice}.";
            throw new FileFault(Reasons.UnsupportedFormat, message, line);
        }
    }

    /// <summary>Null unless it is by age alone.</summary>
    private Part? ReadPart()
    {
        context.RequireMemory();
        List<Row> rows = [];
        string description = _name;
        int power = 0;
        List<string> axes = [];
        var select = new XtbmlSelect();
        bool isByAge = false;
        double issueAge = double.NaN;
        long line = xml.Line;
        int depth = xml.Depth;
        while (xml.Next(depth))
        {
            switch (xml.Name)
            {
                case "TableDescription":
                    description = xml.Text().Trim();
                    break;
                case "ScalingFactor":
                    power = ReadPower();
                    break;
                case "AxisDef":
                    axes.Add(xml.Attribute("id") ?? "");
                    isByAge = Headers.KindOf(axes[0]) == ColumnKind.Age && axes.Count == 1;
                    break;
                case "Axis" when axes.Count > 1 && xml.Attribute("t") is { } age:
                    issueAge = NumberOf(age);
                    break;
                case "Y" when !isByAge && double.IsNaN(issueAge) && IsBySingleDuration(axes):
                    // The second axis has one value: the select year of a table that has one, or all the later years.
                    Add(rows, new(xml.Line, [Cell.OfText(xml.Attribute("t") ?? ""), Cell.OfText(xml.Text())], true));
                    break;
                case "Y" when !isByAge:
                    context.RequireMemory();
                    select.Add(issueAge, NumberOf(xml.Attribute("t") ?? ""), NumberOf(xml.Text()));
                    break;
                case "Y" when isByAge:
                    context.RequireMemory();
                    Add(rows, new(xml.Line, [Cell.OfText(xml.Attribute("t") ?? ""), Cell.OfText(xml.Text())], true));
                    break;
            }
        }

        bool isUltimate = isByAge || (rows.Count > 0 && _selectLine is not null);
        if (isUltimate)
        {
            // Several select parts before one ultimate are for cases that we cannot tell apart.
            var part = new Part(line, description, power, ByAgeReached(rows), _selectParts == 1 ? _selectRates : null);
            _selectParts = 0;
            return part;
        }

        rows.ForEach(row => select.Add(NumberOf(row[0]), 1, NumberOf(row[1])));
        _selectLine ??= line;
        _select = select;
        _selectRates = axes is [var first, _] && Headers.KindOf(first) == ColumnKind.Age ? select.ToRates(power) : null;
        _selectParts++;
        return null;
    }

    private static bool IsBySingleDuration(List<string> axes) =>
        axes is [var first, var second]
        && Headers.KindOf(first) == ColumnKind.Age
        && Vocabulary.Is(second, Meaning.Duration);

    /// <summary>Some ultimate rates are listed by the age at issue, as the column that follows the select ones.</summary>
    private List<Row> ByAgeReached(List<Row> ultimate)
    {
        Dictionary<double, double> rates = ultimate
            .DistinctBy(row => NumberOf(row[0]))
            .ToDictionary(row => NumberOf(row[0]), row => NumberOf(row[1]));
        (int Age, int Duration, double Rate)[] lastSelect = [.. _select.Last];
        double period = lastSelect.Select(last => last.Duration).DefaultIfEmpty().Max();
        double Distance(double shift) =>
            lastSelect
                .Select(last => Math.Abs(Math.Log(rates.GetValueOrDefault(last.Age + shift) / last.Rate)))
                .Where(double.IsFinite)
                .DefaultIfEmpty(double.PositiveInfinity)
                .Average();

        bool startsWithIssues =
            lastSelect.Length > 0 && rates.Count > 0 && rates.Keys.Min() <= lastSelect.Min(last => last.Age);
        if (!startsWithIssues || period < LeastTellingPeriod || !(Distance(0) < Distance(period)))
        {
            return ultimate;
        }

        Cell Reached(Row row) => Cell.OfText((NumberOf(row[0]) + period).ToString(CultureInfo.InvariantCulture));
        return ultimate.ConvertAll(row => new Row(row.Line, [Reached(row), row[1]], true));
    }

    private int ReadPower()
    {
        long line = xml.Line;
        Cell cell = Cell.OfText(xml.Text());
        double power = cell.IsEmpty ? 0 : NumberOf(cell);
        bool isKnown = double.IsInteger(power) && power is 0 or (>= LeastPower and <= MostPower);
        string message =
            $"The scaling factor {FileFault.Quote(cell.Text)} is not 0, or from {LeastPower} to {MostPower}.";
        return isKnown ? (int)power : throw new FileFault(Reasons.ScaleUnknown, message, line);
    }

    private IEnumerable<Reading> ReadTable(Part table, bool isAlone)
    {
        _tables++;
        TableId id = NameOf(table, isAlone);

        // SOA files some factors and rates of claims under the mortality that they go with.
        bool isOther = Vocabulary.Mentions(table.Description, Meaning.OtherContent);
        if (isOther || Vocabulary.Mentions(table.Description, Meaning.Briefer))
        {
            string what = isOther ? "factors or rates of incidence" : "rates for less than a year";
            string message = $"By its description the table holds {what}, which are not read.";
            return [new Notice(Reasons.UnsupportedFormat, message, new Place(file.Name, Line: table.Line), id)];
        }

        // A header far above its rows would be taken for a title.
        long line = table.Rows is [var first, ..] ? first.Line - 1 : table.Line;
        Row header = new(line, [new("age"), new(HeaderOf(table))], true);
        var sheet = new Sheet(null, table.Rows.Prepend(header));
        return new GridReader(file, new Habits { Id = id, Select = table.Select }, context).Read([sheet]);
    }

    private TableId NameOf(Part table, bool isAlone)
    {
        TableId id = Section.Retitle(TableId.OfFile(file.Name), [table.Description, _name]);
        if (isAlone)
        {
            return id;
        }

        string title = table.Description[..Math.Min(table.Description.Length, Section.LongestTitle)];
        bool isNew = _titles.Add(title);
        string distinct = isNew ? title : FormattableString.Invariant($"{title} ({_tables})");
        return id with { Keys = [new(TableId.TitleKey, distinct)] };
    }

    private string HeaderOf(Part table)
    {
        double[] values = [.. table.Rows.Select(row => NumberOf(row[1])).Where(double.IsFinite)];
        bool falls = values is [var first, .., var last] && first > last;
        if (_contentCode == LifeTableCode && falls)
        {
            return "lx";
        }

        return table.Power == 0 ? "qx" : $"qx per 1{new string('0', table.Power)}";
    }

    private sealed record Part(long Line, string Description, int Power, List<Row> Rows, SelectRates? Select);
}
