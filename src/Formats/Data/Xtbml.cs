using System.Globalization;

namespace LifeGrpc.Formats;

/// <summary>The XML of the Society of Actuaries' tables. Those by age alone are life tables; a select part is by duration too.</summary>
internal static class Xtbml
{
    private const int LeastPower = 2; // Rates are printed per 100 at the least.
    private const int MostPower = 5; // And per 100,000 at the most.

    public static IEnumerable<Reading> Read(InputFile file, Stream stream, ReadContext context)
    {
        using var xml = new XmlScanner(stream, context, Reasons.DamagedFile);
        if (!xml.Next() || xml.Name != "XTbML")
        {
            return FileReader.Unsupported(
                file,
                xml.Name == "Workbook" ? "an XML spreadsheet of Excel 2003" : "XML other than XTbML"
            );
        }

        List<Row> rows = [];
        List<Reading> notices = [];
        string content = "";
        string name = "";
        while (xml.Next())
        {
            switch (xml.Name)
            {
                case "ContentType":
                    content = xml.Text();
                    break;
                case "TableName":
                    name = xml.Text();
                    break;
                case "Table" when !xml.IsEmpty:
                    long line = xml.Line;
                    if (!ReadTable(xml, name, HeaderFor(content), rows))
                    {
                        notices.Add(
                            new Notice(
                                Reasons.UltimateRatesUsed,
                                "A table by age and duration, such as a select part, was left out; only those by age alone are read.",
                                new(file.Name, Line: line)
                            )
                        );
                    }

                    break;
            }
        }

        return notices.Concat(new GridReader(file, Habits.None, context).Read([new(null, rows)]));
    }

    /// <summary>The same format holds lapses, claims and scales of improvement.</summary>
    private static string HeaderFor(string content)
    {
        bool mortality = Vocabulary.WordsOf(content) is [] || Vocabulary.Mentions(content, Meaning.MortalityContent);
        return mortality ? "qx" : $"{content} (not of a life table; see its notes)";
    }

    private static bool ReadTable(XmlScanner xml, string name, string header, List<Row> rows)
    {
        List<Row> table = [];
        List<string> axes = [];
        string description = name;
        long line = xml.Line;
        int depth = xml.Depth;
        while (xml.Next(depth))
        {
            switch (xml.Name)
            {
                case "TableDescription":
                    description = xml.Text();
                    break;
                case "ScalingFactor"
                    when int.TryParse(xml.Text(), CultureInfo.InvariantCulture, out int power)
                        && power is >= LeastPower and <= MostPower:
                    header += $" per 1{new string('0', power)}";
                    break;
                case "AxisDef":
                    axes.Add(xml.Attribute("id") ?? "");
                    break;
                case "Y":
                    table.Add(new(xml.Line, [Cell.OfText(xml.Attribute("t") ?? ""), Cell.OfText(xml.Text())], true));
                    break;
            }
        }

        if (axes is not [var axis] || Headers.KindOf(axis) != ColumnKind.Age)
        {
            return false;
        }

        rows.AddRange([
            new(line, [Cell.OfText(name)], true),
            new(line, [Cell.OfText(description)], true),
            new(line, [new("age"), new(header)], true),
            .. table,
        ]);
        return true;
    }
}
